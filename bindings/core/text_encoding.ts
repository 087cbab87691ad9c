/** Finds out how a user's text file is encoded. */

/** The `TextDecoder` label for a file that starts with `head`: UTF-16 by its mark or its zero bytes, else UTF-8. */
export function detectEncoding(head: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const sample = head.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => zeros[index % 2] += Number(byte === 0));
  if (Math.max(...zeros) * 4 <= sample.length) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/**
 * Bytes as printable text that compresses nearly as well as the bytes do, which Base64 does not.
 * Byte values are ranked by frequency in an alphabet of hex pairs. The first ranks take one character each, and the
 * others an escape character and one more.
 */

export const FIRST_CHARACTER = 35;
export const PLAIN_COUNT = 90;
export const ESCAPE_COUNT = 2;

/** Decodes `size` bytes from `text`. */
export function decodeBytes(alphabet: string, text: string, size: number): Uint8Array<ArrayBuffer> {
  const byRank = Uint8Array.from({ length: 256 }, (_, rank) => parseInt(alphabet.slice(rank * 2, rank * 2 + 2), 16));
  const digits = new TextEncoder().encode(text);
  const bytes = new Uint8Array(size);
  // Locals, because this loop runs once, before the engine has optimised anything.
  const first = FIRST_CHARACTER, plain = PLAIN_COUNT;
  for (let from = 0, to = 0; to < size;) {
    const digit = digits[from++] - first;
    bytes[to++] = byRank[digit < plain ? digit : (digit - plain + 1) * plain + digits[from++] - first];
  }
  return bytes;
}

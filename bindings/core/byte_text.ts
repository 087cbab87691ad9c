/**
 * Bytes as printable text that compresses nearly as well as the bytes do, which Base64 does not.
 * An alphabet of hex pairs lists the commonest byte values, which take one character each. The others follow in
 * numerical order, and take an escape character and one more.
 */

export const FIRST_CHARACTER = 35;
export const PLAIN_COUNT = 90;
export const ESCAPE_COUNT = 2;

/** All 256 values, in the order of their codes. */
export function rankBytes(alphabet: string): Uint8Array {
  const commonest = alphabet.match(/../g)!.map((pair) => parseInt(pair, 16));
  return Uint8Array.from(new Set([...commonest, ...Array(256).keys()]));
}

/** Decodes `size` bytes from `text`. */
export function decodeBytes(alphabet: string, text: string, size: number): Uint8Array<ArrayBuffer> {
  const byRank = rankBytes(alphabet);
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

/** The encoder for `bindings/core/byte_text.ts`, which describes the format. */
import { ESCAPE_COUNT, FIRST_CHARACTER, PLAIN_COUNT, rankBytes } from "../bindings/core/byte_text.ts";

/** Encodes `bytes`. Both results can stand between double quotes as they are. */
export function encodeBytes(bytes: Uint8Array): { alphabet: string; text: string } {
  const counts = new Array<number>(256).fill(0);
  for (const byte of bytes) counts[byte]++;
  const byFrequency = [...counts.keys()].sort((a, b) => counts[b] - counts[a] || a - b);
  const alphabet = byFrequency.slice(0, PLAIN_COUNT).map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const digit = (value: number): string => String.fromCharCode(FIRST_CHARACTER + value).replace("\\", "\\\\");
  const codes: string[] = [];
  rankBytes(alphabet).forEach((byte, rank) => {
    const escape = Math.floor(rank / PLAIN_COUNT) - 1;
    if (escape >= ESCAPE_COUNT) throw new Error("The alphabet is too small for 256 values.");
    codes[byte] = (escape < 0 ? "" : digit(PLAIN_COUNT + escape)) + digit(rank % PLAIN_COUNT);
  });
  return { alphabet, text: Array.from(bytes, (byte) => codes[byte]).join("") };
}

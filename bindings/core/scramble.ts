/** Seeded random bits from integer arithmetic, which is exact in every JavaScript engine. */

/** Added to a 32-bit state before each draw. It visits every state before it repeats. */
export const GOLDEN_STEP = 0x9e3779b9 | 0;

/** Mixes 32 bits with MurmurHash3's finaliser. The result is signed. */
export function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

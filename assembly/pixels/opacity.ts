/** Whether every one of `count` RGBA8 pixels has full alpha. Reading is cheaper than the copy that it can save. */
export function areOpaque(pixels: usize, count: u32): bool {
  const colorBits = i32x4.splat(0x00ffffff);
  for (; count >= 16; count -= 16, pixels += 64) {
    const firstHalf = v128.and(v128.load(pixels), v128.load(pixels, 16));
    const secondHalf = v128.and(v128.load(pixels, 32), v128.load(pixels, 48));
    if (v128.any_true(v128.not(v128.or(v128.and(firstHalf, secondHalf), colorBits)))) return false;
  }
  for (; count; count--, pixels += 4) if (load<u8>(pixels, 3) != 0xff) return false;
  return true;
}

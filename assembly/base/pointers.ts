// Address arithmetic. A null reference is an unmanaged class at address 0, tested with `if (reference)`.

export function none<T>(): T {
  return changetype<T>(0);
}

export function addressOf<T>(reference: T): usize {
  return changetype<usize>(reference);
}

/** Element `index` of an array of `size`-byte structs. */
export function structAt<T>(array: usize, index: u32, size: u32): T {
  return changetype<T>(array + index * size);
}

export function u32At(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

export function u64At(array: usize, index: u32): u64 {
  return load<u64>(array + (index << 3));
}

/** The size of a class, padded so that another can follow it. */
export function paddedSize<T>(): u32 {
  return (<u32> offsetof<T>() + 7) & ~7;
}

/** Whether `size` bytes at `pointer` are non-null, aligned and inside memory. */
export function isAccessible(pointer: usize, size: u64, alignment: u32): bool {
  // Less one, null wraps round to the top, and a stray low bit is moved above that. So one comparison serves for all.
  const misalignment = <u64> (<u32> pointer & alignment - 1) << 32;
  return <u64> (<u32> pointer - 1) + size + misalignment < <u64> <u32> memory.size() << 16;
}

/** Two 32-bit values as one, the first in the low half: how extents and lists travel in reports. */
export function pair(low: u32, high: u32): u64 {
  return <u64> low | <u64> high << 32;
}

/** Whether one of the first `count` 32-bit elements of `array` is `value`. */
export function includes(array: usize, count: u32, value: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (u32At(array, i) == value) return true;
  return false;
}

/** For commands in which a parameter called `memory` hides the built-in of that name. */
export function clearBytes(address: usize, size: u32): void {
  memory.fill(address, 0, size);
}

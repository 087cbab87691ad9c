/** Checked access to an engine's memory, which may have grown since the last access. */

/** An engine passed memory that it does not have. */
export class BadAddress extends Error {
  override readonly name = "BadAddress";
}

/** `length` bytes at `pointer`, valid until the memory grows. WebAssembly passes both as signed numbers. */
export function bytesAt(memory: WebAssembly.Memory, pointer: number, length: number): Uint8Array {
  if ((pointer >>> 0) + (length >>> 0) > memory.buffer.byteLength) {
    throw new BadAddress(
      `${length >>> 0} bytes at 0x${(pointer >>> 0).toString(16)} are outside the program's memory.`,
    );
  }
  return new Uint8Array(memory.buffer, pointer >>> 0, length >>> 0);
}

/** The same bytes, for reading and writing numbers. */
export function viewAt(memory: WebAssembly.Memory, pointer: number, length: number): DataView {
  const { buffer, byteOffset, byteLength } = bytesAt(memory, pointer, length);
  return new DataView(buffer, byteOffset, byteLength);
}

/** Reads the limits of an imported memory from a module's bytes: JavaScript has no other way to learn them. */

/** A memory's limits, in pages of 64 KiB. */
export interface MemoryLimits {
  readonly initial: number;
  readonly maximum?: number;
  readonly isShared: boolean;
  readonly is64Bit: boolean;
}

const HEADER_SIZE = 8;
const IMPORT_SECTION = 2;
const [TABLE, MEMORY, GLOBAL, TAG] = [1, 2, 3, 4];
/** Value types that are followed by the number of a heap type. */
const TYPED_REFERENCES = [0x63, 0x64];

/** The limits of the first memory that a valid module imports. */
export function importedMemoryLimits(bytes: Uint8Array): MemoryLimits | undefined {
  let at = HEADER_SIZE;
  const readNumber = (): number => {
    let value = 0;
    for (let scale = 1;; scale *= 128) {
      value += (bytes[at] & 0x7f) * scale;
      if (!(bytes[at++] & 0x80)) return value;
    }
  };
  const skipSized = (): void => {
    const size = readNumber();
    at += size;
  };
  const readLimits = (): MemoryLimits => {
    const flags = bytes[at++];
    const initial = readNumber();
    return { initial, maximum: flags & 1 ? readNumber() : undefined, isShared: !!(flags & 2), is64Bit: !!(flags & 4) };
  };

  while (at < bytes.length && bytes[at++] !== IMPORT_SECTION) skipSized();
  if (at >= bytes.length) return undefined;
  readNumber();
  for (let count = readNumber(); count > 0; count--) {
    skipSized();
    skipSized();
    const kind = bytes[at++];
    if (kind === MEMORY) return readLimits();
    if (kind === TAG) at++;
    if ((kind === TABLE || kind === GLOBAL) && TYPED_REFERENCES.includes(bytes[at++])) readNumber();
    if (kind === TABLE) readLimits();
    else readNumber();
  }
  return undefined;
}

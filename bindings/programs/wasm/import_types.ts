/** Reads the types of a module's imports from its bytes: JavaScript has no other way to learn them. */

/** A memory's limits, in pages of 64 KiB. */
export interface MemoryLimits {
  readonly initial: number;
  readonly maximum?: number;
  readonly isShared: boolean;
  readonly is64Bit: boolean;
}

/** What is known of one import. */
export interface ImportType {
  readonly limits?: MemoryLimits;
  readonly parameterCount?: number;
}

const HEADER_SIZE = 8;
const [TYPE_SECTION, IMPORT_SECTION] = [1, 2];
const FUNCTION_TYPE = 0x60;
const [FUNCTION, TABLE, MEMORY, GLOBAL, TAG] = [0, 1, 2, 3, 4];
/** Value types that are followed by the number of a heap type. */
const TYPED_REFERENCES = [0x63, 0x64];

/** The imports of a valid module, in the order of `WebAssembly.Module.imports`. */
export function readImportTypes(bytes: Uint8Array): ImportType[] {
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
  const skipValueType = (): void => void (TYPED_REFERENCES.includes(bytes[at++]) && readNumber());
  const skipValueTypes = (): number => Array.from({ length: readNumber() }, skipValueType).length;
  const findSection = (id: number): boolean => {
    for (at = HEADER_SIZE; at < bytes.length && bytes[at++] !== id;) skipSized();
    return at < bytes.length && readNumber() > 0;
  };

  const parameterCounts: number[] = [];
  for (let count = findSection(TYPE_SECTION) ? readNumber() : 0; count > 0 && bytes[at++] === FUNCTION_TYPE; count--) {
    parameterCounts.push(skipValueTypes());
    skipValueTypes();
  }
  return Array.from({ length: findSection(IMPORT_SECTION) ? readNumber() : 0 }, (): ImportType => {
    skipSized();
    skipSized();
    const kind = bytes[at++];
    if (kind === FUNCTION) return { parameterCount: parameterCounts[readNumber()] };
    if (kind === MEMORY) return { limits: readLimits() };
    if (kind === TAG) at++;
    if (kind === TABLE || kind === GLOBAL) skipValueType();
    if (kind === TABLE) readLimits();
    else readNumber();
    return {};
  });
}

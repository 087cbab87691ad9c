/** Reads the types of a module's imports from its bytes. */
import { KIND, readSection, SECTION, type SizeLimits } from "./module_reader.ts";

/** What is known of one import. */
export interface ImportType {
  /** Of a memory. */
  readonly limits?: SizeLimits;
  readonly parameterCount?: number;
}

const FUNCTION_TYPE = 0x60;

/** By the number of each function type, how many parameters it has. */
export function readParameterCounts(bytes: Uint8Array): number[] {
  const reader = readSection(bytes, SECTION.type);
  const skipTypes = (): number => reader.list(() => reader.type()).length;
  const counts: number[] = [];
  for (let left = reader.number(); left > 0 && reader.byte() === FUNCTION_TYPE; left--) {
    counts.push(skipTypes());
    skipTypes();
  }
  return counts;
}

/** The imports of a valid module, in the order of `WebAssembly.Module.imports`. */
export function readImportTypes(bytes: Uint8Array): ImportType[] {
  const parameterCounts = readParameterCounts(bytes);
  const reader = readSection(bytes, SECTION.import);
  return reader.list((): ImportType => {
    reader.sized();
    reader.sized();
    const kind = reader.byte();
    if (kind === KIND.function) return { parameterCount: parameterCounts[reader.number()] };
    if (kind === KIND.memory) return { limits: reader.limits() };
    if (kind === KIND.tag) reader.byte();
    if (kind === KIND.table || kind === KIND.global) reader.type();
    if (kind === KIND.table) reader.limits();
    else reader.number();
    return {};
  });
}

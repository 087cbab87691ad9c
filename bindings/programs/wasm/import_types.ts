/** Reads the types of a module's imports from its bytes. */
import { KIND, type ModuleReader, readSection, SECTION, type SizeLimits } from "./module_reader.ts";

/** What is known of one import. */
export interface ImportType {
  /** Of a memory. */
  readonly limits?: SizeLimits;
  readonly parameterCount?: number;
}

const FUNCTION_TYPE = 0x60;
/** Value types that are followed by the number of a heap type. */
const TYPED_REFERENCES = [0x63, 0x64];

function skipValueType(reader: ModuleReader): void {
  if (TYPED_REFERENCES.includes(reader.byte())) reader.number();
}

function readParameterCounts(reader: ModuleReader): number[] {
  const skipValueTypes = (): number => Array.from({ length: reader.number() }, () => skipValueType(reader)).length;
  const counts: number[] = [];
  for (let left = reader.number(); left > 0 && reader.byte() === FUNCTION_TYPE; left--) {
    counts.push(skipValueTypes());
    skipValueTypes();
  }
  return counts;
}

/** The imports of a valid module, in the order of `WebAssembly.Module.imports`. */
export function readImportTypes(bytes: Uint8Array): ImportType[] {
  const parameterCounts = readParameterCounts(readSection(bytes, SECTION.type));
  const reader = readSection(bytes, SECTION.import);
  return Array.from({ length: reader.number() }, (): ImportType => {
    reader.sized();
    reader.sized();
    const kind = reader.byte();
    if (kind === KIND.function) return { parameterCount: parameterCounts[reader.number()] };
    if (kind === KIND.memory) return { limits: reader.limits() };
    if (kind === KIND.tag) reader.byte();
    if (kind === KIND.table || kind === KIND.global) skipValueType(reader);
    if (kind === KIND.table) reader.limits();
    else reader.number();
    return {};
  });
}

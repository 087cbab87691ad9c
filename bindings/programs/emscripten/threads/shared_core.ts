/** The whole device for a memory that threads share. A module must say in its import that the memory is shared. */
import type { Build } from "../../../core/build.ts";
import { decodeBytes } from "../../../core/byte_text.ts";
import { ALPHABET, SIZE, TEXT } from "../../../core/generated/whole_device_text.ts";
import { WHOLE_BUILD } from "../../../core/whole_build.ts";
import { unsigned } from "../../../host/wasm_writer.ts";
import { join, rewriteSections } from "../../wasm/module_editor.ts";
import { KIND, ModuleReader, SECTION } from "../../wasm/module_reader.ts";

const [SHARED_WITH_MAXIMUM, MAX_PAGES] = [3, 65536];

/** The core imports functions and its memory. */
function shareMemory(imports: Uint8Array): Uint8Array {
  const reader = new ModuleReader(imports);
  do {
    // The count of imports, or else the type of the function before.
    reader.number();
    reader.sized();
    reader.sized();
  } while (reader.byte() !== KIND.memory);
  const before = imports.subarray(0, reader.at);
  const limits = [SHARED_WITH_MAXIMUM, unsigned(reader.limits().initial), unsigned(MAX_PAGES)];
  return join([before, limits, imports.subarray(reader.at)]);
}

function compile(): WebAssembly.Module {
  const bytes = decodeBytes(ALPHABET, TEXT, SIZE);
  return new WebAssembly.Module(
    rewriteSections(bytes, (id, content) => id === SECTION.import ? shareMemory(content) : undefined),
  );
}

let compiled: WebAssembly.Module | undefined;

export const SHARED_BUILD: Build = {
  ...WHOLE_BUILD,
  module: () => compiled ??= compile(),
};

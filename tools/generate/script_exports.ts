/** Writes the TypeScript type of the core's exports from their AssemblyScript signatures. */
import type { Selection } from "./selection.ts";

const scriptType = (type: string): string => type === "void" ? "void" : /^[iu]64$/.test(type) ? "bigint" : "number";

/** `exports.ts` */
export function scriptExports({ definitions }: Selection): string {
  const signatures = [...definitions.values()].map(({ name, parameters, result }) => {
    const typed = parameters.map(([parameter, type]) => `${parameter}: ${scriptType(type)}`);
    return `${name}(${typed.join(", ")}): ${scriptType(result)};`;
  });
  return `/** The functions that the compiled core exports. */
export interface CoreExports {\n${signatures.sort().join("\n")}\n}`;
}

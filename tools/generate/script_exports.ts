/** Writes the TypeScript type of the core's exports from their AssemblyScript signatures. */

const scriptType = (type: string): string => type === "void" ? "void" : /^[iu]64$/.test(type) ? "bigint" : "number";

/** `exports.ts` */
export function scriptExports(coreSource: string): string {
  const signatures = [...coreSource.matchAll(/export function ((?:vk|sc)[A-Z]\w+)\(([^)]*)\): (\w+)/g)]
    .map(([, name, parameters, result]) => {
      const typed = [...parameters.matchAll(/_?(\w+): (\w+)/g)].map((match) => `${match[1]}: ${scriptType(match[2])}`);
      return `${name}(${typed.join(", ")}): ${scriptType(result)};`;
    });
  return `/** The functions that the compiled core exports. */
export interface CoreExports {\n${signatures.sort().join("\n")}\n}`;
}

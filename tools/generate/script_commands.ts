/** Writes the bindings' tables of a build's commands, extensions and kinds of object. */
import { scriptFeatures } from "./core_features.ts";
import { kindsOf } from "./core_kinds.ts";
import { isAlwaysAvailable, providersOf, type Selection } from "./selection.ts";

function entryPointRows(selection: Selection): string[] {
  const { registry, commands } = selection;
  return commands.filter(({ name }) => name.startsWith("vk")).flatMap((command) => {
    const first = command.parameters[0].type;
    const level = ["VkDevice", "VkQueue", "VkCommandBuffer"].includes(first)
      ? "device"
      : registry.handles.has(first)
      ? "instance"
      : "global";
    // A promoted name is found only through its own version or extension, not through its alias's.
    const viaAliases = command.aliases.flatMap((alias) => providersOf(selection, alias));
    return [command.name, ...command.aliases].flatMap((name) => {
      const numbers = providersOf(selection, name).filter((one) => name !== command.name || !viaAliases.includes(one));
      const isGiven = isAlwaysAvailable(registry, name);
      return isGiven || numbers.length ? [`${name}: ["${command.name}", "${level}", [${isGiven ? "" : numbers}]]`] : [];
    });
  });
}

/** `commands.ts`. The names that it exports for commands start with `prefix`. */
export function scriptCommands(selection: Selection, prefix: string): string {
  const { registry, providers, commands } = selection;
  const extensions = providers.map((name) => `["${name}", ${registry.extensions.get(name)?.specVersion ?? 0}]`);
  return `/** The versions and extensions, each with its revision. Their numbers in the core start at 1. */
export const EXTENSIONS: readonly (readonly [name: string, revision: number])[] = [${extensions.join(", ")}];

/** Object types in the order of the core's \`Kind\`, which starts at 1. */
export const OBJECT_KINDS: readonly string[] = ${JSON.stringify(kindsOf(selection))};

/** Command names by the number that reports carry. */
export const ${prefix}COMMAND_NAMES: readonly string[] = ${JSON.stringify(commands.map(({ name }) => name))};

/** Every name that a program may link or look up. Any of \`providers\` brings it; Vulkan 1.0 needs none. */
export const ENTRY_POINTS: Readonly<Record<string, readonly [
  exported: string, level: "global" | "instance" | "device", providers: readonly number[],
]>> = {\n${entryPointRows(selection).join(",\n")}\n};`;
}

/** The source of `RESULT_TYPES`. */
export function scriptResults({ commands }: Selection): string {
  const rows = commands.filter(({ name }) => name.startsWith("vk")).map(({ name, result }) => `${name}: "${result}",`);
  return `/** The C type that each of Vulkan's commands returns. */
export const RESULT_TYPES: Readonly<Record<string, string>> = {\n${rows.join("\n")}\n};`;
}

/** The source of the tables that say what a platform's device may lack. */
export function scriptDeviceTables(selection: Selection): string {
  const { registry, providers } = selection;
  const names = providers.filter((name) => registry.extensions.get(name)?.isDevice);
  return `/** Those of the extensions that a physical device offers, and not the instance. */
export const DEVICE_EXTENSIONS: readonly string[] = ${JSON.stringify(names)};

${scriptFeatures(selection)}`;
}

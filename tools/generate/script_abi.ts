/** Writes the bindings' view of the ABI: constants, layouts, enum names, commands and implicit rules. */
import { IMPLICIT_KINDS } from "../../bindings/core/rules/implicit.ts";
import { EXPLICIT_RULES } from "../../bindings/core/rules/explicit.ts";
import { shortName } from "../../bindings/core/short_name.ts";
import { hex, usedConstants } from "./core_abi.ts";
import type { ImplicitRules } from "./implicit_rules.ts";
import { layoutOf, storageOf } from "./layout.ts";
import { isAlwaysAvailable, providerMask, PROVIDERS, type Selection } from "./selection.ts";
import { structPaths } from "./struct_paths.ts";

/** Enum types whose values have names in TypeScript or in messages, with the name of the public string union. */
const NAMED_ENUMS: Record<string, string | undefined> = {
  VkResult: undefined,
  VkFormat: "Format",
  VkColorSpaceKHR: "ColorSpace",
  VkPresentModeKHR: "PresentMode",
  VkSurfaceTransformFlagBitsKHR: "Transform",
  VkCompositeAlphaFlagBitsKHR: "CompositeAlpha",
  VkImageUsageFlagBits: "ImageUsage",
  VkImageCreateFlagBits: undefined,
  VkImageLayout: undefined,
  VkImageViewType: undefined,
  VkPipelineStageFlagBits: undefined,
  VkDisplayPlaneAlphaFlagBitsKHR: undefined,
  VkTimeDomainKHR: undefined,
  VkSwapchainCreateFlagBitsKHR: undefined,
  VkPresentScalingFlagBitsKHR: "Scaling",
  VkPresentGravityFlagBitsKHR: "Gravity",
  VkDeviceGroupPresentModeFlagBitsKHR: "DeviceGroupPresentMode",
  VkFullScreenExclusiveEXT: "FullScreenExclusive",
  VkSystemAllocationScope: "AllocationScope",
};

/** Types of which only the values that the core can meet are named, to keep bundles small. */
const IMPLEMENTED_ONLY = ["VkResult", "VkImageCreateFlagBits", "VkImageLayout", "VkPipelineStageFlagBits"];

/** `constants.ts` */
export function scriptConstants({ registry, scriptWords }: Selection): string {
  return usedConstants(registry, scriptWords)
    .map(([name, value]) => `export const ${name} = ${value > 0xffffffffn ? `${hex(value)}n` : value};`).join("\n");
}

/** `structs.ts` */
export function scriptStructs({ registry, structs }: Selection): string {
  return structs.map((struct) => {
    const { size, fields } = layoutOf(registry, struct);
    const entries = fields.map((field) => {
      const scalar = storageOf(registry, field);
      const type = scalar ? `"${scalar.replace("usize", "u32")}"` : field.type;
      return `${field.name}: [${field.offset}, ${type}${field.arrayLength ? `, ${field.arrayLength}` : ""}]`;
    });
    const sType = struct.sType ? `sType: ${registry.values.get(struct.sType)}, ` : "";
    return `export const ${struct.name} = { size: ${size}, ${sType}fields: { ${entries.join(", ")} } } as const;`;
  }).join("\n");
}

function namedValues({ registry, coreWords }: Selection, type: string): { prefix: string; names: string[] } {
  const isMet = (name: string): boolean =>
    isAlwaysAvailable(registry, name) || providerMask(registry, name) !== 0n || coreWords.has(name);
  const names = registry.enums.get(type)!.filter((name) => {
    if (type === "VkFormat") {
      return name === "VK_FORMAT_UNDEFINED" ||
        registry.formats.some((format) => format.name === name && !format.isCompressedOrPlanar && !/_ARM$/.test(name));
    }
    return !IMPLEMENTED_ONLY.includes(type) || isMet(name);
  });
  let prefix = names[0].replace(/[^_]*$/, "");
  while (!names.every((name) => name.startsWith(prefix))) prefix = prefix.replace(/[^_]*_$/, "");
  return { prefix, names };
}

/** `enums.ts` */
export function scriptEnums(selection: Selection): string {
  const tables = Object.keys(NAMED_ENUMS).map((type) => {
    const { prefix, names } = namedValues(selection, type);
    const values = names.map((name) => `"${name.slice(prefix.length)}": ${selection.registry.values.get(name)}`);
    return `${type}: { prefix: "${prefix}", values: { ${values.join(", ")} } },`;
  });
  const structs = selection.structs.filter((struct) => struct.sType)
    .map(({ name, sType }) => `${selection.registry.values.get(sType!)}: "${name}",`);
  return `/** Each value's Vulkan name, less the type's prefix. */\nexport const ENUMS = {\n${tables.join("\n")}\n};

/** Structs by sType. */
export const STRUCT_NAMES: Readonly<Record<number, string>> = {\n${structs.join("\n")}\n};`;
}

/** `unions.ts` */
export function scriptUnions(selection: Selection): string {
  return Object.entries(NAMED_ENUMS).filter(([, union]) => union).map(([type, union]) => {
    const { prefix, names } = namedValues(selection, type);
    const members = names.map((name) => `"${shortName(name.slice(prefix.length))}"`);
    return `/** A value of Vulkan's \`${type}\`. */\nexport type ${union} = ${members.join(" | ")};`;
  }).join("\n\n");
}

/** `commands.ts` */
export function scriptCommands({ registry, commands }: Selection): string {
  const extensions = PROVIDERS.map((name) => `["${name}", ${registry.extensions.get(name)?.specVersion ?? 0}]`);
  const spellings = commands.filter(({ name }) => name.startsWith("vk")).flatMap((command) => {
    const first = command.parameters[0].type;
    const level = ["VkDevice", "VkQueue", "VkCommandBuffer"].includes(first)
      ? "device"
      : registry.handles.has(first)
      ? "instance"
      : "global";
    // A promoted name is found only through its own version or extension, not through its alias's.
    const viaAliases = command.aliases.reduce((mask, alias) => mask | providerMask(registry, alias), 0n);
    return [command.name, ...command.aliases].flatMap((name) => {
      const mask = providerMask(registry, name) & ~(name === command.name ? viaAliases : 0n);
      if (name !== command.name && !mask) return [];
      return [`${name}: ["${command.name}", "${level}", ${isAlwaysAvailable(registry, name) ? "0" : hex(mask)}n]`];
    });
  });
  return `/** The version and extensions by bit, each with its revision. */
export const EXTENSIONS: readonly (readonly [name: string, revision: number])[] = [${extensions.join(", ")}];

/** Command names by the number that reports carry. */
export const COMMAND_NAMES: readonly string[] = [${commands.map(({ name }) => `"${name}"`).join(", ")}];

/** Every name that a program may link or look up. \`providers\` is a set of extension bits; 0 means Vulkan 1.0. */
export const ENTRY_POINTS: Readonly<Record<string, readonly [
  exported: string, level: "global" | "instance" | "device", providers: bigint,
]>> = {\n${spellings.join(",\n")}\n};`;
}

/** `implicit_rules.ts` */
export function scriptImplicitRules(selection: Selection, rules: ImplicitRules): string {
  const rows = [...rules.byOwner()].map(([owner, owned]) => {
    const cells = owned.map(({ field, kind, type }) =>
      kind === "sType" ? `${field}:${IMPLICIT_KINDS.indexOf(kind)}` : `${field}:${IMPLICIT_KINDS.indexOf(kind)}:${type}`
    );
    return `"${owner} ${cells.join(" ")}",`;
  });
  const hasRules = (type: string): boolean =>
    rules.byOwner().has(type) || EXPLICIT_RULES.some(([id]) => id.startsWith(`${type}-`));
  const pathRows = structPaths(selection, hasRules).map(([key, path]) => `"${key}": "${path}",`);
  return `/** One row for each command or struct: its name, then \`field:kind:type\` for each rule, in numbering order. */
export const IMPLICIT_RULES: readonly string[] = [\n${rows.join("\n")}\n];

/**
 * How a struct is reached from a command's parameters, by the struct's name; where one command differs, also by
 * "command struct". \`[]\` stands for an index, \`<>\` for the struct's name.
 */
export const STRUCT_PATHS: Readonly<Record<string, string | undefined>> = {\n${pathRows.join("\n")}\n};`;
}

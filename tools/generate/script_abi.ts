/** Writes the bindings' view of the ABI: constants, layouts, enum names and implicit rules. */
import { IMPLICIT_KINDS } from "../../bindings/core/rules/implicit.ts";
import type { RuleText } from "../../bindings/core/rules/rule.ts";
import { shortName } from "../../bindings/core/short_name.ts";
import { hex, usedConstants } from "./core_abi.ts";
import type { ImplicitRules } from "./implicit_rules.ts";
import { layoutOf, storageOf } from "./layout.ts";
import { isImplemented, type Selection } from "./selection.ts";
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

/** Structs that the bindings only hand from one command to the next. Their fields would be dead weight in a bundle. */
const OPAQUE_STRUCTS = ["VkPhysicalDeviceFeatures"];

/** `constants.ts` */
export function scriptConstants({ registry, scriptWords }: Selection): string {
  return usedConstants(registry, scriptWords)
    .map(([name, value]) => `export const ${name} = ${value > 0xffffffffn ? `${hex(value)}n` : value};`).join("\n");
}

/** `structs.ts`, with the structs that are `named` and those within them. */
export function scriptStructs({ registry, structs }: Selection, named: Iterable<string>): string {
  const wanted = new Set(named).intersection(new Set(structs.map(({ name }) => name)));
  for (const name of wanted) registry.structs.get(name)?.fields.forEach(({ type }) => wanted.add(type));
  return structs.filter(({ name }) => wanted.has(name)).map((struct) => {
    const { size, fields } = layoutOf(registry, struct);
    const entries = (OPAQUE_STRUCTS.includes(struct.name) ? [] : fields).map((field) => {
      const scalar = storageOf(registry, field);
      const type = scalar ? `"${scalar.replace("usize", "u32")}"` : field.type;
      return `${field.name}: [${field.offset}, ${type}${field.arrayLength ? `, ${field.arrayLength}` : ""}]`;
    });
    const sType = struct.sType ? `sType: ${registry.values.get(struct.sType)}, ` : "";
    return `export const ${struct.name} = { size: ${size}, ${sType}fields: { ${entries.join(", ")} } } as const;`;
  }).join("\n");
}

function namedValues(selection: Selection, type: string): { prefix: string; names: string[] } {
  const { registry, coreWords } = selection;
  const isMet = (name: string): boolean => isImplemented(selection, name) || coreWords.has(name);
  const names = registry.enums.get(type)!.filter((name) => {
    if (type === "VkFormat") {
      return name === "VK_FORMAT_UNDEFINED" ||
        registry.formats.some((format) => format.name === name && !format.isCompressedOrPlanar && !/_ARM$/.test(name));
    }
    return !IMPLEMENTED_ONLY.includes(type) || isMet(name);
  });
  return { prefix: commonPrefix(names), names };
}

function commonPrefix(names: string[]): string {
  let prefix = names[0].replace(/[^_]*$/, "");
  while (!names.every((name) => name.startsWith(prefix))) prefix = prefix.replace(/[^_]*_$/, "");
  return prefix;
}

function structNames({ registry, structs }: Selection): string {
  const rows = structs.filter((struct) => struct.sType).map(({ name, sType }) =>
    `${registry.values.get(sType!)}: "${name}",`
  );
  return `/** Structs by sType. */
export const STRUCT_NAMES: Readonly<Record<number, string>> = {\n${rows.join("\n")}\n};`;
}

/** `whole_device/names.ts` */
export function scriptWholeNames(whole: Selection): string {
  const { registry } = whole;
  const rows = [...registry.enums].flatMap(([type, all]) => {
    const names = all.filter((name) => type === "VkFormat" || isImplemented(whole, name));
    if (!names.length || !isImplemented(whole, type) || type === "VkStructureType") return [];
    const prefix = commonPrefix(names);
    return [
      `${type}: "${
        [
          prefix,
          ...names.map((name) => `${name.slice(prefix.length)}:${registry.values.get(name)}`),
        ].join(" ")
      }",`,
    ];
  });
  return `/** For each enum or type of flag bits: the prefix of its names, then \`name:value\` for each. */
export const VALUE_NAMES: Readonly<Record<string, string>> = {\n${rows.join("\n")}\n};\n\n${structNames(whole)}`;
}

/** `enums.ts` */
export function scriptEnums(selection: Selection): string {
  const tables = Object.keys(NAMED_ENUMS).map((type) => {
    const { prefix, names } = namedValues(selection, type);
    const values = names.map((name) => Number(selection.registry.values.get(name)));
    const cells = values.map((value, at) =>
      names[at].slice(prefix.length) + (value === (values[at - 1] ?? -1) + 1 ? "" : `:${value}`)
    );
    return `${type}: "${[prefix, ...cells].join(" ")}",`;
  });
  return `/** The prefix of a type's names, then \`name:value\` for each. A value that counts on from 0 or the last is left out. */
export const ENUMS = {\n${tables.join("\n")}\n};

${structNames(selection)}`;
}

/** `unions.ts` */
export function scriptUnions(selection: Selection): string {
  return Object.entries(NAMED_ENUMS).filter(([, union]) => union).map(([type, union]) => {
    const { prefix, names } = namedValues(selection, type);
    const members = names.map((name) => `"${shortName(name.slice(prefix.length))}"`);
    return `/** A value of Vulkan's \`${type}\`. */\nexport type ${union} = ${members.join(" | ")};`;
  }).join("\n\n");
}

/** `implicit_rules.ts` */
export function scriptImplicitRules(selection: Selection, rules: ImplicitRules, written: readonly RuleText[]): string {
  const rows = [...rules.byOwner()].map(([owner, owned]) => {
    const cells = owned.map(({ field, kind, type }) =>
      kind === "sType" ? `${field}:${IMPLICIT_KINDS.indexOf(kind)}` : `${field}:${IMPLICIT_KINDS.indexOf(kind)}:${type}`
    );
    return `"${owner} ${cells.join(" ")}",`;
  });
  const hasRules = (type: string): boolean =>
    selection.isWhole || rules.byOwner().has(type) || written.some(([id]) => id.startsWith(`${type}-`));
  const pathRows = structPaths(selection, hasRules).map(([key, path]) => `"${key}": "${path}",`);
  return `/** One row for each command or struct: its name, then \`field:kind:type\` for each rule, in numbering order. */
export const IMPLICIT_RULES: readonly string[] = [\n${rows.join("\n")}\n];

/**
 * How a struct is reached from a command's parameters, by the struct's name; where one command differs, also by
 * "command struct". \`[]\` stands for an index, \`<>\` for the struct's name.
 */
export const STRUCT_PATHS: Readonly<Record<string, string | undefined>> = {\n${pathRows.join("\n")}\n};`;
}

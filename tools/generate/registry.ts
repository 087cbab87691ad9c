/** Reads registry XML (Vulkan's `vk.xml` and the project's own) into plain data. */
import { parseXml, select, type XmlElement } from "./xml.ts";

/** A struct member or a command parameter. */
export interface Field {
  name: string;
  type: string;
  pointerDepth: number;
  isConst: boolean;
  /** Element count of an inline array, or 0. */
  arrayLength: number;
  /** The `len` attribute, one entry per pointer level. */
  lengths: string[];
  /** The `optional` attribute, one entry per pointer level. */
  optional: boolean[];
  /** False where the registry leaves the field to hand-written rules. */
  hasImplicitRules: boolean;
  /** The `externsync` attribute. */
  externalSync?: string;
  comment: string;
}

/** A struct or a union. */
export interface Struct {
  name: string;
  fields: Field[];
  isUnion: boolean;
  isReturnedOnly: boolean;
  /** Name of its `VkStructureType` value. */
  sType?: string;
  extends: string[];
  allowsDuplicates: boolean;
}

/** A command. */
export interface Command {
  name: string;
  parameters: Field[];
  aliases: string[];
  /** The type that it returns. */
  result: string;
  /** The names of the `VkResult` values that it may return. */
  codes: string[];
  /** Where a command that is recorded may be: on queues with one of these flags, and on this side of a render pass. */
  queues: string[];
  renderPass?: string;
  isPrimaryOnly: boolean;
  /** Phrases for the objects, other than its parameters, that no other thread may use meanwhile. */
  implicitlySynchronized: string[];
}

/** A handle type. */
export interface Handle {
  isDispatchable: boolean;
  parent?: string;
  /** Name of its `VkObjectType` value. */
  objectType?: string;
}

/** An extension. */
export interface Extension {
  name: string;
  isDevice: boolean;
  specVersion: number;
  /** The registry's expression: `+` is and, `,` is or. */
  depends?: string;
  /** The version or extension that took it over. */
  promotedTo?: string;
}

/** A format's memory layout. */
export interface Format {
  name: string;
  compatibilityClass: string;
  blockSize: number;
  /** Bits per packed word, or 0. */
  packedBits: number;
  isCompressedOrPlanar: boolean;
  /** Width and height of a block, in texels. */
  blockExtent: number[];
  /** The name of its compression scheme, such as `BC`. */
  compression?: string;
  planeCount: number;
  components: { name: string; bits: number; numeric: string }[];
}

/** A pipeline stage or an access, by its name in synchronization2. */
export interface SyncBit {
  name: string;
  /** The queue flags of which a stage needs one, or the stages that make an access. Empty if any will do. */
  support: string[];
  /** The finer bits that it stands for. */
  equivalents: string[];
}

/** Everything the generator needs to know. */
export interface Registry {
  structs: Map<string, Struct>;
  commands: Map<string, Command>;
  handles: Map<string, Handle>;
  /** Flags type to its bits type, which is absent where no bit is defined. */
  bitmasks: Map<string, { bits?: string; isWide: boolean }>;
  /** Enum type to the names of its values, aliases left out. */
  enums: Map<string, string[]>;
  values: Map<string, bigint>;
  extensions: Map<string, Extension>;
  formats: Format[];
  stages: SyncBit[];
  accesses: SyncBit[];
  /** Type, command or enum value to the versions and extensions that provide it. */
  providers: Map<string, Set<string>>;
  /** By "name provider": what else must be enabled for the provider to bring the name. Any one entry will do. */
  conditions: Map<string, (string | undefined)[]>;
  /** Follows aliases to the current name. */
  resolve(name: string): string;
}

function isForVulkan({ attributes }: XmlElement): boolean {
  return (attributes.api ?? attributes.supported ?? "vulkan").split(",").includes("vulkan");
}

function nameOf(element: XmlElement): string {
  return element.attributes.name ?? select(element, "name")[0]?.text ?? select(element, "proto", "name")[0]?.text;
}

function enumValue({ attributes }: XmlElement, extensionNumber = "0"): bigint | undefined {
  if (attributes.bitpos) return 1n << BigInt(attributes.bitpos);
  if (attributes.offset) {
    const block = BigInt(attributes.extnumber ?? extensionNumber) - 1n;
    const value = 1_000_000_000n + block * 1000n + BigInt(attributes.offset);
    return attributes.dir ? -value : value;
  }
  const inverted = /^\(~(\d)(U|ULL)\)$/.exec(attributes.value ?? "");
  if (inverted) return BigInt.asUintN(inverted[2] === "U" ? 32 : 64, ~BigInt(inverted[1]));
  return /^(-?\d+|0x[0-9a-f]+)$/i.test(attributes.value ?? "") ? BigInt(attributes.value!) : undefined;
}

/** The specification's text says what null means for these, although the registry does not allow it. */
const OPTIONAL_IN_TEXT = ["pSleepModeInfo"];

function readField(element: XmlElement, registry: Registry): Field {
  const { len, altlen, optional, noautovalidity, externsync } = element.attributes;
  const dimensions = [...element.text.matchAll(/\[\s*(\w+)\s*\]/g)].map((match) => match[1]);
  const lengths = dimensions.map((size) => Number(registry.values.get(registry.resolve(size)) ?? size));
  const name = select(element, "name")[0].text;
  return {
    name,
    type: registry.resolve(select(element, "type")[0].text),
    pointerDepth: element.text.split("*").length - 1,
    isConst: element.text.startsWith("const"),
    arrayLength: lengths.length ? lengths.reduce((product, length) => product * length) : 0,
    lengths: (altlen ?? len)?.split(",") ?? [],
    optional: optional?.split(",").map((flag) => flag === "true") ?? (OPTIONAL_IN_TEXT.includes(name) ? [true] : []),
    hasImplicitRules: noautovalidity !== "true",
    externalSync: externsync,
    comment: select(element, "comment")[0]?.text ?? "",
  };
}

function addEnumValue(registry: Registry, element: XmlElement, type?: string, extensionNumber?: string): void {
  const value = enumValue(element, extensionNumber);
  const name = nameOf(element);
  if (value === undefined || registry.values.has(name)) return;
  registry.values.set(name, value);
  if (type) registry.enums.get(registry.resolve(type))?.push(name);
}

function readConstants(root: XmlElement, registry: Registry): void {
  for (const group of select(root, "enums")) {
    if (group.attributes.type !== "constants") registry.enums.set(nameOf(group), []);
    for (const value of select(group, "enum")) {
      addEnumValue(registry, value, nameOf(group));
      // A type's own values come with the type.
      if (!value.attributes.alias) registry.providers.set(nameOf(value), new Set(["VK_VERSION_1_0"]));
    }
  }
  for (const provider of [...select(root, "feature"), ...select(root, "extensions", "extension")]) {
    const { number, type, depends, promotedto } = provider.attributes;
    const name = provider.tag === "feature" ? `VK_VERSION_${number!.replace(".", "_")}` : nameOf(provider);
    const items = select(provider, "require").flatMap((block) => block.children.map((item) => ({ item, block })));
    for (const { item, block } of items) {
      if (!item.attributes.name) continue;
      if (item.tag === "enum") addEnumValue(registry, item, item.attributes.extends, number);
      // Both spellings: an alias is provided by its own extension, and so is what it stands for.
      for (const provided of [nameOf(item), registry.resolve(nameOf(item))]) {
        registry.providers.set(provided, (registry.providers.get(provided) ?? new Set()).add(name));
        const key = `${provided} ${name}`;
        registry.conditions.set(key, [...registry.conditions.get(key) ?? [], block.attributes.depends]);
      }
    }
    if (provider.tag === "feature") continue;
    const version = select(provider, "require", "enum").find((item) => nameOf(item).endsWith("_SPEC_VERSION"));
    const specVersion = Number(version?.attributes.value);
    registry.extensions.set(name, { name, isDevice: type === "device", specVersion, depends, promotedTo: promotedto });
  }
}

function readTypes(root: XmlElement, registry: Registry): void {
  for (const type of select(root, "types", "type")) {
    const { category, alias, parent, requires, bitvalues, structextends, objtypeenum } = type.attributes;
    if (alias) continue;
    const name = nameOf(type);
    if (category === "handle") {
      const isDispatchable = !type.text.includes("NON_DISPATCHABLE");
      registry.handles.set(name, { isDispatchable, parent, objectType: objtypeenum });
    } else if (category === "bitmask") {
      const bits = requires ?? bitvalues;
      registry.bitmasks.set(name, { bits: bits && registry.resolve(bits), isWide: type.text.includes("VkFlags64") });
    } else if (category === "struct" || category === "union") {
      const members = select(type, "member");
      registry.structs.set(name, {
        name,
        fields: members.map((member) => readField(member, registry)),
        isUnion: category === "union",
        isReturnedOnly: type.attributes.returnedonly === "true",
        sType: members[0].attributes.values,
        extends: structextends?.split(",").map(registry.resolve) ?? [],
        allowsDuplicates: type.attributes.allowduplicate === "true",
      });
    }
  }
}

function readCommands(root: XmlElement, registry: Registry): void {
  const commands = select(root, "commands", "command");
  for (const command of commands.filter(({ attributes }) => !attributes.alias)) {
    const name = nameOf(command);
    registry.commands.set(name, {
      name,
      parameters: select(command, "param").map((parameter) => readField(parameter, registry)),
      aliases: commands.filter(({ attributes }) => attributes.alias === name).map(nameOf),
      result: select(command, "proto", "type")[0]?.text ?? "void",
      codes: [command.attributes.successcodes, command.attributes.errorcodes].flatMap((list) => list?.split(",") ?? []),
      queues: command.attributes.queues?.split(",") ?? [],
      renderPass: command.attributes.renderpass,
      isPrimaryOnly: command.attributes.cmdbufferlevel === "primary",
      implicitlySynchronized: select(command, "implicitexternsyncparams", "param").map(({ text }) => text),
    });
  }
}

function readFormat(format: XmlElement): Format {
  const { class: compatibilityClass, blockSize, packed, texelsPerBlock, blockExtent, compressed } = format.attributes;
  return {
    name: nameOf(format),
    compatibilityClass: compatibilityClass!,
    blockSize: Number(blockSize),
    packedBits: Number(packed ?? 0),
    isCompressedOrPlanar: texelsPerBlock !== "1" || blockExtent !== undefined || select(format, "plane").length > 0,
    blockExtent: (blockExtent ?? "1,1").split(",").map(Number),
    compression: compressed,
    planeCount: select(format, "plane").length,
    components: select(format, "component").map(({ attributes }) => ({
      name: attributes.name!,
      bits: Number(attributes.bits),
      numeric: attributes.numericFormat!,
    })),
  };
}

function readSyncBit(bit: XmlElement): SyncBit {
  const listed = (tag: string): string[] =>
    select(bit, tag).flatMap(({ attributes }) =>
      (attributes.queues ?? attributes.stage ?? attributes.access)!.split(",")
    );
  return { name: nameOf(bit), support: listed("syncsupport"), equivalents: listed("syncequivalent") };
}

/** Merges registry documents, given as XML text, into one registry. */
export function readRegistry(documents: string[]): Registry {
  const roots = documents.map((xml) => parseXml(xml, "registry", isForVulkan));
  const aliases = new Map<string, string>();
  const collectAliases = (element: XmlElement): void => {
    if (element.attributes.alias) aliases.set(nameOf(element), element.attributes.alias);
    element.children.filter(({ tag }) => tag !== "member" && tag !== "param").forEach(collectAliases);
  };
  roots.forEach(collectAliases);
  const resolve = (name: string): string => aliases.has(name) ? resolve(aliases.get(name)!) : name;
  const registry: Registry = {
    structs: new Map(),
    commands: new Map(),
    handles: new Map(),
    bitmasks: new Map(),
    enums: new Map(),
    values: new Map(),
    extensions: new Map(),
    formats: roots.flatMap((root) => select(root, "formats", "format").map(readFormat)),
    stages: roots.flatMap((root) => select(root, "sync", "syncstage").map(readSyncBit)),
    accesses: roots.flatMap((root) => select(root, "sync", "syncaccess").map(readSyncBit)),
    providers: new Map(),
    conditions: new Map(),
    resolve,
  };
  for (const root of roots) {
    readConstants(root, registry);
    readTypes(root, registry);
    readCommands(root, registry);
  }
  return registry;
}

/** Writes what the native library and its host take from the registry. */
import * as protocol from "../../../bindings/programs/native/protocol.ts";
import { layoutOf } from "../layout.ts";
import type { Command, Registry, Struct } from "../registry.ts";
import { type Member, TypeTable } from "./types.ts";

/** The part of the registry that the native library serves. */
export interface Served {
  readonly registry: Registry;
  readonly commands: readonly Command[];
  readonly structs: readonly Struct[];
}

/** These come by the thousand. */
const BATCHED = /^vk(Cmd|UpdateDescriptorSet)/;
/** These come in every frame, write nothing back, and fail only when the device or the memory does. */
const PRESUMED = /^vk((End|Reset)CommandBuffer|Reset(CommandPool|DescriptorPool|Fences)|FlushMappedMemoryRanges)$/;

/** The `sending` of a `Command` of `tables.h`. */
function sendingOf({ name, result }: Command): string {
  if (result === "void" && BATCHED.test(name)) return "BATCHED";
  if (/^vk(QueueSubmit2?|BeginCommandBuffer)$/.test(name)) return "PRESUMED_ALONE";
  return PRESUMED.test(name) ? "PRESUMED" : "AT_ONCE";
}

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, "_$&").toLowerCase();

function protocolHeader(): string {
  const groups = {
    AREA_: protocol.AREAS,
    TURN_: protocol.TURNS,
    REQUEST_: protocol.REQUESTS,
    REPLY_: protocol.REPLIES,
    HELPER_: protocol.HELPERS,
    TOKEN_KIND_: protocol.TOKEN_KINDS,
    "": protocol.CONSTANTS,
  };
  const defines = Object.entries(groups).map(([prefix, values]) =>
    Object.entries(values).map(([name, value]) => `#define ${prefix}${snakeCase(name).toUpperCase()} ${value}`).join(
      "\n",
    )
  );
  const fields = Object.entries(protocol.CONTROL_FIELDS)
    .map(([name, length]) => `  uint64_t ${snakeCase(name)}${length > 1 ? `[${length}]` : ""};`);
  const checks = Object.entries({ Call: protocol.CALL, Frame: protocol.FRAME }).flatMap(([type, offsets]) =>
    Object.entries(offsets).map(([name, offset]) =>
      `_Static_assert(offsetof(${type}, ${snakeCase(name)}) == ${offset}, "${name}");`
    )
  );
  return `// bindings/programs/native/protocol.ts explains each of these.
#pragma once

#include <stddef.h>
#include <stdint.h>

${defines.join("\n\n")}

typedef struct {
${fields.join("\n")}
} Control;

typedef struct {
  uint64_t pointer, kind;
} Token;

typedef struct {
  uint32_t next, command;
  uint64_t continuation, result, time_ns, stack, thread, args[];
} Call;

typedef struct {
  /* Its return address, and where its caller's lies in the thread's stack. That is 0 for the outermost. */
  uint64_t address, slot;
  uint32_t first_caller, sibling, offset, path, callee;
} Frame;

_Static_assert(sizeof(Token) == ${protocol.TOKEN_BYTES}, "Token");
${checks.join("\n")}`;
}

/** A function that any caller of the command may call: every argument but a float travels as an integer. */
function stub({ name, parameters, aliases }: Command, index: number): string {
  const isFloat = parameters.map(({ type, pointerDepth, arrayLength }) =>
    type === "float" && !pointerDepth && !arrayLength
  );
  const declared = isFloat.map((is, at) => `${is ? "float" : "U"} p${at}`).join(", ");
  const values = isFloat.map((is, at) => is ? `float_bits(p${at})` : `p${at}`).join(", ");
  const exported = name.startsWith("vk") ? [name, ...aliases] : [];
  return [
    `static U call${index}(${declared}) { return forward(${index}, (U[]){${values}}); }`,
    ...exported.map((one) => `EXPORT_AS(${one}, call${index});`),
  ].join("\n");
}

function memberRow({ kind, type = 0, nativeAt, coreAt, length, count = 0 }: Member): string {
  return `{${[kind, length?.kind ?? "FIXED", type, nativeAt, coreAt, length?.at ?? 0, length?.offset ?? 0, count]}},`;
}

/** What a descriptor is made from, by the end of its type's name. */
const DESCRIPTOR_VALUES = {
  VkDescriptorImageInfo: ["SAMPLER", "COMBINED_IMAGE_SAMPLER", "SAMPLED_IMAGE", "STORAGE_IMAGE", "INPUT_ATTACHMENT"],
  VkBufferView: ["UNIFORM_TEXEL_BUFFER", "STORAGE_TEXEL_BUFFER"],
  VkDescriptorBufferInfo: ["UNIFORM_BUFFER", "STORAGE_BUFFER", "UNIFORM_BUFFER_DYNAMIC", "STORAGE_BUFFER_DYNAMIC"],
};

/** A `TemplateLayout` of `tables.h`. */
function templateLayout(registry: Registry, table: TypeTable, commands: readonly Command[]): string {
  const [template, entry] = ["DescriptorUpdateTemplate", "VkDescriptorUpdateTemplateEntry"];
  const numberOf = (type: string): number => Number(registry.values.get(`VK_DESCRIPTOR_TYPE_${type}`));
  const sizes = Object.entries(DESCRIPTOR_VALUES)
    .flatMap(([value, types]) => types.map((type) => `[${numberOf(type)}] = ${table.sizeOf(value)}`));
  return `{${[
    ...["Create", "Destroy"].map((verb) => commands.findIndex(({ name }) => name === `vk${verb}${template}`)),
    ...table.offsetsOf(`Vk${template}CreateInfo`, "descriptorUpdateEntryCount", "pDescriptorUpdateEntries"),
    table.sizeOf(entry),
    ...table.offsetsOf(entry, "descriptorCount", "descriptorType", "offset", "stride"),
    numberOf("SAMPLER"),
    `{${sizes}}`,
  ]}}`;
}

function library({ registry, structs }: Served, commands: readonly Command[]): string {
  const table = new TypeTable(registry);
  const commandRows = commands.map((command, index) =>
    `  {"${command.name}", call${index}, ${table.indexOfArguments(command)}, ${sendingOf(command)}},`
  );
  const links = structs.filter((struct) => struct.sType && struct.extends.length)
    .map(({ name, sType }) => [Number(registry.values.get(registry.resolve(sType!))), table.indexOf(name)])
    .sort(([one], [other]) => one - other).map((link) => `  {${link}},`);
  const [unknown, message] = ["VkBaseOutStructure", "VkDebugUtilsMessengerCallbackDataEXT"].map((name) =>
    table.indexOf(name)
  );
  let memberCount = 0;
  const typeRows = table.types.map(({ name, nativeSize, coreSize, members }) =>
    `  {${[nativeSize, coreSize, (memberCount += members.length) - members.length, members.length]}}, // ${name}`
  );
  const memberRows = table.types.filter(({ members }) => members.length)
    .map(({ name, members }) => `  ${members.map(memberRow).join(" ")} // ${name}`);
  return `#include "../tables.h"

#define EXPORT_AS(name, function) EXPORT __typeof__(function) name __attribute__((alias(#function)))
typedef uint64_t U;

${commands.map(stub).join("\n")}

const Command COMMANDS[] = {\n${commandRows.join("\n")}\n};

const Type TYPES[] = {\n${typeRows.join("\n")}\n};

const Member MEMBERS[] = {\n${memberRows.join("\n")}\n};

const Link LINKS[] = {\n${links.join("\n")}\n};

const TemplateLayout TEMPLATES = ${templateLayout(registry, table, commands)};

const size_t COMMAND_COUNT = ${commands.length}, LINK_COUNT = ${links.length};
const uint16_t UNKNOWN_LINK_TYPE = ${unknown}, MESSAGE_TYPE = ${message};`;
}

/** Where a command's timeout is: its argument's index, and its offset if that argument points at a struct. */
function findTimeout(registry: Registry, { parameters }: Command): number[] | undefined {
  for (const [index, { name, type }] of parameters.entries()) {
    if (name === "timeout") return [index];
    const struct = registry.structs.get(type);
    const field = struct && layoutOf(registry, struct).fields.find((one) => one.name === "timeout");
    if (field) return [index, field.offset];
  }
}

function script(registry: Registry, commands: readonly Command[]): string {
  const timeouts = commands.map((command) => [command.name, findTimeout(registry, command)]).filter(([, place]) =>
    place
  );
  return `/** The commands of the native library, in the order of their numbers. */
export const NATIVE_COMMANDS: readonly string[] = ${JSON.stringify(commands.map(({ name }) => name))};

/** Where each timeout is: its argument's index, and its offset if that argument points at a struct. */
export const TIMEOUTS: Readonly<Record<string, readonly [index: number, offset?: number]>> =
  ${JSON.stringify(Object.fromEntries(timeouts))};`;
}

/** The text of each generated file of `bindings/programs/native`, by path. */
export function nativeFiles(served: Served): Record<string, string> {
  const commands = served.commands.filter(({ name }) => name.startsWith("vk") || name === "scCreateWindowSurface");
  return {
    "bindings/programs/native/c/generated/protocol.h": protocolHeader(),
    "bindings/programs/native/c/generated/vulkan.c": library(served, commands),
    "bindings/programs/native/generated/commands.ts": script(served.registry, commands),
  };
}

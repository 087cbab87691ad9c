// Breaks a call in every way that the registry's description of it forbids.
import { TESTED } from "../support/tested_build.ts";
import { Program } from "../support/vulkan.ts";
import { COMMANDS, elementOf, SCALARS, STRUCTS } from "../support/vulkan_types.ts";
import { watched } from "./watch.ts";

const PAST_MEMORY = 0xfffffff8;
const UNKNOWN_VALUE = 0x7ffffff0;
/** VK_SHADER_STAGE_ALL has every lower bit. */
const unknownBit = (type) => type === "VkShaderStageFlags" ? 1 << 31 : 1 << 30;

/** Unknown structs are skipped in these chains, where programs list all that they have heard of. */
const OPEN_CHAINS = /^Vk(InstanceCreateInfo|DeviceCreateInfo|SurfaceCapabilities2KHR|\w+(Features|Properties)2)$/;

/** What the core checks only as far as it reads or fills it. Cases for these are with the explicit rules. */
const FILLED_ON_DEMAND =
  /^VkDescriptorBufferInfo |^VkPastPresentationTimingEXT |^Vk\w+PropertiesEXT p(PresentationTimings|TimeDomain)/;

/** Structs that the specification allows in a chain, and whose members mean nothing to the core. */
const IGNORED = /^Vk(Export|External|MemoryDedicated|MemoryAllocateFlags|PhysicalDeviceExternal)/;

/** The core's own commands and feature structs take any VkBool32 but 0 as true. */
const TRUTHY = /^[Ss]c|Features/;

/** With maintenance5, a query of a physical device may hold values that the device does not know. */
const takesAnyValue = (command) => TESTED.build.isWholeDevice && command.startsWith("vkGetPhysicalDevice");

const idOf = ({ owner, field }, suffix) => `${owner}-${field.name}-${suffix}`;
/** For a count behind a pointer, this finds the count, which is laid out before its pointer. */
const slotBeside = (call, slot, name) => call.slotAt(slot.path.replace(/\w+$/, name));
const fieldsOf = (owner) => COMMANDS[owner] ?? STRUCTS[owner].fields;

/** A struct that extends another has no VUIDs for its chain. */
function chainId(slot, suffix) {
  const isExtender = Object.values(STRUCTS).some(({ extenders }) => extenders.includes(slot.owner));
  return isExtender || slot.owner === "VkDebugUtilsObjectNameInfoEXT" ? "chain" : `${slot.owner}-${suffix}`;
}

function* chainBreaches(slot, { program }) {
  const link = (sType, pNext, size = 8) => {
    const address = program.push(size);
    program.core.memory.words.set([sType, pNext ?? address], address / 4);
    return address;
  };
  const id = chainId(slot, "pNext-pNext");
  const cycle = link(UNKNOWN_VALUE);
  for (const pointer of [PAST_MEMORY, cycle, link(UNKNOWN_VALUE, 0) + 1, link(UNKNOWN_VALUE, PAST_MEMORY)]) {
    yield [id, pointer];
  }
  if (!OPEN_CHAINS.test(slot.owner)) yield [id, link(UNKNOWN_VALUE, slot.get())];
  // Only messengers and requests for private data may repeat.
  const mayRepeat = slot.owner === "VkInstanceCreateInfo" ||
    program.core.memory.u32(slot.get()) === STRUCTS.VkDevicePrivateDataCreateInfo?.sType;
  if (!slot.get() || mayRepeat) return;
  const { memory } = program.core;
  const { sType, size } = Object.values(STRUCTS).find(({ sType }) => sType === memory.u32(slot.get()));
  const twin = link(sType, slot.get(), size);
  memory.bytes.copyWithin(twin + 8, slot.get() + 8, slot.get() + size);
  yield [chainId(slot, "sType-unique"), twin, undefined, false];
}

function* pointerBreaches(slot, { program, call }) {
  const { field } = slot;
  const isText = field.isText || slot.isElement;
  const { size, alignment } = isText ? SCALARS.char : elementOf(field);
  const id = idOf(slot, "parameter");
  const counter = !isText && field.counter && !field.counter.includes("->") && slotBeside(call, slot, field.counter);
  // An empty array is never looked at, so it gets an element.
  const grow = counter && !counter.get() ? [counter, 1] : undefined;
  if (!field.isOptional) yield [id, 0, grow];
  yield [id, PAST_MEMORY, grow];
  yield [id, () => program.core.memory.bytes.length - size + alignment, grow];
  if (alignment > 1) yield [id, program.push(size + 8) + alignment / 2, grow];
  if (counter && slot.get()) yield [id, slot.get(), [counter, 0x7fffffff]];
}

function* handleBreaches(slot, { program, others, call }) {
  const { field, owner } = slot;
  const id = idOf(slot, "parameter");
  const otherType = SCALARS[field.type].size === 4 ? ["VkQueue", "VkDevice"] : ["VkFence", "VkSemaphore"];
  if (!(slot.isElement ? field.hasOptionalElements : field.isOptional)) yield [id, 0];
  yield [id, 0x12345678];
  yield [id, others.gone.usualHandle(field.type)];
  yield [id, others.stranger.usualHandle(otherType.find((type) => type !== field.type))];
  if (owner === call.command && field === COMMANDS[owner][0]) return;
  const parents = [idOf(slot, "parent"), `${owner}-commonparent`, "foreign-object"];
  yield [parents, others.stranger.usualHandle(field.type)];
  const isOfDevice = !/Surface|Display|Messenger|Report|PhysicalDevice/.test(field.type);
  if (isOfDevice) yield [parents, others.siblingOf(program).usualHandle(field.type)];
}

/** Each breach is the rule's id (or several, of which one applies), the slot's value, and another slot to change. */
function* breachesOf(slot, context) {
  const { field, owner, isElement, isWritten } = slot;
  const { category, values } = SCALARS[field.type] ?? {};
  if (
    (!field.hasImplicitRules && field.name !== "pNext") || FILLED_ON_DEMAND.test(`${owner} ${field.name}`) ||
    (!TESTED.build.isWholeDevice && IGNORED.test(owner))
  ) return;
  if (field.name === "sType" || field.name === "pNext") {
    if (slot.isChained) return;
    if (field.name === "pNext") yield* chainBreaches(slot, context);
    else yield [idOf(slot, "sType"), slot.get() + 1];
  } else if (field.depth && (!isElement || (field.depth > 1 && !isWritten))) {
    if (SCALARS[field.type]?.size !== 1 || field.type === "char" || field.counter || field.depth > 1) {
      yield* pointerBreaches(slot, context);
    }
  } else if (isWritten || (takesAnyValue(context.call.command) && /enum|flags/.test(category))) return;
  else if (category === "handle") yield* handleBreaches(slot, context);
  else if (field.type === "VkBool32" && !TRUTHY.test(owner)) yield* [2, -1].map((value) => ["boolean", value]);
  else if (category === "enum") yield* [UNKNOWN_VALUE, -2].map((value) => [idOf(slot, "parameter"), value]);
  else if (category === "flags") {
    const isReserved = !Object.keys(values).length;
    yield [
      [idOf(slot, "parameter"), ...isReserved ? [idOf(slot, "zerobitmask")] : []],
      slot.storage === "u64" ? slot.get() | 1n << 63n : slot.get() | unknownBit(field.type),
    ];
    if (!isElement && !field.isOptional && !isReserved) yield [idOf(slot, "requiredbitmask"), 0];
  } else if (!isElement && !field.isOptional && fieldsOf(owner).some(({ counter }) => counter === field.name)) {
    // The length of a shader is a formula, for which the registry implies no rule.
    if (field.name !== "codeSize") yield [idOf(slot, "arraylength"), 0];
  }
}

/** Programs on the same core: one with its objects destroyed, one with its own instance, one with its own device. */
function neighboursOf(program) {
  const gone = new Map();
  const goneHandle = (type) => {
    const { createdCount } = program;
    const neighbour = new Program({}, program);
    gone.set(type, neighbour.usualHandle(type));
    neighbour.destroyAll(createdCount);
    return gone.get(type);
  };
  const sibling = new Program({}, program);
  return {
    gone: { usualHandle: (type) => gone.get(type) ?? goneHandle(type) },
    stranger: new Program({}, program),
    siblingOf: ({ objects: { instance } }) => Object.assign(sibling.objects, { instance }) && sibling,
  };
}

function tryBreach(program, call, slot, [ids, given, second, isAtSlot = true]) {
  const value = typeof given === "function" ? given() : given;
  const [other, otherValue] = second ?? [slot, value];
  const saved = [slot.get(), other.get()];
  slot.set(value);
  other.set(otherValue);
  const { reports } = program.invoke(call);
  slot.set(saved[0]);
  other.set(saved[1]);
  const found = reports.filter(({ vuid }) => [ids].flat().includes(vuid.replace(/^(VUID|SWAPCHAIN-CORE)-/, "")));
  const seen = reports.map(({ vuid, field }) => `${vuid} at ${field}`).join(", ") || "no report";
  // A struct that a command reaches in two ways is named by a phrase, which ends in the field.
  const isPhrase = (field) => /^[A-Z]/.test(field) && field.replace(/\[\d+\]$/, "").endsWith(` ${slot.field.name}`);
  // A struct that is chained to several others is named after the first of them.
  const fromChain = (path) => path.slice(path.lastIndexOf("pNext<")).replace(/\[\d+\]/g, "");
  const isInChain = (field) => slot.path.includes("pNext<") && fromChain(field) === fromChain(slot.path);
  // A report has room for two indices.
  const plain = (path) => path.replace(/\[\d+\]/g, "");
  const isDeep = (field) => slot.path.split("[").length > 3 && plain(field) === plain(slot.path);
  const isNamed = found.some(({ field }) =>
    !isAtSlot || field === slot.path || isPhrase(field) || isInChain(field) || isDeep(field)
  );
  return isNamed ? [] : [`${slot.path} = ${value} should give ${ids}, but gave ${seen}`];
}

/** Tries each breach of a call, and returns what went unreported, and the outcome of the call as it was given. */
export function breakImplicitRules(program, command, values) {
  const call = program.prepare(command, values);
  const context = { program, call, others: neighboursOf(program) };
  const breaches = call.slots.flatMap((slot) => [...breachesOf(slot, context)].map((breach) => [slot, breach]));
  watched(program);
  return {
    missed: breaches.flatMap(([slot, breach]) => tryBreach(program, call, slot, breach)),
    ...program.invoke(call),
  };
}

// Which bytes a call gives the core leave to write, read from its raw arguments by the registry's description.
import { COMMANDS, elementOf, load, SCALARS, STRUCTS } from "../support/vulkan_types.ts";

/** The core looks no further than this into any array or chain. */
const MOST_ELEMENTS = 4096;
const MOST_LINKS = 257;
/** An array that runs out of memory is refused, or else checked only as far as the few results go. */
const FEW_ELEMENTS = 8;
const HEADER_SIZE = 8;

/** The `[start, end]` ranges of the call's outputs that lie in memory. */
export function writableRanges(memory, command, args) {
  const ranges = [];
  const isInMemory = (address, size) => address > 0 && address + size <= memory.bytes.length;
  const wordAt = (address) => isInMemory(address, 4) ? memory.u32(address) : 0;

  function visitStruct(type, address, isOutput, isChained = false) {
    const { fields, size, sType, extenders } = STRUCTS[type];
    if (!isInMemory(address, size)) return;
    if (isOutput) ranges.push([address + (sType === undefined ? 0 : HEADER_SIZE), address + size]);
    visitFields(
      fields,
      (field) => load(memory, field.depth ? "u32" : SCALARS[field.type].storage, address + field.offset),
    );
    if (isChained || sType === undefined) return;
    for (let link = wordAt(address + 4), length = 0; link && length < MOST_LINKS; link = wordAt(link + 4), length++) {
      const extender = extenders.find((name) => STRUCTS[name].sType === wordAt(link));
      if (extender) visitStruct(extender, link, isOutput, true);
    }
  }

  function countOf({ counter }, fields, valueOf) {
    if (!counter) return 1;
    const [name, member] = counter.split("->");
    const holder = fields.find((field) => field.name === name);
    const offset = member ? STRUCTS[holder.type].fields.find((field) => field.name === member).offset : 0;
    return holder.depth ? wordAt(valueOf(holder) + offset) : Number(valueOf(holder));
  }

  function visitFields(fields, valueOf) {
    for (const field of fields) {
      const isOpaque = SCALARS[field.type]?.size === 1 && field.depth === 1 && !field.counter;
      if (!field.depth || field.name === "pNext" || isOpaque) continue;
      const address = valueOf(field);
      const count = countOf(field, fields, valueOf);
      const { size } = elementOf(field);
      if (STRUCTS[field.type]) {
        const visitedCount = Math.min(count, isInMemory(address, count * size) ? MOST_ELEMENTS : FEW_ELEMENTS);
        for (let index = 0; address && index < visitedCount; index++) {
          visitStruct(field.type, address + index * size, field.isOutput);
        }
      } else if (field.isOutput && isInMemory(address, 0)) ranges.push([address, address + count * size]);
    }
  }

  if (command === "scConvertPixels") {
    const [, , width, height, target] = args.map((value) => value >>> 0);
    return [[target, target + width * height * 4]];
  }
  if (command === "scAcquireFrame") return [[args.at(-1) >>> 0, (args.at(-1) >>> 0) + 4]];
  if (command === "scPresentFrame") return writableRanges(memory, "vkQueuePresentKHR", args);
  const parameters = COMMANDS[command] ?? [];
  visitFields(parameters, (field) => Number(BigInt.asUintN(32, BigInt(args[parameters.indexOf(field)]))));
  return ranges;
}

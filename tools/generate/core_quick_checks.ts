/**
 * Writes a quick check for each command of a frame. It reports nothing, and passes only the plain case: no chain, and
 * no flag that needs an extension. Any other call goes on to the full check, so this decides only how soon a call passes.
 */
import { hex } from "./core_abi.ts";
import { descendsFrom } from "./core_kinds.ts";
import { quickRecordingTests } from "./core_recording.ts";
import { ungatedBits } from "./core_values.ts";
import { measure, parameterType, scalarOf } from "./layout.ts";
import type { Generated } from "./per_build.ts";
import type { Command, Field } from "./registry.ts";
import { gateOf, type Selection } from "./selection.ts";

const IN_EVERY_FRAME = /^vk(AcquireNextImageKHR|QueuePresentKHR)$/;
const IN_ENGINE_FRAMES = /^vk(WaitForFences|ResetFences|GetFenceStatus|QueueSubmit2?|CmdDraw(Indexed)?)$/;

/** Whether the command's check is worth the extra code. */
export const isQuicklyChecked = ({ isWhole }: Selection, { name }: Command): boolean =>
  IN_EVERY_FRAME.test(name) || (isWhole && IN_ENGINE_FRAMES.test(name));

const demand = (test: string): string => `if (!(${test})) return false;`;

const when = (condition: string, tests: string[]): string[] => [`if (${condition}) { ${tests.join("\n")} }`];

function testValue(selection: Selection, field: Field, value: string, isOptional: boolean): string[] {
  const { registry } = selection;
  const { type } = field;
  const bitmask = registry.bitmasks.get(type);
  if (registry.structs.has(type) || registry.enums.has(type)) throw new Error(`No quick check for a ${type}.`);
  if (registry.handles.has(type)) {
    if (!descendsFrom(registry, type, "VkDevice")) throw new Error(`No quick check for a ${type}.`);
    const test = demand(`isHandleOf(${value}, Kind.${type}, home)`);
    return isOptional ? when(value, [test]) : [test];
  }
  if (type === "VkBool32") return [demand(`${value} <= 1`)];
  if (!bitmask) return [];
  const bits = bitmask.bits ? ungatedBits(selection, bitmask.bits) : 0n;
  return [demand(`(<u64> ${value} & ~<u64> ${hex(bits)}) == 0`), ...isOptional ? [] : [demand(`${value} != 0`)]];
}

function testTarget(selection: Selection, field: Field, address: string): string[] {
  const { registry } = selection;
  const struct = registry.structs.get(field.type);
  if (!field.isConst) return [];
  if (!struct) {
    return testValue(selection, field, `load<${scalarOf(registry, field.type)}>(${address})`, field.optional[1]);
  }
  return [
    // The sType and a null pNext, read as one number.
    demand(`load<u64>(${address}, 0, 4) == ${registry.values.get(struct.sType!)}`),
    ...testFields(selection, struct.fields.slice(2), `changetype<${struct.name}>(${address}).`),
  ];
}

function testPointer(selection: Selection, field: Field, prefix: string): string[] {
  const { size, alignment } = measure(selection.registry, field.type);
  const pointer = prefix + field.name;
  if (!field.lengths.length) {
    return [demand(`isAccessible(${pointer}, ${size}, ${alignment})`), ...testTarget(selection, field, pointer)];
  }
  const [count, at] = [`${field.name}Count`, `${field.name}At`];
  const elementTests = testTarget(selection, field, at);
  const loop = `let ${at} = ${pointer};
    do { ${elementTests.join("\n")} ${at} += ${size}; } while (--${count});`;
  return [
    `let ${count} = ${prefix}${field.lengths[0]};`,
    ...when(count, [
      demand(`isShortArray(${pointer}, ${count}, ${size}, ${alignment})`),
      ...elementTests.length ? [loop] : [],
    ]),
  ].map((line) => elementTests.length ? line : line.replace(/^let/, "const"));
}

function testFields(selection: Selection, fields: Field[], prefix: string): string[] {
  return fields.filter((field) => field.hasImplicitRules).flatMap((field) => {
    const value = prefix + field.name;
    if (field.pointerDepth) {
      const tests = testPointer(selection, field, prefix);
      return field.optional[0] ? when(value, tests) : tests;
    }
    const isCount = fields.some((other) => other.lengths[0] === field.name);
    if (isCount) return field.optional[0] ? [] : [demand(`${value} != 0`)];
    return testValue(selection, field, value, field.optional[0]);
  });
}

/** The quick check of `command`, and the expression that calls it. A pass starts the call, as the full check does. */
export function quickCheck(selection: Selection, command: Command): Generated & { name: string; call: string } {
  const [first, ...rest] = command.parameters;
  const gate = gateOf(selection, command.name);
  const tests = testFields(selection, rest, "");
  const body = [
    demand(`enterQuickly(Command.${command.name}, ${first.name}, Kind.${first.type})`),
    ...gate ? [demand(`scope.extensions.has(${gate & 255n})`)] : [],
    ...tests.some((test) => test.includes("home")) ? ["const home = scope.homeDevice;"] : [],
    ...tests,
    ...quickRecordingTests(selection, command).map(demand),
    "return true;",
  ].join("\n");
  const used = command.parameters.filter((field) => new RegExp(`\\b${field.name}\\b`).test(body));
  const parameters = used.map((field) => `${field.name}: ${parameterType(selection.registry, field)}`);
  const name = `isPlain${command.name.slice(2)}`;
  const call = `${name}(${used.map((field) => field.name).join(", ")})`;
  return { name, call, header: `function ${name}(${parameters.join(", ")}): bool`, body };
}

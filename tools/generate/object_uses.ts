/** Writes which objects each command uses, and which of them no other thread may use meanwhile. */
import { layoutOf, measure } from "./layout.ts";
import type { Command, Field } from "./registry.ts";
import { extendersOf, type Selection } from "./selection.ts";

/** The specification's text lets other threads use the swapchain during these, for all but destroying it. */
const SHARES_SWAPCHAIN = /^vk(WaitForPresent2?KHR|GetPastPresentationTimingEXT|SetLatency(SleepMode|Marker)NV)$/;
/** The registry says this of three commands, and the chapter on threads of all that record. */
const POOL_OF_BUFFER = "the sname:VkCommandPool that pname:commandBuffer was allocated from";

/**
 * The registry's "maybe" stands for a flag. Queues have theirs from an extension that the device lacks. Those of
 * pipeline caches and descriptor sets are not followed, so these count as shared.
 */
function accessOf(command: Command, { type, name, externalSync }: Field): string {
  if (type === "VkSwapchainKHR" && SHARES_SWAPCHAIN.test(command.name)) return "alive";
  // A parameter may name one of its members.
  if (command.parameters.some((parameter) => parameter.externalSync?.endsWith(`->${name}`))) return "exclusive";
  return externalSync === "true" || (externalSync === "maybe" && type === "VkQueue") ? "exclusive" : "shared";
}

/** Statements for a parameter or member. `valueOf` gives the expression that reads it, or one beside it. */
function fieldUses(
  build: Selection,
  command: Command,
  field: Field,
  valueOf: (name: string) => string,
  depth: number,
): string[] {
  const { registry } = build;
  const access = accessOf(command, field);
  const isHandle = registry.handles.has(field.type) || (access === "exclusive" && field.type === "uint64_t");
  // Like the Khronos layer, this leaves out members that a command only reads.
  if (isHandle && depth && access === "shared") return [];
  const note = (handle: string): string[] => [`uses.add("${access}", "${field.type}", ${handle});`];
  if (!field.pointerDepth) return isHandle ? note(valueOf(field.name)) : [];
  if (!field.isConst || field.pointerDepth > 1 || field.name === "pNext") return [];
  const at = `at${depth}`;
  const inner = isHandle
    ? note(read(measure(registry, field.type).size, at))
    : structUses(build, command, field.type, depth);
  if (!inner.length) return [];
  const count = field.lengths.length ? valueOf(field.lengths[0]) : 1;
  const elements = `uses.elements(${valueOf(field.name)}, ${count}, ${measure(registry, field.type).size})`;
  return [`for (const ${at} of ${elements}) {\n${inner.join("\n")}\n}`];
}

const read = (size: number, address: string): string => `uses.u${size * 8}(${address})`;

/** Statements for the struct at `at<depth>`, and for those of its chain. */
function structUses(build: Selection, command: Command, type: string, depth: number): string[] {
  const { registry } = build;
  const struct = registry.structs.get(type);
  if (!struct || struct.isUnion) return [];
  const { fields } = layoutOf(registry, struct);
  const valueOf = (name: string): string => {
    const { size, offset } = fields.find((field) => field.name === name)!;
    return read(size, `at${depth} + ${offset}`);
  };
  const chained = extendersOf(build, type).flatMap(({ name, sType }) => {
    const inner = structUses(build, command, name, depth + 1);
    const links = `uses.links(at${depth}, ${registry.values.get(registry.resolve(sType!))})`;
    return inner.length ? [`for (const at${depth + 1} of ${links}) {\n${inner.join("\n")}\n}`] : [];
  });
  return [...fields.flatMap((field) => fieldUses(build, command, field, valueOf, depth + 1)), ...chained];
}

/** The registry gives implicit parameters as phrases. */
function implicitUse(phrase: string, valueOf: (name: string) => string): string {
  const [, type, name] = /sname:(\w+) .*?pname:(\w+)/.exec(phrase)!;
  if (phrase.startsWith("the ")) return `uses.addOwner("${type}", ${valueOf(name)});`;
  if (/^(all|any) /.test(phrase)) return `uses.addChildren("${type}", ${valueOf(name)});`;
  throw new Error(`This implicit parameter is of an unknown form: ${phrase}`);
}

function lister(build: Selection, command: Command): string {
  const { parameters, implicitlySynchronized } = command;
  const valueOf = (name: string): string => `args[${parameters.findIndex((field) => field.name === name)}]`;
  const statements = [
    ...parameters.flatMap((field) => fieldUses(build, command, field, valueOf, 0)),
    ...implicitlySynchronized.map((phrase) => implicitUse(phrase, valueOf)),
  ];
  return statements.length ? `(uses, args) => {\n${statements.join("\n")}\n}` : "";
}

/** `bindings/programs/threads/generated/object_uses.ts` */
export function scriptObjectUses(build: Selection): string {
  const commands = build.commands.filter(({ name }) => /^vk(?!Cmd)/.test(name));
  const recorded = build.commands.find(({ name }) => name === "vkCmdDraw")!;
  const groups = Map.groupBy(commands, (command) => lister(build, command));
  groups.delete("");
  const numbers = [...groups.values()].flatMap((group, index) =>
    group.map(({ name }) => `${name}: LISTERS[${index}],`)
  );
  return `import type { UseLister } from "../use_list.ts";

const LISTERS: readonly UseLister[] = [${[...groups.keys()].join(",\n")}];

/** What each command uses, but for those that are recorded. */
export const USE_LISTERS: Readonly<Record<string, UseLister | undefined>> = {\n${numbers.join("\n")}\n};

/** What every \`vkCmd\` command uses. */
export const LIST_RECORDING: UseLister = ${lister(build, { ...recorded, implicitlySynchronized: [POOL_OF_BUFFER] })};`;
}

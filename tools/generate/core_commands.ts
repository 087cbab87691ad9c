/** Writes the commands that no source file defines: those that only make, name, record or destroy something. */
import type { RuleText } from "../../bindings/core/rules/rule.ts";
import { checkNameOf } from "./core_checks.ts";
import { ruleIdentifier } from "./implicit_rules.ts";
import { measure, parameterType, scalarOf } from "./layout.ts";
import type { Command, Field, Registry } from "./registry.ts";
import type { Builds } from "./selection.ts";
import { specifier } from "./sources.ts";

/** Statements that note each handle in `fields` as used by the command buffer. `depth` names the loop variable. */
function usesOf(registry: Registry, fields: Field[], prefix: string, depth: number = 0): string[] {
  return fields.filter((field) => field.hasImplicitRules && field.name !== "pNext").flatMap((field) => {
    const struct = registry.structs.get(field.type);
    const value = prefix + field.name;
    // A layout only describes the command, and may be destroyed once that is recorded.
    if ((!struct && !registry.handles.has(field.type)) || field.type === "VkPipelineLayout") return [];
    if (!field.pointerDepth) {
      return struct ? usesOf(registry, struct.fields, `${value}.`, depth) : [`useObject(${value});`];
    }
    const [count] = field.lengths;
    const index = `i${depth}`;
    const address = count ? `${value} + ${index} * ${measure(registry, field.type).size}` : value;
    const inner = struct
      ? usesOf(registry, struct.fields, `changetype<${field.type}>(${address}).`, depth + 1)
      : [`${field.type === "VkDescriptorSet" ? "useDescriptorSet" : "useObject"}(load<u64>(${address}));`];
    const loop = `for (let ${index}: u32 = 0; ${value} && ${index} < ${prefix}${count}; ${index}++)`;
    return inner.length ? [`${count ? loop : `if (${value})`} {\n${inner.join("\n")}\n}`] : [];
  });
}

function creation({ parameters }: Command): string[] {
  const { name, type, lengths } = parameters.at(-1)!;
  return [`return createPlainObjects(Kind.${type}, ${lengths[0] ?? 1}, pAllocator, ${name});`];
}

/** The rules on destruction have numbers that only the specification's text gives, so they come from the tables. */
function destruction(command: Command, written: readonly RuleText[]): string[] {
  const own = written.filter(([id]) => id.startsWith(`${command.name}-`));
  const rules = (isWanted: (rule: RuleText) => boolean): string[] =>
    own.filter(isWanted).map(([id]) => `Rule.${ruleIdentifier(id)}`);
  const allocators = rules(([, field]) => field.startsWith("pAllocator"));
  const { name } = command.parameters[1];
  return [
    `const doomed = resolve<VkObject>(${name});`,
    ...rules(([, field]) => field.startsWith(name)).map((rule) => `checkUnused(doomed, ${rule});`),
    ...allocators.length ? [`checkSameAllocator(doomed, pAllocator, ${allocators.join(", ")});`] : [],
    "if (isValid()) destroyObject(doomed);",
  ];
}

/** A query that no one answers by hand finds nothing: an empty list, or a struct of zeros. */
function emptyAnswer(registry: Registry, { parameters }: Command): string[] {
  const outputs = parameters.filter((field) => field.pointerDepth && !field.isConst && !field.lengths.length);
  return outputs.filter((field) => scalarOf(registry, field.type) !== "u8").map(({ name, type }) => {
    const header = registry.structs.get(type)?.sType ? 8 : 0;
    return `clearBytes(${name} + ${header}, ${measure(registry, type).size - header});`;
  });
}

function commandSource(registry: Registry, command: Command, written: readonly RuleText[]): string {
  const { name, parameters, result } = command;
  const check = `${checkNameOf(command)}(${parameters.map((field) => field.name).join(", ")})`;
  const refusal = result === "void" ? "" : result === "VkResult" ? " REFUSED" : " 0";
  const isDestroyer = name.startsWith("vkDestroy");
  const steps = name.startsWith("vkCmd")
    ? usesOf(registry, parameters.slice(1), "")
    : name.startsWith("vkCreate")
    ? creation(command)
    : isDestroyer
    ? destruction(command, written)
    : [...emptyAnswer(registry, command), ...result === "void" ? [] : ["return 0;"]];
  const start = isDestroyer
    ? `${check};\nif (!isReadable() || !${parameters[1].name}) return;`
    : steps.length
    ? `if (!${check}) return${refusal};`
    : `${check};`;
  const typed = parameters.map((field) => `${field.name}: ${parameterType(registry, field)}`).join(", ");
  const type = result === "void" ? result : scalarOf(registry, result);
  return `export function ${name}(${typed}): ${type} {\n${[start, ...steps].join("\n")}\n}`;
}

/** `assembly/commands/generated/commands.ts` */
export function coreCommands({ whole }: Builds, written: readonly RuleText[]): string {
  return whole.commands.filter(({ name }) => !whole.definitions.has(name))
    .map((command) => commandSource(whole.registry, command, written)).join("\n\n");
}

/** `assembly/commands/generated/exports.ts`, which is at `path`: all that the whole device adds to the core. */
export function coreExports({ core, whole }: Builds, path: string): string {
  const added = [...whole.definitions.values()].filter(({ name }) => !core.definitions.has(name));
  const lines = [...Map.groupBy(added, (definition) => definition.path)].map(([file, definitions]) =>
    `export { ${definitions.map(({ name }) => name).join(", ")} } from "${specifier(path, file)}";`
  );
  return [...lines, `export * from "./commands";`].join("\n");
}

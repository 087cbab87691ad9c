/** Writes the implicit valid-usage checks: one function for each command, and for each struct that has rules. */
import { type ImplicitKind, OWN_RULE } from "../../bindings/core/rules/implicit.ts";
import { hex } from "./core_abi.ts";
import { OPEN_CHAINS } from "./core_chains.ts";
import { descendsFrom } from "./core_kinds.ts";
import { isQuicklyChecked, quickCheck } from "./core_quick_checks.ts";
import { recordingChecks } from "./core_recording.ts";
import { ValueTests } from "./core_values.ts";
import type { ImplicitRule, ImplicitRules } from "./implicit_rules.ts";
import { measure, parameterType, scalarOf } from "./layout.ts";
import { type Generated, joinBuilds } from "./per_build.ts";
import type { Command, Field, Registry, Struct } from "./registry.ts";
import { structsInArrays } from "./struct_paths.ts";
import { type Builds, extendersOf, gateOf, type Selection } from "./selection.ts";

/** Where any VkBool32 but 0 counts as true: the core's own commands, and feature structs, which queries fill in too. */
const TRUTHY_OWNERS = /^[Ss]c|Features/;

/** Chained structs whose members mean nothing to `core.wasm`, which leaves them unchecked. */
const IGNORED_BY_CORE = new RegExp(
  "^Vk(Export|External|MemoryDedicated|MemoryAllocateFlags|PhysicalDeviceExternal|SamplerYcbcr|" +
    "DeviceGroup(Submit|BindSparse|CommandBufferBegin)|BindImagePlane|ImagePlane)",
);

/** Arrays that real programs make long, and on which the core's work is linear. No limit applies to their length. */
const LONG_ARRAYS = /^(pCode|pInitialData|pData|pValues|pDescriptor(Writes|Copies|Sets|Counts)|pSetLayouts)$/;

/** Structs that the registry leaves to hand-written rules, which call these checks where the struct is not ignored. */
const CHECKED_ON_DEMAND = /^Vk(CommandBufferInheritanceInfo|Pipeline\w+StateCreateInfo)$/;

/** A chained struct may point at structs with chains of their own, so the walk stands beside the checks it calls. */
const CHAIN_WALK = `function walkChain(struct: usize, sType: i32, isOpen: bool, rule: Rule): void {
const first = checkStart(struct, sType, rule);
for (let link = first; link && checkLink(link, first, sType, isOpen, rule + 1); link = followLink(link)) {
if (chainedStructFacts(load<i32>(link), sType)) checkChainedMembers(load<i32>(link), link);
}
}

function checkHeader(struct: usize, sType: i32, rule: Rule): void {
if (load<u64>(struct, 0, 4) != <u64> sType) walkChain(struct, sType, false, rule);
}

function checkOpenHeader(struct: usize, sType: i32, rule: Rule): void {
walkChain(struct, sType, true, rule);
}`;

/** The command or struct whose fields are being checked. */
interface Owner {
  name: string;
  fields: Field[];
  /** What precedes a field's name in an expression. */
  prefix: string;
}

/** The name of the function that checks a command. */
export const checkNameOf = ({ name }: Command): string => `check${name[0].toUpperCase()}${name.slice(1)}`;

class CheckWriter {
  readonly functions = new Map<string, Generated>();
  readonly #selection: Selection;
  readonly #registry: Registry;
  readonly #rules: ImplicitRules;
  readonly #values: ValueTests;
  readonly #visited = new Set<string>();
  readonly #inArrays: Set<string>;
  readonly #extenders = new Set<Struct>();

  constructor(selection: Selection, rules: ImplicitRules) {
    this.#selection = selection;
    this.#registry = selection.registry;
    this.#rules = rules;
    this.#inArrays = structsInArrays(selection);
    this.#values = new ValueTests(selection, this.functions);
  }

  #rule(owner: Owner, field: Field, kind: ImplicitKind): string {
    return this.#rules.use(ruleOf(owner, field, kind));
  }

  /** The rule for a handle of another device or instance, named as the specification names it. */
  #parentRule(owner: Owner, field: Field): ImplicitRule {
    const others = owner.fields.filter((other) =>
      other !== field && this.#registry.handles.has(other.type) && (!other.pointerDepth || other.isConst)
    );
    const hasParent = !owner.prefix && others.some((other) => descendsFrom(this.#registry, field.type, other.type));
    return ruleOf(owner, field, hasParent ? "parent" : others.length ? "commonparent" : "foreign");
  }

  #checkScalar(owner: Owner, field: Field, value: string, isOptional: boolean): string[] {
    const { type } = field;
    const bitmask = this.#registry.bitmasks.get(type);
    const parameter = (kind: ImplicitKind): ImplicitRule => ruleOf(owner, field, field.pointerDepth ? "array" : kind);
    if (this.#registry.handles.has(type)) {
      // The parent rule is numbered next, which is where `checkHandle` looks for it.
      const rule = this.#rules.use(parameter("handle"), this.#parentRule(owner, field));
      return [`${isOptional ? `if (${value}) ` : ""}checkHandle(${value}, Kind.${type}, ${rule});`];
    }
    if (bitmask && !bitmask.bits) return [`checkFlags(${value}, 0, ${this.#rule(owner, field, "zerobitmask")});`];
    if (bitmask) {
      const rule = this.#rules.use(parameter("flags"));
      const checks = [`checkFlags(${value}, ${this.#values.validBits(bitmask.bits!)}, ${rule});`];
      if (!isOptional) checks.push(`checkNonZero(${value}, ${this.#rule(owner, field, "requiredbitmask")});`);
      return checks;
    }
    if (type === "VkBool32" && !TRUTHY_OWNERS.test(owner.name)) {
      return [`checkFlags(${value}, 1, ${this.#rule(owner, field, "boolean")});`];
    }
    if (!this.#registry.enums.has(type)) return [];
    const isWrong = `${isOptional ? `${value} && ` : ""}!${this.#values.isValid(type, value)}`;
    return [
      `if (${isWrong}) reportEnum(${this.#rules.use(parameter("enum"))}, ${value}, ${
        this.#values.isKnown(type, value)
      });`,
    ];
  }

  #checkStruct(type: string, address: string): string[] {
    this.#writeStructCheck(this.#registry.structs.get(type)!, false);
    return this.functions.has(`check${type}`) ? [`check${type}(changetype<${type}>(${address}))`] : [];
  }

  #checkElements(owner: Owner, field: Field, pointer: string, count: string, size: number): string[] {
    const address = `${pointer} + i * ${size}`;
    if (this.#registry.structs.has(field.type)) {
      // A report has two indices, and an array inside another's element gets the second.
      const visit = this.#inArrays.has(owner.name) ? "visitElement" : "visitStruct";
      return this.#checkStruct(field.type, address).map((check) =>
        `for (let i: u32 = 0; ${visit}(i, ${count}); i++) ${check};`
      );
    }
    if (!field.isConst) return [];
    const checks = field.type === "char"
      ? [`checkText(load<usize>(${address}), ${this.#rule(owner, field, "array")});`]
      : this.#checkScalar(owner, field, `load<${scalarOf(this.#registry, field.type)}>(${address})`, field.optional[1]);
    return checks.length ? [`for (let i: u32 = 0; visitElement(i, ${count}); i++) { ${checks.join("\n")} }`] : [];
  }

  #checkArray(owner: Owner, field: Field, pointer: string): string[] {
    const { size, alignment } = measure(this.#registry, field.pointerDepth > 1 ? "size_t" : field.type);
    const [, holder, member] = /([a-z]\w*)(?:->(\w+))?/.exec(field.lengths[0])!;
    const source = owner.fields.find(({ name }) => name === holder)!;
    const rule = this.#rule(owner, field, "array");
    const isQueried = source.pointerDepth && !member;
    if (isQueried && !this.#registry.structs.get(field.type)?.sType) {
      return [`checkQueryOutput(${pointer}, ${holder}, ${size}, ${alignment}, ${rule});`];
    }
    const count = member
      ? `changetype<${source.type}>(${holder}).${member}`
      : source.pointerDepth
      ? `load<u32>(${holder})`
      : field.lengths[0].replace(holder, `<u32>${owner.prefix}${holder}`);
    const check = field.isConst && !LONG_ARRAYS.test(field.name) && !/^VkBufferCopy2?$/.test(field.type)
      ? "checkArray"
      : "checkOutput";
    const conditions = [
      ...source.pointerDepth ? ["isReadable()"] : [],
      ...field.optional[0] ? [pointer] : [],
      `${check}(${pointer}, ${count}, ${size}, ${alignment}, ${rule})`,
    ];
    return guarded(conditions, this.#checkElements(owner, field, pointer, count, size));
  }

  #checkPointer(owner: Owner, field: Field, value: string): string[] {
    const isStruct = this.#registry.structs.has(field.type);
    const pointer = owner.prefix && !field.lengths.length && isStruct ? `changetype<usize>(${value})` : value;
    const given = field.optional[0] ? [pointer] : [];
    if (field.lengths[0] === "null-terminated") {
      return guarded([...given, `checkText(${pointer}, ${this.#rule(owner, field, "text")})`], []);
    }
    if (field.lengths.length) return this.#checkArray(owner, field, pointer);
    // What such a pointer stands for is the program's own business, or a window library's.
    if (field.pointerDepth === 1 && !isStruct && scalarOf(this.#registry, field.type) === "u8") return [];
    const rule = this.#rule(owner, field, "pointer");
    if (field.type === "VkAllocationCallbacks") return [`checkCallbacks(${pointer}, ${rule});`];
    const { size, alignment } = measure(this.#registry, field.pointerDepth > 1 ? "size_t" : field.type);
    const check = `check${alignment === 8 ? "Wide" : ""}Pointer(${pointer}, ${size}, ${rule})`;
    return guarded([...given, check], isStruct ? this.#checkStruct(field.type, pointer).map((call) => `${call};`) : []);
  }

  #checkField(owner: Owner, field: Field): string[] {
    const value = owner.prefix + field.name;
    if (!field.hasImplicitRules || field.arrayLength) return [];
    if (field.pointerDepth) return this.#checkPointer(owner, field, value);
    if (this.#registry.structs.has(field.type)) return this.#checkStruct(field.type, value).map((call) => `${call};`);
    const arrays = owner.fields.filter((other) => other.pointerDepth && other.lengths[0] === field.name);
    if (arrays.length && !field.optional[0]) {
      const names = arrays.filter((array) => array.hasImplicitRules).map((array) => array.name);
      const rule = ruleOf(owner, field, "arraylength", names.length > 1 ? names.join("+") : field.type);
      return [`checkNonZero(${value}, ${this.#rules.use(rule)});`];
    }
    return this.#checkScalar(owner, field, value, field.optional[0]);
  }

  #checkHeader(owner: Owner, struct: Struct): string[] {
    const [sType, pNext] = struct.fields;
    const value = this.#registry.values.get(struct.sType!);
    const extenders = extendersOf(this.#selection, struct.name);
    extenders.forEach((extender) => this.#extenders.add(extender));
    const origin = struct.extends.length ? OWN_RULE : "";
    // `checkHeader` finds the rules on the chain by their numbers, which follow that of the sType's.
    const rule = this.#rules.use(
      ruleOf(owner, sType, "sType", struct.sType),
      ruleOf(owner, pNext, "pNext", origin),
      ...extenders.some((extender) => !extender.allowsDuplicates) ? [ruleOf(owner, sType, "unique", origin)] : [],
    );
    return [`check${OPEN_CHAINS.test(struct.name) ? "Open" : ""}Header(changetype<usize>(it), ${value}, ${rule});`];
  }

  /** `isChained` structs were found by their sType, and their pNext is the owner's to check. */
  #writeStructCheck(struct: Struct, isChained: boolean): void {
    const name = `check${isChained ? "Chained" : ""}${struct.name}`;
    if (this.#visited.has(name)) return;
    this.#visited.add(name);
    const owner = { name: struct.name, fields: struct.fields, prefix: "it." };
    const fields = struct.isReturnedOnly || struct.isUnion || isOutputOnly(struct) ? [] : struct.fields;
    const lines = [
      ...struct.sType && !isChained ? this.#checkHeader(owner, struct) : [],
      ...fields.slice(struct.sType ? 2 : 0).flatMap((field) => this.#checkField(owner, field)),
    ];
    const header = `export function ${name}(it: ${struct.name}): void`;
    if (lines.length) this.functions.set(name, { header, body: lines.join("\n") });
  }

  /** `lastChecks` follow those of the parameters. */
  writeCommandCheck(command: Command, lastChecks: () => string[] = () => []): void {
    const owner = { name: command.name, fields: command.parameters, prefix: "" };
    const [first, ...rest] = command.parameters;
    const isDispatched = this.#registry.handles.has(first.type) && !first.pointerDepth;
    let start = `begin(Command.${command.name})`;
    if (isDispatched) {
      const rule = this.#rule(owner, first, "handle");
      const enter = `enter(Command.${command.name}, ${first.name}, Kind.${first.type}, ${rule})`;
      start = first.optional[0] ? `(${first.name} ? ${enter} : ${start})` : enter;
    }
    const gate = gateOf(this.#selection, command.name);
    const body = [
      `if (!${start}) return false;`,
      ...gate && isDispatched ? [`checkEnabled(${hex(gate)});`] : [],
      ...(isDispatched ? rest : command.parameters).flatMap((field) => this.#checkField(owner, field)),
      ...lastChecks(),
      "return isValid();",
    ].join("\n");
    const parameters = command.parameters.map((field) =>
      `${new RegExp(`\\b${field.name}\\b`).test(body) ? "" : "_"}${field.name}: ${parameterType(this.#registry, field)}`
    );
    const name = checkNameOf(command);
    const signature = `(${parameters.join(", ")}): bool`;
    this.functions.set(name, { header: `export function ${name}${signature}`, body });
    if (!isQuicklyChecked(this.#selection, command)) return;
    const quick = quickCheck(this.#selection, command);
    const fullCall = `${name}InFull(${parameters.map((parameter) => parameter.split(":")[0]).join(", ")})`;
    this.functions.set(quick.name, quick);
    this.functions.set(`${name}InFull`, { header: `function ${name}InFull${signature}`, body });
    this.functions.get(name)!.body = `return ${quick.call} || ${fullCall};`;
  }

  /** Comes last, once all chains are known. */
  writeRemainingChecks(): void {
    const { isWhole, structs, coreWords } = this.#selection;
    // Hand-written rules ask for the values of a type by these names.
    for (const type of this.#registry.enums.keys()) {
      if (coreWords.has(`valid${type}`)) this.#values.validBits(type);
      if (coreWords.has(`is${type}`)) this.#values.isValid(type, "");
    }
    for (const struct of isWhole ? structs : []) {
      const isWanted = CHECKED_ON_DEMAND.test(struct.name) && coreWords.has(`check${struct.name}`);
      if (isWanted) this.#writeStructCheck(struct, false);
    }
    const members: string[] = [];
    // The set grows while it is walked, where a chained struct points at structs with chains of their own.
    for (const struct of this.#extenders) {
      if (isWhole || !IGNORED_BY_CORE.test(struct.name)) this.#writeStructCheck(struct, true);
      if (!this.functions.has(`checkChained${struct.name}`)) continue;
      const sType = this.#registry.values.get(struct.sType!);
      members.push(`if (sType == ${sType}) checkChained${struct.name}(changetype<${struct.name}>(node));`);
    }
    const header = "function checkChainedMembers(sType: i32, node: usize): void";
    this.functions.set("checkChainedMembers", { header, body: members.join("\n") });
  }
}

function ruleOf(owner: Owner, field: Field, kind: ImplicitKind, type: string = field.type): ImplicitRule {
  return { owner: owner.name, field: field.name, kind, type };
}

/** Structs that the registry does not mark as returned only, but that hold no input. */
function isOutputOnly(struct: Struct): boolean {
  return /^VkSurface(PresentScalingCapabilities|CapabilitiesPresent)|^VkPastPresentationTiming(Properties)?EXT/.test(
    struct.name,
  ) ||
    struct.extends.includes("VkPhysicalDeviceProperties2");
}

/** Runs `body` if all `conditions` hold; the last condition is itself a check, so it runs even with no body. */
function guarded(conditions: string[], body: string[]): string[] {
  const tests = body.length ? conditions : conditions.slice(0, -1);
  const statements = body.length ? body.join("\n") : `${conditions.at(-1)};`;
  return [tests.length ? `if (${tests.join(" && ")}) { ${statements} }` : statements];
}

/**
 * `assembly/rules/generated/implicit.ts`. Registers the rules that it reports in `rules`, and leaves out the rules on
 * recording whose ids are among `writtenIds`.
 */
export function coreChecks(
  { core, whole }: Builds,
  rules: Record<keyof Builds, ImplicitRules>,
  writtenIds: Set<string>,
): string {
  const coreWriter = new CheckWriter(core, rules.core);
  for (const command of core.commands) coreWriter.writeCommandCheck(command);
  coreWriter.writeRemainingChecks();
  const wholeWriter = new CheckWriter(whole, rules.whole);
  for (const command of whole.commands) {
    const isShared = core.commands.includes(command);
    wholeWriter.writeCommandCheck(
      command,
      () => isShared ? [] : recordingChecks(whole, command, rules.whole, writtenIds),
    );
  }
  wholeWriter.writeRemainingChecks();
  return `${CHAIN_WALK}\n\n${joinBuilds(coreWriter.functions, wholeWriter.functions)}`;
}

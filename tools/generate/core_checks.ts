/** Writes the implicit valid-usage checks: one function for each command, and for each struct that has rules. */
import { type ImplicitKind, OWN_RULE } from "../../bindings/core/rules/implicit.ts";
import { hex } from "./core_abi.ts";
import { chainFacts } from "./core_chains.ts";
import { ValueTests } from "./core_values.ts";
import type { ImplicitRules } from "./implicit_rules.ts";
import { measure, scalarOf, storageOf } from "./layout.ts";
import type { Command, Field, Registry, Struct } from "./registry.ts";
import { extendersOf, isAlwaysAvailable, providerMask, type Selection } from "./selection.ts";

/** Chains in which programs list all that they know of; the specification has unknown entries skipped. */
const OPEN_CHAINS = /^Vk(InstanceCreateInfo|DeviceCreateInfo|SurfaceCapabilities2KHR|\w+(Features|Properties)2)$/;

/** Where any VkBool32 but 0 counts as true: the core's own commands, and feature structs, which queries fill in too. */
const TRUTHY_OWNERS = /^[Ss]c|Features/;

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

class CheckWriter {
  readonly #selection: Selection;
  readonly #registry: Registry;
  readonly #rules: ImplicitRules;
  readonly #values: ValueTests;
  /** Struct name to its check function; empty where it has nothing to check. */
  readonly #structChecks = new Map<string, string>();
  readonly #extenders = new Set<Struct>();

  constructor(selection: Selection, rules: ImplicitRules) {
    this.#selection = selection;
    this.#registry = selection.registry;
    this.#rules = rules;
    this.#values = new ValueTests(selection.registry);
  }

  #rule(owner: Owner, field: Field, kind: ImplicitKind, type: string = field.type): string {
    return this.#rules.use({ owner: owner.name, field: field.name, kind, type });
  }

  #isAncestor(ancestor: string, type: string): boolean {
    const parent = this.#registry.handles.get(type)?.parent;
    return parent !== undefined && (parent === ancestor || this.#isAncestor(ancestor, parent));
  }

  /** The rule for a handle of another device or instance, named as the specification names it. */
  #parentRule(owner: Owner, field: Field): string {
    const others = owner.fields.filter((other) =>
      other !== field && this.#registry.handles.has(other.type) && (!other.pointerDepth || other.isConst)
    );
    const hasParent = !owner.prefix && others.some((other) => this.#isAncestor(other.type, field.type));
    if (hasParent) return this.#rule(owner, field, "parent");
    return this.#rule(owner, field, others.length ? "commonparent" : "foreign");
  }

  #checkScalar(owner: Owner, field: Field, value: string, isOptional: boolean): string[] {
    const { type } = field;
    const bitmask = this.#registry.bitmasks.get(type);
    const parameter = (kind: ImplicitKind): string => this.#rule(owner, field, field.pointerDepth ? "array" : kind);
    if (this.#registry.handles.has(type)) {
      // The parent rule is numbered next, which is where `checkHandle` looks for it.
      const check = `checkHandle(${value}, Kind.${type}, ${parameter("handle")});`;
      this.#parentRule(owner, field);
      return [isOptional ? `if (${value}) ${check}` : check];
    }
    if (bitmask && !bitmask.bits) return [`checkBits(${value}, 0, ${this.#rule(owner, field, "zerobitmask")});`];
    if (bitmask) {
      const checks = [`checkBits(${value}, ${this.#values.validBits(bitmask.bits!)}, ${parameter("flags")});`];
      if (!isOptional) checks.push(`checkNonZero(${value}, ${this.#rule(owner, field, "requiredbitmask")});`);
      return checks;
    }
    if (type === "VkBool32" && !TRUTHY_OWNERS.test(owner.name)) {
      return [`checkBits(${value}, 1, ${this.#rule(owner, field, "boolean")});`];
    }
    if (!this.#registry.enums.has(type)) return [];
    const isGiven = isOptional ? `${value} && ` : "";
    return [`if (${isGiven}!${this.#values.isValid(type, value)}) reportValue(${parameter("enum")}, <u32>${value});`];
  }

  #checkStruct(type: string, address: string): string[] {
    if (!this.#structChecks.has(type)) this.#writeStructCheck(this.#registry.structs.get(type)!, false);
    return this.#structChecks.get(type) ? [`check${type}(changetype<${type}>(${address}))`] : [];
  }

  #checkElements(owner: Owner, field: Field, pointer: string, count: string, size: number): string[] {
    const address = `${pointer} + i * ${size}`;
    if (this.#registry.structs.has(field.type)) {
      return this.#checkStruct(field.type, address).map((check) =>
        `for (let i: u32 = 0; visitStruct(i, ${count}); i++) ${check};`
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
    const [holder, member] = field.lengths[0].split("->");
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
      : `<u32>${owner.prefix}${holder}`;
    const check = field.isConst ? "checkArray" : "checkOutput";
    const conditions = [
      ...source.pointerDepth ? ["isReadable()"] : [],
      ...field.optional[0] ? [pointer] : [],
      `${check}(${pointer}, ${count}, ${size}, ${alignment}, ${rule})`,
    ];
    return guarded(conditions, this.#checkElements(owner, field, pointer, count, size));
  }

  #checkPointer(owner: Owner, field: Field, value: string): string[] {
    const isTyped = owner.prefix && !field.lengths.length && this.#registry.structs.has(field.type);
    const pointer = isTyped ? `changetype<usize>(${value})` : value;
    const given = field.optional[0] ? [pointer] : [];
    if (field.lengths[0] === "null-terminated") {
      return guarded([...given, `checkText(${pointer}, ${this.#rule(owner, field, "text")})`], []);
    }
    if (field.lengths.length) return this.#checkArray(owner, field, pointer);
    if (field.type === "void" && field.pointerDepth === 1) return [];
    if (field.type === "VkAllocationCallbacks") {
      return [`checkCallbacks(${pointer}, ${this.#rule(owner, field, "pointer")});`];
    }
    const { size, alignment } = measure(this.#registry, field.pointerDepth > 1 ? "size_t" : field.type);
    const check = `check${alignment === 8 ? "Wide" : ""}Pointer(${pointer}, ${size}, ${
      this.#rule(owner, field, "pointer")
    })`;

    const inner = this.#registry.structs.has(field.type) ? this.#checkStruct(field.type, pointer) : [];
    return guarded([...given, check], inner.map((call) => `${call};`));
  }

  #checkField(owner: Owner, field: Field): string[] {
    const value = owner.prefix + field.name;
    if (!field.hasImplicitRules || field.arrayLength) return [];
    if (field.pointerDepth) return this.#checkPointer(owner, field, value);
    if (this.#registry.structs.has(field.type)) return this.#checkStruct(field.type, value).map((call) => `${call};`);
    const isCount = owner.fields.some((other) => other.pointerDepth && other.lengths[0] === field.name);
    if (isCount && !field.optional[0]) {
      return [`checkNonZero(<u32>${value}, ${this.#rule(owner, field, "arraylength")});`];
    }
    return this.#checkScalar(owner, field, value, field.optional[0]);
  }

  #checkHeader(owner: Owner, struct: Struct): string[] {
    const [sType, pNext] = struct.fields;
    const value = this.#registry.values.get(struct.sType!);
    const extenders = extendersOf(this.#registry, struct.name);
    extenders.forEach((extender) => this.#extenders.add(extender));
    // `checkHeader` finds the rules on the chain by their numbers, which follow that of the sType's.
    const rule = this.#rule(owner, sType, "sType", struct.sType);
    const origin = struct.extends.length ? OWN_RULE : "";
    this.#rule(owner, pNext, "pNext", origin);
    if (extenders.some((extender) => !extender.allowsDuplicates)) this.#rule(owner, sType, "unique", origin);
    return [`check${OPEN_CHAINS.test(struct.name) ? "Open" : ""}Header(changetype<usize>(it), ${value}, ${rule});`];
  }

  /** `isChained` structs were found by their sType, and their pNext is the owner's to check. */
  #writeStructCheck(struct: Struct, isChained: boolean): void {
    const owner = { name: struct.name, fields: struct.fields, prefix: "it." };
    const fields = struct.isReturnedOnly || struct.isUnion || isOutputOnly(struct) ? [] : struct.fields;
    const lines = [
      ...struct.sType && !isChained ? this.#checkHeader(owner, struct) : [],
      ...fields.slice(struct.sType ? 2 : 0).flatMap((field) => this.#checkField(owner, field)),
    ];
    const name = `check${isChained ? "Chained" : ""}${struct.name}`;
    const source = lines.length ? `function ${name}(it: ${struct.name}): void {\n${lines.join("\n")}\n}` : "";
    this.#structChecks.set(isChained ? name : struct.name, source);
  }

  #commandCheck(command: Command): string {
    const owner = { name: command.name, fields: command.parameters, prefix: "" };
    const [first, ...rest] = command.parameters;
    const isDispatched = this.#registry.handles.has(first.type) && !first.pointerDepth;
    let start = `begin(Command.${command.name})`;
    if (isDispatched) {
      const rule = this.#rule(owner, first, "handle");
      const enter = `enter(Command.${command.name}, ${first.name}, Kind.${first.type}, ${rule})`;
      start = first.optional[0] ? `(${first.name} ? ${enter} : ${start})` : enter;
    }
    const gate = isAlwaysAvailable(this.#registry, command.name) ? 0n : providerMask(this.#registry, command.name);
    const lines = [
      `if (!${start}) return false;`,
      ...gate && isDispatched ? [`checkEnabled(${hex(gate)});`] : [],
      ...(isDispatched ? rest : command.parameters).flatMap((field) => this.#checkField(owner, field)),
    ];
    const parameters = command.parameters.map((field) =>
      `${lines.some((line) => new RegExp(`\\b${field.name}\\b`).test(line)) ? "" : "_"}${field.name}: ` +
      (field.arrayLength ? "usize" : storageOf(this.#registry, field))
    );
    const name = `check${command.name[0].toUpperCase()}${command.name.slice(1)}`;
    return `export function ${name}(${parameters.join(", ")}): bool {\n${lines.join("\n")}\nreturn isValid();\n}`;
  }

  #chainFunctions(): string {
    const members: string[] = [];
    // The set grows while it is walked, where a chained struct points at structs with chains of their own.
    for (const struct of this.#extenders) {
      if (this.#selection.coreWords.has(struct.name)) this.#writeStructCheck(struct, true);
      if (!this.#structChecks.get(`checkChained${struct.name}`)) continue;
      const sType = this.#registry.values.get(struct.sType!);
      members.push(`if (sType == ${sType}) checkChained${struct.name}(changetype<${struct.name}>(node));`);
    }
    return `${CHAIN_WALK}

/** Checks the members of a struct found in a chain. */
function checkChainedMembers(sType: i32, node: usize): void {\n${members.join("\n")}\n}`;
  }

  chains(): string {
    return chainFacts(this.#selection, [...this.#extenders]);
  }

  source(): string {
    const commands = this.#selection.commands.map((command) => this.#commandCheck(command));
    const chains = this.#chainFunctions();
    const body = [...commands, chains, ...this.#structChecks.values(), this.#values.source()].join("\n\n");
    const used = (names: string[]): string =>
      names.filter((name) => new RegExp(`[ <]${name}[>)]`).test(body)).join(", ");
    return `import { Command } from "../../generated/commands";
import { chainedStructFacts } from "../../generated/chains";
import { Rule } from "../../generated/rules";
import { ${used(this.#selection.structs.map(({ name }) => name))} } from "../../generated/structs";
import { Kind } from "../../base/handles";
import { checkCallbacks } from "../allocator";
import { begin, checkEnabled, enter } from "../../base/entry";
import { isEnabled, isReadable, isValid } from "../../base/call";
import { checkLink, checkStart, followLink } from "../chain";
import {
  checkArray, checkBits, checkHandle, checkNonZero, checkQueryOutput, checkOutput, checkPointer, checkWidePointer, checkText, isOneOf, visitElement, visitStruct,
} from "../parameters";
import { reportValue } from "../../base/report";

${body}`;
  }
}

/** Feature and capability structs that the registry does not mark as returned only, but that hold no input. */
function isOutputOnly({ name }: Struct): boolean {
  return /^VkSurfacePresentScalingCapabilities|^VkPastPresentationTiming(Properties)?EXT/.test(name);
}

/** Runs `body` if all `conditions` hold; the last condition is itself a check, so it runs even with no body. */
function guarded(conditions: string[], body: string[]): string[] {
  const tests = body.length ? conditions : conditions.slice(0, -1);
  const statements = body.length ? body.join("\n") : `${conditions.at(-1)};`;
  return [tests.length ? `if (${tests.join(" && ")}) { ${statements} }` : statements];
}

/** `rules/generated/implicit.ts` and `generated/chains.ts`; registers the rules that they report in `rules`. */
export function coreChecks(selection: Selection, rules: ImplicitRules): { checks: string; chains: string } {
  const writer = new CheckWriter(selection, rules);
  return { checks: writer.source(), chains: writer.chains() };
}

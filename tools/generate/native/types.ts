/** Describes registry types member by member, in their 64-bit layout and the core's. `c/tables.h` is the format. */
import { TOKEN_KINDS } from "../../../bindings/programs/native/protocol.ts";
import { layoutOf, measure, roundUp, scalarOf } from "../layout.ts";
import type { Command, Field, Registry } from "../registry.ts";

/** A `Member` of `tables.h`. */
export interface Member {
  kind:
    | "BYTES"
    | "INLINE"
    | "WORD"
    | "TOKEN"
    | "OPAQUE"
    | "TEMPLATE_DATA"
    | "CHAIN"
    | "TEXT"
    | "INPUT"
    | "OUTPUT"
    | "RETURNED";
  nativeAt: number;
  coreAt: number;
  type?: number;
  count?: number;
  length?: { kind: "AT_32" | "AT_64" | "BEHIND_32" | "BEHIND_64"; at: number; offset: number };
}

/** A `Type` of `tables.h`. */
export interface Type {
  name: string;
  nativeSize: number;
  coreSize: number;
  members: Member[];
}

/** A field with its offsets. */
interface Place extends Pick<Member, "nativeAt" | "coreAt"> {
  field: Field;
}

type Meaning = Omit<Member, "nativeAt" | "coreAt">;

const WORD_BYTES = 8;
const CALLBACK_KINDS: Record<string, number> = {
  PFN_vkAllocationFunction: TOKEN_KINDS.allocate,
  PFN_vkFreeFunction: TOKEN_KINDS.free,
  PFN_vkDebugUtilsMessengerCallbackEXT: TOKEN_KINDS.messenger,
  PFN_vkDebugReportCallbackEXT: TOKEN_KINDS.report,
};
/** Any other type that is pointed at belongs to a window system. */
const KNOWN_TYPE = /^(Vk|Sc|u?int\d+_t$|size_t$|float$|double$|char$|void$)/;

/** Joins runs of bytes that lie the same distance apart on both sides. */
function joinRuns(members: Member[]): Member[] {
  const joined: Member[] = [];
  for (const member of members) {
    const last = joined.at(-1);
    const isRun = last?.kind === "BYTES" && member.kind === "BYTES" &&
      member.nativeAt - last.nativeAt === member.coreAt - last.coreAt;
    if (isRun) last.count = member.nativeAt - last.nativeAt + member.count!;
    else joined.push({ ...member });
  }
  return joined;
}

export class TypeTable {
  readonly types: Type[] = [];
  readonly #registry: Registry;
  readonly #indices = new Map<string, number>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** The index of the type called `name`, which is added with all that it reaches. */
  indexOf(name: string): number {
    return this.#add(name, () => {
      const sizes = { nativeSize: this.#measure(name).size, coreSize: measure(this.#registry, name).size };
      const struct = this.#registry.structs.get(name);
      if (this.#isPlain(name)) return { ...sizes, members: [] };
      if (!struct) return { ...sizes, members: [{ ...this.#describeWord(name), nativeAt: 0, coreAt: 0 }] };
      if (struct.isUnion) throw new Error(`The union ${name} holds a pointer, so it cannot be translated.`);
      return { ...sizes, members: this.#describeAll(this.#place(name), struct.isReturnedOnly) };
    });
  }

  /** The index of a type that holds the arguments of `command`. */
  indexOfArguments({ name, parameters }: Command): number {
    const size = parameters.length * WORD_BYTES;
    const places = parameters.map((field, index) => ({
      // C passes an array as a pointer.
      field: field.arrayLength
        ? { ...field, pointerDepth: 1, arrayLength: 0, lengths: [`${field.arrayLength}`] }
        : field,
      nativeAt: index * WORD_BYTES,
      coreAt: index * WORD_BYTES,
    }));
    return this.#add(name, () => ({ nativeSize: size, coreSize: size, members: this.#describeAll(places, false) }));
  }

  /** The offsets of some fields of `struct` on a 64-bit machine. */
  offsetsOf(struct: string, ...names: string[]): number[] {
    return names.map((name) => this.#place(struct).find(({ field }) => field.name === name)!.nativeAt);
  }

  sizeOf(type: string): number {
    return this.#measure(type).size;
  }

  #add(name: string, describe: () => Omit<Type, "name">): number {
    if (!this.#indices.has(name)) {
      const type = { name } as Type;
      this.#indices.set(name, this.types.push(type) - 1);
      Object.assign(type, describe());
    }
    return this.#indices.get(name)!;
  }

  #isWord(type: string): boolean {
    return scalarOf(this.#registry, type) === "usize" || !!this.#registry.handles.get(type)?.isDispatchable;
  }

  /** Whether `type` has one layout on both sides. */
  #isPlain(type: string): boolean {
    const fields = this.#registry.structs.get(type)?.fields;
    return fields ? fields.every((field) => !field.pointerDepth && this.#isPlain(field.type)) : !this.#isWord(type);
  }

  #measureField({ pointerDepth, type, arrayLength }: Field): { size: number; alignment: number } {
    const { size, alignment } = this.#measure(pointerDepth ? "size_t" : type);
    return { size: size * (arrayLength || 1), alignment };
  }

  /** Size and alignment on a 64-bit machine. */
  #measure(type: string): { size: number; alignment: number } {
    if (this.#isPlain(type)) return measure(this.#registry, type);
    if (!this.#registry.structs.has(type)) return { size: WORD_BYTES, alignment: WORD_BYTES };
    const { nativeAt, field } = this.#place(type).at(-1)!;
    return { size: roundUp(nativeAt + this.#measureField(field).size, WORD_BYTES), alignment: WORD_BYTES };
  }

  #place(struct: string): Place[] {
    let end = 0;
    return layoutOf(this.#registry, this.#registry.structs.get(struct)!).fields.map((field) => {
      const { size, alignment } = this.#measureField(field);
      end = roundUp(end, alignment) + size;
      return { field, nativeAt: end - size, coreAt: field.offset };
    });
  }

  #describeAll(places: Place[], isReturned: boolean): Member[] {
    return joinRuns(places.map(({ field, ...offsets }) => ({
      ...offsets,
      ...field.pointerDepth ? this.#describePointer(field, places, isReturned) : this.#describeValue(field),
    })));
  }

  #describeWord(type: string): Meaning {
    if (!type.startsWith("PFN_")) return { kind: "WORD" };
    return { kind: "TOKEN", type: CALLBACK_KINDS[type] ?? TOKEN_KINDS.otherFunction };
  }

  #describeValue(field: Field): Meaning {
    if (this.#isPlain(field.type)) return { kind: "BYTES", count: this.#measureField(field).size };
    if (this.#isWord(field.type) && !field.arrayLength) return this.#describeWord(field.type);
    return { kind: "INLINE", type: this.indexOf(field.type), count: field.arrayLength || 1 };
  }

  #describePointer(field: Field, siblings: Place[], isReturned: boolean): Meaning {
    const { name, type, pointerDepth, isConst, lengths } = field;
    if (name === "pNext") return { kind: "CHAIN" };
    if (name === "pUserData" || !KNOWN_TYPE.test(type)) return { kind: "TOKEN", type: TOKEN_KINDS.data };
    if (lengths[0] === "null-terminated") return { kind: isReturned ? "RETURNED" : "TEXT" };
    if (type === "void" && pointerDepth === 1 && !lengths.length) return this.#describeUnsized(name, siblings);
    const element = pointerDepth === 1 ? this.indexOf(type) : this.#add(`${isConst ? "const " : ""}${type}*`, () => {
      const inner = { ...field, pointerDepth: 1, lengths: lengths.slice(1) };
      const meaning: Meaning = isConst ? this.#describePointer(inner, [], false) : { kind: "RETURNED" };
      return { nativeSize: WORD_BYTES, coreSize: 4, members: [{ ...meaning, nativeAt: 0, coreAt: 0 }] };
    });
    return { kind: isConst ? "INPUT" : "OUTPUT", type: element, ...this.#describeLength(lengths[0] ?? "1", siblings) };
  }

  /** The registry gives no size for these, so each new one needs a decision. */
  #describeUnsized(name: string, siblings: Place[]): Meaning {
    const template = siblings.find(({ field }) => field.type === "VkDescriptorUpdateTemplate");
    if (template) return { kind: "TEMPLATE_DATA", length: { kind: "AT_64", at: template.nativeAt, offset: 0 } };
    // The device lacks the feature hostImageCopy, so the core refuses these commands unread.
    if (name === "pHostPointer") return { kind: "OPAQUE" };
    throw new Error(`The size of what ${name} points at is not known. Say here whether the core reads it.`);
  }

  /** Reads a `len` such as `4`, `count`, `pCount`, `pInfo->count`, `codeSize / 4` or `(samples + 31) / 32`. */
  #describeLength(expression: string, siblings: Place[]): Pick<Member, "count" | "length"> {
    if (/^\d+$/.test(expression)) return { count: Number(expression) };
    const [, name, innerName, divisor = "1"] = /^\(?(\w+)(?:->(\w+))?(?: \+ \d+\))?(?: \/ (\d+))?$/.exec(expression) ??
      [];
    const source = siblings.find(({ field }) => field.name === name);
    if (!source) throw new Error(`The length "${expression}" cannot be translated.`);
    const inner = innerName ? this.#place(source.field.type).find(({ field }) => field.name === innerName) : undefined;
    const bits = this.#measure((inner ?? source).field.type).size === WORD_BYTES ? "64" : "32";
    const kind = `${source.field.pointerDepth ? "BEHIND" : "AT"}_${bits}` as const;
    return { count: Number(divisor), length: { kind, at: source.nativeAt, offset: inner?.nativeAt ?? 0 } };
  }
}

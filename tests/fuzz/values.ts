// Values for fuzzed fields: random bits, and the ones that lie near a boundary or mean something to the core.
import { STACK_END, STACK_START } from "../support/vulkan_backend.ts";
import { USUAL_HANDLES } from "../support/vulkan_objects.ts";
import { SCALARS, STRUCTS } from "../support/vulkan_types.ts";

const EDGES = [0, 1, 2, 3, 4, 8, 255, 256, 257, 4096, 4097, 32768, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 8, 2 ** 32 - 1];
const REALS = [0, -0, 1, -1, 0.01, 0.5, 60, 1e5, 1e7, 1e10, 2 ** 53, 2 ** 64, 1e300, 5e-324, Infinity, -Infinity, NaN];
const S_TYPES = Object.values(STRUCTS).flatMap(({ sType }) => sType ?? []);
const ENUM_VALUES = Object.values(SCALARS).flatMap(({ values }) => Object.values(values));

export class Values {
  #random;
  #program;

  constructor(random, program) {
    this.#random = random;
    this.#program = program;
  }

  /** Live and stale handles of every type. */
  #handle() {
    return BigInt(this.#random.pick(Object.values(this.#program.objects)) ?? 0);
  }

  /** `near` is an address among the call's arguments. */
  pointer(near) {
    const random = this.#random;
    return random.pick([
      () => 0,
      () => near + random.below(64) * 4,
      () => near + random.below(256),
      () => STACK_START + random.below((STACK_END - STACK_START) / 8) * 8,
      () => this.#program.core.memory.bytes.length - random.below(64) * 4,
      () => random.word(),
    ])();
  }

  word(near) {
    const random = this.#random;
    return random.pick([
      () => 0,
      () => random.below(10),
      () => random.pick(EDGES),
      () => 2 ** random.below(32),
      () => random.pick(ENUM_VALUES),
      () => random.pick(S_TYPES),
      () => Number(this.#handle() & 0xffffffffn),
      () => this.pointer(near),
      () => random.word(),
    ])();
  }

  /** Any value that fits the storage. */
  any(storage, near) {
    const random = this.#random;
    if (storage[0] === "f") return random.oneIn(2) ? random.pick(REALS) : random.word() * random.pick([1e-9, 1, 1e6]);
    if (storage !== "u64") return this.word(near);
    return random.pick([
      () => this.#handle(),
      () => BigInt(this.word(near)),
      () => BigInt.asUintN(64, -BigInt(random.below(300))),
      () => BigInt(this.word(near)) << 32n | BigInt(this.word(near)),
    ])();
  }

  /** A replacement for what `slot` holds: mostly of its own type, so that the call gets past the first checks. */
  like(slot, near) {
    const random = this.#random;
    const { field, storage, isElement } = slot;
    if (random.oneIn(4) || storage[0] === "f") return this.any(storage, near);
    if (field.name === "pNext" && random.oneIn(2)) return this.#link(slot);
    if (field.depth && !isElement) return this.pointer(random.oneIn(2) ? slot.get() : near);
    const { category, values } = SCALARS[field.type];
    const named = Object.values(values);
    if (category === "handle") return this.#handleLike(field.type);
    if (category === "enum") return random.pick(named) ?? 0;
    if (category === "flags") return BigInt(slot.get()) ^ BigInt(random.pick(named) ?? 1);
    if (field.name === "sType") return random.pick(S_TYPES);
    return random.oneIn(3) ? random.pick(EDGES) : BigInt(slot.get()) + BigInt(random.below(5) - 2);
  }

  /** One more struct for a chain, often cut short by the end of memory, and often of a type that belongs there. */
  #link({ owner, get }) {
    const random = this.#random;
    const { memory } = this.#program.core;
    const address = random.oneIn(2) ? this.#program.push(256) : memory.bytes.length - 8 - random.below(8) * 4;
    const related = STRUCTS[random.pick([owner, ...STRUCTS[owner].extenders])].sType;
    memory.words.set([random.oneIn(3) ? random.pick(S_TYPES) : related, random.oneIn(2) ? get() : 0], address / 4);
    return address;
  }

  #handleLike(type) {
    const usual = USUAL_HANDLES[type]?.toLowerCase();
    const names = Object.keys(this.#program.objects).filter((name) => name.toLowerCase().endsWith(usual));
    return this.#program.objects[this.#random.pick(names)] ?? 0;
  }
}

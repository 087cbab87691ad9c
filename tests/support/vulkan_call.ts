// Lays out a call's arguments from plain data, as a C program would on its stack.
//
// A struct is an object, an array an array, and a pNext chain an object keyed by struct name. A string is an enum name,
// flag names, text, or the name of one of the program's objects. A number in a pointer's place is that address. What is
// left out is filled in: sType, counts, the program's usual handle of each type, and room for required pointers.
import { coerce, COMMANDS, elementOf, enumValue, load, SCALARS, store, STRUCTS } from "./vulkan_types.ts";

export class Call {
  args = [];
  /** Every scalar and pointer that was laid out: its `owner`, `field`, `path`, `storage`, and `get` and `set`. */
  slots = [];
  #program;
  #outputs = [];

  constructor(program, command, values) {
    this.#program = program;
    this.command = command;
    const place = (_, index) => (storage) => ({
      get: () => this.args[index],
      set: (value) => this.args[index] = coerce(storage, value),
    });
    this.#writeFields(command, COMMANDS[command], values, place, { path: "", isWritten: false });
  }

  slotAt(path) {
    return this.slots.find((slot) => slot.path === path);
  }

  /** The elements behind the last output parameter; a struct's members come one level deep. */
  get output() {
    const [field, address, count] = this.#outputs.at(-1) ?? [{}, 0, 0];
    const type = field.depth > 1 ? "uint32_t" : field.type;
    return Array.from({ length: count }, (_, index) => this.#read(type, address + index * elementOf(field).size));
  }

  #read(type, address) {
    const { memory } = this.#program.core;
    if (!STRUCTS[type]) return load(memory, SCALARS[type].storage, address);
    const plain = STRUCTS[type].fields.filter((field) => !field.depth && !field.isInlineArray);
    return Object.fromEntries(plain.map((field) => [field.name, this.#read(field.type, address + field.offset)]));
  }

  #inMemory(address) {
    const { memory } = this.#program.core;
    return (storage) => ({
      address,
      get: () => load(memory, storage, address),
      set: (value) => store(memory, storage, address, value),
    });
  }

  #addSlot(place, storage, context, value) {
    const slot = { ...context, storage, ...place(storage) };
    slot.set(value);
    this.slots.push(slot);
  }

  #writeFields(owner, fields, given, placeOf, context) {
    const values = { ...this.#program.defaultsOf(owner), ...given };
    const unknown = Object.keys(values).find((name) => !fields.some((field) => field.name === name));
    if (unknown) throw new Error(`${owner} has no ${unknown}.`);
    fillCounts(fields, values);
    fields.forEach((field, index) => {
      const value = values[field.name];
      const place = placeOf(field, index);
      const inner = { ...context, owner, field, path: context.path + field.name, isElement: false };
      // Among a command's parameters, an array is a pointer.
      if (field.isInlineArray) return owner === this.command && place("u32").set(this.#program.push(64));
      if (field.name === "pNext") this.#addSlot(place, "u32", inner, this.#chain(value, inner));
      else if (field.depth) this.#addSlot(place, "u32", inner, this.#pointer(value, countOf(field, values), inner));
      else this.#writeValue(field.type, value, place, inner, ".");
    });
  }

  #writeValue(type, value, place, context, separator) {
    if (STRUCTS[type]) this.#writeStruct(type, value, place().address, { ...context, path: context.path + separator });
    else this.#addSlot(place, SCALARS[type].storage, context, this.#scalar(type, value, context));
  }

  #writeStruct(type, values, address, context) {
    const { sType, fields } = STRUCTS[type];
    const header = sType === undefined ? {} : { sType };
    this.#writeFields(
      type,
      fields,
      { ...header, ...values },
      ({ offset }) => this.#inMemory(address + offset),
      context,
    );
  }

  #scalar(type, value, { field, isElement, isWritten }) {
    const { category } = SCALARS[type];
    if (typeof value === "function") return this.#program.pointerTo(value);
    if (typeof value === "string") {
      if (category === "enum" || category === "flags") return enumValue(type, value);
      if (!(value in this.#program)) throw new Error(`There is no object called ${value}.`);
      return this.#program[value];
    }
    const isRequired = !isWritten && field.hasImplicitRules &&
      !(isElement ? field.hasOptionalElements : field.isOptional);
    return value ?? (category === "handle" && isRequired ? this.#program.usualHandle(type) : 0);
  }

  #text(text) {
    const address = this.#program.push(text.length + 1);
    this.#program.core.memory.writeText(address, text);
    return address;
  }

  #chain(links, context) {
    if (typeof links === "number") return links;
    return Object.entries(links ?? {}).filter(([, values]) => values).reduceRight((pNext, [type, values]) => {
      const address = this.#program.push(STRUCTS[type].size);
      const inner = { ...context, path: `${context.path}<${type}>.`, isChained: true };
      this.#writeStruct(type, { pNext, ...values }, address, inner);
      return address;
    }, 0);
  }

  #pointer(value, count, context) {
    const { field } = context;
    if (value === null || typeof value === "number") return value ?? 0;
    if (typeof value === "string" && field.type === "void") return this.#program[value];
    if (value === undefined && (field.isOptional || !field.hasImplicitRules || !count)) return 0;
    if (field.isText) return this.#text(value ?? "text");
    const elements = Array.isArray(value) ? value : Array.from({ length: count }, () => value);
    const { size } = elementOf(field);
    const address = this.#program.push(size * elements.length);
    elements.forEach((element, index) => {
      const place = this.#inMemory(address + index * size);
      const path = field.counter ? `${context.path}[${index}]` : context.path;
      const inner = { ...context, path, isElement: true, isWritten: field.isOutput, isChained: false };
      if (field.depth > 1) this.#addSlot(place, "u32", inner, typeof element === "string" ? this.#text(element) : 0);
      else this.#writeValue(field.type, element, place, inner, field.counter ? "." : "->");
    });
    if (field.isOutput && context.owner === this.command) this.#outputs.push([field, address, elements.length]);
    return address;
  }
}

/** A count that is left out is its array's length, or else the least that is valid. A query gets room for two. */
function fillCounts(fields, values) {
  for (const counter of fields) {
    const arrays = fields.filter((field) => field.counter === counter.name);
    if (!arrays.length || values[counter.name] !== undefined) continue;
    const length = arrays.map(({ name }) => values[name]).find(Array.isArray)?.length;
    values[counter.name] = counter.depth ? [length ?? 2] : length ?? Number(!counter.isOptional);
    if (counter.depth && values[arrays[0].name] === undefined) {
      values[arrays[0].name] = Array(values[counter.name][0]).fill();
    }
  }
}

function countOf({ counter }, values) {
  if (!counter) return 1;
  const [holder, member] = counter.split("->");
  return member ? values[holder]?.[member] ?? 1 : [values[holder]].flat()[0];
}

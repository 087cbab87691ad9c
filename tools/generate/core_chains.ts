/** Writes what the core knows of the structs that may be in `pNext` chains. */
import { hex } from "./core_abi.ts";
import { layoutOf } from "./layout.ts";
import { perBuild } from "./per_build.ts";
import type { Struct } from "./registry.ts";
import { type Builds, extendersOf, gateOf, type Selection } from "./selection.ts";

function factsOf(selection: Selection, struct: Struct): bigint {
  const { size, alignment } = layoutOf(selection.registry, struct);
  const gate = gateOf(selection, struct.name);
  if (size >= 2 ** 16 || gate >> 48n) throw new Error(`The facts of ${struct.name} do not fit their bits.`);
  return BigInt(size | (alignment === 8 ? 2 : 0) | Number(struct.allowsDuplicates)) | gate << 16n;
}

function factsBody(selection: Selection): string {
  const sTypeOf = (struct: Struct): bigint => selection.registry.values.get(struct.sType!)!;
  const extenders = new Set(selection.structs.flatMap(({ name }) => extendersOf(selection, name)));
  const ownerTest = (struct: Struct): string =>
    selection.structs.filter(({ name }) => struct.extends.includes(name))
      .map((owner) => `owner == ${sTypeOf(owner)}`).join(" || ");
  const groups = [...Map.groupBy(extenders, ownerTest)].map(([test, structs]) => {
    const lines = structs.map((struct) =>
      `if (sType == ${sTypeOf(struct)}) return ${hex(factsOf(selection, struct))}; // ${struct.name}`
    );
    return `if (${test}) {\n${lines.join("\n")}\n}`;
  });
  return `${groups.join("\n")}\nreturn 0;`;
}

/** `assembly/generated/chains.ts` */
export function coreChains({ core, whole }: Builds): string {
  return `/**
 * What is known of a struct in the chain of \`owner\`, or 0 if it has no place there. Bit 0: it may repeat.
 * Bit 1: it is aligned to 8. Bits 2 to 15: its size in words. Above them: the gate of the extensions that provide it.
 */
${perBuild("export function chainedStructFacts(sType: i32, owner: i32): u64", factsBody(core), factsBody(whole))}`;
}

/** Writes what the core knows of the structs that may be in `pNext` chains. */
import { hex } from "./core_abi.ts";
import { membershipTest } from "./core_formats.ts";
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

/** Chains in which programs list all that they know of; the specification has unknown entries skipped. */
export const OPEN_CHAINS =
  /^Vk(InstanceCreateInfo|DeviceCreateInfo|SurfaceCapabilities2KHR|\w+(Features|Properties)2)$/;

function mayExtendBody({ registry, structs }: Selection): string {
  const all = [...registry.structs.values()].filter(({ sType }) => registry.values.has(sType ?? ""));
  const sTypeOf = (struct: Struct): number => Number(registry.values.get(struct.sType!));
  return structs.filter(({ name }) => !OPEN_CHAINS.test(name)).flatMap((owner) => {
    const sTypes = all.filter((struct) => struct.extends.includes(owner.name)).map(sTypeOf);
    return sTypes.length ? [`if (owner == ${sTypeOf(owner)}) return ${membershipTest("sType", sTypes)};\n`] : [];
  }).join("") + "return false;";
}

/** `assembly/generated/chains.ts` */
export function coreChains({ core, whole }: Builds): string {
  return `/**
 * What is known of a struct in the chain of \`owner\`, or 0 if it has no place there. Bit 0: it may repeat.
 * Bit 1: it is aligned to 8. Bits 2 to 15: its size in words. Above them: the gate of the extensions that provide it.
 */
${perBuild("export function chainedStructFacts(sType: i32, owner: i32): u64", factsBody(core), factsBody(whole))}

/** Whether any extension in the registry puts a struct in a chain of \`owner\` that is not open. */
export function mayExtend(sType: i32, owner: i32): bool {\n${mayExtendBody(whole)}\n}`;
}

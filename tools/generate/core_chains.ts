/** Writes what the core knows of the structs that may be in `pNext` chains. */
import { hex } from "./core_abi.ts";
import { layoutOf } from "./layout.ts";
import type { Struct } from "./registry.ts";
import { isAlwaysAvailable, PROVIDERS, type Selection } from "./selection.ts";

/** The sTypes of extensions start here. Counting from it makes their constants shorter. */
const EXTENSION_BASE = 1_000_000_000n;

function factsOf({ registry }: Selection, struct: Struct): number {
  const { size, alignment } = layoutOf(registry, struct);
  const providers = isAlwaysAvailable(registry, struct.name)
    ? []
    : PROVIDERS.flatMap((name, bit) => registry.providers.get(struct.name)!.has(name) ? [bit + 1] : []);
  if (size >= 256 || providers.length > 2) throw new Error(`The facts of ${struct.name} do not fit their bits.`);
  return size | (alignment === 8 ? 2 : 0) | Number(struct.allowsDuplicates) | providers[0] << 8 | providers[1] << 14;
}

/** The source of `chainedStructFacts`. */
export function chainFacts(selection: Selection, extenders: Struct[]): string {
  const sTypeOf = (struct: Struct): bigint => selection.registry.values.get(struct.sType!)!;
  const ownerTest = (struct: Struct): string =>
    selection.structs.filter(({ name }) => struct.extends.includes(name))
      .map((owner) => `owner == ${sTypeOf(owner) - EXTENSION_BASE}`).join(" || ");
  const groups = [...Map.groupBy(extenders, ownerTest)].map(([test, structs]) => {
    const lines = structs.map((struct) =>
      `if (sType == ${sTypeOf(struct) - EXTENSION_BASE}) return ${
        hex(BigInt(factsOf(selection, struct)))
      }; // ${struct.name}`
    );
    return `if (${test}) {\n${lines.join("\n")}\n}`;
  });
  return `/**
 * What is known of a struct in the chain of \`owner\`, or 0 if it has no place there. Bit 0: it may repeat.
 * Bit 1: it is aligned to 8. Bits 2 to 7: its size in words. Then twice 6 bits: 0, or 1 more than the bit of an
 * extension that provides it.
 */
export function chainedStructFacts(sType: i32, owner: i32): u32 {
sType -= ${EXTENSION_BASE};
owner -= ${EXTENSION_BASE};
${groups.join("\n")}
return 0;
}`;
}

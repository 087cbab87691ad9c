/** Writes the specification's tables of pipeline stages, the queues that have them, and the accesses that they make. */
import { hex } from "./core_abi.ts";
import type { SyncBit } from "./registry.ts";
import { isImplemented, type Profile } from "./selection.ts";

/** `assembly/generated/stages.ts`. The older, 32-bit flags have the same values. */
export function coreStages(profile: Profile): string {
  const { registry } = profile;
  const maskOf = (names: string[]): bigint =>
    names.filter((name) => isImplemented(profile, name)).reduce((mask, name) => mask | registry.values.get(name)!, 0n);
  const maskOfBits = (bits: SyncBit[]): bigint => maskOf(bits.map(({ name }) => name));
  const [stages, accesses] = [registry.stages, registry.accesses].map((all) => all.filter((bit) => maskOfBits([bit])));

  /** A function from a mask to the bits whose support it has. */
  const supported = (name: string, parameter: string, bits: SyncBit[]): string => {
    const terms = [...Map.groupBy(bits, ({ support }) => maskOf(support))].map(([support, group]) =>
      support
        ? `(${parameter} & ${hex(support)} ? <u64> ${hex(maskOfBits(group))} : 0)`
        : `<u64> ${hex(maskOfBits(group))}`
    );
    return `export function ${name}(${parameter}: u64): u64 {\nreturn ${terms.join(" | ")};\n}`;
  };
  /** The widest come first, since they may stand for bits that stand for others. */
  const expansion = (name: string, bits: SyncBit[]): string => {
    const steps = bits.filter(({ equivalents }) => equivalents.length)
      .sort((a, b) => b.equivalents.length - a.equivalents.length).map((bit) => {
        const own = hex(maskOfBits([bit]));
        return `if (mask & ${own}) mask = mask ^ ${own} | ${hex(maskOf(bit.equivalents))};`;
      });
    return `export function ${name}(mask: u64): u64 {\n${steps.join("\n")}\nreturn mask;\n}`;
  };
  const named = (part: string): string => hex(maskOfBits(accesses.filter(({ name }) => name.includes(part))));
  return [
    `export const KNOWN_STAGES: u64 = ${hex(maskOfBits(stages))};
    export const READ_ACCESSES: u64 = ${named("_READ_")};
    export const WRITE_ACCESSES: u64 = ${named("_WRITE_")};`,
    `/** The stages that a queue with these VkQueueFlags has. */\n${supported("stagesOfQueue", "flags", stages)}`,
    `/** The accesses that any of these expanded stages makes. */\n${
      supported("accessesOfStages", "stages", accesses)
    }`,
    `/** Puts the finest stages in the place of those that stand for several, but for all commands. */
    ${expansion("expandStages", stages)}`,
    expansion("expandAccesses", accesses),
  ].join("\n\n");
}

/** Writes the functions that say which enum values and flag bits are valid, given the enabled extensions. */
import { hex } from "./core_abi.ts";
import { membershipTest } from "./core_formats.ts";
import { scalarOf } from "./layout.ts";
import type { Generated } from "./per_build.ts";
import { gateOf, isImplemented, type Profile } from "./selection.ts";

/** Any registry value of these is valid: surfaces imported from real drivers list formats of many extensions. */
const UNGATED_ENUMS = ["VkFormat"];

/** The values of `type`, grouped by the gate that provides them; 0 stands for always. */
function groupsOf(profile: Profile, type: string): [gate: bigint, values: bigint[]][] {
  const { registry } = profile;
  const isUngated = UNGATED_ENUMS.includes(type);
  const names = registry.enums.get(type)!.filter((name) => isUngated || isImplemented(profile, name));
  return [...Map.groupBy(names, (name) => isUngated ? 0n : gateOf(profile, name))]
    .map(([gate, group]) => [gate, group.map((name) => registry.values.get(name)!)]);
}

const maskOf = (bits: bigint[]): bigint => bits.reduce((sum, bit) => sum | bit, 0n);

/** The bits of the bits type `type` that are valid whatever is enabled. */
export function ungatedBits(profile: Profile, type: string): bigint {
  return maskOf(groupsOf(profile, type).flatMap(([gate, values]) => gate ? [] : values));
}

/** Hands out validity expressions, and adds the functions behind them to `functions`. */
export class ValueTests {
  readonly #profile: Profile;
  readonly #functions: Map<string, Generated>;

  constructor(profile: Profile, functions: Map<string, Generated>) {
    this.#profile = profile;
    this.#functions = functions;
  }

  /** An expression for whether `value` is a valid value of the enum `type`. */
  isValid(type: string, value: string): string {
    if (type.includes("FlagBits")) return `isOneOf(${value}, ${this.validBits(type)})`;
    const tests = groupsOf(this.#profile, type).map(([gate, values]) => {
      const test = membershipTest("value", values.map(Number));
      return gate ? `((${test}) && (isAnyEnabled || isEnabled(${hex(gate)})))` : test;
    });
    const unused = tests.some((test) => test.includes("isAnyEnabled")) ? "" : "_";
    const header = `export function is${type}(value: i32, ${unused}isAnyEnabled: bool = false): bool`;
    this.#functions.set(`is${type}`, { header, body: `return ${tests.join(" || ") || "false"};` });
    return `is${type}(${value})`;
  }

  /** The same, whatever is enabled. A single flag bit is never taken for known. */
  isKnown(type: string, value: string): string {
    return type.includes("FlagBits") ? "false" : `is${type}(${value}, true)`;
  }

  /** An expression for the mask of valid bits of the bits type `type`. */
  validBits(type: string): string {
    const storage = scalarOf(this.#profile.registry, type);
    const terms = groupsOf(this.#profile, type).map(([gate, values]) => {
      const mask = `<${storage}> ${hex(maskOf(values))}`;
      return gate ? `(isEnabled(${hex(gate)}) ? ${mask} : 0)` : mask;
    });
    const header = `export function valid${type}(): ${storage}`;
    this.#functions.set(`valid${type}`, { header, body: `return ${terms.join(" | ") || 0};` });
    return `valid${type}()`;
  }
}

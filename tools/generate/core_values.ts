/** Writes the functions that say which enum values and flag bits are valid, given the enabled extensions. */
import { hex } from "./core_abi.ts";
import { membershipTest } from "./core_formats.ts";
import type { Registry } from "./registry.ts";
import { isAlwaysAvailable, isImplemented, providerMask } from "./selection.ts";

/** Any registry value of these is valid: surfaces imported from real drivers list formats of many extensions. */
const UNGATED_ENUMS = ["VkFormat"];

/** Hands out validity expressions and collects the functions behind them. */
export class ValueTests {
  readonly #registry: Registry;
  readonly #functions = new Map<string, string>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** The values of `type`, grouped by the extension set that provides them; 0 stands for always. */
  #groups(type: string): [gate: bigint, values: bigint[]][] {
    const registry = this.#registry;
    const isUngated = (name: string): boolean => UNGATED_ENUMS.includes(type) || isAlwaysAvailable(registry, name);
    const names = registry.enums.get(type)!.filter((name) => isUngated(name) || isImplemented(registry, name));
    return [...Map.groupBy(names, (name) => isUngated(name) ? 0n : providerMask(registry, name))]
      .map(([gate, group]) => [gate, group.map((name) => registry.values.get(name)!)]);
  }

  /** An expression for whether `value` is a valid value of the enum `type`. */
  isValid(type: string, value: string): string {
    if (type.includes("FlagBits")) return `isOneOf(${value}, ${this.validBits(type)})`;
    const tests = this.#groups(type).map(([gate, values]) => {
      const test = membershipTest("value", values.map(Number));
      return gate ? `((${test}) && isEnabled(${hex(gate)}))` : test;
    });
    this.#functions.set(type, `export function is${type}(value: i32): bool { return ${tests.join(" || ")}; }`);
    return `is${type}(${value})`;
  }

  /** An expression for the mask of valid bits of the bits type `type`. */
  validBits(type: string): string {
    const groups = this.#groups(type);
    const terms = groups.map(([gate, values]) => {
      const mask = hex(values.reduce((sum, value) => sum | value, 0n));
      return gate ? `(isEnabled(${hex(gate)}) ? ${mask} : 0)` : mask;
    });
    if (groups.every(([gate]) => !gate)) return terms[0] ?? "0";
    this.#functions.set(type, `function valid${type}(): u32 { return ${terms.join(" | ")}; }`);
    return `valid${type}()`;
  }

  /** The source of every function handed out so far. */
  source(): string {
    return [...this.#functions.values()].join("\n\n");
  }
}

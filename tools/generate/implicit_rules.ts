/** Numbers the rules that follow from the registry. */
import type { ImplicitKind } from "../../bindings/core/rules/implicit.ts";

/** A rule that the registry implies for one field. */
export interface ImplicitRule {
  owner: string;
  field: string;
  kind: ImplicitKind;
  type: string;
}

/** The name in the core's `Rule` enum of a hand-written rule. */
export const ruleIdentifier = (id: string): string => id.replace(/[-/:]/g, "_");

const identifierOf = ({ owner, field, kind }: ImplicitRule): string => `${owner}_${field}_${kind}`;

/** Collects implicit rules as the checks that report them are written. */
export class ImplicitRules {
  readonly #rules = new Map<string, ImplicitRule>();
  readonly #earlier?: ImplicitRules;

  /** Rules that `earlier` has keep their numbers there. */
  constructor(earlier?: ImplicitRules) {
    this.#earlier = earlier;
  }

  /** Registers rules that must have consecutive numbers, and returns the expression that names the first. */
  use(...rules: ImplicitRule[]): string {
    const earlier = this.#earlier ? this.#earlier.#rules : new Map();
    const known = rules.filter((rule) => earlier.has(identifierOf(rule)));
    if (known.length === rules.length) return `Rule.${identifierOf(rules[0])}`;
    const suffix = known.length ? "_whole" : "";
    for (const rule of rules) this.#rules.set(identifierOf(rule) + suffix, rule);
    return `Rule.${identifierOf(rules[0])}${suffix}`;
  }

  /** The rules in numbering order, grouped by owner. */
  byOwner(): Map<string, ImplicitRule[]> {
    return Map.groupBy(this.#rules.values(), (rule) => rule.owner);
  }

  /** Their names in the core's `Rule` enum, in numbering order. */
  identifiers(): string[] {
    return [...Map.groupBy(this.#rules, ([, rule]) => rule.owner).values()].flat().map(([identifier]) => identifier);
  }
}

/** Numbers the rules: first the hand-written ones, then those that follow from the registry. */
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

  /** Registers a rule and returns the expression that names it in the core. */
  use(rule: ImplicitRule): string {
    this.#rules.set(identifierOf(rule), rule);
    return `Rule.${identifierOf(rule)}`;
  }

  /** The rules in numbering order, grouped by owner. */
  byOwner(): Map<string, ImplicitRule[]> {
    return Map.groupBy(this.#rules.values(), (rule) => rule.owner);
  }

  /** Their names in the core's `Rule` enum, in numbering order. */
  identifiers(): string[] {
    return [...this.byOwner().values()].flat().map(identifierOf);
  }
}

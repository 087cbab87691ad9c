/**
 * The words for one hand-written rule.
 *
 * - `id` is the VUID less its `VUID-` prefix, or a lower-case name for a rule of the core's own. A suffix
 *   after `/` tells apart two wordings of one rule.
 * - `field` is the member or parameter at fault. `[]` stands for an index, a leading `/` says that the path starts at
 *   the command's parameters, and `:Type` says how the value is shown (see `showValue`; `none` leaves it out).
 * - `allowed` completes "…; it must be". `{a}` and `{b}`, with an optional `:Type`, stand for the reported limits,
 *   and `{v}` for the value. What follows ` || ` takes its place in a report about one element of an array.
 * - `hint` is the usual fix.
 * - `types` shows values of types that only this rule has.
 * - `implied` is there if the rule comes from the registry instead.
 */
export type RuleText = readonly [
  id: string,
  field: string,
  allowed: string,
  hint: string,
  types?: OwnTypes,
  implied?: Implied,
];

/** The kind of an implicit rule, and for a count that several arrays share, their names. */
export interface Implied {
  readonly kind: string;
  readonly arrays?: readonly string[];
}

/** Ways to show a value, by the name of its type. `show` shows a part of it as one of the common types. */
export type OwnTypes = Readonly<
  Record<string, (value: bigint, show: (part: bigint, type: string) => string) => string>
>;

/** The tables that give names to the numbers that a build of the core reports. */
import type { RuleText } from "./rules/rule.ts";

/** Each list of the whole device starts with the core's. */
export interface Tables {
  readonly isWholeDevice: boolean;
  rules(): readonly RuleText[];
  readonly commandNames: readonly string[];
  readonly extensions: readonly (readonly [name: string, revision: number])[];
  readonly objectKinds: readonly string[];
  readonly structNames: Readonly<Record<number, string>>;
  readonly structPaths: Readonly<Record<string, string | undefined>>;
  featureName?(feature: number): string | undefined;
  /** The C names of the values of an enum or a type of flag bits, beyond those that the main entry knows. */
  valueNames?(type: string): ReadonlyMap<bigint, string> | undefined;
}

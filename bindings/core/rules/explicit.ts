import type { RuleText } from "./rule.ts";
export const EXPLICIT_RULES: readonly RuleText[] = [];

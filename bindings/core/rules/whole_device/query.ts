/** Words for the rules on queries. */
import type { RuleText } from "../rule.ts";

const LARGER = "Create a larger pool.";

const inPool = (id: string, field: string): RuleText => [id, field, "below {a}, the size of the pool", LARGER];

/** The two rules that a range of queries is in its pool. */
export function rangeRules(command: string): RuleText[] {
  return [
    inPool(`${command}-firstQuery-09436`, "firstQuery"),
    [`${command}-firstQuery-09437`, "queryCount", "at most {a}, the rest of the pool", LARGER],
  ];
}

export const RULES: readonly RuleText[] = [
  ["VkQueryPoolCreateInfo-queryCount-02763", "queryCount", "at least 1", "Set the field."],
  ...["vkResetQueryPool", "vkCmdResetQueryPool", "vkGetQueryPoolResults"].flatMap(
    rangeRules,
  ),
  [
    "vkGetQueryPoolResults-dataSize-00817",
    "dataSize",
    "at least {a}",
    "Leave room for every result, and for its availability.",
  ],
  inPool("vkCmdEndQuery-query-00810", "query"),
  inPool("vkCmdWriteTimestamp-query-04904", "query"),
  inPool("vkCmdWriteTimestamp2-query-04903", "query"),
];

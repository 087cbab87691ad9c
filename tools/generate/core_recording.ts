/** Writes the checks on where a command may be recorded, which the registry gives as attributes of the command. */
import { type ImplicitKind, implicitRuleText } from "../../bindings/core/rules/implicit.ts";
import type { ImplicitRules } from "./implicit_rules.ts";
import type { Command } from "./registry.ts";
import type { Selection } from "./selection.ts";

const QUEUE_FLAGS = ["VK_QUEUE_GRAPHICS_BIT", "VK_QUEUE_COMPUTE_BIT", "VK_QUEUE_TRANSFER_BIT"];

/** The statements that check `command`, but for the rules whose ids are among `writtenIds`. */
export function recordingChecks(
  { registry }: Selection,
  command: Command,
  rules: ImplicitRules,
  writtenIds: Set<string>,
): string[] {
  if (!command.name.startsWith("vkCmd")) return [];
  const check = (kind: ImplicitKind, helper: string, ...values: unknown[]): string[] => {
    if (writtenIds.has(implicitRuleText(command.name, "commandBuffer", kind, "")[0])) return [];
    const rule = rules.use({ owner: command.name, field: "commandBuffer", kind, type: "" });
    return [`${helper}(${[...values, rule].join(", ")});`];
  };
  const queues = command.queues.filter((flag) => QUEUE_FLAGS.includes(flag));
  const flags = queues.reduce((sum, flag) => sum | registry.values.get(flag)!, 0n);
  return [
    ...check("recording", "checkIsRecording"),
    // Every queue family of the device can transfer.
    ...queues.includes("VK_QUEUE_TRANSFER_BIT") ? [] : check("cmdpool", "checkPoolFamily", flags),
    ...command.isPrimaryOnly ? check("bufferlevel", "checkIsPrimary") : [],
    ...command.renderPass === "inside" ? check("insidepass", "checkIsInPass", true) : [],
    ...command.renderPass === "outside" ? check("outsidepass", "checkIsInPass", false) : [],
  ];
}

/** Writes the checks on where a command may be recorded, which the registry gives as attributes of the command. */
import { type ImplicitKind, implicitRuleText } from "../../bindings/core/rules/implicit.ts";
import type { ImplicitRules } from "./implicit_rules.ts";
import type { Command } from "./registry.ts";
import type { Selection } from "./selection.ts";

const QUEUE_FLAGS = ["VK_QUEUE_GRAPHICS_BIT", "VK_QUEUE_COMPUTE_BIT", "VK_QUEUE_TRANSFER_BIT"];

/** The queue flags of which the pool's family must have one; 0 if any will do, since every family can transfer. */
function neededFlags({ registry }: Selection, command: Command): bigint {
  if (command.queues.includes("VK_QUEUE_TRANSFER_BIT")) return 0n;
  const queues = command.queues.filter((flag) => QUEUE_FLAGS.includes(flag));
  return queues.reduce((sum, flag) => sum | registry.values.get(flag)!, 0n);
}

/** Tests that all hold only if none of `recordingChecks` would report. */
export function quickRecordingTests(selection: Selection, command: Command): string[] {
  if (!command.name.startsWith("vkCmd")) return [];
  const flags = neededFlags(selection, command);
  return [
    "isRecording()",
    ...flags ? [`poolFamilyHas(${flags})`] : [],
    ...command.isPrimaryOnly ? ["!target<CommandBuffer>().isSecondary"] : [],
    ...command.renderPass === "inside" ? ["target<CommandBuffer>().isInPass"] : [],
    ...command.renderPass === "outside" ? ["!target<CommandBuffer>().isInPass"] : [],
  ];
}

/** The statements that check `command`, but for the rules whose ids are among `writtenIds`. */
export function recordingChecks(
  selection: Selection,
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
  const flags = neededFlags(selection, command);
  return [
    ...check("recording", "checkIsRecording"),
    ...flags ? check("cmdpool", "checkPoolFamily", flags) : [],
    ...command.isPrimaryOnly ? check("bufferlevel", "checkIsPrimary") : [],
    ...command.renderPass === "inside" ? check("insidepass", "checkIsInPass", true) : [],
    ...command.renderPass === "outside" ? check("outsidepass", "checkIsInPass", false) : [],
  ];
}

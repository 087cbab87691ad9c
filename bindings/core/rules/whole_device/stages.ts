/** Words for the rules on events, and on the stages that timestamps and semaphores name. */
import { deviceNeeds, familyHasStages, stageFeatures, stageRules } from "../common.ts";
import type { RuleText } from "../rule.ts";

const STAGES = "VkPipelineStageFlagBits2";

function notHost(id: string, field: string, where: string = ""): RuleText {
  return [id, `${field}:${STAGES}`, `without the host stage${where}`, "Name a stage of the device."];
}

export const RULES: readonly RuleText[] = [
  ...["vkGetEventStatus-event-03940", "vkSetEvent-event-03941", "vkResetEvent-event-03823"].map((id): RuleText => [
    id,
    "event:hex",
    "created without VK_EVENT_CREATE_DEVICE_ONLY_BIT",
    "Leave the flag out if the host uses the event.",
  ]),
  ...stageRules("vkCmdSetEvent", "stageMask", "vkCmdSetEvent-stageMask-06457"),
  notHost("vkCmdSetEvent-stageMask-01149", "stageMask"),
  ...stageRules("vkCmdResetEvent", "stageMask", "vkCmdResetEvent-stageMask-06458"),
  notHost("vkCmdResetEvent-stageMask-01153", "stageMask"),
  notHost("vkCmdWaitEvents-srcStageMask-07308", "srcStageMask", ", inside a render pass instance"),
  [
    "vkCmdWaitEvents-srcStageMask-01158",
    `srcStageMask:${STAGES}`,
    `one with {a:${STAGES}}, with which its events were set`,
    "Join the stageMask of each vkCmdSetEvent.",
  ],
  ["vkCmdWaitEvents-pEvents-03847", "pEvents:hex", "set by vkCmdSetEvent or the host", "Wait with vkCmdWaitEvents2."],
  ["vkCmdWaitEvents2-pEvents-03837", "pEvents:hex", "set by vkCmdSetEvent2 or the host", "Wait with vkCmdWaitEvents."],
  [
    "vkCmdWaitEvents2-pEvents-10788",
    "pEvents:hex",
    "waited for with exactly the dependency info that it was set with",
    "Pass the same VkDependencyInfo to both commands.",
  ],

  ...[
    "vkCmdSetEvent2-synchronization2-03824",
    "vkCmdResetEvent2-synchronization2-03829",
    "vkCmdWaitEvents2-synchronization2-03836",
    "vkCmdWriteTimestamp2-synchronization2-03858",
  ].map((id) => deviceNeeds(id, "commandBuffer", "synchronization2")),
  ["vkCmdSetEvent2-dependencyFlags-03825", "pDependencyInfo->dependencyFlags:hex", "0", "Clear the flags."],
  notHost("vkCmdSetEvent2-srcStageMask-09391", "/A barrier's srcStageMask"),
  notHost("vkCmdSetEvent2-dstStageMask-09392", "/A barrier's dstStageMask"),
  ...stageFeatures("vkCmdResetEvent2-stageMask", 3929, `stageMask:${STAGES}`),
  notHost("vkCmdResetEvent2-stageMask-03830", "stageMask"),
  notHost("vkCmdWaitEvents2-dependencyFlags-03844", "/A barrier's srcStageMask", ", inside a render pass instance"),

  familyHasStages("vkCmdWriteTimestamp-pipelineStage-04074", `pipelineStage:${STAGES}`),
  familyHasStages("vkCmdWriteTimestamp2-stage-03860", `stage:${STAGES}`),
  ["vkCmdWriteTimestamp2-stage-03859", `stage:${STAGES}`, "a single stage", "Name the last of them."],

  familyHasStages("vkQueueSubmit2-stageMask-03869", `pSubmits[].pSignalSemaphoreInfos[].stageMask:${STAGES}`),
  familyHasStages("vkQueueSubmit2-stageMask-03870", `pSubmits[].pWaitSemaphoreInfos[].stageMask:${STAGES}`),
  ...stageFeatures("VkSemaphoreSubmitInfo-stageMask", 3929, `/In pSubmits[], the stageMask of semaphore []:${STAGES}`),
];

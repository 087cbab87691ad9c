/** Wordings that many rules share. */
import type { RuleText } from "./rule.ts";

const STAGE = "VkPipelineStageFlagBits";

export const FROM_CAPABILITIES = "Take it from the surface's capabilities.";
export const ONE_FOR_EACH = "Pass one entry for each swapchain.";
export const MINIMISED = "While the window is minimised, wait until it has a size again.";
export const QUERY_FAMILIES = "Query the queue families first.";

/** A hint that names a device feature. */
export const enable = (feature: string): string => `Enable the ${feature} feature when creating the device.`;

/** A rule that `field` may be as it is only with `feature`. */
export function needsFeature(id: string, field: string, allowed: string, feature: string): RuleText {
  return [id, field, `${allowed}, unless the ${feature} feature is enabled`, enable(feature)];
}

/** A rule that a command needs `feature`. */
export function commandNeeds(id: string, feature: string): RuleText {
  return [id, "device:hex", `created with the ${feature} feature`, enable(feature)];
}

/** The same for a command that is called on `field`, a queue or a command buffer. */
export function deviceNeeds(id: string, field: string, feature: string): RuleText {
  return [id, `${field}:hex`, `of a device with the ${feature} feature`, enable(feature)];
}

/** A rule that a query names a queue family that exists. */
export function familyExists(id: string): RuleText {
  return [id, "queueFamilyIndex", "below {a}", QUERY_FAMILIES];
}

/** A rule that the program has seen all work on `field` finish. The core reports the last use and a fence after it. */
export function idle(id: string, field: string, shownAs: string = "hex", advice: string = ""): RuleText {
  return [
    id,
    `${field}:${shownAs}`,
    "out of use, but the program has not seen {a:use} finish",
    `${advice}Wait for {b:fence} first.`,
  ];
}

/** The two rules on a destroy command's `pAllocator`. They have consecutive numbers, from `number`. */
export function sameAllocator(prefix: string, number: number): RuleText[] {
  const id = (offset: number): string => `${prefix}-${String(number + offset).padStart(5, "0")}`;
  const hint = "Pass the same allocator as at creation.";
  return [
    [id(0), "pAllocator:hex", "compatible with the callbacks given at creation (same pfnFree and pUserData)", hint],
    [id(1), "pAllocator:hex", "null, since no callbacks were given at creation", hint],
  ];
}

/** The two rules on a fence that an operation is to signal. */
export function freeFence(signaledId: string, pendingId: string, field: string): RuleText[] {
  return [
    [signaledId, `${field}:hex`, "unsignalled", "Reset the fence first."],
    [pendingId, `${field}:hex`, "free of operations that will signal it", "Wait for the fence and reset it first."],
  ];
}

/** The three rules on concurrent sharing. */
export function sharing(pointerId: string, countId: string, indexId: string): RuleText[] {
  const hint = "List each family that uses it once, or use exclusive sharing.";
  return [
    [pointerId, "pQueueFamilyIndices:hex", "a valid array under concurrent sharing", hint],
    [countId, "queueFamilyIndexCount", "at least 2 under concurrent sharing", hint],
    [indexId, "pQueueFamilyIndices", "unique in the list, and below {a}", hint],
  ];
}

/** The rule that a command is recorded into a command buffer that has been begun. */
export function recording(command: string, suffix: string = "recording"): RuleText {
  return [`${command}-commandBuffer-${suffix}`, "commandBuffer:hex", "in the recording state", "Begin it first."];
}

/** The rule that the queue family has the stages in `path`, a field with its type. */
export function familyHasStages(id: string, path: string): RuleText {
  return [
    id,
    path,
    `without {a:${path.split(":")[1]}}, which queue family {b} lacks`,
    "Use a stage that the queue family has.",
  ];
}

/** The two rules on the stages that need a feature. They have consecutive numbers, from `number`. */
export function stageFeatures(prefix: string, number: number, path: string): RuleText[] {
  return [
    needsFeature(`${prefix}-0${number}`, path, "without the geometry stage", "geometryShader"),
    needsFeature(`${prefix}-0${number + 1}`, path, "without the tessellation stages", "tessellationShader"),
  ];
}

/** The four rules on a stage mask, in the order in which the core's `checkStages` counts them. */
export function stageRules(owner: string, field: string, familyId: string, familyField: string = field): RuleText[] {
  return [
    [`${owner}-${field}-03937`, field, "non-zero", "Name the stage that uses the image."],
    familyHasStages(familyId, `${familyField}:${STAGE}`),
    ...stageFeatures(`${owner}-${field}`, 4090, `${field}:${STAGE}`),
  ];
}

/** The rules on the masks of vkCmdPipelineBarrier or vkCmdWaitEvents. `number` is that on the family's source stages. */
export function barrierMaskRules(command: string, number: number): RuleText[] {
  const sides = ["src", "dst"];
  const accessRules = (barriers: string, first: number, subject?: string): RuleText[] =>
    sides.map((side, index) => [
      `${command}-${subject ?? `${side}AccessMask`}-0${first + index}`,
      `${barriers}[].${side}AccessMask:VkAccessFlagBits`,
      `within what ${side}StageMask can access on this queue, {a:VkAccessFlagBits}`,
      "Match the access to the stage. The top and bottom of the pipe have none, and all commands leave out the host.",
    ]);
  return [
    ...sides.flatMap((side, index) =>
      stageRules(command, `${side}StageMask`, `${command}-${side}StageMask-0${number + index}`)
    ),
    ...accessRules("pMemoryBarriers", 2815),
    ...accessRules("pBufferMemoryBarriers", 2817, "pBufferMemoryBarriers"),
    ...accessRules("pImageMemoryBarriers", 2819, "pImageMemoryBarriers"),
  ];
}

/** Words for the rules on acquiring and presenting images, and on timing presents. */
import { commandNeeds, enable, freeFence, FROM_CAPABILITIES, idle, needsFeature, ONE_FOR_EACH } from "./common.ts";
import type { RuleText } from "./rule.ts";
import { notRetired } from "./swapchain.ts";

const INFO = "VkPresentInfoKHR";
const GROUP = "VkDeviceGroupPresentInfoKHR";
const TIMING = "VkPresentTimingInfoEXT";
const SWAPCHAINS = "/pPresentInfo->pSwapchains[]:hex";
const WAITS = "/pPresentInfo->pWaitSemaphores:hex";
const MAINTENANCE = "swapchainMaintenance1";
const HELD = "the index of an acquired image (now: {a:indices})";
const RISING = "above {a}, the swapchain's last id";
const COUNT_UP = "Count ids up for each swapchain.";
const MASKS = "Take the mask from VkDeviceGroupPresentCapabilitiesKHR.";
const TIMING_FLAG = "created with the present timing flag";
const SET_FLAG = "Set the flag when creating the swapchain.";
const CLIP = "Clip the rectangle.";
const INSIDE = "such that the rectangle at {b:offset} lies within {a:extent}";

function acquireRules(owner: string, numbers: readonly string[]): RuleText[] {
  const [retired, signaled, pending, neither, signaledFence, pendingFence] = numbers.map((suffix) =>
    `${owner}-${suffix}`
  );
  return [
    notRetired(retired),
    [
      signaled,
      "semaphore:hex",
      "unsignalled",
      "A suboptimal acquire signals it too: use that image, or wait on the semaphore.",
    ],
    idle(pending, "semaphore", "hex", "Use one acquire semaphore for each frame in flight. "),
    [
      neither,
      "semaphore",
      "non-null if fence is null",
      "Pass a semaphore or a fence, to learn when the image is free.",
    ],
    ...freeFence(signaledFence, pendingFence, "fence"),
  ];
}

function forwardProgress(id: string, field: string): RuleText {
  const allowed = "finite while {a} images are acquired, since progress is certain only with at most {b}";
  return [id, `${field}:hex`, allowed, "Present or release an image first, or ask for more images."];
}

function timed(id: string, feature: string): RuleText {
  return [
    id,
    "targetTime",
    `0, unless the surface supports timing and the ${feature} feature is enabled`,
    enable(feature),
  ];
}

function sameCount(owner: string, number: string): RuleText {
  return [`${owner}-swapchainCount-${number}`, "swapchainCount", "{a}, as in VkPresentInfoKHR", ONE_FOR_EACH];
}

/** The rules on a wait that no signal answers, and on one that competes with another queue's. */
export function waitRules(unsignaledId: string, otherQueueId: string, field: string): RuleText[] {
  return [
    [
      unsignaledId,
      field,
      "signalled, or due to be by work already submitted",
      "Submit the signal first. A failed acquire signals nothing.",
    ],
    [otherQueueId, field, "free of waits from other queues", "Signal one semaphore for each waiter."],
  ];
}

export const PRESENT_RULES: readonly RuleText[] = [
  ...acquireRules("vkAcquireNextImageKHR", [
    "swapchain-01285",
    "semaphore-01286",
    "semaphore-01779",
    "semaphore-01780",
    "fence-01287",
    "fence-10066",
  ]),
  ...acquireRules("VkAcquireNextImageInfoKHR", [
    "swapchain-01675",
    "semaphore-01288",
    "semaphore-01781",
    "semaphore-01782",
    "fence-01289",
    "fence-10067",
  ]),
  forwardProgress("vkAcquireNextImageKHR-surface-07783", "timeout"),
  forwardProgress("vkAcquireNextImage2KHR-surface-07784", "pAcquireInfo->timeout"),
  [
    "VkAcquireNextImageInfoKHR-deviceMask-01290",
    "deviceMask:hex",
    "within {a:hex}",
    "Use 1 unless the device is a group.",
  ],
  ["VkAcquireNextImageInfoKHR-deviceMask-01291", "deviceMask", "non-zero", "Use 1 unless the device is a group."],
  commandNeeds(`vkReleaseSwapchainImagesKHR-${MAINTENANCE}-10159`, MAINTENANCE),
  ["VkReleaseSwapchainImagesInfoKHR-pImageIndices-07785", "pImageIndices", HELD, "Release each acquired image once."],
  idle("VkReleaseSwapchainImagesInfoKHR-pImageIndices-07786", "pImageIndices", ""),

  [
    "vkQueuePresentKHR-pSwapchains-01292",
    SWAPCHAINS,
    "on a surface that queue family {a} can present to",
    "Query surface support for the family.",
  ],
  [
    "vkQueuePresentKHR-pSwapchains-01293",
    SWAPCHAINS,
    "in the same mode as the others on its display",
    "Present them separately.",
  ],
  ...waitRules("vkQueuePresentKHR-pWaitSemaphores-03268", "vkQueuePresentKHR-pWaitSemaphores-01294", WAITS),
  [
    `${INFO}-pSwapchain-09231`,
    "pSwapchains:hex",
    "unique in the list",
    "Present one image of each swapchain at a time.",
  ],
  [`${INFO}-pImageIndices-01430`, "pImageIndices", HELD, "Present the index that acquire returned, once."],
  [
    `${INFO}-pImageIndices-01430/layout`,
    "pImageIndices",
    "an image in {a:VkImageLayout}, not {b:VkImageLayout}",
    "Submit a barrier to that layout before presenting.",
  ],
  [
    `UNASSIGNED-${INFO}-pImageIndices-MissingAcquireWait`,
    "/pPresentInfo->pImageIndices",
    "an image whose acquire has been waited for",
    "Wait on the acquire's semaphore in the submission that draws to it, or wait for the acquire's fence.",
  ],
  [
    `${INFO}-pSwapchains-09199`,
    "pSwapchains:hex",
    "like the first in having a list of present modes or not",
    "Present them separately.",
  ],
  needsFeature(`${INFO}-pNext-06235`, "pNext<VkPresentIdKHR>.pPresentIds[]", "0", "presentId"),
  needsFeature(`${INFO}-pNext-10821`, "pNext<VkPresentId2KHR>.pPresentIds[]", "0", "presentId2"),
  [
    `${INFO}-presentId2Supported-10822`,
    "pNext<VkPresentId2KHR>.pPresentIds[]",
    "0 on a surface without present ids",
    FROM_CAPABILITIES,
  ],
  needsFeature(`${INFO}-${MAINTENANCE}-10158`, "pNext:none", "without present fences", MAINTENANCE),

  sameCount("VkPresentRegionsKHR", "01260"),
  sameCount("VkPresentTimesInfoGOOGLE", "01247"),
  sameCount("VkPresentTimingsInfoEXT", "12233"),
  sameCount("VkPresentIdKHR", "04998"),
  sameCount("VkPresentId2KHR", "10818"),
  sameCount("VkSwapchainPresentFenceInfoKHR", "07757"),
  sameCount("VkSwapchainPresentModeInfoKHR", "07760"),
  sameCount(GROUP, "01297"),
  ["VkRectLayerKHR-offset-04864", "extent:extent", INSIDE, CLIP],
  ["VkRectLayerKHR-layer-01262", "layer", "below {a}", "Use 0 unless the swapchain is stereo."],
  ["VkDisplayPresentInfoKHR-srcRect-01257", "srcRect.extent:extent", INSIDE, CLIP],
  ["VkDisplayPresentInfoKHR-dstRect-01258", "dstRect.extent:extent", INSIDE, CLIP],
  [
    "VkDisplayPresentInfoKHR-persistentContent-01259",
    "persistent",
    "false on a display without persistent content",
    "Check VkDisplayPropertiesKHR first.",
  ],
  [
    "VkSwapchainPresentModeInfoKHR-pPresentModes-07761",
    "pPresentModes[]:VkPresentModeKHR",
    "a mode that was listed at creation",
    "List it in VkSwapchainPresentModesCreateInfoKHR.",
  ],
  ...freeFence(
    "VkSwapchainPresentFenceInfoKHR-pFences-07758",
    "VkSwapchainPresentFenceInfoKHR-pFences-07759",
    "pFences[]",
  ),
  [`${GROUP}-mode-01298`, "pDeviceMasks[]:hex", "one bit of {a:hex} to present locally", MASKS],
  [`${GROUP}-mode-01299`, "pDeviceMasks[]:hex", "one bit of {a:hex} to present remotely", MASKS],
  [`${GROUP}-mode-01300`, "pDeviceMasks[]:hex", "within {a:hex} to present a sum", MASKS],
  [`${GROUP}-mode-01301`, "pDeviceMasks[]:hex", "within {a:hex} to present on each device", MASKS],
  [
    `${GROUP}-pDeviceMasks-01302`,
    "pDeviceMasks[]:hex",
    "{a:hex}, the mask that the image was acquired with",
    "Pass the same mask to both.",
  ],
  [
    `${GROUP}-mode-01303`,
    "mode:VkDeviceGroupPresentModeFlagBitsKHR",
    "one of the swapchain's: {a:VkDeviceGroupPresentModeFlagBitsKHR}",
    "List it in VkDeviceGroupSwapchainCreateInfoKHR.",
  ],

  ["VkPresentIdKHR-presentIds-04999", "pPresentIds[]", RISING, COUNT_UP],
  ["VkPresentId2KHR-presentIds-10819", "pPresentIds[]", RISING, COUNT_UP],
  ["VkPresentId2KHR-None-10820", SWAPCHAINS, "created with the present id 2 flag", SET_FLAG],
  notRetired("vkWaitForPresentKHR-swapchain-04997"),
  commandNeeds("vkWaitForPresentKHR-presentWait-06234", "presentWait"),
  commandNeeds("vkWaitForPresent2KHR-presentWait2-10814", "presentWait2"),
  ["vkWaitForPresent2KHR-None-10815", "swapchain:hex", "on a surface with present wait 2", FROM_CAPABILITIES],
  ["vkWaitForPresent2KHR-None-10816", "swapchain:hex", "created with the present wait 2 flag", SET_FLAG],
  [
    "vkWaitForPresent2KHR-presentId-10817",
    "pPresentWait2Info->presentId",
    "the id of a present that succeeded, the last of which is {a}",
    "Wait only for ids that were presented.",
  ],

  ["VkPresentTimingsInfoEXT-pSwapchains-12234", SWAPCHAINS, TIMING_FLAG, SET_FLAG],
  [
    "VkPresentTimingsInfoEXT-pSwapchains-12235",
    "pTimingInfos[].targetTime",
    "0 in {a:VkPresentModeKHR}",
    "Use one of the FIFO modes.",
  ],
  timed(`${TIMING}-targetTime-12236`, "presentAtAbsoluteTime"),
  timed(`${TIMING}-targetTime-12237`, "presentAtRelativeTime"),
  [
    `${TIMING}-timeDomainId-12238`,
    "targetTimeDomainPresentStage:hex",
    "one stage in a stage-local time domain",
    "Name the stage that the time is for.",
  ],
  [
    `${TIMING}-timeDomainId-12400`,
    "timeDomainId",
    "the id of one of the swapchain's time domains",
    "Query the time domains first.",
  ],
  ["vkSetSwapchainPresentTimingQueueSizeEXT-swapchain-12229", "swapchain:hex", TIMING_FLAG, SET_FLAG],
  [
    "VkSwapchainTimeDomainPropertiesEXT-pTimeDomains-12370",
    "pTimeDomains:hex",
    "null exactly if pTimeDomainIds is",
    "Pass both arrays or neither.",
  ],
  [
    "VkSwapchainTimeDomainPropertiesEXT-pTimeDomains-12371",
    "timeDomainCount",
    "non-zero when the arrays are given",
    "Query the count first.",
  ],
  ...["12230", "12231"].map((number): RuleText => [
    `vkGetPastPresentationTimingEXT-flags-${number}`,
    "pPastPresentationTimingProperties->pPresentationTimings[].presentStageCount",
    "at least {a}, the number of stages asked for",
    "Set it again before each query.",
  ]),
  [
    "vkGetCalibratedTimestampsKHR-timeDomain-09246",
    "pTimestampInfos[].timeDomain",
    "unique in the list",
    "Ask for each domain once.",
  ],
  [
    "VkCalibratedTimestampInfoKHR-timeDomain-02354",
    "timeDomain:VkTimeDomainKHR",
    "one that the device reports",
    "Query the time domains first.",
  ],
  [
    "VkCalibratedTimestampInfoKHR-timeDomain-12227",
    "pNext:none",
    "a chain that names the swapchain of a stage-local domain",
    "Chain VkSwapchainCalibratedTimestampInfoEXT.",
  ],
  [
    "VkSwapchainCalibratedTimestampInfoEXT-timeDomain-12228",
    "presentStage:hex",
    "one stage",
    "Name the stage that the time is for.",
  ],
];

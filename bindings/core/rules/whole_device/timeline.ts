/** Words for the rules on vkQueueSubmit2 and on timeline semaphores. */
import { deviceNeeds, needsFeature } from "../common.ts";
import type { RuleText } from "../rule.ts";
import { submitRules } from "../submit.ts";

const VALUES = "pNext<VkTimelineSemaphoreSubmitInfo>";
const COUNT_UP = "Count a timeline's values up.";

function binary(id: string, field: string): RuleText {
  return [
    id,
    `${field}:hex`,
    "a binary semaphore",
    "Acquire and present take no timeline: put a binary semaphore beside it.",
  ];
}

function timeline(id: string, field: string): RuleText {
  return [id, `${field}:hex`, "a timeline semaphore", "Chain VkSemaphoreTypeCreateInfo when creating it."];
}

function valueCount(number: string, field: string): RuleText {
  return [
    `VkSubmitInfo-pNext-${number}`,
    `${VALUES}.${field}`,
    "{a}, one for each semaphore",
    "Give binary semaphores a value too; it is ignored.",
  ];
}

function rising(id: string, field: string): RuleText {
  return [id, `${field}:hex`, "signalled with a value above {b}, not {a}", COUNT_UP];
}

export const RULES: readonly RuleText[] = [
  ...submitRules({
    signaledFence: "vkQueueSubmit2-fence-04894",
    pendingFence: "vkQueueSubmit2-fence-04895",
    unsignaled: "vkQueueSubmit2-semaphore-03873",
    otherQueue: "vkQueueSubmit2-semaphore-03871",
    signaled: "vkQueueSubmit2-semaphore-03868",
    executable: "vkQueueSubmit2-commandBuffer-03874",
    pending: "vkQueueSubmit2-commandBuffer-03875",
    family: "vkQueueSubmit2-commandBuffer-03878",
    primary: "VkCommandBufferSubmitInfo-commandBuffer-03890",
    unprotected: "VkSubmitInfo2-flags-03887",
    protected: "VkSubmitInfo2-flags-03886",
    protectedQueue: "vkQueueSubmit2-queue-06447",
    waits: "pWaitSemaphoreInfos",
    signals: "pSignalSemaphoreInfos",
    commands: "pCommandBufferInfos",
  }),
  deviceNeeds("vkQueueSubmit2-synchronization2-03866", "queue", "synchronization2"),
  [
    "vkQueueBindSparse-queuetype",
    "queue:hex",
    "a queue with sparse binding, which the device lacks",
    "Check the queue family's flags first.",
  ],

  binary("vkAcquireNextImageKHR-semaphore-03265", "semaphore"),
  binary("VkAcquireNextImageInfoKHR-semaphore-03266", "semaphore"),
  binary("vkQueuePresentKHR-pWaitSemaphores-03267", "/pPresentInfo->pWaitSemaphores"),
  timeline("vkGetSemaphoreCounterValue-semaphore-03255", "semaphore"),
  timeline("VkSemaphoreWaitInfo-pSemaphores-03256", "pSemaphores"),
  timeline("VkSemaphoreSignalInfo-semaphore-03257", "semaphore"),
  needsFeature(
    "VkSemaphoreTypeCreateInfo-timelineSemaphore-03252",
    "semaphoreType:VkSemaphoreType",
    "binary",
    "timelineSemaphore",
  ),
  [
    "VkSemaphoreTypeCreateInfo-semaphoreType-03279",
    "initialValue",
    "0 for a binary semaphore",
    "Only a timeline has a value.",
  ],
  [
    "VkSubmitInfo-pWaitSemaphores-03239",
    "pNext:none",
    "a chain with values for its timeline semaphores",
    "Chain VkTimelineSemaphoreSubmitInfo.",
  ],
  valueCount("03240", "waitSemaphoreValueCount"),
  valueCount("03241", "signalSemaphoreValueCount"),
  rising("VkSubmitInfo-pSignalSemaphores-03242", "pSignalSemaphores"),
  rising("VkSubmitInfo2-semaphore-03881", "pSignalSemaphoreInfos"),
  rising("VkSubmitInfo2-semaphore-03882", "pSignalSemaphoreInfos"),
  ["VkSemaphoreSignalInfo-value-03258", "value", "above the current value, {a}", COUNT_UP],
  [
    "VkSemaphoreSignalInfo-value-03259",
    "value",
    "below {a}, which a queue has yet to signal",
    "Wait for that value first.",
  ],
  ...["VkSubmitInfo-pSignalSemaphores-03242", "VkSubmitInfo2-semaphore-03882"].map((id): RuleText => [
    `${id}/later`,
    "/In pSubmits[], signalled semaphore []:hex",
    "signalled with rising values, but {a} ends a wait on another queue that then signals {b}",
    "Number the signals in the order in which they run, which need not be that of submission.",
  ]),
];

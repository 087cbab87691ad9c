/** Words for the rules on submissions, fences and semaphores. */
import { freeFence, idle, sameAllocator, stageRules } from "./common.ts";
import { waitRules } from "./present.ts";
import type { RuleText } from "./rule.ts";

/** The ids that one of the two submit commands has for the rules that they share, and the paths to its arrays. */
type SubmitForm = Record<
  | "signaledFence"
  | "pendingFence"
  | "unsignaled"
  | "otherQueue"
  | "signaled"
  | "executable"
  | "pending"
  | "family"
  | "primary"
  | "unprotected"
  | "protected"
  | "protectedQueue"
  | "waits"
  | "signals"
  | "commands",
  string
>;

const PROTECTION = "Match the submission's protection to the command pool's flags.";

/** The rules that vkQueueSubmit and vkQueueSubmit2 share. */
export function submitRules(form: SubmitForm): RuleText[] {
  const [waits, signals, commands] = [form.waits, form.signals, form.commands].map((name) => `/pSubmits[].${name}`);
  const buffer = `${commands}:hex`;
  return [
    ...freeFence(form.signaledFence, form.pendingFence, "fence"),
    ...waitRules(form.unsignaled, form.otherQueue, `${waits}:hex`),
    [form.signaled, `${signals}:hex`, "unsignalled", "Wait on it before signalling it again."],
    [
      `${form.signaled}/present`,
      `${signals}:hex`,
      "out of use, but {a:use} may still be waiting on it: image {b} has not been acquired and waited for since",
      "A submission's fence proves nothing of a present, nor does an idle queue once present fences are enabled. " +
      "Use one render-finished semaphore for each swapchain image, " +
      "not for each frame in flight, or wait for a present fence.",
    ],
    [form.executable, buffer, "executable", "End it first, and record it again after a one-time submit."],
    [
      `${form.executable}/destroyed`,
      buffer,
      "executable, but it uses {a:hex}, which has been destroyed",
      "Record it again after recreating what it uses, such as the swapchain and its framebuffers.",
    ],
    idle(form.pending, commands),
    [`${form.pending}/twice`, buffer, "in the call only once", "Begin it for simultaneous use."],
    [form.family, buffer, "from a pool of queue family {a}", "Use a pool of the queue's family."],
    [form.primary, buffer, "a primary command buffer", "Allocate it at the primary level."],
    [form.unprotected, buffer, "unprotected, like the submission", PROTECTION],
    [form.protected, buffer, "protected, like the submission", PROTECTION],
    [
      form.protectedQueue,
      "queue:hex",
      "a protected queue, for a protected submission",
      "Ask for one when creating the device.",
    ],
  ];
}

export const SUBMIT_RULES: readonly RuleText[] = [
  idle("vkDestroyFence-fence-01120", "fence"),
  ...sameAllocator("vkDestroyFence-fence", 1121),
  idle("vkResetFences-pFences-01123", "pFences"),
  idle("vkDestroySemaphore-semaphore-05149", "semaphore"),
  ...sameAllocator("vkDestroySemaphore-semaphore", 1138),
  ...submitRules({
    signaledFence: "vkQueueSubmit-fence-00063",
    pendingFence: "vkQueueSubmit-fence-00064",
    unsignaled: "vkQueueSubmit-pWaitSemaphores-03238",
    otherQueue: "vkQueueSubmit-pWaitSemaphores-00068",
    signaled: "vkQueueSubmit-pSignalSemaphores-00067",
    executable: "vkQueueSubmit-pCommandBuffers-00070",
    pending: "vkQueueSubmit-pCommandBuffers-00071",
    family: "vkQueueSubmit-pCommandBuffers-00074",
    primary: "VkSubmitInfo-pCommandBuffers-00075",
    unprotected: "VkSubmitInfo-pNext-04120",
    protected: "VkSubmitInfo-pNext-04148",
    protectedQueue: "vkQueueSubmit-queue-06448",
    waits: "pWaitSemaphores",
    signals: "pSignalSemaphores",
    commands: "pCommandBuffers",
  }),
  [
    "VkSubmitInfo-pWaitDstStageMask-00078",
    "pWaitDstStageMask:VkPipelineStageFlagBits",
    "without the host stage",
    "Name the stage that uses the image.",
  ],
  ...stageRules(
    "VkSubmitInfo",
    "pWaitDstStageMask",
    "vkQueueSubmit-pWaitDstStageMask-00066",
    "pSubmits[].pWaitDstStageMask",
  ),
  [
    "vkQueueSubmit-pSubmits-04626",
    "An image of pSubmits[].pCommandBuffers:hex",
    "shared with queue family {a}",
    "List the family when creating the swapchain.",
  ],
];

// Scripts on both sides of each boundary. A wrong one breaks the given rules at its last step, and no sooner.
import { acquire, BOTH_WINDOWS, frame, loop, ofImage, present, record, submit, TIMELINE } from "./scripts.ts";

export const cases = [];

/** `options` are player.c's. With `coreOnly`, that gives the reason why the Khronos layer is not asked. */
function right(name, steps, { options = "", coreOnly = "" } = {}) {
  cases.push({ name, steps, options, coreOnly, expected: "clean" });
}

function wrong(name, rules, steps, { options = "", coreOnly = "" } = {}) {
  const ids = rules.split(" ").map((rule) => /^vk/i.test(rule) ? `VUID-${rule}` : rule);
  cases.push({ name, steps, options, coreOnly, expected: [steps.length - 1, ...ids.sort()].join(" ") });
}

/** `last` is a mistake after `start`, even long after, and right once `proof` is between them. */
function boundary(name, rules, start, proof, last, settings) {
  wrong(`${name}, unproved`, rules, [...start, "sleep 40", ...last], settings);
  right(`${name}, proved`, [...start, ...proof, ...last], settings);
}

const MAINTENANCE = { options: "maintenance" };
const TWO_QUEUES = { options: "two_queues", coreOnly: "SwiftShader has one queue" };
const PRESENT_WAIT = { options: "present_wait", coreOnly: "SwiftShader has no present wait" };
const byFence = (slot) => [`wait ${slot}`, `reset ${slot}`];
const noFence = () => ({ fence: -1 });

right("a present semaphore for each image", loop(12, byFence));
right("polling", loop(12, (slot) => [`poll ${slot}`, `reset ${slot}`]));
right("idling the device each frame", loop(12, () => ["idle -1"], noFence));
right(
  "one present semaphore, with an idle queue each frame",
  [0, 1, 2].flatMap(() => [...frame(0, { signal: 5, fence: -1 }), "idle 0"]),
);
right(
  "a timeline-driven loop",
  loop(12, (_, index) => [`wait_value ${index - 1}`], (index) => ({ fence: -1, to: index + 1, form: "2" })),
);
right(
  "a polled timeline",
  loop(12, (_, index) => [`poll_value ${index - 1}`], (index) => ({ fence: -1, to: index + 1 })),
);
right("two windows", loop(12, byFence, (index) => ({ window: index >> 1 & 1 })));
right(
  "present fences",
  loop(
    12,
    (slot) => [...byFence(slot), ...byFence(slot + 2)],
    (index) => ({ signal: 4 + index % 2, presented: { fence: 2 + index % 2 } }),
  ),
  MAINTENANCE,
);
right(
  "acquire with a fence alone",
  [0, 1, 2, 3, 4].flatMap(() => [
    acquire({ fence: 1 }),
    ...byFence(1),
    record(0, { window: 0 }),
    submit({ commands: 0, signal: ofImage(), fence: 0 }),
    present({ wait: ofImage() }),
    ...byFence(0),
  ]),
);
right("an old swapchain destroyed a few frames later", [
  ...loop(4, byFence),
  "recreate 0",
  ...byFence(0),
  ...frame(0),
  "wait 0",
  "destroy_old 0",
]);
right("draining an abandoned acquire", [
  acquire({ semaphore: 0 }),
  submit({ wait: 0, fence: 0 }),
  "wait 0",
  "recreate 0",
  "destroy_old 0",
  acquire({ semaphore: 0 }),
]);
right("presenting on another queue", loop(12, byFence, () => ({ presented: { queue: 1 } })), TWO_QUEUES);
right("an old swapchain of another queue, after its successor's image came back", [
  ...loop(4, byFence, () => ({ presented: { queue: 1 } })),
  "recreate 0",
  ...[0, 1, 0, 1, 0, 1].flatMap((slot) => [...byFence(slot), ...frame(slot, { presented: { queue: 1 } })]),
  "wait 1",
  "destroy_old 0",
], TWO_QUEUES);

const WORK = [record(0, { buffer: 0 }), submit({ commands: 0, signal: 0, fence: 0, to: 1 })];
const PROOFS = {
  "a fence": ["wait 0"],
  "a polled fence": ["poll 0"],
  "a later fence": [submit({ fence: 1 }), "wait 1"],
  "a timeline value": ["wait_value 1"],
  "an idle queue": ["idle 0"],
  "an idle device": ["idle -1"],
};
for (const [name, proof] of Object.entries(PROOFS)) {
  right(`${name} proves work done`, [...WORK, ...proof, "renew_buffer 0"]);
}
for (
  const [step, rule] of [
    ["reset 0", "vkResetFences-pFences-01123"],
    ["renew_fence 0", "vkDestroyFence-fence-01120"],
    ["renew_semaphore 0", "vkDestroySemaphore-semaphore-05149"],
    ["renew_buffer 0", "vkDestroyBuffer-buffer-00922"],
    ["renew_commands 0", "vkFreeCommandBuffers-pCommandBuffers-00047"],
    ["reset_commands 0", "vkResetCommandBuffer-commandBuffer-00045"],
    ["reset_pool 0", "vkResetCommandPool-commandPool-00040"],
    [record(0), "vkBeginCommandBuffer-commandBuffer-00049"],
    [submit({ commands: 0 }), "vkQueueSubmit-pCommandBuffers-00071"],
    [submit({ commands: 0, form: "2" }), "vkQueueSubmit2-commandBuffer-03875"],
  ]
) boundary(step, rule, WORK, ["wait 0"], [step]);

const DESTROYED = "vkDestroyBuffer-buffer-00922";
boundary("a fence used again", "vkQueueSubmit-fence-00064", WORK, byFence(0), [submit({ fence: 0 })]);
boundary("an earlier fence", DESTROYED, [submit({ fence: 1 }), ...WORK, "wait 1"], ["wait 0"], ["renew_buffer 0"]);
boundary("a wait for any fence", DESTROYED, [...WORK, submit({ fence: 1 }), "wait_any 0"], ["poll 0"], [
  "renew_buffer 0",
]);
boundary(
  "an earlier value",
  DESTROYED,
  [submit({ to: 1 }), record(0, { buffer: 0 }), submit({ commands: 0, to: 2 }), "wait_value 1"],
  ["wait_value 2"],
  ["renew_buffer 0"],
);
boundary(
  "another queue's fence",
  DESTROYED,
  [...WORK, submit({ queue: 1, fence: 1 }), "wait 1", "idle 1"],
  [submit({ queue: 1, wait: 0, fence: 2 }), "wait 2"],
  ["renew_buffer 0"],
  TWO_QUEUES,
);
boundary(
  "a wait submitted before its signal",
  DESTROYED,
  [submit({ queue: 1, from: 1, fence: 1 }), ...WORK],
  ["wait 1"],
  ["renew_buffer 0"],
  TWO_QUEUES,
);
wrong("commands whose buffer is gone", "vkQueueSubmit-pCommandBuffers-00070", [
  record(0, { buffer: 0 }),
  "renew_buffer 0",
  submit({ commands: 0 }),
]);

const RESIGNALED = "vkQueueSubmit-pSignalSemaphores-00067";
/** Two images are held, and the first is presented with semaphore 5. */
const twoHeld = (
  presented = {},
) => [
  acquire({ fence: 7 }),
  ...byFence(7),
  acquire({ fence: 7 }),
  "wait 7",
  record(0, { window: 0 }),
  submit({ commands: 0, signal: 5, fence: 0 }),
  present({ wait: 5, ...presented }),
  "wait 0",
];
const SIGNAL_AGAIN = [submit({ signal: 5 })];
boundary("a present semaphore after its submission's fence", RESIGNALED, twoHeld(), ["idle -1"], SIGNAL_AGAIN);
boundary("a present semaphore and vkQueueSubmit2", "vkQueueSubmit2-semaphore-03868", twoHeld(), ["idle 0"], [
  submit({ signal: 5, form: "2" }),
]);
boundary(
  "a present semaphore with a present fence",
  RESIGNALED,
  twoHeld({ fence: 1 }),
  ["wait 1"],
  SIGNAL_AGAIN,
  MAINTENANCE,
);
boundary(
  "a present semaphore with a present wait",
  RESIGNALED,
  twoHeld({ id: 1 }),
  ["wait_present 0 1"],
  SIGNAL_AGAIN,
  PRESENT_WAIT,
);
boundary(
  "a present semaphore across recreation",
  RESIGNALED,
  [...twoHeld(), "recreate 0"],
  [1, 2, 3, 4].flatMap((slot) => frame(slot)),
  SIGNAL_AGAIN,
);
boundary(
  "a present semaphore after another window's frames",
  RESIGNALED,
  [...twoHeld(), ...[1, 2, 3, 4].flatMap((slot) => frame(slot, { window: 1 }))],
  ["idle 0"],
  SIGNAL_AGAIN,
);
boundary(
  "a present semaphore after another queue's idleness",
  RESIGNALED,
  [...twoHeld({ queue: 1 }), "idle 0"],
  ["idle 1"],
  SIGNAL_AGAIN,
  TWO_QUEUES,
);
boundary(
  "a present semaphore of two windows",
  RESIGNALED,
  [
    acquire({ semaphore: 0 }),
    acquire({ window: 1, semaphore: 1 }),
    record(0, { window: 0 }),
    record(1, { window: 1 }),
    submit({ commands: 0, wait: 0 }),
    submit({ commands: 1, wait: 1, signal: 5 }),
    present({ window: BOTH_WINDOWS, wait: 5 }),
  ],
  [2, 3, 4, 6].flatMap((slot) => frame(slot, { window: 1 })),
  SIGNAL_AGAIN,
);
boundary(
  "a skipped present",
  RESIGNALED,
  [submit({ signal: 5, fence: 0 }), "wait 0"],
  [submit({ wait: 5 })],
  SIGNAL_AGAIN,
);
boundary("a present semaphore destroyed", "vkDestroySemaphore-semaphore-05149", twoHeld(), ["idle 0"], [
  "renew_semaphore 5",
]);
boundary(
  "a present wait for an earlier frame",
  "vkResetFences-pFences-01123",
  [
    ...frame(0, { presented: { id: 1 } }),
    ...frame(1, { presented: { id: 2 } }),
    "sleep 50",
    "wait_present 0 1",
    "reset 0",
  ],
  ["wait_present 0 2"],
  ["reset 1"],
  PRESENT_WAIT,
);
boundary(
  "an old swapchain after its last submission's fence",
  "vkDestroySwapchainKHR-swapchain-01282",
  [...frame(0), "wait 0", "recreate 0"],
  ["idle 0"],
  ["destroy_old 0"],
);

boundary("an acquire semaphore used again", "vkAcquireNextImageKHR-semaphore-01779", frame(0), ["wait 0"], [
  acquire({ semaphore: 0 }),
]);
boundary("an acquire's fence reset", "vkResetFences-pFences-01123", [acquire({ fence: 0 })], ["poll 0"], ["reset 0"]);
boundary("an acquire's fence used again", "vkAcquireNextImageKHR-fence-10066", [acquire({ fence: 0 })], byFence(0), [
  acquire({ fence: 0 }),
]);
const DRAWN = [acquire({ semaphore: 0 }), record(0, { window: 0 }), submit({ commands: 0, wait: 0, fence: 0 })];
boundary(
  "an image released",
  "VkReleaseSwapchainImagesInfoKHR-pImageIndices-07786",
  DRAWN,
  ["wait 0"],
  ["release 0"],
  MAINTENANCE,
);
const UNAWAITED = "SWAPCHAIN-CORE-missing-acquire-wait";
boundary(
  "drawing before the acquire's fence",
  UNAWAITED,
  [acquire({ fence: 0 }), record(0, { window: 0 })],
  ["wait 0"],
  [submit({ commands: 0 })],
);
boundary("drawing before the acquire's semaphore", UNAWAITED, [acquire({ semaphore: 0 }), record(0, { window: 0 })], [
  submit({ wait: 0 }),
], [submit({ commands: 0 })]);
boundary(
  "presenting before the acquire's fence",
  "UNASSIGNED-VkPresentInfoKHR-pImageIndices-MissingAcquireWait",
  [...[0, 1, 2, 3].flatMap((slot) => frame(slot)), "idle 0", acquire({ fence: 7 })],
  ["wait 7"],
  [present()],
);

wrong("a timeline given to acquire", "vkAcquireNextImageKHR-semaphore-03265", [acquire({ semaphore: TIMELINE })]);
wrong("a timeline given to present", "vkQueuePresentKHR-pWaitSemaphores-03267", [
  ...DRAWN,
  "wait 0",
  present({ wait: TIMELINE }),
]);
wrong("a value signalled twice", "VkSubmitInfo-pSignalSemaphores-03242", [submit({ to: 1 }), submit({ to: 1 })]);
wrong("a host signal past a queue's", "VkSemaphoreSignalInfo-value-03259", [
  submit({ to: 1 }),
  "sleep 5",
  "signal_value 2",
]);
boundary(
  "a present that hangs on a missing value",
  "vkQueuePresentKHR-pWaitSemaphores-03268",
  [...DRAWN, submit({ from: 1, signal: 5 })],
  ["signal_value 1"],
  [present({ wait: 5 })],
);

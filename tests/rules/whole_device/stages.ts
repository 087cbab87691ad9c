// Events, and the stages that timestamps and semaphores name.
import { without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const COMPUTE_POOL = { VkCommandPoolCreateInfo: { queueFamilyIndex: 1 } };
const BY_QUEUE = ["COMPUTE_SHADER", "FRAGMENT_SHADER"];
const called = (command, cases) => boundaries(command, calling(command), cases);

for (const [command, number] of [["vkGetEventStatus", "03940"], ["vkSetEvent", "03941"], ["vkResetEvent", "03823"]]) {
  called(command, [[`event-${number}`, ...within("VkEventCreateInfo", "flags", 0, "DEVICE_ONLY")]]);
}

for (
  const [command, field, family, host] of [
    ["vkCmdSetEvent", "stageMask", "06457", "01149"],
    ["vkCmdResetEvent", "stageMask", "06458", "01153"],
    ["vkCmdWaitEvents", "srcStageMask", "06459"],
    ["vkCmdWaitEvents", "dstStageMask", "06460"],
  ]
) {
  const other = host ? {} : { srcStageMask: "TRANSFER", dstStageMask: "TRANSFER" };
  called(command, [
    [`${field}-03937`, {}, without("synchronization2"), { ...other, [field]: 0 }],
    [`${field}-${family}`, ...at(field, ...BY_QUEUE), COMPUTE_POOL],
    [`${field}-04090`, ...at(field, "VERTEX_SHADER", "GEOMETRY_SHADER")],
    [`${field}-04091`, ...at(field, "VERTEX_SHADER", "TESSELLATION_CONTROL_SHADER")],
    ...host ? [[`${field}-${host}`, ...at(field, "TRANSFER", "HOST")]] : [],
  ]);
}

const lacksFeature = (number) => [`synchronization2-${number}`, {}, without("synchronization2")];
const ONE_BARRIER = { VkDependencyInfo: { pMemoryBarriers: [{}] } };
const inBarrier = (
  rule,
  valid,
  invalid,
  shared = {},
) => [rule, ...within("VkMemoryBarrier2", rule.split("-")[0], valid, invalid), { ...ONE_BARRIER, ...shared }];

called("vkCmdSetEvent2", [
  lacksFeature("03824"),
  ["dependencyFlags-03825", ...within("VkDependencyInfo", "dependencyFlags", 0, "BY_REGION")],
  inBarrier("srcStageMask-09391", "COPY", "HOST"),
  inBarrier("dstStageMask-09392", "COPY", "HOST"),
  inBarrier("srcStageMask-03827", ...BY_QUEUE, COMPUTE_POOL),
  inBarrier("dstStageMask-03828", ...BY_QUEUE, COMPUTE_POOL),
]);
called("vkCmdWaitEvents2", [
  lacksFeature("03836"),
  inBarrier("srcStageMask-03842", ...BY_QUEUE, COMPUTE_POOL),
  inBarrier("dstStageMask-03843", ...BY_QUEUE, COMPUTE_POOL),
]);

/** Records the steps, each a command on the one event with its arguments. */
const inTurn = (p, { steps }) => steps.forEach(([command, values]) => p[command](values));
const set = (stageMask) => ["vkCmdSetEvent", { stageMask }];
const wait = (srcStageMask) => ["vkCmdWaitEvents", { srcStageMask }];
const set2 = (info = {}) => ["vkCmdSetEvent2", { pDependencyInfo: info }];
const wait2 = (info = {}) => ["vkCmdWaitEvents2", { pDependencyInfos: [info] }];
const RESET = ["vkCmdResetEvent", {}];
boundaries("vkCmdWaitEvents", inTurn, [
  ["srcStageMask-01158", ...at("steps", [set("TRANSFER"), wait("TRANSFER")], [set("TRANSFER"), wait("VERTEX_SHADER")])],
  // The second set does nothing to an event that is still set.
  [
    "srcStageMask-01158",
    { steps: [set("TRANSFER"), set("VERTEX_SHADER"), wait("TRANSFER")] },
    { steps: [set("TRANSFER"), RESET, set("VERTEX_SHADER"), wait("TRANSFER")] },
  ],
  ["pEvents-03847", ...at("steps", [set2(), RESET, wait("HOST")], [set2(), wait("TRANSFER")])],
]);
boundaries("vkCmdWaitEvents2", inTurn, [
  ["pEvents-03837", ...at("steps", [set2(), wait2()], [set("TRANSFER"), wait2()])],
  ...[
    ["pMemoryBarriers", {}, { dstStageMask: "COPY" }],
    ["pBufferMemoryBarriers", { size: 4 }, { size: 8 }],
    ["pImageMemoryBarriers", ...at("subresourceRange", { layerCount: 1 }, { layerCount: 0xffffffff })],
  ].map(([array, one, other]) => [
    "pEvents-10788",
    ...[one, other].map((barrier) => ({ steps: [set2({ [array]: [one] }), wait2({ [array]: [barrier] })] })),
  ]),
]);

const FEATURE_CASES = [
  ["stageMask-03929", ...at("stageMask", "VERTEX_SHADER", "GEOMETRY_SHADER")],
  ["stageMask-03930", ...at("stageMask", "VERTEX_SHADER", "TESSELLATION_EVALUATION_SHADER")],
];
called("vkCmdResetEvent2", [
  lacksFeature("03829"),
  ["stageMask-03830", ...at("stageMask", "COPY", "HOST")],
  ...FEATURE_CASES,
]);

called("vkCmdWriteTimestamp", [["pipelineStage-04074", ...at("pipelineStage", ...BY_QUEUE), COMPUTE_POOL]]);
called("vkCmdWriteTimestamp2", [
  lacksFeature("03858"),
  ["stage-03859", ...at("stage", "COPY", "COPY BLIT")],
  ["stage-03860", ...at("stage", ...BY_QUEUE), COMPUTE_POOL],
]);

for (
  const [array, semaphore, number] of [["pSignalSemaphoreInfos", "semaphore", "03869"], [
    "pWaitSemaphoreInfos",
    "signaledSemaphore",
    "03870",
  ]]
) {
  const submit = (p, { queue = "queue", stageMask }) =>
    p.vkQueueSubmit2({ queue, pSubmits: [{ [array]: [{ semaphore, stageMask }] }] });
  boundaries("VkSemaphoreSubmitInfo", submit, [
    [`vkQueueSubmit2-stageMask-${number}`, ...at("stageMask", ...BY_QUEUE), { queue: "computeQueue" }],
    ...FEATURE_CASES,
  ]);
}

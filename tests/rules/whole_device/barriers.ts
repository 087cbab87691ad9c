// The masks, queue families, aspects and layouts of barriers.
import { IGNORED_FAMILY, VERSION_1_0, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, within } from "../boundaries.ts";

const SIDES = ["src", "dst"];
const [EXTERNAL, FOREIGN] = [2 ** 32 - 2, 2 ** 32 - 3];
const COMPUTE_POOL = { VkCommandPoolCreateInfo: { queueFamilyIndex: 1 } };
const ARRAYS = {
  Memory: "pMemoryBarriers",
  BufferMemory: "pBufferMemoryBarriers",
  ImageMemory: "pImageMemoryBarriers",
};
const families = (srcQueueFamilyIndex, dstQueueFamilyIndex) => ({ srcQueueFamilyIndex, dstQueueFamilyIndex });
const onSide = (side, family, other) => side === "src" ? families(family, other) : families(other, family);

/** A `run` that records one barrier of a kind. A case's values are its members, and the stage masks of the command. */
const firstKind =
  (kind, command = "vkCmdPipelineBarrier") =>
  (p, { srcStageMask = "ALL_COMMANDS", dstStageMask = "ALL_COMMANDS", ...barrier }) =>
    p[command]({ srcStageMask, dstStageMask, [ARRAYS[kind]]: [barrier] });
const secondKind = (kind) => (p, barrier) =>
  p.vkCmdPipelineBarrier2({ pDependencyInfo: { [ARRAYS[kind]]: [barrier] } });

/** From the specification: the rule on each access, a stage that makes the access, and one that does not. */
const ACCESSES = [
  ["03900", "INDIRECT_COMMAND_READ", "DRAW_INDIRECT", "VERTEX_INPUT"],
  ["03901", "INDEX_READ", "INDEX_INPUT", "VERTEX_ATTRIBUTE_INPUT"],
  ["03902", "VERTEX_ATTRIBUTE_READ", "ALL_GRAPHICS", "INDEX_INPUT"],
  ["03903", "INPUT_ATTACHMENT_READ", "FRAGMENT_SHADER", "COMPUTE_SHADER"],
  ["03904", "UNIFORM_READ", "PRE_RASTERIZATION_SHADERS", "VERTEX_INPUT"],
  ["03905", "SHADER_SAMPLED_READ", "COMPUTE_SHADER", "BLIT"],
  ["03906", "SHADER_STORAGE_READ", "VERTEX_SHADER", "COPY"],
  ["03907", "SHADER_STORAGE_WRITE", "ALL_COMMANDS", "CLEAR"],
  ["07454", "SHADER_READ", "FRAGMENT_SHADER", "TOP_OF_PIPE"],
  ["03909", "SHADER_WRITE", "COMPUTE_SHADER", "BOTTOM_OF_PIPE"],
  ["03910", "COLOR_ATTACHMENT_READ", "COLOR_ATTACHMENT_OUTPUT", "LATE_FRAGMENT_TESTS"],
  ["03911", "COLOR_ATTACHMENT_WRITE", "ALL_GRAPHICS", "ALL_TRANSFER"],
  ["03912", "DEPTH_STENCIL_ATTACHMENT_READ", "EARLY_FRAGMENT_TESTS", "COLOR_ATTACHMENT_OUTPUT"],
  ["03913", "DEPTH_STENCIL_ATTACHMENT_WRITE", "LATE_FRAGMENT_TESTS", "FRAGMENT_SHADER"],
  ["03914", "TRANSFER_READ", "RESOLVE", "CLEAR"],
  ["03915", "TRANSFER_WRITE", "CLEAR", 0],
  ["03916", "HOST_READ", "HOST", "ALL_COMMANDS"],
  ["03917", "HOST_WRITE", "HOST", "ALL_GRAPHICS"],
];

for (const kind of Object.keys(ARRAYS)) {
  SIDES.forEach((side, index) => {
    const [stage, access] = [`${side}StageMask`, `${side}AccessMask`];
    const familyRule = `vkCmdPipelineBarrier2-${stage}-0${(kind === "Memory" ? 9673 : 9675) + index}`;
    boundaries(`Vk${kind}Barrier2`, secondKind(kind), [
      ...ACCESSES.map((
        [number, bit, ...stages],
      ) => [`${access}-${number}`, ...at(stage, ...stages), { [access]: bit }]),
      [`${access}-03911`, {}, COMPUTE_POOL, { [stage]: "ALL_COMMANDS", [access]: "COLOR_ATTACHMENT_WRITE" }],
      [`${stage}-03929`, ...at(stage, "PRE_RASTERIZATION_SHADERS", "GEOMETRY_SHADER")],
      [`${stage}-03930`, ...at(stage, "ALL_GRAPHICS", "TESSELLATION_CONTROL_SHADER")],
      [familyRule, ...at(stage, "COMPUTE_SHADER", "COLOR_ATTACHMENT_OUTPUT"), COMPUTE_POOL],
      // In a transfer of ownership, the other queue's half is ignored.
      ...kind === "Memory"
        ? []
        : [[familyRule, onSide(side, 0, 1), onSide(side, 1, 0), { ...COMPUTE_POOL, [stage]: "VERTEX_SHADER" }]],
    ]);
    const number = 2815 + 2 * Object.keys(ARRAYS).indexOf(kind) + index;
    boundaries("vkCmdWaitEvents", firstKind(kind, "vkCmdWaitEvents"), [
      [`${kind === "Memory" ? access : ARRAYS[kind]}-0${number}`, ...at(stage, "TRANSFER", "TOP_OF_PIPE"), {
        [access]: "TRANSFER_READ",
      }],
    ]);
  });
}

const CONCURRENT = { sharingMode: "CONCURRENT", pQueueFamilyIndices: [0, 1] };
const SHARED = {
  VkBufferCreateInfo: CONCURRENT,
  VkSwapchainCreateInfoKHR: { imageSharingMode: "CONCURRENT", pQueueFamilyIndices: [0, 1] },
};
const OLD_AND_SHARED = { ...SHARED, ...without("synchronization2") };
/** Vulkan 1.0, with synchronization2 from its extension. */
const VERSION_1 = {
  VkApplicationInfo: { apiVersion: VERSION_1_0 },
  VkInstanceCreateInfo: { ppEnabledExtensionNames: ["VK_KHR_surface", "VK_KHR_get_physical_device_properties2"] },
  VkDeviceCreateInfo: {
    pNext: { VkPhysicalDeviceSynchronization2Features: { synchronization2: true } },
    pQueueCreateInfos: [{}],
    ppEnabledExtensionNames: ["VK_KHR_swapchain", "VK_KHR_synchronization2"],
  },
};

for (
  const [kind, concurrent, firstHost, secondHost] of [["BufferMemory", 9049, "09634", "03851"], [
    "ImageMemory",
    9052,
    "09633",
    "03854",
  ]]
) {
  const shared = SIDES.flatMap((side, index) => [
    [`None-0${9097 + index}`, {}, VERSION_1, onSide(side, EXTERNAL, 0)],
    [`${side}QueueFamilyIndex-0${9099 + index}`, onSide(side, EXTERNAL, 0), onSide(side, FOREIGN, 0)],
  ]);
  const host = (rule) => SIDES.map((side) => [rule, families(0, 0), families(0, 1), { [`${side}StageMask`]: "HOST" }]);
  boundaries(`Vk${kind}Barrier`, firstKind(kind), [
    ...shared,
    ...host(`vkCmdPipelineBarrier-srcStageMask-${firstHost}`),
    [`None-0${concurrent}`, families(EXTERNAL, IGNORED_FAMILY), families(EXTERNAL, EXTERNAL), OLD_AND_SHARED],
    [`None-0${concurrent + 1}`, SHARED, OLD_AND_SHARED, families(0, 0)],
    [`None-0${concurrent + 2}`, families(IGNORED_FAMILY, EXTERNAL), families(IGNORED_FAMILY, 1), OLD_AND_SHARED],
  ]);
  boundaries(`Vk${kind}Barrier2`, secondKind(kind), [...shared, ...host(`srcStageMask-${secondHost}`)]);
  boundaries("vkCmdWaitEvents", firstKind(kind, "vkCmdWaitEvents"), [[
    "srcQueueFamilyIndex-02803",
    families(0, 0),
    families(0, 1),
  ]]);
}

/** Acquires a buffer on the compute queue, after its release if `isReleased`. */
const handOver = (submit) => (p, { isReleased }) => {
  for (const [queueFamilyIndex, queue] of [[0, "queue"], [1, "computeQueue"]].slice(isReleased ? 0 : 1)) {
    p.objects.commandPool = p.vkCreateCommandPool({ pCreateInfo: { queueFamilyIndex } });
    const write = (commandBuffer) => p.vkCmdPipelineBarrier({ commandBuffer, pBufferMemoryBarriers: [families(0, 1)] });
    submit(p, p.record(write), queue);
  }
};
const RELEASED = at("isReleased", true, false);
boundaries("vkQueueSubmit", handOver((p, commands, queue) => p.submit({ pCommandBuffers: [commands] }, { queue })), [[
  "pSubmits-02207",
  ...RELEASED,
]]);
boundaries(
  "vkQueueSubmit2",
  handOver((p, commandBuffer, queue) =>
    p.vkQueueSubmit2({ queue, pSubmits: [{ pCommandBufferInfos: [{ commandBuffer }] }] })
  ),
  [["commandBuffer-03879", ...RELEASED]],
);

/** Records the barrier on an image of its own. */
const onImage = (record) => (p, { format = "B8G8R8A8_UNORM", usage = "SAMPLED", aspectMask = "COLOR", ...barrier }) => {
  const image = p.vkCreateImage({ pCreateInfo: { pNext: 0, format, usage } });
  p.vkBindImageMemory({ image, memory: p.vkAllocateMemory({ pAllocateInfo: { allocationSize: 1 << 16 } }) });
  record(p, { ...barrier, image, subresourceRange: { aspectMask } });
};
const BOTH = { format: "D32_SFLOAT_S8_UINT", usage: "DEPTH_STENCIL_ATTACHMENT" };

for (const [suffix, record] of [["", firstKind("ImageMemory")], ["2", secondKind("ImageMemory")]]) {
  const featureRule = suffix && "vkCmdPipelineBarrier2-synchronization2-03848 ";
  const usage = (
    number,
    newLayout,
    valid,
    invalid,
    image = {},
  ) => [`srcQueueFamilyIndex-${number}`, ...at("usage", valid, invalid), { ...image, newLayout }];
  const ofAspect = (aspectMask) => ({ format: BOTH.format, aspectMask });
  boundaries(`VkImageMemoryBarrier${suffix}`, onImage(record), [
    ["subresourceRange-09601", ...at("aspectMask", "DEPTH", "DEPTH STENCIL"), { ...BOTH, format: "D32_SFLOAT" }],
    ["subresourceRange-09601 image-03319", ...at("aspectMask", "STENCIL", "COLOR"), BOTH],
    ["image-03320", {}, without("separateDepthStencilLayouts"), { ...BOTH, aspectMask: "DEPTH" }],
    ["aspectMask-08702", ...at("aspectMask", "STENCIL", "DEPTH STENCIL"), {
      ...BOTH,
      newLayout: "STENCIL_ATTACHMENT_OPTIMAL",
    }],
    ["aspectMask-08703", ...at("aspectMask", "DEPTH", "DEPTH STENCIL"), {
      ...BOTH,
      oldLayout: "DEPTH_READ_ONLY_OPTIMAL",
    }],
    ...["oldLayout", "newLayout"].flatMap((field, index) => [
      [`${featureRule}synchronization2-0${7793 + index}`, {}, without("synchronization2"), {
        [field]: "READ_ONLY_OPTIMAL",
      }],
      [`dynamicRenderingLocalRead-0${9551 + index}`, {}, without("dynamicRenderingLocalRead"), {
        [field]: "RENDERING_LOCAL_READ",
        usage: "STORAGE",
      }],
    ]),
    usage("03938", "ATTACHMENT_OPTIMAL", "COLOR_ATTACHMENT", "SAMPLED"),
    usage("03939", "READ_ONLY_OPTIMAL", "SAMPLED", "COLOR_ATTACHMENT"),
    usage("09550", "RENDERING_LOCAL_READ", "COLOR_ATTACHMENT INPUT_ATTACHMENT", "COLOR_ATTACHMENT"),
    usage("04065", "DEPTH_READ_ONLY_OPTIMAL", "SAMPLED", "TRANSFER_DST", ofAspect("DEPTH")),
    usage("04066", "DEPTH_ATTACHMENT_OPTIMAL", BOTH.usage, "SAMPLED", ofAspect("DEPTH")),
    usage("04067", "STENCIL_READ_ONLY_OPTIMAL", "SAMPLED", "TRANSFER_DST", ofAspect("STENCIL")),
    usage("04068", "STENCIL_ATTACHMENT_OPTIMAL", BOTH.usage, "SAMPLED", ofAspect("STENCIL")),
  ]);
}

boundaries("vkCmdPipelineBarrier2", (p) => p.vkCmdPipelineBarrier2(), [
  ["dependencyFlags-01186", ...within("VkDependencyInfo", "dependencyFlags", "BY_REGION", "VIEW_LOCAL")],
]);

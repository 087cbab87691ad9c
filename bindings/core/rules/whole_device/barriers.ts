/** Words for the rules on the masks, queue families and layouts of barriers. The core counts on the order of each list. */
import { barrierMaskRules, familyHasStages, needsFeature, stageFeatures } from "../common.ts";
import { usage } from "../image_use.ts";
import type { RuleText } from "../rule.ts";

const SIDES = ["src", "dst"];
const STAGES = "VkPipelineStageFlagBits2";
const NO_TRANSFER = "Set both families to VK_QUEUE_FAMILY_IGNORED for no transfer.";
const OUTSIDE = "Record the barrier before the instance begins or after it ends.";

/** The number of each access's rule, in the order of their bits. */
const ACCESS_NUMBERS = [
  3900,
  3901,
  3902,
  3904,
  3903,
  7454,
  3909,
  3910,
  3911,
  3912,
  3913,
  3914,
  3915,
  3916,
  3917,
  3905,
  3906,
  3907,
];

function maskRules(owner: string): RuleText[] {
  return SIDES.flatMap((side) => [
    ...stageFeatures(`${owner}-${side}StageMask`, 3929, `${side}StageMask:${STAGES}`),
    ...ACCESS_NUMBERS.map((number): RuleText => [
      `${owner}-${side}AccessMask-0${number}`,
      `${side}StageMask:${STAGES}`,
      `a stage that makes {a:VkAccessFlagBits2} on this queue, since ${side}AccessMask has that`,
      "Match the access to the stage. No stage has no access, and all commands leave out the host.",
    ]),
  ]);
}

/** The rules that a command's queue family has the source stages of its barriers, and their destination stages. */
function familyStageRules(command: string, number: number): RuleText[] {
  return SIDES.map((side, index) =>
    familyHasStages(`${command}-${side}StageMask-0${number + index}`, `/A barrier's ${side}StageMask:${STAGES}`)
  );
}

function sameFamilies(id: string, where: string): RuleText {
  return [id, "/A barrier's srcQueueFamilyIndex", `{a}, like its dstQueueFamilyIndex, ${where}`, NO_TRANSFER];
}

/** In the order of the core's `FamilyRule`. `concurrent` is the first number of three that the older structs have. */
function familyRules(owner: string, hostId: string, concurrent?: number): RuleText[] {
  const each = (id: (side: string, index: number) => string, allowed: string, hint: string): RuleText[] =>
    SIDES.map((side, index) => [`${owner}-${id(side, index)}`, `${side}QueueFamilyIndex:hex`, allowed, hint]);
  const shared = "for concurrent sharing, which has no owner";
  return [
    ...each(
      (_, index) => `None-0${9097 + index}`,
      "other than VK_QUEUE_FAMILY_EXTERNAL in Vulkan 1.0",
      "Enable VK_KHR_external_memory.",
    ),
    ...each(
      (side, index) => `${side}QueueFamilyIndex-0${9099 + index}`,
      "other than VK_QUEUE_FAMILY_FOREIGN_EXT, whose extension is not enabled",
      NO_TRANSFER,
    ),
    sameFamilies(hostId, "in a barrier with the host stage"),
    ...concurrent
      ? [
        [
          `${owner}-None-0${concurrent}`,
          "srcQueueFamilyIndex:hex",
          `VK_QUEUE_FAMILY_IGNORED unless dstQueueFamilyIndex is, ${shared}`,
          NO_TRANSFER,
        ] as const,
        ...each(
          (_, index) => `None-0${concurrent + 1 + index}`,
          `VK_QUEUE_FAMILY_IGNORED or VK_QUEUE_FAMILY_EXTERNAL ${shared}`,
          NO_TRANSFER,
        ),
      ]
      : [],
  ];
}

function layoutRules(owner: string): RuleText[] {
  const aspects = "subresourceRange.aspectMask:VkImageAspectFlagBits";
  const hint = "Name the aspects of the image's format.";
  const feature = (name: string, number: number): RuleText[] =>
    ["oldLayout", "newLayout"].map((field, index) =>
      needsFeature(`${owner}-${name}-0${number + index}`, `${field}:VkImageLayout`, "another layout", name)
    );
  const needs = (number: string, needed: string): RuleText =>
    usage(`${owner}-srcQueueFamilyIndex-${number}`, "image", needed);
  const [drawn, read] = ["depth-stencil attachment", "depth-stencil attachment, sampled or input attachment"];
  return [
    [`${owner}-subresourceRange-09601`, aspects, "within {a:VkImageAspectFlagBits}", hint],
    [`${owner}-image-03319`, aspects, "depth, stencil or both", hint],
    needsFeature(`${owner}-image-03320`, aspects, "both depth and stencil", "separateDepthStencilLayouts"),
    ...["depth", "stencil"].map((aspect, index): RuleText => [
      `${owner}-aspectMask-0${8702 + index}`,
      aspects,
      `without ${aspect}, for {a:VkImageLayout}`,
      "Use a layout for both aspects, or a barrier for each.",
    ]),
    ...feature("synchronization2", 7793),
    ...feature("dynamicRenderingLocalRead", 9551),
    needs("03938", "colour or depth-stencil attachment"),
    needs("03939", read),
    needs("09550", "storage usage, or with both attachment and input attachment"),
    needs("04066", drawn),
    needs("04065", read),
    needs("04068", drawn),
    needs("04067", read),
  ];
}

function noTransition(command: string): RuleText[] {
  return [
    [
      `${command}-oldLayout-01181`,
      "/The newLayout of pImageMemoryBarriers[]:VkImageLayout",
      "{a:VkImageLayout}, like its oldLayout, inside a render pass instance",
      "Change the layout after the instance ends, or through the attachment's finalLayout.",
    ],
    sameFamilies(`${command}-srcQueueFamilyIndex-01182`, "inside a render pass instance"),
  ];
}

function inPassRules(command: string): RuleText[] {
  const needs = (suffix: string, what: string): RuleText => [
    `${command}-None-07889${suffix}`,
    "/Subpass {v}:none",
    `one with a dependency on itself${what}`,
    `${OUTSIDE} Or give the render pass such a dependency.`,
  ];
  const image = "/The image of pImageMemoryBarriers[]:hex";
  return [
    needs("", ", to hold a barrier"),
    needs("/stages", ` from {a:${STAGES}} to {b:${STAGES}}`),
    needs("/accesses", " from {a:VkAccessFlagBits2} to {b:VkAccessFlagBits2}"),
    needs("/flags", " that has no flag beyond the barrier's, {a:VkDependencyFlagBits}"),
    [`${command}-bufferMemoryBarrierCount-01178`, "/The number of buffer barriers", "0 inside a render pass", OUTSIDE],
    [`${command}-None-07892`, `/A stage of a barrier:${STAGES}`, "a graphics stage, inside a render pass", OUTSIDE],
    [
      `${command}-None-07893`,
      "/The dependencyFlags:VkDependencyFlagBits",
      "view-local, in a subpass with {a} views",
      "Set VK_DEPENDENCY_VIEW_LOCAL_BIT.",
    ],
    [`${command}-image-04073`, image, "an attachment of the subpass", OUTSIDE],
    ...noTransition(command),
    [
      `${command}-None-09553`,
      "commandBuffer:hex",
      "outside dynamic rendering, unless the dynamicRenderingLocalRead feature is enabled",
      OUTSIDE,
    ],
    [
      `${command}-None-09554`,
      "/The number of buffer and image barriers",
      "0 inside dynamic rendering, unless the dynamicRenderingLocalRead feature is enabled",
      OUTSIDE,
    ],
    [
      `${command}-image-09555`,
      image,
      "attached in the general or the local-read layout, but is in {a:VkImageLayout}",
      OUTSIDE,
    ],
    [
      `${command}-srcStageMask-09556`,
      `/A stage of a barrier:${STAGES}`,
      "one that works on the framebuffer, inside dynamic rendering",
      OUTSIDE,
    ],
    [
      `${command}-dependencyFlags-07891`,
      "/The dependencyFlags:VkDependencyFlagBits",
      "by region, inside dynamic rendering",
      "Set VK_DEPENDENCY_BY_REGION_BIT.",
    ],
  ];
}

export const RULES: readonly RuleText[] = [
  ...["VkMemoryBarrier2", "VkBufferMemoryBarrier2", "VkImageMemoryBarrier2"].flatMap(maskRules),
  ...familyStageRules("vkCmdPipelineBarrier2", 9673),
  ...familyStageRules("vkCmdPipelineBarrier2", 9675),
  ...familyStageRules("vkCmdSetEvent2", 3827),
  ...familyStageRules("vkCmdWaitEvents2", 3842),
  ...barrierMaskRules("vkCmdWaitEvents", 6459),

  ...familyRules("VkBufferMemoryBarrier", "vkCmdPipelineBarrier-srcStageMask-09634", 9049),
  ...familyRules("VkImageMemoryBarrier", "vkCmdPipelineBarrier-srcStageMask-09633", 9052),
  ...familyRules("VkBufferMemoryBarrier2", "VkBufferMemoryBarrier2-srcStageMask-03851"),
  ...familyRules("VkImageMemoryBarrier2", "VkImageMemoryBarrier2-srcStageMask-03854"),
  sameFamilies("vkCmdWaitEvents-srcQueueFamilyIndex-02803", "in a wait for events"),

  ...["VkImageMemoryBarrier", "VkImageMemoryBarrier2"].flatMap(layoutRules),

  ...["vkCmdPipelineBarrier", "vkCmdPipelineBarrier2"].flatMap(inPassRules),
  ...["vkCmdWaitEvents", "vkCmdWaitEvents2"].flatMap(noTransition),
  [
    "vkCmdPipelineBarrier-oldLayout-10758",
    "pImageMemoryBarriers[].oldLayout:VkImageLayout",
    "{a:VkImageLayout}, the attachment's layout in the subpass",
    OUTSIDE,
  ],
  [
    "vkCmdPipelineBarrier-oldLayout-10759",
    "pImageMemoryBarriers[].oldLayout:VkImageLayout",
    "{a:VkImageLayout}, the attachment's layout in the rendering",
    OUTSIDE,
  ],
  [
    "vkCmdPipelineBarrier2-dependencyFlags-01186",
    "pDependencyInfo->dependencyFlags:hex",
    "without view-local, outside a render pass",
    "Clear the flag.",
  ],
];

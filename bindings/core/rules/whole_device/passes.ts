/** Words for the rules on render passes, framebuffers, dynamic rendering and secondary command buffers. */
import { deviceNeeds, idle, MINIMISED } from "../common.ts";
import { currentLayout } from "../image_use.ts";
import type { RuleText } from "../rule.ts";

const FRAMEBUFFER = "VkFramebufferCreateInfo";
const BEGIN = "VkRenderPassBeginInfo";
const EXECUTE = "vkCmdExecuteCommands-pCommandBuffers";

const NEW_SIZE = "With each new swapchain, make the views, depth images and framebuffers again, at its imageExtent.";
const NEW_FORMAT = "A new swapchain may have another format. Make the render pass and the attachments again for it.";
const AREA = "Take the render area from the swapchain's imageExtent, and resize every attachment along with it.";
const ADD_USAGE = "Add that usage when creating the image or the swapchain.";
const GIVEN_VIEW = "/A view in VkRenderPassAttachmentBeginInfo:hex";

function drawnIn(id: string, subject: string): RuleText {
  const hint =
    "Draw colour in VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, and move to the layout for presenting afterwards.";
  return [id, `/${subject}:VkImageLayout`, "a layout that such an attachment can be used in", hint];
}

/** The two versions list their rules in the same order. */
function passRules(suffix: string, [attachment, source, destination, colors, resolve, final]: string[]): RuleText[] {
  const index = (end: string, field: string): RuleText => [
    `VkRenderPassCreateInfo${suffix}-${end}`,
    `pDependencies[].${field}`,
    "below {a}, or VK_SUBPASS_EXTERNAL",
    "Name a subpass of this render pass.",
  ];
  return [
    [
      `VkRenderPassCreateInfo${suffix}-attachment-${attachment}`,
      "/An attachment of pCreateInfo->pSubpasses[]",
      "below {a}, or VK_ATTACHMENT_UNUSED",
      "Describe it in pAttachments.",
    ],
    index(source, "srcSubpass"),
    index(destination, "dstSubpass"),
    [
      `VkSubpassDescription${suffix}-colorAttachmentCount-${colors}`,
      "colorAttachmentCount",
      "at most {a}",
      "Use fewer.",
    ],
    [
      `VkSubpassDescription${suffix}-${resolve}`,
      "/The format of a resolve attachment of pCreateInfo->pSubpasses[]:VkFormat",
      "{a:VkFormat}, that of its colour attachment",
      NEW_FORMAT,
    ],
    [
      `VkAttachmentDescription${suffix}-finalLayout-${final}`,
      "finalLayout:VkImageLayout",
      "a layout that an image can be left in",
      "Use VK_IMAGE_LAYOUT_PRESENT_SRC_KHR for an image that is presented next.",
    ],
    [
      `VkAttachmentDescription${suffix}-format-06699`,
      "initialLayout:VkImageLayout",
      "the layout that the contents are in, for an attachment that is loaded",
      "Name that layout, or clear the attachment.",
    ],
    drawnIn(`VkAttachmentReference${suffix}-layout-03077`, "The layout of an attachment of pCreateInfo->pSubpasses[]"),
    ...["an input", "a colour", "a resolve", "the depth"].map((kind, index) =>
      drawnIn(
        `VkSubpassDescription${suffix}-attachment-0${6912 + index}`,
        `The layout of ${kind} attachment of pCreateInfo->pSubpasses[]`,
      )
    ),
  ];
}

/** The same words for a rule on a width and a rule on a height. */
function onBothSides(ids: string[], field: string, allowed: string, hint: string): RuleText[] {
  return ids.map((id, index) => [id, field, allowed.replace("*", index ? "high" : "wide"), hint]);
}

function areaRules(owner: string, [x, y, width, height]: string[]): RuleText[] {
  return [
    [`${owner}-pNext-${x}`, "renderArea.offset.x:signed", "at least 0", AREA],
    [`${owner}-pNext-${y}`, "renderArea.offset.y:signed", "at least 0", AREA],
    [`${owner}-None-${width}`, "renderArea.extent.width", "above 0", MINIMISED],
    [`${owner}-None-${height}`, "renderArea.extent.height", "above 0", MINIMISED],
  ];
}

function stepRules(suffix: string, [next, last, kind]: string[]): RuleText[] {
  const field = "commandBuffer:hex";
  return [
    [
      `vkCmdNextSubpass${suffix}-None-${next}`,
      field,
      "in a subpass that is not the last",
      "End the render pass instead.",
    ],
    [
      `vkCmdEndRenderPass${suffix}-None-${last}`,
      field,
      "in the last subpass, but {a} more follow",
      "Go through each subpass.",
    ],
    [
      `vkCmdEndRenderPass${suffix}-None-${kind}`,
      field,
      "in an instance that it began with a render pass",
      "Use vkCmdEndRendering.",
    ],
  ];
}

const viewUsage = (number: string, needed: string): RuleText => [
  `${FRAMEBUFFER}-pAttachments-${number}`,
  "pAttachments:hex",
  `a view with ${needed} attachment usage`,
  ADD_USAGE,
];

export const RULES: readonly RuleText[] = [
  ...passRules("", [
    "00834",
    "pDependencies-06866",
    "pDependencies-06867",
    "00845",
    "pResolveAttachments-00850",
    "00843",
  ]),
  ...passRules("2", ["03051", "srcSubpass-02526", "dstSubpass-02527", "00845", "externalFormatResolve-09339", "00843"]),

  [`${FRAMEBUFFER}-width-00885`, "width", "above 0", MINIMISED],
  [`${FRAMEBUFFER}-height-00887`, "height", "above 0", MINIMISED],
  [`${FRAMEBUFFER}-layers-00889`, "layers", "above 0", "Use 1 unless the swapchain is stereo."],
  [`${FRAMEBUFFER}-attachmentCount-00876`, "attachmentCount", "{a}, as in the render pass", "Give a view for each."],
  [`${FRAMEBUFFER}-flags-02778`, "pAttachments:hex", "live image views of this device", NEW_SIZE],
  viewUsage("00877", "colour"),
  viewUsage("02633", "depth-stencil"),
  viewUsage("00879", "input"),
  [
    `${FRAMEBUFFER}-pAttachments-00880`,
    "pAttachments:hex",
    "a view of {a:VkFormat}, as in the render pass, but has {b:VkFormat}",
    NEW_FORMAT,
  ],
  [
    `${FRAMEBUFFER}-pAttachments-00881`,
    "pAttachments:hex",
    "a view of {a} samples, as in the render pass, but has {b}",
    "Give the views in the order of the render pass's attachments.",
  ],
  ...onBothSides(
    [`${FRAMEBUFFER}-flags-04533`, `${FRAMEBUFFER}-flags-04534`],
    "pAttachments:hex",
    "as * as the framebuffer, {b:extent}, but is {a:extent}",
    NEW_SIZE,
  ),
  [`${FRAMEBUFFER}-flags-04535`, "pAttachments:hex", "a view of at least {b} layers, but has {a}", "Use fewer layers."],
  [
    `${FRAMEBUFFER}-flags-03190`,
    "flags:hex",
    "imageless only with a VkFramebufferAttachmentsCreateInfo in the chain",
    "Chain one.",
  ],
  ...onBothSides(
    [`${FRAMEBUFFER}-flags-04541`, `${FRAMEBUFFER}-flags-04542`],
    "/The chained pAttachmentImageInfos[]:none",
    "as * as the framebuffer, {b:extent}, but is {a:extent}",
    NEW_SIZE,
  ),
  [
    `${FRAMEBUFFER}-flags-03205`,
    "/The chained pAttachmentImageInfos[]:none",
    "one whose pViewFormats has {a:VkFormat}, as in the render pass",
    NEW_FORMAT,
  ],

  [
    `${BEGIN}-clearValueCount-00902`,
    "clearValueCount",
    "at least {a}",
    "Give a value for each attachment up to the last that is cleared.",
  ],
  [`${BEGIN}-clearValueCount-04962`, "pClearValues:hex", "a valid array", "Set the field."],
  [
    `${BEGIN}-renderPass-00904`,
    "renderPass:hex",
    "compatible with the framebuffer, whose attachment {a} is not of {b:VkFormat} with the same samples",
    NEW_FORMAT,
  ],
  [
    `${BEGIN}-framebuffer-parameter/stale`,
    "framebuffer:hex",
    "one whose attachments still exist, but {b:hex} of attachment {a} is destroyed, or its image is",
    NEW_SIZE,
  ],
  ...areaRules(BEGIN, ["02850", "02851", "08996", "08997"]),
  ...onBothSides(
    [`${BEGIN}-pNext-02852`, `${BEGIN}-pNext-02853`],
    "framebuffer:hex",
    "* enough for the render area, which reaches {b:extent}, but is {a:extent}",
    AREA,
  ),
  [
    `${BEGIN}-framebuffer-03208`,
    "/The number of views in VkRenderPassAttachmentBeginInfo",
    "{a}, as the imageless framebuffer has",
    "Chain that struct, with a view for each attachment.",
  ],
  [
    `${BEGIN}-framebuffer-03216`,
    GIVEN_VIEW,
    "of {a:VkFormat}, as in the render pass, but has {b:VkFormat}",
    NEW_FORMAT,
  ],
  [
    `${BEGIN}-framebuffer-04627`,
    GIVEN_VIEW,
    "of {a:VkImageUsageFlagBits}, as the imageless framebuffer says, but has {b:VkImageUsageFlagBits}",
    "Describe the swapchain's imageUsage exactly.",
  ],
  ...onBothSides(
    [`${BEGIN}-framebuffer-03211`, `${BEGIN}-framebuffer-03212`],
    GIVEN_VIEW,
    "exactly as * as the imageless framebuffer says, {b:extent}, but is {a:extent}",
    "An imageless framebuffer too must be made again for a new size.",
  ),
  currentLayout("vkCmdBeginRenderPass-initialLayout-00900", "initialLayout"),
  currentLayout("vkCmdBeginRenderPass2-initialLayout-03100", "initialLayout"),
  ...stepRules("", ["00909", "00910", "06170"]),
  ...stepRules("2", ["03102", "03103", "06171"]),
  ...[
    "vkEndCommandBuffer-commandBuffer-00060",
    "vkCmdClearColorImage-renderpass",
    "vkCmdCopyBufferToImage-renderpass",
    "vkCmdCopyImageToBuffer-renderpass",
  ].map((id): RuleText => [id, "commandBuffer:hex", "outside a render pass instance", "End the instance first."]),

  deviceNeeds("vkCmdBeginRendering-dynamicRendering-06446", "commandBuffer", "dynamicRendering"),
  ...areaRules("VkRenderingInfo", ["06077", "06078", "08994", "08995"]),
  ...onBothSides(
    ["VkRenderingInfo-pNext-06079", "VkRenderingInfo-pNext-06080"],
    "/An attachment's view:hex",
    "* enough for the render area, which reaches {b:extent}, but is {a:extent}",
    AREA,
  ),
  [
    "VkRenderingInfo-colorAttachmentCount-06087",
    "/A colour attachment's view:hex",
    "of colour attachment usage",
    ADD_USAGE,
  ],
  [
    "VkRenderingAttachmentInfo-imageView-06865",
    "/A resolveImageView:hex",
    "of {a:VkFormat}, like its imageView, but has {b:VkFormat}",
    "When the swapchain's format changes, make the multisampled image again.",
  ],
  [
    "VkRenderingAttachmentInfo-imageView-parameter/stale",
    "/An attachment's view:hex",
    "of an image that still exists",
    NEW_SIZE,
  ],
  ...[
    ["VkRenderingAttachmentInfo-imageView-06135", "VkRenderingAttachmentInfo-imageView-06136"],
    ["VkRenderingAttachmentInfo-imageView-06145", "VkRenderingAttachmentInfo-imageView-06146"],
    ["VkRenderingInfo-colorAttachmentCount-06090", "VkRenderingInfo-colorAttachmentCount-06091"],
    ["VkRenderingInfo-colorAttachmentCount-06100", "VkRenderingInfo-colorAttachmentCount-06101"],
  ].flatMap((
    [own, resolve],
  ) => [drawnIn(own, "An attachment's imageLayout"), drawnIn(resolve, "A resolveImageLayout")]),
  ...["depth", "stencil", "colour"].flatMap((kind) => [`${kind} imageLayout`, `${kind} resolveImageLayout`])
    .map((field, index) => currentLayout(`vkCmdBeginRendering-pRenderingInfo-0${9588 + index}`, field)),
  [
    "vkCmdEndRendering-None-06161",
    "commandBuffer:hex",
    "in an instance that it began with vkCmdBeginRendering",
    "Use vkCmdEndRenderPass.",
  ],
  [
    "vkCmdClearAttachments-pRects-00016",
    "/A rectangle of vkCmdClearAttachments, which reaches {v:extent},:none",
    "inside the render area, which reaches {a:extent}",
    "After a resize, take it from the new render area.",
  ],

  ...["vkQueueSubmit-pCommandBuffers-00070", "vkQueueSubmit2-commandBuffer-03874"].map((id): RuleText => [
    `${id}/recorded-again`,
    "/A submitted command buffer:hex",
    "executable, but the secondary {a:hex} has been reset or recorded again since it was executed in it",
    "Record the primary command buffer again too.",
  ]),
  [`${EXECUTE}-00088`, "pCommandBuffers:hex", "a secondary command buffer", "Submit a primary one."],
  [`${EXECUTE}-00089`, "pCommandBuffers:hex", "recorded and ended", "Record it again."],
  idle(`${EXECUTE}-00091`, "pCommandBuffers"),
  [
    `${EXECUTE}-00096`,
    "pCommandBuffers:hex",
    "begun with VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, inside a render pass instance",
    "Set the flag.",
  ],
  [
    `${EXECUTE}-00100`,
    "pCommandBuffers:hex",
    "begun without VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, outside a render pass instance",
    "Begin the instance first.",
  ],
  [
    `${EXECUTE}-00099`,
    "pCommandBuffers:hex",
    "recorded for {a:hex}, or for none, but was for {b:hex}",
    "With each new swapchain, record secondary command buffers again, or let them inherit no framebuffer.",
  ],
];

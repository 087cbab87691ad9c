/** Wordings that the two forms of a barrier or a transfer share. The core counts on the order of each list. */
import { backed, bound, subresourceRange } from "./resources.ts";
import type { RuleText } from "./rule.ts";

const TRANSITION = "Transition it with a barrier first.";
const FIT = "Size copies by the image's extent and layers, also after a resize.";

/** A rule that an image or a buffer was created for a use. */
export function usage(id: string, field: string, needed: string): RuleText {
  return [id, `${field}:hex`, `created with ${needed} usage`, "Add that usage at creation."];
}

/** Found when the command buffer is submitted, since only then is the image's layout known. */
export function currentLayout(id: string, field: string): RuleText {
  const allowed = "{a:VkImageLayout}, the image's layout at that point";
  const hint = "Transition {b:hex} with a barrier first.";
  return [id, `/The ${field} of a command in pSubmits[].pCommandBuffers:VkImageLayout`, allowed, hint];
}

/** A rule that a transfer names a layout that transfers can use. */
export function transferLayout(id: string, field: string): RuleText {
  return [id, `${field}:VkImageLayout`, "{a:VkImageLayout}, general or shared present", TRANSITION];
}

/** The rules on the mip level and on the layers of a VkImageSubresourceLayers at `path`. */
export function subresourceLayers(levelId: string, layersId: string, path: string): RuleText[] {
  return [
    [levelId, `${path}.mipLevel`, "below {a}", "Stay within the image. A presentable one has only level 0."],
    [layersId, `${path}.layerCount`, "within {a}, starting from {b:signed}", FIT],
  ];
}

/** The rules on buffer and image barriers. `suffix` is "2" for those of synchronization2. */
export function barrierRules(suffix: string): RuleText[] {
  const [buffer, image] = [`VkBufferMemoryBarrier${suffix}`, `VkImageMemoryBarrier${suffix}`];
  const family = (id: string, field: string): RuleText => [
    id,
    field,
    "a queue family, in an ownership transfer",
    "Set both families to VK_QUEUE_FAMILY_IGNORED for no transfer.",
  ];
  const depthLayout = (number: string): RuleText => [
    `${image}-oldLayout-${number}`,
    "image:hex",
    "a depth-stencil attachment, to be in a depth or stencil layout",
    "Use a colour layout for a presentable image.",
  ];
  const ranges = ["01486", "01724", "01488", "01725"].map((number) => `${image}-subresourceRange-${number}`);
  return [
    bound(`${buffer}-buffer-01931`, "buffer"),
    [`${buffer}-offset-01187`, "offset", "below {a}", "Stay within the buffer."],
    [`${buffer}-size-01188`, "size", "above 0", "Use VK_WHOLE_SIZE."],
    [`${buffer}-size-01189`, "size", "at most {a}", "Use VK_WHOLE_SIZE."],
    family(`${buffer}-buffer-09095`, "srcQueueFamilyIndex"),
    family(`${buffer}-buffer-09096`, "dstQueueFamilyIndex"),
    family(`${image}-image-09117`, "srcQueueFamilyIndex"),
    family(`${image}-image-09118`, "dstQueueFamilyIndex"),
    backed(`${image}-image-01932`, "image"),
    currentLayout(`${image}-oldLayout-01197`, "oldLayout"),
    [
      `${image}-newLayout-01198`,
      "newLayout:VkImageLayout",
      "neither undefined nor preinitialised",
      "Name the layout of the next use.",
    ],
    // In the order of their layouts, which is how the core's `checkLayoutUsage` counts them.
    usage(`${image}-oldLayout-01208`, "image", "colour attachment"),
    ...["01209", "01210"].map(depthLayout),
    usage(`${image}-oldLayout-01211`, "image", "sampled or input attachment"),
    usage(`${image}-oldLayout-01212`, "image", "transfer source"),
    usage(`${image}-oldLayout-01213`, "image", "transfer destination"),
    ...["01658", "01659"].map(depthLayout),
    ...subresourceRange([`${image}-image-09241`, ...ranges], "subresourceRange"),
  ];
}

/** The rules on a VkBufferImageCopy, or on a VkBufferImageCopy2, by itself. */
export function bufferRegionRules(struct: string): RuleText[] {
  const side = (name: string, index: number): RuleText => [
    `${struct}-imageExtent-0${6659 + index}`,
    `imageExtent.${name}`,
    "above 0",
    "Set all three; the depth is 1.",
  ];
  return [
    ...["width", "height", "depth"].map(side),
    [`${struct}-bufferRowLength-09101`, "bufferRowLength", "0, or at least {a}", "Use 0 for tight rows."],
    [`${struct}-bufferImageHeight-09102`, "bufferImageHeight", "0, or at least {a}", "Use 0 for tight layers."],
  ];
}

function bufferCopyRules(owner: string, image: string, buffer: string, [width, height, size]: string[]): RuleText[] {
  const span = (suffix: string, side: string): RuleText => [
    `${owner}-${suffix}`,
    `pRegions[].imageExtent.${side}`,
    "within {a}, starting from {b:signed}",
    FIT,
  ];
  const layers = `${owner}-imageSubresource`;
  return [
    backed(`${owner}-${image}-07966`, image),
    [
      `${layers}-09105`,
      "pRegions[].imageSubresource.aspectMask:hex",
      "within the image's aspects, {a:hex}",
      "A presentable image has only the colour aspect.",
    ],
    ...subresourceLayers(`${layers}-07967`, `${layers}-07968`, "pRegions[].imageSubresource"),
    span(width, "width"),
    span(height, "height"),
    span("imageOffset-09104", "depth"),
    [
      `${owner}-${image}-07975`,
      "pRegions[].bufferOffset",
      "a multiple of {a}, the size of a pixel",
      "Align the offset.",
    ],
    [
      `${owner}-pRegions-${size}`,
      `${buffer}:hex`,
      "at least {a} bytes long, but has {b}",
      "After a resize, make the buffer again.",
    ],
  ];
}

/** The rules on a copy from a buffer to an image. The two forms name those on the width and the height differently. */
export function uploadRules(owner: string, width: string, height: string): RuleText[] {
  return [
    ...bufferCopyRules(owner, "dstImage", "srcBuffer", [width, height, "00171"]),
    usage(`${owner}-srcBuffer-00174`, "srcBuffer", "transfer source"),
    bound(`${owner}-srcBuffer-00176`, "srcBuffer"),
    usage(`${owner}-dstImage-00177`, "dstImage", "transfer destination"),
    transferLayout(`${owner}-dstImageLayout-01396`, "dstImageLayout"),
    currentLayout(`${owner}-dstImageLayout-00180`, "dstImageLayout"),
  ];
}

/** The same for a copy from an image to a buffer. */
export function downloadRules(owner: string, width: string, height: string): RuleText[] {
  return [
    ...bufferCopyRules(owner, "srcImage", "dstBuffer", [width, height, "00183"]),
    usage(`${owner}-dstBuffer-00191`, "dstBuffer", "transfer destination"),
    bound(`${owner}-dstBuffer-00192`, "dstBuffer"),
    usage(`${owner}-srcImage-00186`, "srcImage", "transfer source"),
    transferLayout(`${owner}-srcImageLayout-01397`, "srcImageLayout"),
    currentLayout(`${owner}-srcImageLayout-00189`, "srcImageLayout"),
  ];
}

/** The rule that an ownership transfer is recorded for one of its two families. */
export function ownFamily(id: string): RuleText {
  const allowed = "{a}, the command buffer's family, unless dstQueueFamilyIndex is";
  const hint = "Record the release for the family that gives the image up, and the acquire for the one that takes it.";
  return [id, "/A barrier's srcQueueFamilyIndex", allowed, hint];
}

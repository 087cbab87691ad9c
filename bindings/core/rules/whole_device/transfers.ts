/** Words for the rules on the barriers and transfers that only the whole device has. */
import { deviceNeeds } from "../common.ts";
import {
  barrierRules,
  bufferRegionRules,
  currentLayout,
  downloadRules,
  ownFamily,
  subresourceLayers,
  transferLayout,
  uploadRules,
  usage,
} from "../image_use.ts";
import { backed, subresourceRange } from "../resources.ts";
import type { RuleText } from "../rule.ts";

const DEPTH_CLEAR = "vkCmdClearDepthStencilImage";
const RESIZE = "After a resize, take each region from the size that its own image has now.";

/** The ends of the identifiers of one image's rules, in the order of the core's `SideRule`. */
type Side = readonly string[];

function sideRules(owner: string, prefix: "src" | "dst", ends: Side, corner: string): RuleText[] {
  const [memory, use, named, current, level, layers, ...axes] = ends.map((end) => `${owner}-${end}`);
  const image = `${prefix}Image`;
  return [
    backed(memory, image),
    usage(use, image, prefix === "src" ? "transfer source" : "transfer destination"),
    transferLayout(named, `${image}Layout`),
    currentLayout(current, `${image}Layout`),
    ...subresourceLayers(level, layers, `pRegions[].${prefix}Subresource`),
    ...axes.map((id, axis): RuleText => [
      id,
      `/The ${"xyz"[axis]} of ${corner} of pRegions[] in ${image}:signed`,
      `from 0 to {a}, the ${["width", "height", "depth"][axis]} of {b:hex}`,
      RESIZE,
    ]),
  ];
}

/** Each side is written as its identifiers' ends, with `*` for "src" or "dst". */
function transferRules(owner: string, source: string, target: string, corner: string): RuleText[] {
  return [
    ...sideRules(owner, "src", source.replaceAll("*", "src").split(/\s+/), corner),
    ...sideRules(owner, "dst", target.replaceAll("*", "dst").split(/\s+/), corner),
  ];
}

function blitRules(owner: string): RuleText[] {
  const hint = "Resolve a multisampled image instead.";
  return [
    ...transferRules(
      owner,
      `*Image-00220 *Image-00219 *ImageLayout-01398 *ImageLayout-00221 *Subresource-01705 *Subresource-01707
       *Offset-00243 *Offset-00244 *Offset-00246`,
      `*Image-00225 *Image-00224 *ImageLayout-01399 *ImageLayout-00226 *Subresource-01706 *Subresource-01708
       *Offset-00248 *Offset-00249 *Offset-00251`,
      "a corner",
    ),
    [`${owner}-srcImage-00233`, "srcImage:hex", "of one sample, not {a}", hint],
    [`${owner}-dstImage-00234`, "dstImage:hex", "of one sample, not {a}", hint],
  ];
}

function copyRules(owner: string): RuleText[] {
  return [
    ...transferRules(
      owner,
      `*Image-07966 aspect-06662 *ImageLayout-01917 *ImageLayout-00128 *Subresource-07967 *Subresource-07968
       *Offset-00144 *Offset-00145 *Offset-00147`,
      `*Image-07966 aspect-06663 *ImageLayout-01395 *ImageLayout-00133 *Subresource-07967 *Subresource-07968
       *Offset-00150 *Offset-00151 *Offset-00153`,
      "an edge",
    ),
    [
      `${owner}-srcImage-01548`,
      "dstImage:hex",
      "of a format whose pixels are as large as those of {a:VkFormat}, but has {b:VkFormat}",
      "A new swapchain may have another format. A blit converts between formats.",
    ],
    [
      `${owner}-srcImage-00136`,
      "dstImage:hex",
      "of {a} samples, like srcImage",
      "Resolve a multisampled image instead.",
    ],
  ];
}

function resolveRules(owner: string): RuleText[] {
  return [
    ...transferRules(
      owner,
      `*Image-00256 *Image-06762 *ImageLayout-01400 *ImageLayout-00260 *Subresource-01709 *Subresource-01711
       *Offset-00269 *Offset-00270 *Offset-00272`,
      `*Image-00258 *Image-06764 *ImageLayout-01401 *ImageLayout-00262 *Subresource-01710 *Subresource-01712
       *Offset-00274 *Offset-00275 *Offset-00277`,
      "an edge",
    ),
    [
      `${owner}-srcImage-01386`,
      "dstImage:hex",
      "of {a:VkFormat}, like srcImage, but has {b:VkFormat}",
      "When the swapchain's format changes, make the multisampled image again.",
    ],
    [`${owner}-srcImage-00257`, "srcImage:hex", "multisampled", "Copy an image of one sample instead."],
  ];
}

const depthRanges = ["", "baseMipLevel-01474", "pRanges-01694", "baseArrayLayer-01476", "pRanges-01695"];

export const RULES: readonly RuleText[] = [
  ...barrierRules("2"),
  deviceNeeds("vkCmdPipelineBarrier2-synchronization2-03848", "commandBuffer", "synchronization2"),
  ownFamily("vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387"),

  ...bufferRegionRules("VkBufferImageCopy2"),
  ...uploadRules("VkCopyBufferToImageInfo2", "pRegions-06223", "pRegions-06224"),
  ...downloadRules("VkCopyImageToBufferInfo2", "imageOffset-00197", "imageOffset-00198"),
  ...["vkCmdBlitImage", "VkBlitImageInfo2"].flatMap(blitRules),
  ...["vkCmdCopyImage", "VkCopyImageInfo2"].flatMap(copyRules),
  ...["vkCmdResolveImage", "VkResolveImageInfo2"].flatMap(resolveRules),

  ["vkCmdClearColorImage-image-00007", "image:hex", "of a colour format", `Use ${DEPTH_CLEAR}.`],
  [`${DEPTH_CLEAR}-image-00014`, "image:hex", "of a depth or stencil format", "Use vkCmdClearColorImage."],
  backed(`${DEPTH_CLEAR}-image-00010`, "image"),
  usage(`${DEPTH_CLEAR}-pRanges-02660`, "image", "transfer destination"),
  transferLayout(`${DEPTH_CLEAR}-imageLayout-00012`, "imageLayout"),
  currentLayout(`${DEPTH_CLEAR}-imageLayout-00011`, "imageLayout"),
  ...subresourceRange(depthRanges.map((end) => `${DEPTH_CLEAR}-${end}`), "pRanges[]").slice(1),
];

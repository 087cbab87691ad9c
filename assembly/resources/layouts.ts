// The layouts of images. An array holds one for each layer, of each level, of each aspect.
import { WHOLE_DEVICE } from "../generated/build";
import {
  VK_IMAGE_ASPECT_COLOR_BIT,
  VK_IMAGE_ASPECT_DEPTH_BIT,
  VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL,
  VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL,
  VK_IMAGE_LAYOUT_UNDEFINED,
} from "../generated/constants";
import { Axis, endOf, lengthOf, startOf } from "./box";
import { Image } from "./image";
import { Recorded } from "./records";

/** Stands for a layout that is not followed, and matches any. */
export const ANY_LAYOUT: i32 = -1;

/** Whether it is for depth alone, or for stencil alone. */
export function isLayoutOfOneAspect(layout: i32): bool {
  return layout >= VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL && layout <= VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL;
}

/** Whether it is one of Vulkan 1.0's two for depth and stencil together. */
export function isLayoutOfBothAspects(layout: i32): bool {
  return layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL ||
    layout == VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL;
}

/** Some layouts have several names. This gives one name to all that mean the same for an aspect. */
function meaningOf(layout: i32, aspect: u32): i32 {
  const isDepth = aspect == VK_IMAGE_ASPECT_DEPTH_BIT;
  if (aspect == VK_IMAGE_ASPECT_COLOR_BIT) {
    if (layout == VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL) return VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    return layout == VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL ? VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL : layout;
  }
  switch (layout) {
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_ATTACHMENT_OPTIMAL:
      return VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
    case VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_OPTIMAL:
    case VK_IMAGE_LAYOUT_STENCIL_READ_ONLY_OPTIMAL:
      return VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    case VK_IMAGE_LAYOUT_DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL:
      return isDepth ? VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL : VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL;
    case VK_IMAGE_LAYOUT_DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL:
      return isDepth ? VK_IMAGE_LAYOUT_READ_ONLY_OPTIMAL : VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL;
  }
  return layout;
}

function matches(actual: i32, expected: i32, aspect: u32): bool {
  if (actual == expected || expected == VK_IMAGE_LAYOUT_UNDEFINED) return true;
  return WHOLE_DEVICE && (actual == ANY_LAYOUT || meaningOf(actual, aspect) == meaningOf(expected, aspect));
}

/** Applies a record to the layout at `address`. Returns that if the record expects another, or else ANY_LAYOUT. */
function applyToOne(record: Recorded, address: usize, aspect: u32): i32 {
  const actual = load<i32>(address);
  if (record.newLayout != VK_IMAGE_LAYOUT_UNDEFINED) store<i32>(address, record.newLayout);
  return matches(actual, record.layout, aspect) ? ANY_LAYOUT : actual;
}

function applyToRange(record: Recorded, image: Image, layouts: usize): i32 {
  let wrong = ANY_LAYOUT;
  const endLayer = endOf(record.box, Axis.Layer);
  for (let aspects: u32 = record.aspects & image.aspects; aspects; aspects &= aspects - 1) {
    const aspect = aspects & -aspects;
    const firstRow = popcnt(image.aspects & aspect - 1) * image.levelCount + record.firstLevel;
    for (let row = firstRow; row < firstRow + record.levelCount; row++) {
      for (let layer = startOf(record.box, Axis.Layer); layer < endLayer; layer++) {
        const found = applyToOne(record, layouts + (row * image.layerCount + layer << 2), aspect);
        if (wrong == ANY_LAYOUT) wrong = found;
      }
    }
  }
  return wrong;
}

/**
 * Applies a record to `layouts`, which are the image's own or those of a trial. Returns the first layout that was not
 * the one that the record expects, or else ANY_LAYOUT.
 */
export function applyLayout(record: Recorded, image: Image, layouts: usize): i32 {
  // Most images have one layout, and are spared three loops.
  if (!WHOLE_DEVICE || image.layoutCount != 1) return applyToRange(record, image, layouts);
  const isNamed = (record.aspects & image.aspects) != 0 && record.levelCount != 0 &&
    lengthOf(record.box, Axis.Layer) != 0;
  return isNamed ? applyToOne(record, layouts, image.aspects) : ANY_LAYOUT;
}

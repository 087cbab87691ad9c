// What submitted commands have done to a presentable image, as far as that shows without running a shader.

/** The kinds of rectangle that say where a picture lands. The rules' words list them in this order. */
export const enum Region {
  Viewport,
  Scissor,
  RenderArea,
  Blit,
  Copy,
  Source,
}

export const enum Contents {
  Unwritten,
  /** They were written, and then given up by a transition from the undefined layout. */
  Discarded,
  /** They were given up by the store operation of the pass that drew them. */
  Dropped,
  /** They come from an image that nothing wrote. */
  CopiedBlank,
  Written,
}

/** A size in 32 bits, so that a vector holds four. No image has a longer side than this can hold. */
export function packSize(width: u32, height: u32): u32 {
  return width | height << 16;
}

@unmanaged
export class PictureState {
  /** The packed sizes of its window's first swapchain and of the latest three, or zeros. */
  pastSizes: v128;
  contents: Contents;
  /** The rest holds since its last present. This is the past size that a rectangle had. */
  staleSize: u32;
  /** A bit for each `Region` of which one had a past size, and for each of which one covered the image. */
  staleRegions: u32;
  wholeRegions: u32;
  /** The same for one that had a past size elsewhere in the image, as in a split screen, and for any other. */
  tileRegions: u32;
  partRegions: u32;
}

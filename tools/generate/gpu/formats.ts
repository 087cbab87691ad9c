/** What the whole device can do with each format. The names are those of `VkFormatFeatureFlagBits2`, less its prefix. */
import type { Format } from "../registry.ts";

const TRANSFER = ["TRANSFER_SRC", "TRANSFER_DST"];
const READ = ["SAMPLED_IMAGE", "BLIT_SRC", ...TRANSFER];
const FILTER = ["SAMPLED_IMAGE_FILTER_LINEAR", "SAMPLED_IMAGE_FILTER_MINMAX"];
const UNTYPED_ACCESS = ["STORAGE_READ_WITHOUT_FORMAT", "STORAGE_WRITE_WITHOUT_FORMAT"];

/** The two that Vulkan 1.4 requires. */
const VIDEO_FORMATS = /^VK_FORMAT_G8_B8_?R8_[23]PLANE_420_UNORM$/;

const isDepthOrStencil = ({ components }: Format): boolean => components.some(({ name }) => "DS".includes(name));
const isPlainColour = (format: Format): boolean => !format.isCompressedOrPlanar && !isDepthOrStencil(format);
const isStorable = ({ name }: Format): boolean => !/SRGB|E5B9/.test(name);
const isAtomic = ({ name }: Format): boolean => /_R32_[US]INT/.test(name);

/** As on desktop GPUs, texels of three channels, of scaled or of 64-bit numbers are for vertex buffers only. */
function isImageColour(format: Format): boolean {
  return isPlainColour(format) && format.blockSize % 3 !== 0 &&
    !/SCALED|R64|R4G4_|^VK_FORMAT_R1\dX\d(_|G1\dX\d_)/.test(format.name);
}

function colourFeatures(format: Format): string[] {
  const isInteger = /INT/.test(format.name);
  return [
    ...READ,
    ...isInteger ? [] : FILTER,
    ...format.name.includes("E5B9")
      ? []
      : ["COLOR_ATTACHMENT", "BLIT_DST", ...isInteger ? [] : ["COLOR_ATTACHMENT_BLEND"]],
    ...isStorable(format) ? ["STORAGE_IMAGE", ...UNTYPED_ACCESS] : [],
    ...isAtomic(format) ? ["STORAGE_IMAGE_ATOMIC"] : [],
  ];
}

/** With optimal tiling. */
export function optimalFeatures(format: Format): string[] {
  if (format.compression) return format.compression === "BC" ? [...READ, ...FILTER] : [];
  if (VIDEO_FORMATS.test(format.name)) {
    return [
      "SAMPLED_IMAGE",
      "SAMPLED_IMAGE_FILTER_LINEAR",
      ...TRANSFER,
      "MIDPOINT_CHROMA_SAMPLES",
      "COSITED_CHROMA_SAMPLES",
    ];
  }
  if (isDepthOrStencil(format)) {
    const hasDepth = format.components.some(({ name }) => name === "D");
    return [
      ...READ,
      "BLIT_DST",
      "DEPTH_STENCIL_ATTACHMENT",
      ...hasDepth ? [...FILTER, "SAMPLED_IMAGE_DEPTH_COMPARISON"] : [],
    ];
  }
  return isImageColour(format) ? colourFeatures(format) : [];
}

/** With linear tiling. */
export function linearFeatures(format: Format): string[] {
  return isImageColour(format) ? colourFeatures(format) : [];
}

/** In a buffer. */
export function bufferFeatures(format: Format): string[] {
  if (!isPlainColour(format) || /SRGB|E5B9|PACK(8|16)|_A8_UNORM/.test(format.name)) return [];
  return [
    "VERTEX_BUFFER",
    ...isImageColour(format) || format.blockSize === 12 ? ["UNIFORM_TEXEL_BUFFER"] : [],
    ...isImageColour(format) ? ["STORAGE_TEXEL_BUFFER", ...UNTYPED_ACCESS] : [],
    ...isAtomic(format) ? ["STORAGE_TEXEL_BUFFER_ATOMIC"] : [],
  ];
}

/** Chooses what a swapchain's options leave open. */
import { enumNames } from "../core/enums.ts";
import type { CompositeAlpha, Transform } from "../core/generated/unions.ts";
import type { Extent } from "./geometry.ts";
import type { Context } from "./resource.ts";
import type { Surface } from "./surface.ts";
import type { SwapchainOptions } from "./device_types.ts";

type Defaults = Required<
  Pick<
    SwapchainOptions,
    "presentMode" | "minImageCount" | "format" | "colorSpace" | "extent" | "preTransform" | "compositeAlpha"
  >
>;

/** Options in which all that depends on the surface is settled. */
export type SwapchainSettings = SwapchainOptions & Defaults;

/** The value of `currentExtent` where the swapchain sets the size. */
export const UNDEFINED_SIZE = 0xffffffff;

/** For a surface that answers no queries. Creation then fails with the reason, which is the core's to give. */
const PLACEHOLDERS: Defaults = {
  presentMode: "fifo",
  minImageCount: 2,
  format: "r8g8b8a8-unorm",
  colorSpace: "srgb-nonlinear",
  extent: { width: 1, height: 1 },
  preTransform: "identity",
  compositeAlpha: "opaque",
};

/** The window's size, turned if the content is, as far as the surface allows. */
function chooseExtent(surface: Surface, preTransform: Transform): Extent {
  const { currentExtent, minImageExtent: least, maxImageExtent: most } = surface.getCapabilities();
  const size = currentExtent.width === UNDEFINED_SIZE ? surface.window.state : currentExtent;
  const [width, height] = /(90|270)$/.test(preTransform) ? [size.height, size.width] : [size.width, size.height];
  return {
    width: Math.min(Math.max(width, least.width), most.width),
    height: Math.min(Math.max(height, least.height), most.height),
  };
}

/** Only a missing extent queries the capabilities, since a query would hide that a given one lost a race. */
function surfaceDefaults({ surface, ...options }: SwapchainOptions): Defaults {
  const { presentModes: listed, presentMode = listed?.length && !listed.includes("fifo") ? listed[0] : "fifo" } =
    options;
  const { platform, state } = surface.window;
  const formats = surface.getFormats();
  const match = formats.find(({ format, colorSpace }) =>
    (options.format ?? format) === format && (options.colorSpace ?? colorSpace) === colorSpace
  );
  const preTransform = options.preTransform ?? state.transform;
  const alphaModes = enumNames("VkCompositeAlphaFlagBitsKHR") as CompositeAlpha[];
  const roomy = Math.min(platform.minImageCount + 1, platform.maxImageCount || Infinity);
  return {
    ...match ?? formats[0],
    presentMode,
    minImageCount: presentMode.startsWith("shared") ? 1 : roomy,
    extent: options.extent ?? chooseExtent(surface, preTransform),
    preTransform,
    compositeAlpha: alphaModes.find((mode) => platform.compositeAlpha.includes(mode))!,
  };
}

export function withDefaults(options: SwapchainOptions, context: Context): SwapchainSettings {
  const canAsk = options.surface.context === context && options.surface.answersQueries();
  return { ...canAsk ? surfaceDefaults(options) : PLACEHOLDERS, ...options };
}

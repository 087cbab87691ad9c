/** Words for the rules of the extensions for latency and for compression. */
import { commandNeeds, needsFeature } from "../common.ts";
import type { RuleText } from "../rule.ts";

const CONTROL = "VkImageCompressionControlEXT";
const PLANE_COUNT = `pNext<${CONTROL}>.compressionControlPlaneCount`;
const ONE_EACH = "Give one set of rates for each plane.";

export const RULES: readonly RuleText[] = [
  commandNeeds("vkAntiLagUpdateAMD-antiLag-10061", "antiLag"),
  [
    "VkLatencySleepInfoNV-signalSemaphore-09361",
    "signalSemaphore:hex",
    "a timeline semaphore",
    "Create it with VK_SEMAPHORE_TYPE_TIMELINE.",
  ],
  [`${CONTROL}-flags-06747`, "flags:hex", "0, or one bit of VkImageCompressionFlagBitsEXT", "Choose one of them."],
  [`${CONTROL}-flags-06748`, "pFixedRateFlags:hex", "an array, since the rates are explicit", ONE_EACH],
  ["VkImageCreateInfo-pNext-06743", PLANE_COUNT, "{a}, the number of planes of the format", ONE_EACH],
  ["VkImageCreateInfo-pNext-06744", PLANE_COUNT, "1, since the format has one plane", ONE_EACH],
  needsFeature(
    "VkSwapchainCreateInfoKHR-pNext-06752",
    "pNext:none",
    `without a ${CONTROL}`,
    "imageCompressionControlSwapchain",
  ),
];

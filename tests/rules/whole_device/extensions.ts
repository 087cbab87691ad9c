// The rules of the extensions for latency and for compression.
import { without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling } from "../boundaries.ts";

boundaries("vkAntiLagUpdateAMD", calling("vkAntiLagUpdateAMD"), [["antiLag-10061", {}, without("antiLag")]]);

boundaries("VkLatencySleepInfoNV", calling("vkLatencySleepNV", "pSleepInfo"), [
  ["signalSemaphore-09361", ...at("signalSemaphore", "timeline", "semaphore"), { value: 1 }],
]);

const control = (values) => ({ pNext: { VkImageCompressionControlEXT: values } });
const rates = (count) => control({ flags: "FIXED_RATE_EXPLICIT", pFixedRateFlags: Array(count).fill(0) });

boundaries("VkImageCreateInfo", calling("vkCreateImage", "pCreateInfo"), [
  [
    "VkImageCompressionControlEXT-flags-06747",
    control({ flags: "DISABLED" }),
    control({ flags: "DISABLED FIXED_RATE_DEFAULT" }),
  ],
  [
    "VkImageCompressionControlEXT-flags-06748",
    rates(1),
    control({ flags: "FIXED_RATE_EXPLICIT", compressionControlPlaneCount: 1, pFixedRateFlags: 0 }),
  ],
  ["pNext-06743", rates(2), rates(1), { format: "G8_B8R8_2PLANE_420_UNORM", usage: "SAMPLED" }],
  ["pNext-06744", rates(1), rates(2)],
]);

boundaries("VkSwapchainCreateInfoKHR", calling("vkCreateSwapchainKHR", "pCreateInfo"), [
  ["pNext-06752", {}, without("imageCompressionControlSwapchain"), control({})],
]);

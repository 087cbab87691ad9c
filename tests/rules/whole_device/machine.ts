// The rules on what a platform's machine lacks.
import { EXTENSIONS, FEATURES } from "../../../bindings/core/generated/whole_device/commands.ts";
import { DEVICE_EXTENSIONS, INSTANCE_EXTENSIONS } from "../../support/vulkan_defaults.ts";
import { boundaries, calling } from "../boundaries.ts";

const machine = (pInfo) => (p) => p.scSetMachine({ pInfo });
const lacking = (name) => machine({ pMissingExtensions: [EXTENSIONS.findIndex(([one]) => one === name) + 1] });
const PLAIN = { pQueueCreateInfos: [{}], pNext: {} };
const enabling = (name) => ({ ...PLAIN, ppEnabledExtensionNames: [name] });
const PORTABLE = machine({ isPortabilitySubset: true });
const ENUMERATING = { flags: "ENUMERATE_PORTABILITY" };

boundaries("own", calling("vkCreateInstance", "pCreateInfo"), [
  [
    "own:missing-extension",
    { ppEnabledExtensionNames: ["VK_KHR_surface"] },
    { ppEnabledExtensionNames: INSTANCE_EXTENSIONS },
    lacking("VK_EXT_swapchain_colorspace"),
  ],
  ["own:portability-enumeration", ENUMERATING, {}, PORTABLE],
]);

const asking = (struct, features) => ({ ...PLAIN, pNext: { [struct]: features } });
boundaries("own", calling("vkCreateDevice", "pCreateInfo"), [
  [
    "own:missing-extension",
    enabling("VK_KHR_swapchain"),
    enabling("VK_EXT_memory_budget"),
    lacking("VK_EXT_memory_budget"),
  ],
  [
    "own:missing-feature",
    asking("VkPhysicalDeviceFeatures2", { features: { logicOp: true } }),
    asking("VkPhysicalDeviceFeatures2", { features: { wideLines: true } }),
    machine({ pMissingFeatures: [FEATURES.wideLines[0]] }),
  ],
  [
    "own:missing-version",
    asking("VkPhysicalDeviceVulkan12Features", { timelineSemaphore: true }),
    asking("VkPhysicalDeviceVulkan13Features", { dynamicRendering: true }),
    machine({ minorVersion: 2 }),
  ],
  [
    "own:portability-subset",
    { ppEnabledExtensionNames: [...DEVICE_EXTENSIONS, "VK_KHR_portability_subset"] },
    {},
    { first: PORTABLE, VkInstanceCreateInfo: ENUMERATING },
  ],
]);

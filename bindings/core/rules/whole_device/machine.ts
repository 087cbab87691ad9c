/** Words for the rules on what a platform's machine lacks. */
import type { OwnTypes, RuleText } from "../rule.ts";

const TYPES: OwnTypes = {
  version: (value) => `Vulkan 1.${value >> 12n & 0x3ffn}`,
};

export const RULES: readonly RuleText[] = [
  [
    "missing-extension",
    "/The extension {v:extensions}:none",
    "left out on this platform, which lacks it",
    "Its driver returns VK_ERROR_EXTENSION_NOT_PRESENT. Enumerate the extensions, and enable only those that are listed.",
  ],
  [
    "missing-feature",
    "/The feature {v:feature}:none",
    "left out on this platform, which lacks it",
    "Its driver returns VK_ERROR_FEATURE_NOT_PRESENT. Ask vkGetPhysicalDeviceFeatures2 first.",
  ],
  [
    "missing-version",
    "/The features of {v:version}:none",
    "left out on this platform, which has {a:version}",
    "Look at the physical device's apiVersion first.",
    TYPES,
  ],
  [
    "portability-enumeration",
    "/VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR:none",
    "set in a build for this platform, whose loader lists no GPU otherwise",
    "Set it, and enable VK_KHR_portability_enumeration, where that extension is listed.",
  ],
  [
    "portability-subset",
    "/VK_KHR_portability_subset:none",
    "enabled in a build for this platform, whose GPU lists it",
    "Enable that extension wherever it is listed.",
  ],
];

/** Words for the rules on instances and devices. */
import { familyExists, needsFeature, QUERY_FAMILIES, recording, sameAllocator } from "./common.ts";
import type { RuleText } from "./rule.ts";

const QUEUES = "VkDeviceQueueCreateInfo";
const DEPENDENT = "ppEnabledExtensionNames:extensions";
const WITH_DEPENDENCIES = "enabled together with all that it depends on";
const DEPENDENCIES = "Enable its dependencies too; some are instance extensions, or Vulkan 1.1.";
const CREATED_QUEUES = "Ask for the queue when creating the device.";
const BUFFERS = "pSubmits[].pCommandBuffers:hex";
const CHILDREN = "without children, but has {a}: {b:kinds}";
const PAIR_LABELS = "Pair each end with a begin.";

function callback(field: string, number: string, allowed: string = "a function"): RuleText {
  return [
    `VkAllocationCallbacks-${field}-${number}`,
    `${field}:hex`,
    allowed,
    "Set allocate, reallocate and free, and both notifications or neither.",
  ];
}

function queueRules(owner: string, family: string, flags: string, index: string): RuleText[] {
  return [
    [
      `${owner}-queueFamilyIndex-${family}`,
      "queueFamilyIndex",
      "a family that the device has queues of",
      CREATED_QUEUES,
    ],
    [
      `${owner}-flags-${flags}`,
      "queueFamilyIndex",
      "a family with queues whose flags are {a:hex}",
      "Get protected queues with vkGetDeviceQueue2.",
    ],
    [`${owner}-queueIndex-${index}`, "queueIndex", "below the number of queues created in the family", CREATED_QUEUES],
  ];
}

/** The rules on the object that gets a name or tag. The last three are in the order of the core's `checkSubject`. */
function debugSubject(what: "Name" | "Tag", handleSuffix: string, number: number): RuleText[] {
  return [
    [
      `VkDebugUtilsObject${what}InfoEXT-${handleSuffix}`,
      "objectHandle:hex",
      "a live handle of objectType",
      "Give its own type.",
    ],
    ...["instance", "physical device", "device"].map((parent, offset): RuleText => [
      `vkSetDebugUtilsObject${what}EXT-pNameInfo-0${number + offset}`,
      `p${what}Info->objectHandle:hex`,
      `from the same ${parent} as the call`,
      "Pass a device that the object belongs with.",
    ]),
  ];
}

export const DEVICE_RULES: readonly RuleText[] = [
  callback("pfnAllocation", "00632"),
  callback("pfnReallocation", "00633"),
  callback("pfnFree", "00634"),
  callback("pfnInternalAllocation", "00635", "a function like pfnInternalFree, or null like it"),
  ["VkApplicationInfo-apiVersion-04010", "apiVersion:hex", "0, or at least Vulkan 1.0", "Use VK_API_VERSION_1_1."],
  ["vkCreateInstance-ppEnabledExtensionNames-01388", `pCreateInfo->${DEPENDENT}`, WITH_DEPENDENCIES, DEPENDENCIES],
  [
    "VkInstanceCreateInfo-flags-06559",
    "flags:hex",
    "0 without VK_KHR_portability_enumeration",
    "Enable that extension.",
  ],
  [
    "VkInstanceCreateInfo-pNext-04926",
    "pNext:none",
    "without a messenger, unless VK_EXT_debug_utils is enabled",
    "Enable that extension.",
  ],
  ["vkDestroyInstance-instance-00629", "instance:hex", CHILDREN, "Destroy its devices, surfaces and messengers first."],
  ...sameAllocator("vkDestroyInstance-instance", 630),

  ["vkCreateDevice-ppEnabledExtensionNames-01387", `pCreateInfo->${DEPENDENT}`, WITH_DEPENDENCIES, DEPENDENCIES],
  ["VkDeviceCreateInfo-None-10778", "queueCreateInfoCount", "at least 1", CREATED_QUEUES],
  [
    "VkDeviceCreateInfo-pNext-00373",
    "pEnabledFeatures:hex",
    "null when VkPhysicalDeviceFeatures2 is chained",
    "Use one or the other.",
  ],
  [
    "VkDeviceCreateInfo-queueFamilyIndex-02802",
    "pQueueCreateInfos[].queueFamilyIndex",
    "unique among entries with the same flags",
    "If graphics and present share a family, list it once.",
  ],
  [
    "VkDeviceCreateInfo-pQueueCreateInfos-06755",
    "pQueueCreateInfos[].queueCount",
    "at most {a} (this is the sum over the family's entries)",
    QUERY_FAMILIES,
  ],
  familyExists(`${QUEUES}-queueFamilyIndex-00381`),
  [`${QUEUES}-queueCount-00382`, "queueCount", "at most {a}", QUERY_FAMILIES],
  [`${QUEUES}-pQueuePriorities-00383`, "pQueuePriorities:real", "from 0 to 1", "Use 1."],
  needsFeature(`${QUEUES}-flags-02861`, "flags:hex", "0", "protectedMemory"),
  [`${QUEUES}-flags-06449`, "flags:hex", "0 for a family without protected queues", QUERY_FAMILIES],
  [
    "VkDeviceGroupDeviceCreateInfo-pPhysicalDevices-00375",
    "pPhysicalDevices:hex",
    "unique in the list",
    "List each once.",
  ],
  [
    "VkDeviceGroupDeviceCreateInfo-physicalDeviceCount-00377",
    "/physicalDevice:hex",
    "one of the group's",
    "Pass a member of the group.",
  ],
  [
    "vkDestroyDevice-device-05137",
    "device:hex",
    CHILDREN,
    "Destroy its swapchains, fences, semaphores and other objects first.",
  ],
  ...sameAllocator("vkDestroyDevice-device", 379),
  ...queueRules("vkGetDeviceQueue", "00384", "01841", "00385"),
  ...queueRules("VkDeviceQueueInfo2", "01842", "06225", "01843"),

  [
    "VkDebugUtilsMessengerCreateInfoEXT-pfnUserCallback-parameter",
    "pfnUserCallback:hex",
    "a function",
    "Set the callback.",
  ],
  ...sameAllocator("vkDestroyDebugUtilsMessengerEXT-messenger", 1915),
  ["vkSetDebugUtilsObjectNameEXT-pNameInfo-02587", "pNameInfo->objectType", "the object's type", "Set the field."],
  ["vkSetDebugUtilsObjectNameEXT-pNameInfo-02588", "pNameInfo->objectHandle", "non-null", "Set the field."],
  ["VkDebugUtilsObjectTagInfoEXT-objectType-01908", "objectType", "the object's type", "Set the field."],
  ...debugSubject("Name", "objectType-02590", 7872),
  ...debugSubject("Tag", "objectHandle-01910", 7875),
  ["vkQueueEndDebugUtilsLabelEXT-None-01911", "queue:hex", "inside a label", PAIR_LABELS],
  ["vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912", BUFFERS, "one that ends only labels that are open", PAIR_LABELS],
  ...["Begin", "End", "Insert"].map((verb) => recording(`vkCmd${verb}DebugUtilsLabelEXT`)),
];

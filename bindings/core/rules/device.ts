/** Words for the rules on instances, devices, queues and synchronisation. */
import {
  freeFence,
  idle,
  needsFeature,
  QUERY_FAMILIES,
  recording,
  sameAllocator,
  stageRules,
  WAIT_FIRST,
} from "./common.ts";
import { waitRules } from "./present.ts";
import type { RuleText } from "./rule.ts";

const QUEUES = "VkDeviceQueueCreateInfo";
const DEPENDENT = "ppEnabledExtensionNames:extensions";
const WITH_DEPENDENCIES = "enabled together with all that it depends on";
const DEPENDENCIES = "Enable its dependencies too; some are instance extensions, or Vulkan 1.1.";
const CREATED_QUEUES = "Ask for the queue when creating the device.";
const BUFFERS = "pSubmits[].pCommandBuffers:hex";
const SIGNALS = "pSubmits[].pSignalSemaphores:hex";
const CHILDREN = "without children, but has {a}";
const PAIR_LABELS = "Pair each end with a begin.";
const PROTECTION = "Match VkProtectedSubmitInfo to the command pool's flags.";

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
  [`${QUEUES}-queueFamilyIndex-00381`, "queueFamilyIndex", "below {a}", QUERY_FAMILIES],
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

  idle("vkDestroyFence-fence-01120", "fence"),
  ...sameAllocator("vkDestroyFence-fence", 1121),
  idle("vkResetFences-pFences-01123", "pFences"),
  idle("vkDestroySemaphore-semaphore-05149", "semaphore"),
  ...sameAllocator("vkDestroySemaphore-semaphore", 1138),
  ...freeFence("vkQueueSubmit-fence-00063", "vkQueueSubmit-fence-00064", "fence"),
  ...waitRules(
    "vkQueueSubmit-pWaitSemaphores-03238",
    "vkQueueSubmit-pWaitSemaphores-00068",
    "pSubmits[].pWaitSemaphores:hex",
  ),
  ["vkQueueSubmit-pSignalSemaphores-00067", SIGNALS, "unsignalled", "Wait on it before signalling it again."],
  [
    "vkQueueSubmit-pSignalSemaphores-00067/present",
    SIGNALS,
    "known to be done with the present that waited on it",
    "Use one render-finished semaphore for each swapchain image, not for each frame in flight.",
  ],
  [
    "VkSubmitInfo-pWaitDstStageMask-00078",
    "pWaitDstStageMask:VkPipelineStageFlagBits",
    "without the host stage",
    "Name the stage that uses the image.",
  ],
  ...stageRules(
    "VkSubmitInfo",
    "pWaitDstStageMask",
    "vkQueueSubmit-pWaitDstStageMask-00066",
    "pSubmits[].pWaitDstStageMask",
  ),
  [
    "vkQueueSubmit-pCommandBuffers-00070",
    BUFFERS,
    "executable",
    "End it first, and record it again after a one-time submit or once what it uses is destroyed.",
  ],
  ["vkQueueSubmit-pCommandBuffers-00071", BUFFERS, "done with its last submission", WAIT_FIRST],
  [
    "vkQueueSubmit-pCommandBuffers-00074",
    BUFFERS,
    "from a pool of queue family {a}",
    "Use a pool of the queue's family.",
  ],
  [
    "VkSubmitInfo-pCommandBuffers-00075",
    "pCommandBuffers:hex",
    "a primary command buffer",
    "Allocate it at the primary level.",
  ],
  ["VkSubmitInfo-pNext-04120", "pCommandBuffers:hex", "unprotected, like the submission", PROTECTION],
  ["VkSubmitInfo-pNext-04148", "pCommandBuffers:hex", "protected, like the submission", PROTECTION],
  ["vkQueueSubmit-queue-06448", "queue:hex", "a protected queue, for a protected submission", CREATED_QUEUES],
  [
    "vkQueueSubmit-pSubmits-04626",
    "An image of pSubmits[].pCommandBuffers:hex",
    "shared with queue family {a}",
    "List the family when creating the swapchain.",
  ],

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

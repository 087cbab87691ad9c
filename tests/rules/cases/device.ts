// Instances, devices, queues and debug utils.
import {
  DEVICE_EXTENSIONS,
  INSTANCE_EXTENSIONS,
  VERSION_1_0,
  VERSION_1_1,
  without,
} from "../../support/vulkan_defaults.ts";
import { Program } from "../../support/vulkan.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const enabling = (...ppEnabledExtensionNames) => ({ ppEnabledExtensionNames });
const less = (names, missing) => enabling(...names.filter((name) => name !== missing));

boundaries("VkInstanceCreateInfo", calling("vkCreateInstance", "pCreateInfo"), [
  [
    "VkApplicationInfo-apiVersion-04010",
    ...within("VkApplicationInfo", "apiVersion", VERSION_1_0, VERSION_1_0 - 1),
    enabling(),
  ],
  ["VkApplicationInfo-apiVersion-04010", ...within("VkApplicationInfo", "apiVersion", 0, 1), enabling()],
  [
    "vkCreateInstance-ppEnabledExtensionNames-01388",
    enabling("VK_EXT_headless_surface", "VK_KHR_surface"),
    enabling("VK_EXT_headless_surface"),
  ],
  ["VkDebugUtilsMessengerCreateInfoEXT-pfnUserCallback-parameter", {}, {
    VkDebugUtilsMessengerCreateInfoEXT: { pfnUserCallback: 0 },
  }, { pNext: { VkDebugUtilsMessengerCreateInfoEXT: {} } }],
  ["flags-06559", enabling("VK_KHR_portability_enumeration"), enabling(), { flags: "ENUMERATE_PORTABILITY" }],
  ["pNext-04926", enabling("VK_EXT_debug_utils"), enabling(), { pNext: { VkDebugUtilsMessengerCreateInfoEXT: {} } }],
]);

const queues = (...pQueueCreateInfos) => ({ pQueueCreateInfos });
const priorities = (...pQueuePriorities) => queues({ pQueuePriorities });
const members = (...pPhysicalDevices) => ({ VkDeviceGroupDeviceCreateInfo: { pPhysicalDevices } });
const QUEUE = "VkDeviceQueueCreateInfo";
const PROTECTED = { flags: "PROTECTED" };

boundaries("VkDeviceCreateInfo", calling("vkCreateDevice", "pCreateInfo"), [
  ["vkCreateDevice-ppEnabledExtensionNames-01387", {}, less(DEVICE_EXTENSIONS, "VK_KHR_present_id")],
  [
    "vkCreateDevice-ppEnabledExtensionNames-01387",
    ...at("VkInstanceCreateInfo", enabling("VK_KHR_surface"), enabling()),
    { ...enabling("VK_KHR_swapchain"), ...queues({}), pNext: {} },
  ],
  ["None-10778", queues({}), queues()],
  ["pNext-00373", {}, { pEnabledFeatures: {} }, { ...queues({}), pNext: { VkPhysicalDeviceFeatures2: {} } }],
  ["queueFamilyIndex-02802", queues({}, PROTECTED), queues({}, {})],
  ["pQueueCreateInfos-06755", queues({}, PROTECTED), queues({ pQueuePriorities: [1, 1] }, PROTECTED)],
  [`${QUEUE}-queueFamilyIndex-00381`, queues({ queueFamilyIndex: 2 }), queues({ queueFamilyIndex: 3 })],
  [`${QUEUE}-queueCount-00382`, priorities(1, 1), priorities(1, 1, 1)],
  [`${QUEUE}-pQueuePriorities-00383`, priorities(0, 1), priorities(0, 1.001)],
  [`${QUEUE}-pQueuePriorities-00383`, priorities(0), priorities(-0.001)],
  [`${QUEUE}-flags-02861`, {}, without("protectedMemory"), queues(PROTECTED)],
  [`${QUEUE}-flags-06449`, queues(PROTECTED), queues({ ...PROTECTED, queueFamilyIndex: 1 })],
  [
    "VkDeviceGroupDeviceCreateInfo-pPhysicalDevices-00375",
    members("secondPhysicalDevice", "physicalDevice"),
    members("physicalDevice", "physicalDevice"),
  ],
  [
    "VkDeviceGroupDeviceCreateInfo-physicalDeviceCount-00377",
    members("physicalDevice"),
    members("secondPhysicalDevice"),
  ],
]);

const queueCases = (family, flags, index) => [
  [family, ...at("queueFamilyIndex", 0, 1), { VkDeviceCreateInfo: queues({}) }],
  [flags, ...at("VkDeviceCreateInfo", queues({}, PROTECTED), queues(PROTECTED))],
  [index, ...at("queueIndex", 0, 1)],
];
boundaries(
  "vkGetDeviceQueue",
  calling("vkGetDeviceQueue"),
  queueCases("queueFamilyIndex-00384", "flags-01841", "queueIndex-00385"),
);
boundaries(
  "VkDeviceQueueInfo2",
  calling("vkGetDeviceQueue2", "pQueueInfo"),
  queueCases("queueFamilyIndex-01842", "flags-06225", "queueIndex-01843"),
);

boundaries("vkDestroyInstance", (p) => p.vkDestroyInstance({ instance: "instance" }), [
  ["instance-00629", (p) => p.vkCreateDisplayModeKHR(), (p) => p.device],
  ["instance-00629", (p) => p.vkDestroySurfaceKHR({ surface: "surface" }), (p) => p.surface],
  ["instance-00629", {}, (p) => p.messenger],
]);
boundaries("vkDestroyDevice", (p) => p.vkDestroyDevice({ device: "device" }), [
  ["device-05137", (p) => p.vkDestroySwapchainKHR({ swapchain: "swapchain" }), (p) => p.swapchain],
  ["device-05137", (p) => p.vkDestroyCommandPool({ commandPool: "commandPool" }), (p) => p.commandBuffer],
  ["device-05137", (p) => p.queue, (p) => p.fence],
]);

boundaries("", (p, { call }) => call(p), [
  ["own:command-not-enabled", {}, { VkDeviceCreateInfo: less(DEVICE_EXTENSIONS, "VK_GOOGLE_display_timing") }, {
    call: (p) => p.vkGetRefreshCycleDurationGOOGLE(),
  }],
  ["own:command-not-enabled", {}, { VkInstanceCreateInfo: less(INSTANCE_EXTENSIONS, "VK_EXT_headless_surface") }, {
    call: (p) => p.vkCreateHeadlessSurfaceEXT(),
  }],
  ["own:command-not-enabled", ...within("VkApplicationInfo", "apiVersion", VERSION_1_1, VERSION_1_0), {
    VkInstanceCreateInfo: enabling(),
    call: (p) => p.vkEnumeratePhysicalDeviceGroups(),
  }],
  ["own:array-length", ...within("vkResetFences", "pFences", Array(4096).fill("fence"), Array(4097).fill("fence")), {
    call: (p) => p.vkResetFences(),
  }],
]);

// Values and structs of an extension are valid only where it is enabled.
const lacking = (name) => ({ VkDeviceCreateInfo: less(DEVICE_EXTENSIONS, name) });
boundaries("VkSwapchainCreateInfoKHR", calling("vkCreateSwapchainKHR", "pCreateInfo"), [
  ["pNext-pNext", {}, lacking("VK_EXT_display_control"), { pNext: { VkSwapchainCounterCreateInfoEXT: {} } }],
  ["pNext-pNext", {}, { pNext: { VkPresentIdKHR: {} } }],
  ["flags-parameter", {}, lacking("VK_KHR_swapchain_mutable_format"), {
    flags: "MUTABLE_FORMAT",
    pNext: { VkImageFormatListCreateInfo: { pViewFormats: ["B8G8R8A8_UNORM"] } },
  }],
  ["presentMode-parameter", {}, lacking("VK_KHR_shared_presentable_image"), {
    presentMode: "SHARED_DEMAND_REFRESH",
    minImageCount: 1,
  }],
]);

boundaries("VkDebugUtilsMessengerCreateInfoEXT", calling("vkCreateDebugUtilsMessengerEXT", "pCreateInfo"), [
  ["pfnUserCallback-parameter", {}, { pfnUserCallback: 0 }],
  ["pfnUserCallback-parameter", {}, { pfnUserCallback: 9999 }],
]);
boundaries("vkSetDebugUtilsObjectNameEXT", calling("vkSetDebugUtilsObjectNameEXT", "pNameInfo"), [
  ["pNameInfo-02587", ...at("objectType", "FENCE", "UNKNOWN")],
  ["VkDebugUtilsObjectNameInfoEXT-objectType-02590", ...at("objectHandle", "fence", "semaphore")],
  ["pNameInfo-02588", ...at("objectHandle", "fence", 0)],
  ["VkDebugUtilsObjectNameInfoEXT-objectType-02590", {}, (p) => p.vkDestroyFence({ fence: "fence" })],
]);
boundaries("VkDebugUtilsObjectTagInfoEXT", calling("vkSetDebugUtilsObjectTagEXT", "pTagInfo"), [
  ["objectType-01908", ...at("objectType", "FENCE", "UNKNOWN")],
  ["objectHandle-01910", ...at("objectHandle", "fence", "semaphore")],
  ["objectHandle-01910", ...at("objectHandle", "fence", 0)],
]);

const fromStranger = (name) => (p) => p.objects.subject = new Program({}, p)[name];
const fromSibling = (name) => (p) => {
  const sibling = new Program({}, p);
  sibling.objects.instance = p.instance;
  p.objects.subject = sibling[name];
};
const own = (name) => (p) => p.objects.subject = p[name];
for (const [what, ...numbers] of [["Name", "07872", "07873", "07874"], ["Tag", "07875", "07876", "07877"]]) {
  const command = `vkSetDebugUtilsObject${what}EXT`;
  const [instance, physical, device] = numbers.map((number) => `pNameInfo-${number}`);
  boundaries(command, (p, values) => p[command]({ [`p${what}Info`]: { ...values, objectHandle: p.objects.subject } }), [
    [instance, own("instance"), fromStranger("instance"), { objectType: "INSTANCE" }],
    [instance, fromSibling("surface"), fromStranger("surface"), { objectType: "SURFACE" }],
    [physical, own("physicalDevice"), fromStranger("physicalDevice"), { objectType: "PHYSICAL_DEVICE" }],
    [physical, own("display"), fromStranger("display"), { objectType: "DISPLAY" }],
    [physical, own("displayMode"), fromStranger("displayMode"), { objectType: "DISPLAY_MODE" }],
    [device, own("device"), fromSibling("device"), { objectType: "DEVICE" }],
    [device, own("queue"), fromSibling("queue"), { objectType: "QUEUE" }],
    [device, own("image"), fromSibling("image"), { objectType: "IMAGE" }],
    [device, own("commandBuffer"), fromSibling("commandBuffer"), { objectType: "COMMAND_BUFFER" }],
  ]);
}
boundaries("vkQueueEndDebugUtilsLabelEXT", calling("vkQueueEndDebugUtilsLabelEXT"), [
  ["None-01911", (p) => p.vkQueueBeginDebugUtilsLabelEXT(), (p) => p.vkQueueInsertDebugUtilsLabelEXT()],
]);

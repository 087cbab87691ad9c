// The whole device's rules on window systems, private data, and what it lacks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Program, REFUSED } from "../../support/vulkan.ts";
import { without } from "../../support/vulkan_defaults.ts";
import { STRUCTS } from "../../support/vulkan_types.ts";
import { at, boundaries, calling, rulesWithCases, within } from "../boundaries.ts";

for (
  const [system, ...fields] of [
    ["Xcb", "connection-01310", "window-01311"],
    ["Xlib", "dpy-01313", "window-01314"],
    ["Wayland", "display-01304", "surface-01305"],
    ["Android", "window-01248"],
  ]
) {
  const cases = fields.map((id) => [id, ...at(id.split("-")[0], 1, 0)]);
  boundaries(`Vk${system}SurfaceCreateInfoKHR`, calling(`vkCreate${system}SurfaceKHR`, "pCreateInfo"), cases);
}

for (const [system, number] of [["Xcb", "01312"], ["Xlib", "01315"], ["Wayland", "01306"]]) {
  const command = `vkGetPhysicalDevice${system}PresentationSupportKHR`;
  boundaries(command, calling(command), [[`queueFamilyIndex-${number}`, ...at("queueFamilyIndex", 2, 3)]]);
}

function queryCapabilities(p, { surface, struct }) {
  const pSurfaceInfo = { surface, pNext: { VkSurfacePresentModeKHR: {} } };
  p.vkGetPhysicalDeviceSurfaceCapabilities2KHR({ pSurfaceInfo, pSurfaceCapabilities: { pNext: { [struct]: {} } } });
}
boundaries("vkGetPhysicalDeviceSurfaceCapabilities2KHR", queryCapabilities, [
  ["pNext-07778", ...at("surface", "surface", 0), { struct: "VkSurfacePresentModeCompatibilityKHR" }],
  ["pNext-07779", ...at("surface", "surface", 0), { struct: "VkSurfacePresentScalingCapabilitiesKHR" }],
]);

const BARRIER = { pNext: { VkSwapchainPresentBarrierCreateInfoNV: { presentBarrierEnable: true } } };
const EXCLUSIVE = { pNext: { VkSurfaceFullScreenExclusiveInfoEXT: { fullScreenExclusive: "APPLICATION_CONTROLLED" } } };
boundaries("own", calling("vkCreateSwapchainKHR", "pCreateInfo"), [
  ["own:swapchain-unavailable", ...at("surface", "displaySurface", "looseDisplaySurface")],
  ["own:swapchain-unavailable", ...within("ScWindowInfo", "supportsFullScreenExclusive", true, false), EXCLUSIVE],
  ["own:swapchain-unavailable", {}, without("presentBarrier"), BARRIER],
]);

boundaries("VkDebugReportCallbackCreateInfoEXT", calling("vkCreateDebugReportCallbackEXT", "pCreateInfo"), [
  ["pfnCallback-parameter", {}, { pfnCallback: 0 }],
]);

function createWithSettings(p, { count }) {
  const { sType, size } = STRUCTS.VkValidationFeaturesEXT;
  const pNext = Array.from({ length: count }).reduce((next) => {
    const link = p.push(size);
    p.core.memory.words.set([sType, next], link / 4);
    return link;
  }, 0);
  p.vkCreateInstance({ pCreateInfo: { pNext } });
}
boundaries("VkInstanceCreateInfo", createWithSettings, [["sType-unique", ...at("count", 1, 2)]]);

const OF_INSTANCE = { objectType: "SURFACE", objectHandle: "surface" };
for (
  const [command, handleRule, parentRule] of [
    ["vkSetPrivateData", "objectHandle-04017", "objectHandle-04016"],
    ["vkGetPrivateData", "objectHandle-09498", "objectType-04018"],
  ]
) {
  boundaries(command, calling(command), [[handleRule, ...at("objectType", "FENCE", "EVENT")], [
    parentRule,
    {},
    OF_INSTANCE,
  ]]);
}

test("a copy by the host is refused, since the device lacks the feature", () => {
  const { result, reports } = new Program().attempt("vkTransitionImageLayout");
  assert.deepEqual([result, reports.map(({ vuid }) => vuid)], [REFUSED, ["SWAPCHAIN-CORE-host-image-copy"]]);
  rulesWithCases.add(reports[0].rule);
});

const listenFor = (messageType) => (p) =>
  p.vkCreateDebugUtilsMessengerEXT({ pCreateInfo: { messageSeverity: "WARNING", messageType } });
boundaries("", calling("vkCreateSwapchainKHR", "pCreateInfo"), [
  ["WARNING-Swapchain-PreTransform", ...at("preTransform", "IDENTITY", "ROTATE_90"), listenFor("PERFORMANCE")],
  ["WARNING-Swapchain-PreTransform", listenFor("VALIDATION"), listenFor("PERFORMANCE"), { preTransform: "ROTATE_90" }],
]);
const timing = { VkPresentTimingsInfoEXT: { pTimingInfos: [{ presentStageQueries: "QUEUE_OPERATIONS_END" }] } };
boundaries(
  "",
  (p) =>
    p.vkQueuePresentKHR({
      pPresentInfo: { pImageIndices: [p.draw()], pWaitSemaphores: ["signaledSemaphore"], pNext: timing },
    }),
  [
    [
      "UNASSIGNED-VkPresentTimingInfoEXT-presentStageQueries",
      (p) => p.vkSetSwapchainPresentTimingQueueSizeEXT({ size: 1 }),
      {},
      {
        VkInstanceCreateInfo: { ppEnabledLayerNames: ["VK_LAYER_KHRONOS_validation"] },
        VkSwapchainCreateInfoKHR: { flags: "PRESENT_TIMING" },
      },
    ],
  ],
);
boundaries("", (p, parameters) => p.vkCreateDisplayModeKHR({ pCreateInfo: { parameters } }), [
  ["WARNING-CreateDisplayModeKHR-Failed", ...at("refreshRate", 1000, 999)],
]);

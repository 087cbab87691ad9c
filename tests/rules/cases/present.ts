// vkQueuePresentKHR and the structs that extend its info.
import { extent, GROUP, rect, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const INFO = "VkPresentInfoKHR";
const SWAPCHAIN = "VkSwapchainCreateInfoKHR";
const present = (p, info) => p.present(info);
const chaining = (struct) => (p, values) => p.present({ pNext: { [struct]: values } });
const listing = (...pPresentModes) => ({ pNext: { VkSwapchainPresentModesCreateInfoKHR: { pPresentModes } } });

function waitElsewhere(p) {
  p.draw();
  p.slowDown();
  p.submit({ pWaitSemaphores: ["signaledSemaphore"], pWaitDstStageMask: ["TRANSFER"] }, { queue: "computeQueue" });
}

boundaries("vkQueuePresentKHR", present, [
  ["pSwapchains-01292", ...at("vkQueuePresentKHR", { queue: "computeQueue" }, { queue: "transferQueue" })],
  ["own:buffer-scale", (p) => p.scSetBufferScale({ scale: 2 }), (p) => p.scSetBufferScale({ scale: 3 })],
  ["pWaitSemaphores-03268", ...at("pWaitSemaphores", ["signaledSemaphore"], ["semaphore"])],
  [
    "pWaitSemaphores-03268",
    ...at("pWaitSemaphores", ["signaledSemaphore"], ["signaledSemaphore", "signaledSemaphore"]),
  ],
  ["pWaitSemaphores-01294", {}, waitElsewhere, { pWaitSemaphores: ["signaledSemaphore"] }],
]);

const layout = (name) => (p) => (p.acquire(), p.transition(name));
const SHARED = { [SWAPCHAIN]: { presentMode: "SHARED_DEMAND_REFRESH", minImageCount: 1 } };
boundaries(INFO, calling("vkQueuePresentKHR", "pPresentInfo"), [
  ["pImageIndices-01430", (p) => p.draw(), {}],
  ["pImageIndices-01430", (p) => p.draw(), (p) => p.present()],
  ["pImageIndices-01430", ...at("pImageIndices", [0], [3]), (p) => p.draw()],
  ["pImageIndices-01430", layout("PRESENT_SRC"), layout("GENERAL")],
  ["pImageIndices-01430", (p) => (p.draw(), p.retire()), (p) => p.acquire()],
  ["pImageIndices-01430", layout("SHARED_PRESENT"), layout("GENERAL"), SHARED],
  [
    "UNASSIGNED-VkPresentInfoKHR-pImageIndices-MissingAcquireWait",
    ...at("pWaitSemaphores", ["semaphore"], []),
    (p) => (p.draw(), p.draw(), p.vkQueuePresentKHR(), p.present(), p.vkAcquireNextImageKHR({ timeout: 1e9 })),
  ],
]);

/** Presents from the usual swapchain and from the one that `second` makes. */
function presentTwo(p, { second, ...info }) {
  const firstIndex = p.draw();
  const other = second(p);
  const pImageIndices = [firstIndex, p.draw(other)];
  p.vkQueuePresentKHR({ pPresentInfo: { pSwapchains: ["swapchain", other], pImageIndices, ...info } });
}
const another = (info = {}) => (p) => p.vkCreateSwapchainKHR({ pCreateInfo: { surface: "secondSurface", ...info } });
const inMode = (index) => (p) => {
  const { displayMode } = p.list("vkGetDisplayModePropertiesKHR")[index];
  const surface = p.vkCreateDisplayPlaneSurfaceKHR({ pCreateInfo: { displayMode } });
  return p.vkCreateSwapchainKHR({ pCreateInfo: { surface, oldSwapchain: "swapchain" } });
};
const ON_DISPLAY = { [SWAPCHAIN]: { surface: "displaySurface" } };
const fences = (...pFences) => ({ pNext: { VkSwapchainPresentFenceInfoKHR: { pFences } } });

boundaries(INFO, presentTwo, [
  ["pSwapchain-09231", ...at("second", another(), (p) => p.swapchain)],
  ["pSwapchains-09199", ...at("second", another(listing("FIFO")), another({ pNext: {} })), {
    [SWAPCHAIN]: listing("FIFO"),
  }],
  ["vkQueuePresentKHR-pSwapchains-01293", ...at("second", inMode(0), inMode(1)), ON_DISPLAY],
  ["VkSwapchainPresentFenceInfoKHR-pFences-07759", fences("fence", 0), fences("fence", "fence"), { second: another() }],
]);

const FLAGGED = { [SWAPCHAIN]: { flags: "PRESENT_ID_2 PRESENT_TIMING", ...listing("FIFO") } };
for (
  const [struct, number, array, element] of [
    ["VkPresentRegionsKHR", "01260", "pRegions", {}],
    ["VkPresentTimesInfoGOOGLE", "01247", "pTimes", {}],
    ["VkPresentTimingsInfoEXT", "12233", "pTimingInfos", {}],
    ["VkPresentIdKHR", "04998", "pPresentIds", 1],
    ["VkPresentId2KHR", "10818", "pPresentIds", 1],
    ["VkSwapchainPresentFenceInfoKHR", "07757", "pFences", 0],
    ["VkSwapchainPresentModeInfoKHR", "07760", "pPresentModes", "FIFO"],
    ["VkDeviceGroupPresentInfoKHR", "01297", "pDeviceMasks", 1],
  ]
) {
  boundaries(struct, chaining(struct), [[
    `swapchainCount-${number}`,
    ...at(array, [element], [element, element]),
    FLAGGED,
  ]]);
}

const damage = (p, rectangle) => chaining("VkPresentRegionsKHR")(p, { pRegions: [{ pRectangles: [{}, rectangle] }] });
boundaries("VkRectLayerKHR", damage, [
  ["offset-04864", rect(1, 0, 7, 4), rect(1, 0, 8, 4)],
  ["offset-04864", rect(0, 0, 1, 1), rect(0, -1, 1, 1)],
  ["offset-04864", rect(0, 0, 4, 8), rect(0, 0, 8, 4), { [SWAPCHAIN]: { preTransform: "ROTATE_90" } }],
  ["layer-01262", ...at("layer", 0, 1)],
]);

boundaries("VkDisplayPresentInfoKHR", chaining("VkDisplayPresentInfoKHR"), [
  ["srcRect-01257", ...at("srcRect", rect(0, 1, 8, 3), rect(0, 1, 8, 4)), ON_DISPLAY],
  ["dstRect-01258", ...at("dstRect", { extent: extent(1920, 1080) }, { extent: extent(1921, 1080) }), ON_DISPLAY],
  ["persistentContent-01259", ...at("persistent", false, true), ON_DISPLAY],
]);

boundaries("VkSwapchainPresentModeInfoKHR", chaining("VkSwapchainPresentModeInfoKHR"), [
  ["pPresentModes-07761", ...at("pPresentModes", ["MAILBOX"], ["IMMEDIATE"]), {
    [SWAPCHAIN]: listing("FIFO", "MAILBOX"),
  }],
  ["pPresentModes-07761", { [SWAPCHAIN]: listing("FIFO") }, {}],
]);

function occupyFence(p) {
  p.slowDown();
  p.submit({}, { fence: "fence" });
}

boundaries("VkSwapchainPresentFenceInfoKHR", chaining("VkSwapchainPresentFenceInfoKHR"), [
  [`${INFO}-swapchainMaintenance1-10158`, {}, without("swapchainMaintenance1")],
  ["pFences-07758", ...at("pFences", ["fence"], ["signaledFence"])],
  ["pFences-07759", {}, occupyFence, { pFences: ["fence"] }],
]);

function presentFromGroup(p, { mode, mask, acquiredWith = mask }) {
  const fence = "fence";
  if (acquiredWith) p.vkAcquireNextImage2KHR({ pAcquireInfo: { semaphore: 0, fence, deviceMask: acquiredWith } });
  else p.vkAcquireNextImageKHR({ semaphore: 0, fence });
  p.vkWaitForFences();
  p.transition("PRESENT_SRC");
  p.vkQueuePresentKHR({ pPresentInfo: { pNext: { VkDeviceGroupPresentInfoKHR: { mode, pDeviceMasks: [mask] } } } });
}
const grouped = (mode, modes = mode) => ({
  ...GROUP,
  mode,
  [SWAPCHAIN]: { pNext: { VkDeviceGroupSwapchainCreateInfoKHR: { modes } } },
});

// The first physical device has the presentation engine, and can show the images of both.
boundaries("VkDeviceGroupPresentInfoKHR", presentFromGroup, [
  ["mode-01298", ...at("mask", 0b01, 0b10), grouped("LOCAL")],
  ["mode-01298", ...at("mask", 0b01, 0b11), grouped("LOCAL")],
  ["mode-01299", ...at("mask", 0b10, 0b11), grouped("REMOTE")],
  ["mode-01300 pDeviceMasks-01302", ...at("mask", 0b11, 0b111), { ...grouped("SUM"), acquiredWith: 0b11 }],
  ["mode-01301", ...at("mask", 0b01, 0b11), grouped("LOCAL_MULTI_DEVICE")],
  ["pDeviceMasks-01302", ...at("acquiredWith", 0b10, 0b01), { ...grouped("REMOTE"), mask: 0b10 }],
  // vkAcquireNextImageKHR acquires for all physical devices.
  ["pDeviceMasks-01302", ...at("mask", 0b11, 0b01), { ...grouped("SUM"), acquiredWith: 0 }],
  ["mode-01303", grouped("REMOTE", "LOCAL REMOTE"), grouped("REMOTE", "LOCAL"), { mask: 1 }],
]);

const afterId = (struct, id) => (p) => chaining(struct)(p, { pPresentIds: [id] });
const ids = (valid, invalid) => at("pPresentIds", [valid], [invalid]);
const SECOND_IDS = { [SWAPCHAIN]: { flags: "PRESENT_ID_2" } };

boundaries("VkPresentIdKHR", chaining("VkPresentIdKHR"), [
  [`${INFO}-pNext-06235`, ...ids(0, 1), without("presentId")],
  ["presentIds-04999", ...ids(6, 5), afterId("VkPresentIdKHR", 5)],
  ["presentIds-04999", ...ids(0, 1), afterId("VkPresentIdKHR", 5)],
]);
boundaries("VkPresentId2KHR", chaining("VkPresentId2KHR"), [
  [`${INFO}-pNext-10821`, ...ids(0, 1), { ...SECOND_IDS, ...without("presentId2") }],
  [`${INFO}-presentId2Supported-10822`, ...within("ScWindowInfo", "supportsPresentTiming", true, false), {
    ...SECOND_IDS,
    pPresentIds: [1],
  }],
  ["presentIds-10819", ...ids(6, 5), { ...SECOND_IDS, first: afterId("VkPresentId2KHR", 5) }],
  ["None-10820", SECOND_IDS, {}, { pPresentIds: [1] }],
]);

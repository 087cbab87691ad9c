// The core's own commands: windows, the clock and its set-up.
import { extent, offering, rect } from "../../support/vulkan_defaults.ts";
import { enumValue } from "../../support/vulkan_types.ts";
import { CallError } from "../../support/vulkan.ts";
import { TestAllocator } from "../../support/vulkan_allocator.ts";
import { at, boundaries, calling } from "../boundaries.ts";

const own = (run, cases) => boundaries("", run, cases.map(([name, ...sides]) => [`own:${name}`, ...sides]));
const formats = (...names) => ({ pFormats: names.map((format) => ({ format })) });
const fifo = (field, valid, invalid) =>
  [valid, invalid].map((value) => ({ pPresentModes: [{ ...offering("FIFO").pPresentModes[0], [field]: value }] }));
const usage = (names) => enumValue("VkImageUsageFlags", names);
const HDR = { format: "R8G8B8A8_UNORM", colorSpace: "HDR10_HLG" };
const LAST_NS = 2 ** 53;

own(calling("scCreateWindow", "pInfo"), [
  ["surface-formats", formats("R16G16B16A16_SFLOAT"), formats()],
  ["surface-formats", formats("R16G16B16A16_SFLOAT"), formats("UNDEFINED")],
  ["surface-formats", formats("R8G8B8A8_SRGB", "R8G8B8A8_UNORM"), formats("R8G8B8A8_SRGB")],
  ["surface-formats", { pFormats: [{ format: "R16G16B16A16_SFLOAT" }, HDR] }, formats("R8G8B8A8_UNORM")],
  ["surface-formats", formats("R16G16B16A16_SFLOAT"), { pFormats: [HDR] }],
  ["surface-present-modes", offering("FIFO"), offering("MAILBOX")],
  ["surface-present-modes", offering("FIFO", "MAILBOX"), offering("FIFO", "FIFO")],
  ["surface-image-count", ...at("minImageCount", 1, 0)],
  ["surface-image-count", ...at("minImageCount", 256, 257), { maxImageCount: 0 }],
  ["surface-image-count", ...at("maxImageCount", 2, 1)],
  ["surface-image-count", ...fifo("minImageCount", 8, 9)],
  ["surface-image-count", ...fifo("createdImageCount", 256, 257)],
  ["surface-image-count", ...at("extraImages", 256, 257)],
  ["surface-max-extent", ...at("maxImageExtent", extent(1, 1), extent(1, 0))],
  ["surface-max-extent", ...at("maxImageExtent", extent(32768, 1), extent(32769, 1))],
  ["surface-array-layers", ...at("maxImageArrayLayers", 1, 0)],
  ["surface-array-layers", ...at("maxImageArrayLayers", 2048, 2049)],
  ["surface-transforms", ...at("supportedTransforms", 1, 0)],
  ["surface-composite-alpha", ...at("supportedCompositeAlpha", 1, 0)],
  ["surface-usage", ...at("supportedUsageFlags", usage("COLOR_ATTACHMENT"), usage("SAMPLED"))],
  ["window-extent", ...at("extent", extent(0, 32768), extent(0, 32769))],
  ["throttled-period", ...at("throttledPeriodMs", 100_000, 100_001)],
  ["refresh-rate", ...at("refresh", { refreshHz: 60 }, { refreshHz: 0 })],
]);
own(calling("scSetWindowRefresh", "pRefresh"), [
  ["refresh-rate", ...at("refreshHz", 0.01, 0.009)],
  ["refresh-rate", ...at("refreshHz", 100_000, 100_001)],
  ["refresh-rate", ...at("minRefreshHz", 100, 101)],
  ["compositor-latency", ...at("compositorLatencyNs", 0, -1)],
]);
own(calling("scResizeWindow"), [["window-extent", extent(32768, 1), extent(32769, 1)]]);
own(calling("scScaleWindow"), [["scale-ratio", ...at("ratio", 0, -1)]]);
own(calling("scForceResult"), [["forced-command", ...at("command", 255, 256)]]);
own(calling("scObscureWindow", "pRegion"), [["obscured-region", rect(0, 0, 1, 1), rect(0, -1, 1, 1)]]);
own(calling("scDestroyWindow"), [["window-in-use", {}, (p) => p.surface]]);
own((p, { surface }) => p.scCreateWindowSurface({ window: p.scGetSurfaceWindow({ surface }) }), [
  ["desktop-window", ...at("surface", "surface", "displaySurface")],
]);
own(calling("scReadScreen"), [
  ["screen-layer", ...at("layer", 0, 1), { pixelCount: 32, first: (p) => p.show() }],
  ["screen-size", ...at("pixelCount", 32, 31), (p) => p.show()],
]);
own(calling("scGetImageInfo"), [["image-not-bound", ...at("image", "alias", "looseAlias")]]);
own(calling("scGetImagePixels"), [
  ["image-not-acquired", (p) => p.acquire(), {}],
  ["protected-pixels", {}, { VkSwapchainCreateInfoKHR: { flags: "PROTECTED" } }, (p) => p.acquire()],
]);
own(calling("scAdvance"), [["duration", ...at("durationNs", 0, -1)], [
  "duration",
  ...at("durationNs", LAST_NS, LAST_NS + 2),
]]);
own(calling("scSetGpuTime"), [["duration", ...at("durationNs", Infinity, -Infinity)]]);
own(calling("scConfigure", "pConfiguration"), [
  ["physical-device-count", ...at("physicalDeviceCount", 1, 0)],
  ["physical-device-count", ...at("physicalDeviceCount", 2, 3)],
  ["device-memory-size", ...at("deviceMemoryBytes", 0, -1)],
]);

function callFromAllocator(p, { command }) {
  const allocator = new TestAllocator(p);
  let reports = [];
  allocator.onCall = () => reports = p.attempt(command).reports;
  p.window;
  p.vkCreateFence({ pAllocator: allocator.callbacks });
  if (reports.length) throw new CallError(command, 0, reports);
}
own(callFromAllocator, [["reentry", ...at("command", "scGetWindowState", "vkCreateSemaphore")]]);

// What a platform's GPUs have, in files and in imports.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutLacks } from "../../bindings/platforms/device.ts";
import { parsePlatforms, presets } from "../../bindings/platforms/mod.ts";

const parse = (fields) => parsePlatforms(JSON.stringify(fields)).platforms[0];

const surface = (gpu, name, minImageCount) =>
  `GPU id : ${gpu} (${name}):
  Surface type = VK_KHR_wayland_surface
  Formats: count = 1
    SurfaceFormat[0]:
      format = FORMAT_R16G16B16A16_SFLOAT
      colorSpace = COLOR_SPACE_SRGB_NONLINEAR_KHR
  Present Modes: count = 1
    PRESENT_MODE_FIFO_KHR
  VkSurfaceCapabilitiesKHR:
    minImageCount = ${minImageCount}
    maxImageCount = 0
`;

const device = (gpu, { type = "DISCRETE_GPU", count = 2, graphicsPresents = true } = {}) =>
  `GPU${gpu}:
VkPhysicalDeviceProperties:
  apiVersion = 4202641 (1.2.145)
  deviceType = PHYSICAL_DEVICE_TYPE_${type}
  strictLines = false
Device Extensions: count = ${count}
  VK_KHR_present_id : extension revision 1
  VK_KHR_swapchain  : extension revision 70

VkQueueFamilyProperties:
    queueFlags = QUEUE_GRAPHICS | QUEUE_COMPUTE
    present support = ${graphicsPresents}
    queueFlags = QUEUE_COMPUTE
    present support:
      VK_KHR_wayland_surface = true
VkPhysicalDeviceFeatures:
  wideLines = false
  logicOp = true
`;

const load = (surfaces, ...devices) =>
  parsePlatforms(`Presentable Surfaces:\n${surfaces}\nDevice Properties and Extensions:\n${devices.join("\n")}`)
    .platforms[0];

test("a dump gives its GPU's version, and the extensions and features that it lacks", () => {
  const { apiVersion, missingExtensions, missingFeatures, gpus } = load(surface(0, "Any", 4), device(0));
  assert.deepEqual([apiVersion, missingFeatures, gpus], ["1.2", ["wideLines"], [{
    type: "discrete",
    canPresent: true,
  }]]);
  const names = ["VK_KHR_present_wait", "VK_KHR_present_id", "VK_KHR_swapchain", "VK_KHR_surface"];
  assert.deepEqual(names.map((name) => missingExtensions.includes(name)), [true, false, false, false]);
});

test("a GPU lacks nothing that its dump is silent about, or lists only in part", () => {
  assert.equal(withoutLacks(load(surface(0, "Any", 4))), undefined);
  assert.deepEqual(load(surface(0, "Any", 4), device(0, { count: 90 })).missingExtensions, []);
});

test("a dump shows a first GPU that cannot present, and a graphics queue that cannot", () => {
  const hybrid = load(surface(1, "Any", 4), device(0, { type: "INTEGRATED_GPU" }), device(1));
  assert.deepEqual(hybrid.gpus, [{ type: "integrated", canPresent: false }, { type: "discrete", canPresent: true }]);
  assert.equal(load(surface(1, "Any", 4), device(0, { type: "CPU" }), device(1)).gpus.length, 1);
  assert.deepEqual(load(surface(0, "Any", 4), device(0, { graphicsPresents: false })).presentQueueFamilies, [1]);
});

test("an import on Wayland gets the behaviour of its own driver and compositor", () => {
  for (
    const [name, count, preset] of [
      ["Intel(R) Graphics", 4, "wayland"],
      ["Intel(R) Graphics", 3, "wayland-fifo"],
      ["NVIDIA GeForce RTX 3060 (NVK GA106)", 3, "wayland-fifo"],
      ["NVIDIA GeForce RTX 3060", 2, "wayland-nvidia"],
    ]
  ) assert.equal(load(surface(0, name, count)).description.split(" ").at(-1), preset);
});

test("a gpuinfo.org report gives the same", () => {
  const side = { width: 1, height: 1 };
  const { apiVersion, missingExtensions, missingFeatures, isPortabilitySubset } = parse({
    environment: {},
    properties: { apiVersion: 1 << 22 | 1 << 12 | 128 },
    features: { wideLines: 0, logicOp: 1 },
    core12: { features: { timelineSemaphore: false } },
    extended: { devicefeatures2: [{ name: "timelineSemaphore", supported: true }] },
    extensions: ["VK_EXT_swapchain_maintenance1", "VK_KHR_portability_subset", "VK_KHR_timeline_semaphore"]
      .map((extensionName) => ({ extensionName })),
    instance: { extensions: [{ extensionName: "VK_KHR_surface" }] },
    surfacecapabilites: {
      ...{ minImageCount: 2, maxImageCount: 0, maxImageArrayLayers: 1, minImageExtent: side, maxImageExtent: side },
      ...{ supportedTransforms: 1, supportedCompositeAlpha: 1, supportedUsageFlags: 16, presentmodes: [2] },
      surfaceformats: [{ format: 97, colorSpace: 0 }],
    },
  });
  assert.deepEqual([apiVersion, missingFeatures, isPortabilitySubset], ["1.1", ["wideLines"], true]);
  // The device extension that needs it shows that the first is there.
  const names = ["VK_EXT_surface_maintenance1", "VK_EXT_swapchain_colorspace"];
  assert.deepEqual(names.map((name) => missingExtensions.includes(name)), [false, true]);
});

test("a file of an older version has the whole device, whichever preset it extends", () => {
  for (const version of [1, 2]) {
    for (const name of ["macos", "wayland", "android-handheld"]) {
      const platform = parse({ version, extends: name });
      assert.equal(withoutLacks(platform), undefined);
      const { isPortabilitySubset, usesBufferScale, listsEveryColorSpace } = platform;
      assert.deepEqual([isPortabilitySubset, usesBufferScale, listsEveryColorSpace], [false, false, false]);
    }
  }
  assert.deepEqual(parse({ version: 3, extends: "macos" }).missingFeatures, presets.macos.missingFeatures);
});

test("a faulty device names the field, the value and what is allowed", () => {
  assert.throws(
    () => parse({ missingExtensions: ["VK_KHR_presentwait"] }),
    /missingExtensions\[0\] is "VK_KHR_presentwait".*"VK_KHR_present_wait"/,
  );
  assert.throws(() => parse({ missingFeatures: ["constructor"] }), /missingFeatures\[0\] is "constructor"/);
  assert.throws(() => parse({ apiVersion: 1.3 }), /apiVersion is 1\.3; it must be one of "1\.0"/);
  assert.throws(() => parse({ gpus: [] }), /gpus\.length is 0; it must be 1 or 2/);
});

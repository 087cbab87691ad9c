// What the whole device reports and does, apart from images and synchronisation.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ENTRY_POINTS } from "../../bindings/core/generated/whole_device/commands.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { Program } from "../support/vulkan.ts";
import { DEVICE_EXTENSIONS, INSTANCE_EXTENSIONS, VERSION_1_0, WHOLE_SIZE } from "../support/vulkan_defaults.ts";
import { enumValue, RESULTS, SCALARS, STRUCTS } from "../support/vulkan_types.ts";

const LAYER = "VK_LAYER_KHRONOS_validation";
const idsOf = ({ reports }) => reports.map(({ vuid }) => vuid);

/** The members of each struct that a query fills, with every struct that may be chained to `head`. */
function queryChain(command, parameter, head) {
  const p = new Program();
  const call = p.prepare(command, {
    [parameter]: { pNext: Object.fromEntries(STRUCTS[head].extenders.map((name) => [name, {}])) },
  });
  p.demandSuccess(command, p.invoke(call));
  const members = call.slots.filter(({ field }) => !field.depth && field.name !== "sType");
  return members.map(({ field, owner, get }) => ({ owner, name: field.name, value: get() }));
}

function assertAgreement(members) {
  const first = new Map(members.map(({ name, value }) => [name, value]));
  assert.deepEqual(members.filter(({ name, value }) => first.get(name) !== value), []);
  return Object.fromEntries(first);
}

test("a limit is the same in each struct that has it, and meets what Vulkan 1.4 requires", () => {
  const limits = assertAgreement(
    queryChain("vkGetPhysicalDeviceProperties2", "pProperties", "VkPhysicalDeviceProperties2"),
  );
  // From the specification's table of required limits.
  const least = {
    maxImageDimension2D: 8192,
    maxImageDimension3D: 512,
    maxImageArrayLayers: 2048,
    maxUniformBufferRange: 65536,
    maxStorageBufferRange: 2 ** 27,
    maxPushConstantsSize: 256,
    maxBoundDescriptorSets: 7,
    maxPerStageResources: 200,
    maxColorAttachments: 8,
    maxComputeWorkGroupInvocations: 256,
    maxSamplerLodBias: 14,
    maxFramebufferWidth: 7680,
    maxPushDescriptors: 32,
    maxMultiviewViewCount: 6,
    maxBufferSize: 2 ** 30,
    maxMemoryAllocationSize: 2 ** 30,
    maxUpdateAfterBindDescriptorsInAllPools: 500000,
    timestampComputeAndGraphics: 1,
    standardSampleLocations: 1,
  };
  assert.deepEqual(Object.keys(least).filter((name) => !(limits[name] >= least[name])), []);
  assert.equal(limits.apiVersion, VERSION_1_0 | 4 << 12);
});

test(
  "a feature is the same in each struct, and those that a version requires are there",
  needsShared("reference"),
  () => {
    const features = assertAgreement(
      queryChain("vkGetPhysicalDeviceFeatures2", "pFeatures", "VkPhysicalDeviceFeatures2"),
    );
    const xml = readFileSync(sharedPath("reference/vk.xml"), "utf8");
    const versions = xml.match(/<feature api="vulkan,[^]*?<\/feature>/g).join();
    const required = [...versions.matchAll(/<feature name="(\w+)"/g)].map((match) => match[1]);
    assert.ok(required.length > 50);
    assert.deepEqual(required.filter((name) => !features[name]), []);
  },
);

test("a feature that the device lacks cannot be enabled", () => {
  const pCreateInfo = { pEnabledFeatures: { sparseBinding: true } };
  assert.equal(new Program().attempt("vkCreateDevice", { pCreateInfo }).result, RESULTS.VK_ERROR_FEATURE_NOT_PRESENT);
});

test("an image is supported exactly where its format has the feature for its usage", () => {
  const p = new Program();
  const usages = {
    SAMPLED: "SAMPLED_IMAGE",
    STORAGE: "STORAGE_IMAGE",
    COLOR_ATTACHMENT: "COLOR_ATTACHMENT",
    DEPTH_STENCIL_ATTACHMENT: "DEPTH_STENCIL_ATTACHMENT",
  };
  const supported = Object.keys(SCALARS.VkFormat.values).flatMap((format) => {
    const { optimalTilingFeatures } = p.vkGetPhysicalDeviceFormatProperties({ format });
    return Object.entries(usages).flatMap(([usage, feature]) => {
      const { result } = p.attempt("vkGetPhysicalDeviceImageFormatProperties", { format, usage });
      assert.equal(result === 0, (optimalTilingFeatures & enumValue("VkFormatFeatureFlags", feature)) !== 0, format);
      return result ? [] : `${format} ${usage}`;
    });
  });
  const required = [
    "D16_UNORM DEPTH_STENCIL_ATTACHMENT",
    "BC7_SRGB_BLOCK SAMPLED",
    "R16G16B16A16_SFLOAT STORAGE",
    "R8_UNORM COLOR_ATTACHMENT",
  ];
  assert.deepEqual(required.filter((one) => !supported.includes(one)), []);
  assert.ok(!supported.includes("BC7_SRGB_BLOCK COLOR_ATTACHMENT"));
});

test("a query passes over the usage bit of an extension that is not there, but not over one of Vulkan 1.4", () => {
  const p = new Program();
  const [SAMPLED, FEEDBACK_LOOP_EXT, HOST_TRANSFER] = [1 << 2, 1 << 19, 1 << 22];
  const isSupported = (bit) =>
    !p.attempt("vkGetPhysicalDeviceImageFormatProperties", { format: "R8G8B8A8_UNORM", usage: SAMPLED | bit }).result;
  assert.deepEqual([FEEDBACK_LOOP_EXT, HOST_TRANSFER].map(isSupported), [true, false]);
});

test("every command resolves where its extension is enabled, and a Vulkan 1.0 device has no later ones", () => {
  const p = new Program();
  const isMissing = ([pName, [, level]]) =>
    !(level === "device"
      ? p.vkGetDeviceProcAddr({ pName })
      : p.vkGetInstanceProcAddr({ pName, instance: level === "global" ? 0 : "instance" }));
  assert.deepEqual(Object.entries(ENTRY_POINTS).filter(isMissing), []);
  const old = new Program({
    VkInstanceCreateInfo: { pApplicationInfo: { apiVersion: VERSION_1_0 }, ppEnabledExtensionNames: [] },
    VkDeviceCreateInfo: { ppEnabledExtensionNames: [], pNext: 0, pQueueCreateInfos: [{}] },
  });
  const found = ["vkDestroySampler", "vkQueueSubmit2", "vkQueueSubmit2KHR"].map((pName) =>
    old.vkGetDeviceProcAddr({ pName })
  );
  assert.deepEqual(found, [1, 0, 0]);
});

test("the Khronos layer can be enabled, and no other", () => {
  const p = new Program();
  const create = (name) => p.attempt("vkCreateInstance", { pCreateInfo: { ppEnabledLayerNames: [name] } }).result;
  assert.deepEqual([create(LAYER), create("VK_LAYER_other")], [0, RESULTS.VK_ERROR_LAYER_NOT_PRESENT]);
  assert.equal(p.vkEnumerateInstanceLayerProperties({ pProperties: null }), 1);
  assert.equal(p.vkEnumerateInstanceExtensionProperties({ pLayerName: LAYER, pProperties: null }), 4);
});

test("a report callback hears a violation, with its object", () => {
  const p = new Program();
  const calls = [];
  const pfnCallback = (flags, type, object, _location, _code, _prefix, text) =>
    void calls.push([flags, type, object, p.core.memory.text(text)]);
  p.vkCreateDebugReportCallbackEXT({ pCreateInfo: { flags: "ERROR", pfnCallback } });
  const { reports: [{ message }] } = p.attempt("vkUnmapMemory");
  const { DEVICE_MEMORY } = SCALARS.VkDebugReportObjectTypeEXT.values;
  assert.deepEqual(calls, [[enumValue("VkDebugReportFlagsEXT", "ERROR"), DEVICE_MEMORY, p.memory, message]]);
});

test("memory is not real until it is mapped, and vertices are not kept", () => {
  const p = new Program();
  const asked = [];
  const allocateBlock = p.backend.allocate.bind(p.backend);
  p.backend.allocate = (size) => asked.push(size) && allocateBlock(size);
  const allocate = (memoryTypeIndex) =>
    p.vkAllocateMemory({ pAllocateInfo: { allocationSize: 256 << 20, memoryTypeIndex } });
  const dstBuffer = p.vkCreateBuffer({ pCreateInfo: { usage: "VERTEX_BUFFER TRANSFER_DST" } });
  p.vkBindBufferMemory({ buffer: dstBuffer, memory: allocate(0) });
  p.submit({ pCommandBuffers: [p.record((commandBuffer) => p.vkCmdFillBuffer({ commandBuffer, dstBuffer }))] });
  const memory = allocate(1);
  assert.ok(Math.max(...asked) < 1 << 16);
  // The test's heap has 1 MB.
  assert.equal(p.attempt("vkMapMemory", { memory }).result, RESULTS.VK_ERROR_MEMORY_MAP_FAILED);
});

test("fills, updates and copies of buffers happen in order", () => {
  const p = new Program();
  const buffers = { srcBuffer: "secondBuffer", dstBuffer: "buffer" };
  const commands = p.record((commandBuffer) => {
    p.vkCmdFillBuffer({ commandBuffer, dstBuffer: "secondBuffer", size: WHOLE_SIZE, data: 0x09090909 });
    p.vkCmdUpdateBuffer({
      commandBuffer,
      dstBuffer: "secondBuffer",
      dstOffset: 4,
      pData: Array.from({ length: 20 }, (_, i) => i + 1),
    });
    p.vkCmdCopyBuffer({ commandBuffer, ...buffers, pRegions: [{ srcOffset: 20, dstOffset: 2, size: 6 }] });
  });
  p.submit({ pCommandBuffers: [commands] });
  const bytes = p.vkMapMemory();
  assert.deepEqual([...p.core.memory.bytes.subarray(bytes, bytes + 9)], [0, 0, 17, 18, 19, 20, 9, 9, 0]);
});

test("a view that a bound set holds is in use, however it got there, unless its binding is partially bound", () => {
  const image = {
    dstBinding: 1,
    dstArrayElement: 1,
    descriptorType: "COMBINED_IMAGE_SAMPLER",
    pImageInfo: [{ sampler: "sampler", imageView: "textureView" }],
  };
  const bind = (p, commandBuffer) => p.vkCmdBindDescriptorSets({ commandBuffer });
  const write = (p, dstSet) => p.vkUpdateDescriptorSets({ pDescriptorWrites: [{ ...image, dstSet }] });
  const written = (p, commandBuffer) => [write(p, p.descriptorSet), bind(p, commandBuffer)];
  const copied = (p, commandBuffer) => {
    const srcSet = p.vkAllocateDescriptorSets();
    write(p, srcSet);
    // The run starts in binding 0, and goes on into binding 1.
    p.vkUpdateDescriptorSets({ pDescriptorWrites: [], pDescriptorCopies: [{ srcSet, descriptorCount: 4 }] });
    bind(p, commandBuffer);
  };
  const pushed = (p, commandBuffer) => p.vkCmdPushDescriptorSet({ commandBuffer, pDescriptorWrites: [image] });
  const destroyAfter = (use, overrides) => {
    const p = new Program(overrides);
    p.slowDown();
    p.submit({ pCommandBuffers: [p.record((commandBuffer) => use(p, commandBuffer))] });
    return idsOf(p.attempt("vkDestroyImageView", { imageView: "textureView" }));
  };
  for (const use of [written, copied, pushed]) {
    assert.deepEqual(destroyAfter(use), ["VUID-vkDestroyImageView-imageView-01026"]);
  }
  const pNext = { VkDescriptorSetLayoutBindingFlagsCreateInfo: { pBindingFlags: [0, "PARTIALLY_BOUND", 0, 0, 0] } };
  const partial = { vkCreateDescriptorSetLayout: { pCreateInfo: { pNext } } };
  assert.deepEqual(destroyAfter(written, partial), []);
});

test("sets go with their pool, and a leak names the types that are left", () => {
  const p = new Program();
  p.descriptorSet;
  p.vkDestroyDescriptorPool({ descriptorPool: "descriptorPool" });
  p.sampler;
  assert.equal(p.core.statistics().objects.VkDescriptorSet, undefined);
  assert.match(
    p.attempt("vkDestroyDevice", { device: "device" }).reports[0].message,
    /has 2: VkDescriptorSetLayout, VkSampler\./,
  );
});

test("private data belongs to one object, and a pipeline cache is its header", () => {
  const p = new Program();
  p.vkSetPrivateData({ data: 5 });
  assert.deepEqual([p.vkGetPrivateData(), p.vkGetPrivateData({ objectHandle: "signaledFence" })], [5n, 0n]);
  assert.deepEqual(p.list("vkGetPipelineCacheData", { pData: Array(32).fill() }).slice(0, 5), [32, 0, 0, 0, 1]);
  assert.equal(p.attempt("vkGetPipelineCacheData", { pData: Array(31).fill() }).result, RESULTS.VK_INCOMPLETE);
});

test("a surfaceless query gives the platform's formats, and only FIFO and the shared modes", () => {
  const p = new Program();
  assert.deepEqual(
    p.list("vkGetPhysicalDeviceSurfaceFormatsKHR", { surface: 0 }),
    p.list("vkGetPhysicalDeviceSurfaceFormatsKHR"),
  );
  const { FIFO, SHARED_DEMAND_REFRESH, SHARED_CONTINUOUS_REFRESH } = SCALARS.VkPresentModeKHR.values;
  const modes = p.list("vkGetPhysicalDeviceSurfacePresentModesKHR", { surface: 0, pPresentModes: [0, 0, 0] });
  assert.deepEqual(modes, [FIFO, SHARED_DEMAND_REFRESH, SHARED_CONTINUOUS_REFRESH]);
});

test("a program that cannot acquire displays has them to itself", () => {
  const ppEnabledExtensionNames = INSTANCE_EXTENSIONS.filter((name) => !name.includes("acquire_drm"));
  const p = new Program({
    VkInstanceCreateInfo: { pApplicationInfo: { apiVersion: VERSION_1_0 | 4 << 12 }, ppEnabledExtensionNames },
  });
  p.objects.display = p.vkGetPhysicalDeviceDisplayProperties2KHR().displayProperties.display;
  assert.equal(p.attempt("vkCreateSwapchainKHR", { pCreateInfo: { surface: "looseDisplaySurface" } }).result, 0);
});

test("a chained struct whose extension is off is only a warning", () => {
  const p = new Program({
    VkDeviceCreateInfo: {
      ppEnabledExtensionNames: DEVICE_EXTENSIONS.filter((name) => !name.includes("memory_priority")),
    },
  });
  const { result, reports } = p.attempt("vkAllocateMemory", {
    pAllocateInfo: { pNext: { VkMemoryPriorityAllocateInfoEXT: {} } },
  });
  assert.deepEqual([result, reports.map(({ severity }) => severity)], [0, ["warning"]]);
});

test("each window system's presentation support is that of the surface which follows", () => {
  const families = [0, 1, 2];
  for (const [presentQueueFamilies, expected] of [[0b001, [1, 0, 0]], [0b101, [1, 0, 1]]]) {
    const p = new Program({ ScWindowInfo: { presentQueueFamilies } });
    const ask = (command) => families.map((queueFamilyIndex) => p.succeed(command, { queueFamilyIndex }));
    assert.deepEqual(ask("vkGetPhysicalDeviceSurfaceSupportKHR").map(({ output }) => output[0]), expected);
    for (const system of ["Xcb", "Xlib", "Wayland", "Win32"]) {
      const answers = ask(`vkGetPhysicalDevice${system}PresentationSupportKHR`);
      assert.deepEqual(answers.map(({ result }) => result), expected, system);
    }
  }
});

test("neither a buffer nor an image asks for a dedicated allocation", () => {
  const p = new Program();
  const stale = { prefersDedicatedAllocation: true, requiresDedicatedAllocation: true };
  const pMemoryRequirements = { pNext: { VkMemoryDedicatedRequirements: stale } };
  const subjects = { vkGetBufferMemoryRequirements2: {}, vkGetImageMemoryRequirements2: { image: "texture" } };
  for (const [command, pInfo] of Object.entries(subjects)) {
    const call = p.prepare(command, { pInfo, pMemoryRequirements });
    p.demandSuccess(command, p.invoke(call));
    assert.deepEqual(call.slots.filter(({ field }) => field.name in stale).map(({ get }) => get()), [0, 0], command);
  }
});

test("the status of a binding is written after every image of the call is bound", () => {
  const p = new Program();
  const [first, second] = [0, 1].map(() => p.vkCreateImage({ pCreateInfo: { pNext: 0 } }));
  const memory = p.vkAllocateMemory({ pAllocateInfo: { allocationSize: 1 << 16 } });
  const call = p.prepare("vkBindImageMemory2", {
    pBindInfos: [{ image: first, memory, pNext: { VkBindMemoryStatus: {} } }, { image: second, memory, pNext: 0 }],
  });
  const overwritten = call.slotAt("pBindInfos[1].image");
  call.slots.findLast(({ field }) => field.name === "pResult").set(overwritten.address);
  p.demandSuccess(call.command, p.invoke(call));
  assert.equal(p.core.memory.u32(overwritten.address), RESULTS.VK_SUCCESS);
  assert.deepEqual(idsOf(p.attempt("vkBindImageMemory", { image: second, memory })), [
    "VUID-vkBindImageMemory-image-07460",
  ]);
});

test("a stage that needs a feature is reported with that feature", () => {
  const stages = { geometryShader: "GEOMETRY_SHADER", tessellationShader: "TESSELLATION_CONTROL_SHADER" };
  for (const [feature, srcStageMask] of Object.entries(stages)) {
    const { reports } = new Program().attempt("vkCmdPipelineBarrier", { srcStageMask });
    assert.deepEqual(reports.map(({ hint }) => hint), [`Enable the ${feature} feature when creating the device.`]);
    const enabling = { VkDeviceCreateInfo: { pEnabledFeatures: { [feature]: true } } };
    new Program(enabling).vkCmdPipelineBarrier({ srcStageMask });
  }
});

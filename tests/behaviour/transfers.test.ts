// Command buffers that draw to presentable images, and images that alias them, through the core's exports.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as Vk from "../support/generated/structs.ts";
import { assertRefused, createRawRig, drawReds, holdings, readReds } from "../support/rig.ts";

const [GENERAL, PRESENT_SRC] = [1, 1000001002];
const [COLOR, ALL_COMMANDS, TRANSFER_USAGE, HOST_VISIBLE_TYPE, IGNORED] = [1, 0x10000, 3, 1, 0xffffffff];
const layers = (baseArrayLayer, layerCount) => ({ aspectMask: COLOR, levelCount: 1, baseArrayLayer, layerCount });

/** A stereo swapchain of 3x2 whose first image is acquired, and a command pool. */
function setUp(options = {}) {
  const usage = ["transfer-src", "transfer-dst"];
  const rig = createRawRig({ window: { width: 3, height: 2 }, usage, arrayLayers: 2, ...options });
  const { core, vk, arena, call, device, swapchain } = rig;
  const create = (command, layout, values) =>
    core.create(command, (out) => vk[command](device.raw, arena.struct(layout, values), 0, out));
  const commandPool = create("vkCreateCommandPool", Vk.VkCommandPoolCreateInfo);
  const pImages = arena.bytes(8);
  call("vkGetSwapchainImagesKHR", device.raw, swapchain.handle, arena.words([1]), pImages);
  const image = core.memory.u64(pImages);
  const fence = device.createFence();
  swapchain.acquireNextImage({ fence });
  fence.waitSync();
  const { pixels } = swapchain.images[0];

  /** Submits what `record` records, with `target` in the general layout meanwhile. */
  const submit = (record, { gpuMs = 0, target = image } = {}) => {
    const pCommandBuffers = arena.bytes(4);
    const info = arena.struct(Vk.VkCommandBufferAllocateInfo, { commandPool, commandBufferCount: 1 });
    call("vkAllocateCommandBuffers", device.raw, info, pCommandBuffers);
    const commands = core.memory.u32(pCommandBuffers);
    const transition = (oldLayout, newLayout) => {
      const families = { srcQueueFamilyIndex: IGNORED, dstQueueFamilyIndex: IGNORED };
      const barrier = { oldLayout, newLayout, image: target, subresourceRange: layers(0, 2), ...families };
      call(
        "vkCmdPipelineBarrier",
        commands,
        ALL_COMMANDS,
        ALL_COMMANDS,
        0,
        0,
        0,
        0,
        0,
        1,
        arena.struct(Vk.VkImageMemoryBarrier, barrier),
      );
    };
    call("vkBeginCommandBuffer", commands, arena.struct(Vk.VkCommandBufferBeginInfo));
    transition(PRESENT_SRC, GENERAL);
    record(commands);
    transition(GENERAL, PRESENT_SRC);
    call("vkEndCommandBuffer", commands);
    call("scSetGpuTime", gpuMs * 1e6);
    call(
      "vkQueueSubmit",
      device.queue.raw,
      1,
      arena.struct(Vk.VkSubmitInfo, { commandBufferCount: 1, pCommandBuffers }),
      0n,
    );
  };
  const clear = (target, red, range) => (commands) => {
    const color = arena.words([...new Uint32Array(Float32Array.of(red / 255, 0, 0, 1).buffer)]);
    call("vkCmdClearColorImage", commands, target, GENERAL, color, 1, arena.struct(Vk.VkImageSubresourceRange, range));
  };
  const showBothEyes = () => {
    device.queue.present({ images: [{ swapchain, imageIndex: 0 }] });
    rig.timeline();
    return [0, 1].map((layer) => readReds(rig.window, layer).map((row) => row.join("")));
  };
  return { ...rig, create, commandPool, image, pixels, submit, clear, showBothEyes };
}

/** A mapped buffer of 32 pixels, bound part of the way into its memory. */
function createBuffer({ create, call, device, arena, core }) {
  const buffer = create("vkCreateBuffer", Vk.VkBufferCreateInfo, { size: 128, usage: TRANSFER_USAGE });
  const memory = create("vkAllocateMemory", Vk.VkMemoryAllocateInfo, {
    allocationSize: 384,
    memoryTypeIndex: HOST_VISIBLE_TYPE,
  });
  const ppData = arena.bytes(4);
  call("vkBindBufferMemory", device.raw, buffer, memory, 256n);
  call("vkMapMemory", device.raw, memory, 256n, 128n, 0, ppData);
  const bytes = () => core.memory.bytes.subarray(core.memory.u32(ppData)).subarray(0, 128);
  return { buffer, memory, bytes };
}

/** The lower right 2x1 of both layers, from the buffer's second pixel on, with 3 pixels a row and 2 rows a layer. */
const CORNER = {
  bufferOffset: 4,
  bufferRowLength: 3,
  bufferImageHeight: 2,
  imageSubresource: { aspectMask: COLOR, layerCount: 2 },
  imageOffset: { x: 1, y: 1 },
  imageExtent: { width: 2, height: 1, depth: 1 },
};

test("a clear fills exactly its layers, when its GPU time is over", () => {
  const { submit, clear, image, pixels, clock, showBothEyes } = setUp();
  submit(clear(image, 7, layers(1, 1)), { gpuMs: 5 });
  clock.advance(4);
  assert.equal(pixels[24], 0);
  assert.deepEqual(showBothEyes(), [["000", "000"], ["777", "777"]]);
});

test("a copy to an image follows the buffer's offset and strides", () => {
  const rig = setUp();
  const { buffer, bytes } = createBuffer(rig);
  drawReds(0, 1, 2, 3, 4, 5, 6, 7, 8, 9)(bytes());
  const region = rig.arena.struct(Vk.VkBufferImageCopy, CORNER);
  rig.submit((commands) => rig.call("vkCmdCopyBufferToImage", commands, buffer, rig.image, GENERAL, 1, region));
  assert.deepEqual(rig.showBothEyes(), [["000", "012"], ["000", "078"]]);
});

test("a copy from an image writes only its region, and a clipped image's covered pixels are lost", () => {
  const rig = setUp({ clipped: true });
  const { buffer, bytes } = createBuffer(rig);
  drawReds(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)(rig.pixels);
  const region = rig.arena.struct(Vk.VkBufferImageCopy, CORNER);
  const read = () => {
    rig.submit((commands) => rig.call("vkCmdCopyImageToBuffer", commands, rig.image, GENERAL, buffer, 1, region));
    return [...bytes()].filter((_, index) => index % 4 === 0).slice(0, 10);
  };
  assert.deepEqual(read(), [0, 5, 6, 0, 0, 0, 0, 11, 12, 0]);
  rig.window.obscure({ x: 2, y: 1, width: 1, height: 1 });
  const [, kept, lost] = read();
  assert.deepEqual([kept, lost === 6], [5, false]);
});

test("a copy can start at a later layer", () => {
  const rig = setUp();
  const { buffer, bytes } = createBuffer(rig);
  drawReds(0, 1, 2)(bytes());
  const imageSubresource = { aspectMask: COLOR, baseArrayLayer: 1, layerCount: 1 };
  const region = rig.arena.struct(Vk.VkBufferImageCopy, { ...CORNER, imageSubresource });
  rig.submit((commands) => rig.call("vkCmdCopyBufferToImage", commands, buffer, rig.image, GENERAL, 1, region));
  assert.deepEqual(rig.showBothEyes(), [["000", "000"], ["000", "012"]]);
});

test("a lost device draws nothing more", () => {
  const { submit, clear, image, pixels, device, clock } = setUp();
  submit(clear(image, 7, layers(0, 2)), { gpuMs: 5 });
  device.lose();
  clock.advance(10);
  assert.equal(pixels[0], 0);
});

test("what pending commands use cannot be destroyed, and their pool takes their memory along", () => {
  const rig = setUp();
  const { call, device, instance, commandPool, swapchain, arena } = rig;
  const { buffer, memory } = createBuffer(rig);
  const region = arena.struct(Vk.VkBufferImageCopy, CORNER);
  const copy = (commands) => call("vkCmdCopyBufferToImage", commands, buffer, rig.image, GENERAL, 1, region);
  rig.submit(copy, { gpuMs: 1 });
  const before = holdings(instance);
  rig.submit((commands) => Array(10).fill(commands).forEach(copy));
  assertRefused(() => call("vkDestroyBuffer", device.raw, buffer, 0), "00922");
  assertRefused(() => call("vkFreeMemory", device.raw, memory, 0), "00677");
  assertRefused(() => call("vkDestroyCommandPool", device.raw, commandPool, 0), "00041");
  assertRefused(() => swapchain.destroy(), "01282");
  device.waitIdleSync();
  call("vkDestroyCommandPool", device.raw, commandPool, 0);
  assert.ok(instance.statistics.hostBytes < before.hostBytes);
  assert.equal(instance.statistics.objects.VkCommandBuffer, undefined);
});

test("an image that is bound to a swapchain's memory draws to that presentable image", () => {
  const { create, call, arena, device, swapchain, submit, clear, showBothEyes, instance } = setUp();
  const before = instance.statistics.deviceBytes;
  const alias = create("vkCreateImage", Vk.VkImageCreateInfo, {
    pNext: arena.struct(Vk.VkImageSwapchainCreateInfoKHR, { swapchain: swapchain.handle }),
    imageType: 1, // 2D
    format: 37, // R8G8B8A8_UNORM
    extent: { width: 3, height: 2, depth: 1 },
    mipLevels: 1,
    arrayLayers: 2,
    samples: 1,
    usage: TRANSFER_USAGE,
  });
  const pNext = arena.struct(Vk.VkBindImageMemorySwapchainInfoKHR, { swapchain: swapchain.handle, imageIndex: 0 });
  call("vkBindImageMemory2", device.raw, 1, arena.struct(Vk.VkBindImageMemoryInfo, { pNext, image: alias }));
  submit(clear(alias, 4, layers(0, 1)), { target: alias });
  device.waitIdleSync();
  call("vkDestroyImage", device.raw, alias, 0);
  assert.deepEqual([showBothEyes(), instance.statistics.deviceBytes], [[["444", "444"], ["000", "000"]], before]);
});

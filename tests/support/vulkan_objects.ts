// The objects that a test program has by name, each made when it is first asked for, and its usual steps.
import { TESTED } from "./tested_build.ts";
import { FOREVER } from "./vulkan_defaults.ts";
import { SCALARS } from "./vulkan_types.ts";

function bound(p, buffer, memory) {
  p.vkBindBufferMemory({ buffer, memory });
  return buffer;
}

function stageLocalDomain(p) {
  const room = { pTimeDomains: [0, 0, 0, 0], pTimeDomainIds: [0, 0, 0, 0] };
  const call = p.prepare("vkGetSwapchainTimeDomainPropertiesEXT", { pSwapchainTimeDomainProperties: room });
  p.demandSuccess(call.command, p.invoke(call));
  const [domains, ids] = Object.keys(room).map((name) =>
    call.slots.filter(({ field, isElement }) => isElement && field.name === name).map((slot) => slot.get())
  );
  return ids[domains.indexOf(SCALARS.VkTimeDomainKHR.values.PRESENT_STAGE_LOCAL)];
}

export const RECIPES = {
  instance: (p) => p.vkCreateInstance(),
  messenger: (p) => p.vkCreateDebugUtilsMessengerEXT(),
  physicalDevice: (p) => p.vkEnumeratePhysicalDevices(),
  secondPhysicalDevice: (p) => p.list("vkEnumeratePhysicalDevices")[1],
  device: (p) => p.vkCreateDevice(),
  queue: (p) => p.vkGetDeviceQueue(),
  computeQueue: (p) => p.vkGetDeviceQueue({ queueFamilyIndex: 1 }),
  transferQueue: (p) => p.vkGetDeviceQueue({ queueFamilyIndex: 2 }),
  protectedQueue: (p) => p.vkGetDeviceQueue2({ pQueueInfo: { flags: "PROTECTED" } }),

  window: (p) => p.scCreateWindow(),
  surface: (p) => p.scCreateWindowSurface(),
  secondSurface: (p) => p.scCreateWindowSurface({ window: p.scCreateWindow() }),
  win32Surface: (p) => p.vkCreateWin32SurfaceKHR(),
  display: (p) => p.vkGetDrmDisplayEXT(),
  displayMode: (p) => p.vkGetDisplayModePropertiesKHR().displayMode,
  displaySurface(p) {
    p.vkAcquireDrmDisplayEXT();
    return p.vkCreateDisplayPlaneSurfaceKHR();
  },
  secondDisplaySurface(p) {
    const display = p.vkGetDrmDisplayEXT({ connectorId: 1 });
    p.vkAcquireDrmDisplayEXT({ display });
    const { displayMode } = p.vkGetDisplayModePropertiesKHR({ display });
    return p.vkCreateDisplayPlaneSurfaceKHR({ pCreateInfo: { displayMode, planeIndex: 1 } });
  },

  swapchain: (p) => p.vkCreateSwapchainKHR(),
  secondSwapchain: (p) => p.vkCreateSwapchainKHR({ pCreateInfo: { surface: "secondSurface" } }),
  stageLocalDomain,
  image: (p) => p.vkGetSwapchainImagesKHR(),
  imageView: (p) => p.vkCreateImageView(),
  looseAlias: (p) => p.vkCreateImage(),
  alias(p) {
    const image = p.vkCreateImage();
    p.vkBindImageMemory2({ pBindInfos: [{ image }] });
    return image;
  },

  fence: (p) => p.vkCreateFence(),
  signaledFence: (p) => p.vkCreateFence({ pCreateInfo: { flags: "SIGNALED" } }),
  semaphore: (p) => p.vkCreateSemaphore(),
  signaledSemaphore(p) {
    const semaphore = p.vkCreateSemaphore();
    p.submit({ pSignalSemaphores: [semaphore] });
    return semaphore;
  },

  memory: (p) => p.vkAllocateMemory(),
  protectedMemory: (p) => p.vkAllocateMemory({ pAllocateInfo: { memoryTypeIndex: 2 } }),
  looseBuffer: (p) => p.vkCreateBuffer(),
  buffer: (p) => bound(p, p.vkCreateBuffer(), "memory"),
  protectedBuffer: (p) => bound(p, p.vkCreateBuffer({ pCreateInfo: { flags: "PROTECTED" } }), "protectedMemory"),
  commandPool: (p) => p.vkCreateCommandPool(),
  commandBuffer: (p) => p.vkAllocateCommandBuffers(),
  recorder: (p) => p.begin(),
  executable: (p) => p.record(() => {}),
  ...TESTED.extras.RECIPES,
};

/** The object that stands in for a required handle. */
export const USUAL_HANDLES = {
  VkInstance: "instance",
  VkDebugUtilsMessengerEXT: "messenger",
  VkPhysicalDevice: "physicalDevice",
  VkDevice: "device",
  VkQueue: "queue",
  ScWindow: "window",
  VkSurfaceKHR: "surface",
  VkDisplayKHR: "display",
  VkDisplayModeKHR: "displayMode",
  VkSwapchainKHR: "swapchain",
  VkImage: "image",
  VkImageView: "imageView",
  VkFence: "fence",
  VkSemaphore: "semaphore",
  VkDeviceMemory: "memory",
  VkBuffer: "buffer",
  VkCommandPool: "commandPool",
  VkCommandBuffer: "commandBuffer",
  ...TESTED.extras.USUAL_HANDLES,
};

/** Methods of a program. */
export const STEPS = {
  begin(pBeginInfo = {}) {
    const commandBuffer = this.vkAllocateCommandBuffers();
    this.vkBeginCommandBuffer({ commandBuffer, pBeginInfo });
    return commandBuffer;
  },

  /** A new executable command buffer with what `write` records in it. */
  record(write, pBeginInfo = {}) {
    const commandBuffer = this.begin(pBeginInfo);
    write(commandBuffer);
    this.vkEndCommandBuffer({ commandBuffer });
    return commandBuffer;
  },

  submit(batch = {}, args = {}) {
    this.vkQueueSubmit({ pSubmits: [batch], ...args });
    this.settle(args.queue);
  },

  /** Lets the program see that a queue's work is done, unless that would take time. */
  settle(queue = this.queue) {
    if (!this.isSlow) this.vkQueueWaitIdle({ queue });
  },

  /** From now on each submission stays pending for a millisecond. */
  slowDown() {
    this.isSlow = true;
    this.scSetGpuTime({ durationNs: 1e6 });
  },

  /** Acquires an image, waits until it is free, and returns its index. */
  acquire(swapchain = this.swapchain) {
    const fence = this.vkCreateFence();
    const index = this.vkAcquireNextImageKHR({ swapchain, timeout: 1e9, semaphore: 0, fence });
    this.vkWaitForFences({ pFences: [fence], timeout: FOREVER });
    return index;
  },

  /** Submits a barrier. */
  transition(newLayout, image = this.image) {
    const pImageMemoryBarriers = [{ image, newLayout }];
    const barrier = this.record((commandBuffer) => this.vkCmdPipelineBarrier({ commandBuffer, pImageMemoryBarriers }));
    this.submit({ pCommandBuffers: [barrier] });
  },

  /** Acquires an image, makes it ready to present, and returns its index. */
  draw(swapchain = this.swapchain) {
    const index = this.acquire(swapchain);
    const images = this.list("vkGetSwapchainImagesKHR", { swapchain, pSwapchainImages: Array(8).fill() });
    this.transition("PRESENT_SRC", images[index]);
    return index;
  },

  /** Draws and presents a frame. */
  present(info = {}) {
    this.vkQueuePresentKHR({ pPresentInfo: { pImageIndices: [this.draw()], ...info } });
    this.settle();
  },

  /** Presents a frame, and lets it reach the screen. */
  show(info = {}) {
    this.present(info);
    this.scAdvance({ durationNs: 2e7 });
  },

  /** Replaces the usual swapchain, which stays the usual one. */
  retire() {
    return this.vkCreateSwapchainKHR({ pCreateInfo: { oldSwapchain: "swapchain" } });
  },
};

// VkAllocationCallbacks, and giving the same ones to a destroy command.
import { TestAllocator } from "../../support/vulkan_allocator.ts";
import { boundaries } from "../boundaries.ts";
import { sameAllocatorCases } from "../same_allocator.ts";

const notify = () => {};
const createWith = (p, changes) =>
  p.vkCreateSwapchainKHR({ pAllocator: { ...new TestAllocator(p).callbacks, ...changes } });

boundaries("VkAllocationCallbacks", createWith, [
  ["pfnAllocation-00632", {}, { pfnAllocation: 0 }],
  ["pfnReallocation-00633", {}, { pfnReallocation: 0 }],
  ["pfnFree-00634", {}, { pfnFree: 9999 }],
  ["pfnInternalAllocation-00635", { pfnInternalFree: notify }, {}, { pfnInternalAllocation: notify }],
  ["pfnInternalAllocation-00635", {}, { pfnInternalFree: notify }],
]);

[
  ["vkCreateInstance", "vkDestroyInstance", "instance", "00630", "00631"],
  ["vkCreateDevice", "vkDestroyDevice", "device", "00379", "00380"],
  ["vkCreateHeadlessSurfaceEXT", "vkDestroySurfaceKHR", "surface", "01267", "01268"],
  ["vkCreateSwapchainKHR", "vkDestroySwapchainKHR", "swapchain", "01283", "01284"],
  ["vkCreateDebugUtilsMessengerEXT", "vkDestroyDebugUtilsMessengerEXT", "messenger", "01915", "01916"],
  ["vkCreateFence", "vkDestroyFence", "fence", "01121", "01122"],
  ["vkCreateSemaphore", "vkDestroySemaphore", "semaphore", "01138", "01139"],
  ["vkCreateBuffer", "vkDestroyBuffer", "buffer", "00923", "00924"],
  ["vkCreateImage", "vkDestroyImage", "image", "01001", "01002"],
  ["vkCreateImageView", "vkDestroyImageView", "imageView", "01027", "01028"],
  ["vkCreateCommandPool", "vkDestroyCommandPool", "commandPool", "00042", "00043"],
].forEach(sameAllocatorCases);

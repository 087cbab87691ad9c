// The VkObjectType of each kind of object, for VK_EXT_debug_utils.
import {
  VK_OBJECT_TYPE_BUFFER,
  VK_OBJECT_TYPE_COMMAND_BUFFER,
  VK_OBJECT_TYPE_COMMAND_POOL,
  VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT,
  VK_OBJECT_TYPE_DEVICE_MEMORY,
  VK_OBJECT_TYPE_DISPLAY_KHR,
  VK_OBJECT_TYPE_DISPLAY_MODE_KHR,
  VK_OBJECT_TYPE_FENCE,
  VK_OBJECT_TYPE_IMAGE,
  VK_OBJECT_TYPE_IMAGE_VIEW,
  VK_OBJECT_TYPE_INSTANCE,
  VK_OBJECT_TYPE_SEMAPHORE,
  VK_OBJECT_TYPE_SURFACE_KHR,
  VK_OBJECT_TYPE_SWAPCHAIN_KHR,
  VK_OBJECT_TYPE_UNKNOWN,
} from "../generated/constants";
import { findAny, Handled, Kind } from "./handles";

/** Those of Vulkan 1.0 are below 32, so five bits each make a table that needs no data segment. */
const CORE_TYPES: u64 = <u64> VK_OBJECT_TYPE_IMAGE | <u64> VK_OBJECT_TYPE_IMAGE_VIEW << 5 |
  <u64> VK_OBJECT_TYPE_FENCE << 10 |
  <u64> VK_OBJECT_TYPE_SEMAPHORE << 15 | <u64> VK_OBJECT_TYPE_BUFFER << 20 | <u64> VK_OBJECT_TYPE_DEVICE_MEMORY << 25 |
  <u64> VK_OBJECT_TYPE_COMMAND_POOL << 30;

/** VK_OBJECT_TYPE_UNKNOWN for anything but a live Vulkan handle. */
export function objectTypeOf(handle: u64): i32 {
  const object = changetype<Handled>(findAny(handle));
  const kind = object ? object.kind : Kind.ScWindow;
  if (kind == Kind.ScWindow) return VK_OBJECT_TYPE_UNKNOWN;
  if (kind <= Kind.VkQueue) return VK_OBJECT_TYPE_INSTANCE + kind - Kind.VkInstance;
  if (kind == Kind.VkCommandBuffer) return VK_OBJECT_TYPE_COMMAND_BUFFER;
  if (kind == Kind.VkSurfaceKHR) return VK_OBJECT_TYPE_SURFACE_KHR;
  if (kind == Kind.VkSwapchainKHR) return VK_OBJECT_TYPE_SWAPCHAIN_KHR;
  if (kind <= Kind.VkCommandPool) return <i32> (CORE_TYPES >> 5 * (kind - Kind.VkImage)) & 31;
  if (kind == Kind.VkDebugUtilsMessengerEXT) return VK_OBJECT_TYPE_DEBUG_UTILS_MESSENGER_EXT;
  return kind == Kind.VkDisplayKHR ? VK_OBJECT_TYPE_DISPLAY_KHR : VK_OBJECT_TYPE_DISPLAY_MODE_KHR;
}

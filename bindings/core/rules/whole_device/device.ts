/** Words for the whole device's rules on window systems, private data and what it lacks. */
import { familyExists } from "../common.ts";
import type { RuleText } from "../rule.ts";

const CAPABILITIES = "vkGetPhysicalDeviceSurfaceCapabilities2KHR";

function nativeHandle(system: string, field: string, number: string): RuleText {
  return [
    `Vk${system}SurfaceCreateInfoKHR-${field}-${number}`,
    `${field}:hex`,
    "the window system's handle",
    "Open the window first.",
  ];
}

function family(system: string, number: string): RuleText {
  return familyExists(`vkGetPhysicalDevice${system}PresentationSupportKHR-queueFamilyIndex-${number}`);
}

function needsSurface(number: string, struct: string): RuleText {
  return [
    `${CAPABILITIES}-pNext-${number}`,
    "pSurfaceInfo->surface:hex",
    `a surface, to fill a ${struct}`,
    "Create the surface first.",
  ];
}

function privateDataSubject(handleId: string, parentId: string): RuleText[] {
  return [
    [handleId, "objectHandle:hex", "a live handle of objectType", "Give its own type."],
    [parentId, "objectHandle:hex", "the device or one of its children", "Use the object's own device."],
  ];
}

/** A warning that comes with VK_ERROR_INITIALIZATION_FAILED. */
function unavailable(name: string, subject: string, allowed: string, hint: string): RuleText {
  return [`swapchain-unavailable/${name}`, `${subject}:none`, `${allowed}, so the call fails`, hint];
}

export const RULES: readonly RuleText[] = [
  nativeHandle("Xcb", "connection", "01310"),
  nativeHandle("Xcb", "window", "01311"),
  nativeHandle("Xlib", "dpy", "01313"),
  nativeHandle("Xlib", "window", "01314"),
  nativeHandle("Wayland", "display", "01304"),
  nativeHandle("Wayland", "surface", "01305"),
  nativeHandle("Android", "window", "01248"),
  family("Xcb", "01312"),
  family("Xlib", "01315"),
  family("Wayland", "01306"),
  needsSurface("07778", "VkSurfacePresentModeCompatibilityKHR"),
  needsSurface("07779", "VkSurfacePresentScalingCapabilitiesKHR"),
  [
    "WARNING-Swapchain-PreTransform",
    "/pCreateInfo->preTransform:VkSurfaceTransformFlagBitsKHR",
    "{a:VkSurfaceTransformFlagBitsKHR}, the surface's current transform, to spare the compositor turning each frame",
    "Pass currentTransform, and turn what you draw to match.",
  ],
  [
    "UNASSIGNED-VkPresentTimingInfoEXT-presentStageQueries",
    "/The presentStageQueries of pTimingInfos[]:hex",
    "0 while the swapchain's timing queue has no room at all, or the present fails",
    "Call vkSetSwapchainPresentTimingQueueSizeEXT first.",
  ],
  [
    "WARNING-CreateDisplayModeKHR-Failed",
    "/pCreateInfo->parameters:none",
    "within {a:extent} and from 1000 to {b} millihertz, so the call fails",
    "Take a mode from vkGetDisplayModePropertiesKHR.",
  ],
  unavailable(
    "display",
    "The surface's display",
    "connected and acquired, but is not",
    "A program that enables VK_EXT_acquire_drm_display must call vkAcquireDrmDisplayEXT first.",
  ),
  unavailable(
    "exclusive",
    "Exclusive full screen",
    "supported by the surface and fill the monitor, but one of these is not so",
    "Query the surface's support, and size the window to the monitor.",
  ),
  unavailable(
    "barrier",
    "The present barrier",
    "supported by the surface and enabled on the device, but is not",
    "Query the surface's support, and enable the presentBarrier feature.",
  ),

  [
    "VkDebugReportCallbackCreateInfoEXT-pfnCallback-parameter",
    "/pCreateInfo->pfnCallback:hex",
    "a function",
    "Set the field.",
  ],
  ...privateDataSubject("vkSetPrivateData-objectHandle-04017", "vkSetPrivateData-objectHandle-04016"),
  ...privateDataSubject("vkGetPrivateData-objectHandle-09498", "vkGetPrivateData-objectType-04018"),
  [
    "host-image-copy",
    "device:hex",
    "one with the hostImageCopy feature, which this one lacks",
    "Copy through a buffer.",
  ],
];

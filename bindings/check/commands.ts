/** What the supervisor needs to know of a command, which its name tells. */
import type { WindowSystem } from "../api/platform.ts";
import { ENTRY_POINTS } from "../core/generated/whole_device/commands.ts";
import type { Trigger } from "../scenarios/scenario.ts";

/** A command of the core, or a function of a window library. */
export interface Command {
  readonly name: string;
  /** `"window"` is for a window library's functions, and for commands that look at the window. */
  readonly role: "acquire" | "present" | "window" | "other";
  /** Whether it tells the program the window's size or state, or makes something for the window. */
  readonly looksAtWindow: boolean;
  readonly isOfLibrary: boolean;
  /** Whether a number that it returns is a `VkResult`, and not a pointer, a handle or a boolean. */
  readonly hasResult: boolean;
  /** If it makes a surface, the window system that it needs. */
  readonly surfaceSystem?: WindowSystem;
}

const WINDOW_COMMAND = /^scGetWindowState|SurfaceCapabilities|^vkCreate\w*(Swapchain|Surface)|WindowSurface/;
const LIBRARY_FUNCTION = /^(?!vk|sc)/;
const LIBRARY_QUERY = /Size|Attrib|Flags|geometry/;
const HAS_NO_RESULT = /ProcAddr|scGetSurfaceWindow|PresentationSupport/;
const SWAPCHAIN_COMMAND = /^vk(AcquireNextImage|QueuePresent|(?!DestroySurface)\w*(Surface|Swapchain))/;

const SURFACE_SYSTEMS: Readonly<Record<string, WindowSystem>> = {
  vkCreateXcbSurfaceKHR: "x11",
  vkCreateXlibSurfaceKHR: "x11",
  vkCreateWaylandSurfaceKHR: "wayland",
  vkCreateWin32SurfaceKHR: "win32",
  vkCreateAndroidSurfaceKHR: "android",
  vkCreateMetalSurfaceEXT: "macos",
};

const known = new Map<string, Command>();

function roleOf(name: string): Command["role"] {
  if (name.startsWith("vkAcquireNextImage")) return "acquire";
  if (name === "vkQueuePresentKHR") return "present";
  return WINDOW_COMMAND.test(name) || LIBRARY_FUNCTION.test(name) ? "window" : "other";
}

export function commandNamed(name: string): Command {
  let command = known.get(name);
  if (!command) {
    const isOfLibrary = LIBRARY_FUNCTION.test(name);
    const looksAtWindow = (isOfLibrary ? LIBRARY_QUERY : WINDOW_COMMAND).test(name);
    const surfaceSystem = /Create.*Surface/.test(name) ? SURFACE_SYSTEMS[name] ?? "none" : undefined;
    const hasResult = !HAS_NO_RESULT.test(name);
    known.set(name, command = { name, role: roleOf(name), looksAtWindow, isOfLibrary, hasResult, surfaceSystem });
  }
  return command;
}

/** The export that a trigger waits for, or "". An alias, such as the EXT name of what is now KHR, has the same one. */
export const awaitedCommand = ({ beforeCall }: Trigger): string => beforeCall ? ENTRY_POINTS[beforeCall][0] : "";

/** Commands that programs call in every frame, and of which a calm run needs to know only that they succeeded. */
export const ROUTINE_COMMANDS: readonly string[] = [
  "scGetWindowState",
  "vkAcquireNextImage2KHR",
  "vkAcquireNextImageKHR",
  "vkBeginCommandBuffer",
  "vkEndCommandBuffer",
  "vkGetFenceStatus",
  "vkGetPhysicalDeviceSurfaceCapabilitiesKHR",
  "vkMapMemory",
  "vkQueuePresentKHR",
  "vkQueueSubmit",
  "vkQueueSubmit2",
  "vkQueueWaitIdle",
  "vkResetCommandBuffer",
  "vkResetCommandPool",
  "vkResetFences",
  "vkUnmapMemory",
  "vkUpdateDescriptorSets",
  "vkWaitForFences",
  "vkWaitSemaphores",
];

/** Whether the command called `name` is one whose outcome a change of the window can alter. */
export const isSwapchainCommand = (name: string): boolean => SWAPCHAIN_COMMAND.test(name);

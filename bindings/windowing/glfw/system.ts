/** GLFW's start and end, errors, time and Vulkan support. */
import {
  VK_ERROR_EXTENSION_NOT_PRESENT,
  VK_ERROR_INITIALIZATION_FAILED,
  VK_ERROR_NATIVE_WINDOW_IN_USE_KHR,
} from "../../core/generated/constants.ts";
import { quiet, type Rows } from "../library.ts";
import { createWindowSurface, surfaceExtension, surfaceExtensions } from "../surfaces.ts";
import { API_UNAVAILABLE, CLIENT_API, INVALID_VALUE, PLATFORMS } from "./constants.ts";
import { defaultHints, type Glfw } from "./state.ts";

const VERSION = [3, 4, 0];
const NS_PER_SECOND = 1e9;

export const SYSTEM_FUNCTIONS: Rows<Glfw> = {
  glfwInit: ["i", (state) => {
    if (!state.isInitialized) state.timeBaseNs = state.desktop.host.readClock();
    return state.isInitialized = true;
  }],
  glfwTerminate: ["v", (state) => {
    for (const { native } of state.windows.values()) state.desktop.closeWindow(native);
    state.windows.clear();
    state.hints = defaultHints();
    state.isInitialized = false;
  }],
  glfwGetVersion: ["vppp", ({ memory }, ...outputs: number[]) => memory.putEach("i", outputs, VERSION)],
  glfwGetVersionString: ["p", ({ memory }) => memory.constantText(`${VERSION.join(".")} swapchain-core`)],
  glfwGetPlatform: ["i", ({ desktop }) => PLATFORMS[desktop.system]],
  glfwPlatformSupported: ["ii", ({ desktop }, platform: number) => platform === PLATFORMS[desktop.system]],

  glfwSetErrorCallback: ["pp", ({ settings }, callback: number) => settings.swap("Error", callback)],
  glfwGetError: ["ip", (state, ppText: number) => {
    const { lastError } = state;
    state.lastError = undefined;
    state.memory.put(ppText, "p", lastError?.pText ?? 0);
    return lastError?.code;
  }],

  glfwGetTime: ["d", ({ desktop, timeBaseNs }) => (desktop.host.readClock() - timeBaseNs) / NS_PER_SECOND],
  glfwSetTime: ["vd", (state, seconds: number) => {
    if (!(seconds >= 0 && seconds * NS_PER_SECOND < 2 ** 64)) return state.fail(INVALID_VALUE, "The time is not valid");
    state.timeBaseNs = state.desktop.host.readClock() - seconds * NS_PER_SECOND;
  }],
  glfwGetTimerValue: ["j", ({ desktop }) => Math.floor(desktop.host.readClock())],
  glfwGetTimerFrequency: ["j", () => NS_PER_SECOND],

  glfwVulkanSupported: ["i", (state) => state.isInitialized || state.failUninitialized()],
  glfwGetRequiredInstanceExtensions: ["pp", (state, pCount: number) => {
    const names = state.isInitialized ? surfaceExtensions(state.desktop, "xcb") : [];
    state.memory.put(pCount, "u", names.length);
    return names.length ? state.memory.constantPointers(names) : state.failUninitialized();
  }],
  glfwGetInstanceProcAddress: [
    "ppp",
    ({ desktop: { guest }, memory }, instance: number, pName: number) =>
      guest.getInstanceProcAddr(instance, pName) || guest.pointerTo(memory.text(pName)),
  ],
  glfwGetPhysicalDevicePresentationSupport: [
    "ippu",
    ({ desktop }, _instance: number, device: number, family: number) => desktop.canPresent(device, family),
  ],
  glfwCreateWindowSurface: ["ipppp", (state, instance: number, handle: number, pAllocator: number, out: number) => {
    state.memory.put(out, "j", 0);
    if (!state.isInitialized) return state.failUninitialized(VK_ERROR_INITIALIZATION_FAILED);
    const { native, settings } = state.window(handle);
    if (settings.get(CLIENT_API)) {
      const text = "A window for Vulkan needs the hint GLFW_CLIENT_API set to GLFW_NO_API";
      return state.fail(INVALID_VALUE, text, VK_ERROR_NATIVE_WINDOW_IN_USE_KHR);
    }
    const result = createWindowSurface(state.desktop, native, "xcb", instance, pAllocator, out);
    if (result !== VK_ERROR_EXTENSION_NOT_PRESENT) return result;
    return state.fail(API_UNAVAILABLE, `The instance lacks ${surfaceExtension(state.desktop, "xcb")}`, result);
  }],

  // Vulkan programs reach these through code that they share with an OpenGL renderer. No window has a context.
  ...quiet({
    glfwInitHint: "vii",
    glfwInitAllocator: "vp",
    glfwInitVulkanLoader: "vp",
    glfwMakeContextCurrent: "vp",
    glfwGetCurrentContext: "p",
    glfwSwapBuffers: "vp",
    glfwSwapInterval: "vi",
    glfwExtensionSupported: "ip",
    glfwGetProcAddress: "pp",
  }),
};

// What is made of a program before it has a swapchain.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cellsOf, compileText, needsNative, run } from "./programs.ts";

const options = needsNative("libglfw3-dev", "/usr/include/GLFW/glfw3.h");

const GIVES_UP = `
  #define GLFW_INCLUDE_VULKAN
  #include <GLFW/glfw3.h>
  void *glfwGetX11Display(void);
  int main(int count) {
    if (count > 9) glfwGetX11Display();
    glfwInit();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    VkInstance instance;
    VkPhysicalDevice gpu;
    VkSurfaceKHR surface;
    VkBool32 canPresent;
    vkCreateInstance(&info, 0, &instance);
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
    glfwCreateWindowSurface(instance, glfwCreateWindow(64, 64, "", 0, 0), 0, &surface);
    vkGetPhysicalDeviceSurfaceSupportKHR(gpu, 0, surface, &canPresent);
    if (!canPresent) return 1;
    vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &(uint32_t){0}, 0);
    vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &(uint32_t){0}, 0);
    return 1;
  }`;
const program = () => compileText("gives-up-early", GIVES_UP, "-lglfw", "-lvulkan");

test("a program that gives up is told what it may have missed", options, () => {
  const cells = cellsOf(program(), ["hybrid-laptop", "x11-mesa"], ["steady"]);
  const [hybrid, mesa] = Object.values(cells).map(({ failure }) => failure.message);
  assert.match(hybrid, /first GPU of this platform cannot present/);
  assert.match(mesa, /only the present modes .*, and the formats b8g8r8a8-srgb, b8g8r8a8-unorm\.$/);
});

test("linking glfwGetX11Display alone does not cost a program its stand-in", options, () => {
  assert.equal(JSON.parse(run(program(), ["--json"]).stdout).windows, "stand-in");
});

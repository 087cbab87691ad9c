// The specification says that an X11 surface always has its window's size, whatever the desktop is.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildWasm, needsClang, sourceFile } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";

const SOURCE = `
#include <stdio.h>
#include <swapchain_core.h>

/* The layout of VkXcbSurfaceCreateInfoKHR, whose own header needs X11's. */
typedef struct { VkStructureType sType; const void *pNext; VkFlags flags; void *connection; uint32_t window; } Info;
typedef VkResult (*Create)(VkInstance, const Info *, const VkAllocationCallbacks *, VkSurfaceKHR *);

int main(void) {
  const char *names[] = {"VK_KHR_surface", "VK_KHR_xcb_surface"};
  VkInstanceCreateInfo info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .enabledExtensionCount = 2,
                               .ppEnabledExtensionNames = names};
  VkInstance instance;
  VkPhysicalDevice gpu;
  VkSurfaceKHR surface;
  VkSurfaceCapabilitiesKHR offer;
  vkCreateInstance(&info, NULL, &instance);
  vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
  Create create = (Create)vkGetInstanceProcAddr(instance, "vkCreateXcbSurfaceKHR");
  create(instance, &(Info){VK_STRUCTURE_TYPE_XCB_SURFACE_CREATE_INFO_KHR, NULL, 0, &info, 1}, NULL, &surface);
  vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &offer);
  printf("%u %u %u\\n", offer.currentExtent.width, offer.minImageExtent.width, offer.maxImageExtent.width);
  VkPresentModeKHR modes[8];
  uint32_t count = 8;
  vkGetPhysicalDeviceSurfacePresentModesKHR(gpu, surface, &count, modes);
  printf("%u images, modes", offer.minImageCount);
  for (uint32_t i = 0; i < count; i++) printf(" %d", modes[i]);
  VkSurfaceFormatKHR formats[16];
  count = 16;
  vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, formats);
  printf("\\nalpha %u, formats", offer.supportedCompositeAlpha);
  for (uint32_t i = 0; i < count; i++) printf(" %d", formats[i].format);
  puts("");
  vkDestroySurfaceKHR(instance, surface, NULL);
  vkDestroyInstance(instance, NULL);
}
`;

test("an xcb surface has its window's size in a plain run and on Wayland", needsClang(), () => {
  const program = buildWasm(sourceFile(SOURCE), { flags: ["-O0"] });
  for (const flags of [[], ["--platform", "wayland"]]) {
    const { stdout, stderr } = runCli(["run", program, "--width", "300", "--height", "200", ...flags]);
    assert.equal(stdout.split("\n")[0], "300 300 300", stderr);
  }
});

// Mesa's x11_get_min_image_count gives 3 under Xwayland too, and it has one list of modes for X11. For a visual of
// 24 bits it lists B8G8R8A8_SRGB (50) and B8G8R8A8_UNORM (44), and the alpha modes opaque (1) and inherit (8).
test("an xcb surface on Wayland offers the images, modes and formats of Mesa on X11", needsClang(), () => {
  const { stdout, stderr } = runCli([
    "run",
    buildWasm(sourceFile(SOURCE), { flags: ["-O0"] }),
    "--platform",
    "wayland",
  ]);
  assert.deepEqual(stdout.split("\n").slice(1, 3), ["3 images, modes 0 1 2 3", "alpha 9, formats 50 44"], stderr);
});

// What the conformance suite expects of a plain run's headless surface.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compileText, fixture, needsNative, run } from "./programs.ts";

const SOURCE = `#include "${fixture("frames.h")}"
int main() {
  create_instance("VK_EXT_headless_surface");
  CHECK(vkCreateHeadlessSurfaceEXT(instance, INFO(HeadlessSurfaceCreateInfoEXT, HEADLESS_SURFACE_CREATE_INFO_EXT), NULL, &surface));
  create_device();
  uint32_t count;
  vkGetPhysicalDeviceQueueFamilyProperties(gpu, &count, NULL);
  for (uint32_t family = 0; family < count; family++) {
    VkBool32 presents;
    CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(gpu, family, surface, &presents));
    printf("%u", presents);
  }
}`;

test("every queue family presents to the headless surface of a plain run", needsNative(), () => {
  const { stdout, stderr } = run(compileText("families", SOURCE, "-lvulkan"), []);
  assert.match(stdout, /^111\b/, stderr);
});

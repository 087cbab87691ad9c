import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parsePlatforms } from "../../bindings/platforms/mod.ts";
import { needsShared, sharedPath } from "../support/environment.ts";
import { CONFIGURATOR_JSON, REPORT } from "./other_forms.ts";

const withSurface = (changes) =>
  parsePlatforms(JSON.stringify({ ...REPORT, surfacecapabilites: { ...REPORT.surfacecapabilites, ...changes } }));

test("a gpuinfo.org report gives its surface, with the behaviour of its window system", () => {
  const { platforms: [platform], warnings } = withSurface({});
  assert.deepEqual(warnings, []);
  assert.deepEqual(platform, {
    ...platform,
    name: "Example Phone, Example GPU (android)",
    ...{ minImageCount: 5, maxImageCount: 32, extent: "range", maxImageExtent: { width: 4096, height: 2048 } },
    ...{
      transforms: ["identity", "rotate-90"],
      compositeAlpha: ["inherit"],
      usage: ["transfer-dst", "color-attachment"],
    },
    formats: ["r8g8b8a8-unorm", "r8g8b8a8-srgb"].map((format) => ({ format, colorSpace: "srgb-nonlinear" })),
    ...{ presentModes: ["mailbox", "fifo"], presentQueueFamilies: [0], onHide: "lose-surface" },
  });
  assert.equal(withSurface({ surfaceExtension: "VK_KHR_wayland_surface" }).platforms[0].extent, "swapchain");
  const fixed = { surfaceExtension: "VK_KHR_win32_surface", minImageExtent: { width: 4096, height: 2048 } };
  assert.equal(withSurface(fixed).platforms[0].extent, "window");
});

test("numbers that a report has as text count the same, in its queues too", () => {
  const queues = [[7, 1], [2, 0], [4, 1]].map(([queueFlags, supportsPresent]) => ({ queueFlags, supportsPresent }));
  const text = JSON.stringify({ ...REPORT, queues }, (_, value) => typeof value === "number" ? String(value) : value);
  const [{ minImageCount, presentQueueFamilies }] = parsePlatforms(text).platforms;
  assert.deepEqual([minImageCount, presentQueueFamilies], [5, [0, 2]]);
});

test("what is unknown or faulty in a report is named", () => {
  assert.match(withSurface({ presentmodes: [2, 77] }).warnings.join(), /left out 77, a VkPresentModeKHR/);
  const padded = [...REPORT.surfacecapabilites.surfaceformats, { format: 0, colorSpace: 0 }];
  assert.match(withSurface({ surfaceformats: padded }).warnings.join(), /VK_FORMAT_UNDEFINED/);
  assert.throws(() => withSurface({ maxImageCount: "many" }), /surfacecapabilites\.maxImageCount is "many"/);
  assert.throws(() => withSurface({ validSurface: false }), /"Example GPU" has no surface.*vulkaninfo > /);
});

test("vulkaninfo's JSON gives each surface, though they share a key, on many lines or on one", () => {
  for (const text of [CONFIGURATOR_JSON, CONFIGURATOR_JSON.replace(/\n */g, "")]) {
    const { platforms, warnings } = parsePlatforms(text);
    assert.deepEqual(warnings, []);
    assert.deepEqual(
      platforms.map((platform) => [platform.name, platform.minImageCount, platform.presentModes]),
      [["Example (xcb)", 3, ["mailbox", "fifo"]], ["Example (xlib)", 4, ["mailbox", "fifo"]]],
    );
  }
});

test("a form that holds no surface says what to ask for", () => {
  const cases = [
    ['{ "apiVersion": 1, "deviceGroups": [], "devices": [] }', /vkjson, which lists no surfaces\. Ask for a report/],
    ['{ "$schema": "profiles" }', /lists no surfaces\. Ask for all of `vulkaninfo/],
    ['{ "Instance Extensions": {}, "Vulkan Instance Version": "1.3" }', /without a display/],
    ["<html><title>vulkaninfo</title><details><summary>Layers</summary>", /without a display/],
  ];
  for (const [text, message] of cases) assert.throws(() => parsePlatforms(text), message);
});

test("millions of objects are refused before they are parsed", () => {
  assert.throws(() => parsePlatforms(`[${"{},".repeat(2e6)} not JSON`), /at most 256 platforms/);
});

test("real reports give the values that their sources state", needsShared("samples/gpuinfo"), () => {
  const load = (name) => parsePlatforms(readFileSync(sharedPath(`samples/gpuinfo/gpuinfo-${name}.json`))).platforms[0];
  const [radeon, adreno] = ["35000-rx6700s", "35001-adreno618"].map(load);
  assert.deepEqual(
    [radeon, adreno].map((platform) => [platform.minImageCount, platform.maxImageCount, platform.presentModes.join()]),
    [[2, 16, "immediate,fifo,fifo-relaxed"], [4, 64, "mailbox,fifo,shared-demand-refresh,shared-continuous-refresh"]],
  );
  assert.equal(radeon.formats.length, 5);
});

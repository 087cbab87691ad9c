// Made-up surfaces in the forms other than vulkaninfo's text.

/** `dump` as `vulkaninfo --html` marks it up, line for line. A heading has no colon, and its details stay open. */
export const toHtml = (dump) =>
  "<!doctype html>" + dump.split("\n").map((line) => {
    const text = line.trim().replace(/= (\w+)$/, "= <span class='val'>$1</span>");
    return text.endsWith(":")
      ? `<details><summary>${text.slice(0, -1)}</summary>`
      : `<details><summary>${text}</summary></details>`;
  }).join("\n");

const extent = (width, height) => ({ width, height });
const surface = (type, minImageCount) =>
  JSON.stringify(
    {
      "Surface type": type,
      Formats: {
        "SurfaceFormat[0]": { format: "FORMAT_R5G6B5_UNORM_PACK16", colorSpace: "COLOR_SPACE_SRGB_NONLINEAR_KHR" },
      },
      "Present Modes": ["PRESENT_MODE_MAILBOX_KHR", "PRESENT_MODE_FIFO_KHR"],
      VkSurfaceCapabilitiesKHR: {
        ...{ minImageCount, maxImageCount: 0 },
        ...{ currentExtent: extent(9, 9), minImageExtent: extent(9, 9), maxImageExtent: extent(9, 9) },
        maxImageArrayLayers: 1,
        supportedTransforms: ["SURFACE_TRANSFORM_IDENTITY_BIT_KHR"],
        supportedCompositeAlpha: ["COMPOSITE_ALPHA_OPAQUE_BIT_KHR"],
        supportedUsageFlags: ["IMAGE_USAGE_COLOR_ATTACHMENT_BIT"],
      },
    },
    null,
    1,
  );

/** As `vulkaninfo --vkconfig_output` writes it, with one key twice. */
export const CONFIGURATOR_JSON = `{ "Presentable Surfaces": {
"GPU id : 0 (Example)": ${surface("VK_KHR_xcb_surface", 3)},
"GPU id : 0 (Example)": ${surface("VK_KHR_xlib_surface", 4)}
}, "Device Groups": {} }`;

/** A gpuinfo.org report. The numbers are those of vk.xml. */
export const REPORT = {
  environment: { name: "android", version: "13.0" },
  properties: { deviceName: "Example GPU", displayName: "Example Phone" },
  queues: [{ queueFlags: 7, supportsPresent: true }, { queueFlags: 2, supportsPresent: false }],
  surfacecapabilites: {
    ...{ validSurface: true, surfaceExtension: "VK_KHR_android_surface" },
    ...{ minImageCount: 5, maxImageCount: 32, maxImageArrayLayers: 1 },
    ...{ minImageExtent: extent(1, 1), maxImageExtent: extent(4096, 2048) },
    ...{ supportedTransforms: 0x3, supportedCompositeAlpha: 0x8, supportedUsageFlags: 0x12 },
    presentmodes: [1, 2],
    surfaceformats: [{ format: 37, colorSpace: 0 }, { format: 43, colorSpace: 0 }],
  },
};

/** The versions and extensions that each build implements. */
import type { Registry } from "./registry.ts";

/** Those of `core.wasm`. */
export const CORE_PROVIDERS: readonly string[] = [
  "VK_VERSION_1_1",
  "VK_KHR_surface",
  "VK_EXT_headless_surface",
  "VK_KHR_win32_surface",
  "VK_KHR_display",
  "VK_EXT_direct_mode_display",
  "VK_EXT_acquire_drm_display",
  "VK_EXT_display_surface_counter",
  "VK_KHR_get_surface_capabilities2",
  "VK_KHR_surface_protected_capabilities",
  "VK_EXT_surface_maintenance1",
  "VK_KHR_surface_maintenance1",
  "VK_EXT_swapchain_colorspace",
  "VK_KHR_get_physical_device_properties2",
  "VK_KHR_portability_enumeration",
  "VK_EXT_debug_utils",
  "VK_KHR_swapchain",
  "VK_KHR_display_swapchain",
  "VK_EXT_display_control",
  "VK_KHR_image_format_list",
  "VK_KHR_swapchain_mutable_format",
  "VK_KHR_shared_presentable_image",
  "VK_EXT_full_screen_exclusive",
  "VK_AMD_display_native_hdr",
  "VK_NV_present_barrier",
  "VK_EXT_swapchain_maintenance1",
  "VK_KHR_swapchain_maintenance1",
  "VK_EXT_present_mode_fifo_latest_ready",
  "VK_KHR_present_mode_fifo_latest_ready",
  "VK_KHR_incremental_present",
  "VK_KHR_present_id",
  "VK_KHR_present_wait",
  "VK_KHR_present_id2",
  "VK_KHR_present_wait2",
  "VK_GOOGLE_display_timing",
  "VK_KHR_calibrated_timestamps",
  "VK_EXT_present_timing",
];

/** What the whole device has besides those, and besides the extensions that a version of Vulkan took over. */
const ADDED = [
  "VK_VERSION_1_2",
  "VK_VERSION_1_3",
  "VK_VERSION_1_4",
  "VK_KHR_xcb_surface",
  "VK_KHR_xlib_surface",
  "VK_KHR_wayland_surface",
  "VK_KHR_android_surface",
  "VK_EXT_metal_surface",
  "VK_GOOGLE_surfaceless_query",
  "VK_KHR_get_display_properties2",
  "VK_EXT_debug_report",
  "VK_EXT_validation_features",
  "VK_EXT_layer_settings",
  "VK_EXT_hdr_metadata",
  "VK_EXT_calibrated_timestamps",
  "VK_EXT_extended_dynamic_state3",
  "VK_EXT_memory_budget",
  "VK_EXT_memory_priority",
  "VK_KHR_portability_subset",
  "VK_EXT_frame_boundary",
  "VK_EXT_image_compression_control",
  "VK_EXT_image_compression_control_swapchain",
  "VK_AMD_anti_lag",
  "VK_NV_low_latency2",
];

/** Optional in the version that took them over, and they promise a feature that the device does not have. */
const LEFT_OUT = ["VK_EXT_host_image_copy", "VK_EXT_texture_compression_astc_hdr", "VK_EXT_ycbcr_2plane_444_formats"];

/** Those of the whole device. The list starts with the core's, so that a position means the same in both builds. */
export function wholeProviders(registry: Registry): string[] {
  const promoted = [...registry.extensions.values()].filter(({ promotedTo }) => promotedTo?.startsWith("VK_VERSION"))
    .map(({ name }) => name).filter((name) => !LEFT_OUT.includes(name));
  return [...new Set([...CORE_PROVIDERS, ...ADDED, ...promoted])];
}

/** Rewrites one of the registry's `depends` expressions with `&&` and `||`, and with `term` for each name in it. */
export function rewriteDepends(expression: string, term: (name: string) => string): string {
  return expression.replace(/[\w:]+|[+,]/g, (token) => token === "+" ? " && " : token === "," ? " || " : term(token));
}

/** Whether such an expression holds where exactly the names that are `isPresent` are. */
export function meetsDepends(expression: string, isPresent: (name: string) => boolean): boolean {
  const flat = (text: string): boolean => text.split(",").some((choice) => !choice.includes("0"));
  let text = expression.replace(/[\w:]+/g, (name) => isPresent(name) ? "1" : "0");
  while (text.includes("(")) text = text.replace(/\(([^()]*)\)/g, (_, inner) => flat(inner) ? "1" : "0");
  return flat(text);
}

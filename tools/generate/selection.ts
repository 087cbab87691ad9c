/** Decides which part of the registry is generated: what the sources name, and what that needs. */
import type { Command, Registry, Struct } from "./registry.ts";

/** The versions and extensions that the core implements. An entry's position is its bit in an extension set. */
export const PROVIDERS: readonly string[] = [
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

/** The part of the registry in use. */
export interface Selection {
  registry: Registry;
  /** Commands that the core exports, sorted by name. */
  commands: Command[];
  /** Structs in use, each after the structs that it holds by value. */
  structs: Struct[];
  /** Words in the core's hand-written source. */
  coreWords: Set<string>;
  /** Words in the hand-written TypeScript. */
  scriptWords: Set<string>;
}

/** Whether Vulkan 1.0 itself provides `name`, or the project's own registry does. */
export function isAlwaysAvailable(registry: Registry, name: string): boolean {
  return registry.providers.get(name)?.has("VK_VERSION_1_0") ?? /^sc/i.test(name);
}

/** The set of implemented versions and extensions of which any one makes `name` available. */
export function providerMask(registry: Registry, name: string): bigint {
  return PROVIDERS.reduce(
    (mask, provider, bit) => registry.providers.get(name)?.has(provider) ? mask | 1n << BigInt(bit) : mask,
    0n,
  );
}

/** Whether some configuration of the core makes `name` available. */
export function isImplemented(registry: Registry, name: string): boolean {
  return isAlwaysAvailable(registry, name) || providerMask(registry, name) !== 0n;
}

/** The implemented structs that may be in the `pNext` chain of `owner`. */
export function extendersOf(registry: Registry, owner: string): Struct[] {
  return [...registry.structs.values()].filter((struct) =>
    struct.extends.includes(owner) && isImplemented(registry, struct.name)
  );
}

/** Selects from `registry` what the two bodies of source text use. */
export function selectUsed(registry: Registry, coreSource: string, scriptSource: string): Selection {
  const coreWords = new Set(coreSource.match(/\w+/g));
  const scriptWords = new Set(scriptSource.match(/\w+/g));
  const commands = [...coreSource.matchAll(/export function ((?:vk|sc)[A-Z]\w+)/g)]
    .map((match) => match[1]).sort().flatMap((name) => registry.commands.get(name) ?? []);

  const seen = new Set<string>();
  const structs: Struct[] = [];
  const add = (name: string): void => {
    const struct = registry.structs.get(name);
    if (!struct || seen.has(name)) return;
    seen.add(name);
    struct.fields.forEach((field) => add(field.type));
    structs.push(struct);
  };
  commands.forEach((command) => command.parameters.forEach((parameter) => add(parameter.type)));
  [...coreWords, ...scriptWords].sort().forEach((word) => isImplemented(registry, word) && add(word));
  for (const struct of registry.structs.values()) if (struct.name.startsWith("Sc")) add(struct.name);
  return { registry, commands, structs, coreWords, scriptWords };
}

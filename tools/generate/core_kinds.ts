/** Writes the kinds of object: one for each type of handle. */
import { membershipTest } from "./core_formats.ts";
import { perBuild } from "./per_build.ts";
import type { Registry } from "./registry.ts";
import type { Builds, Selection } from "./selection.ts";

/** Handles of 32 bits have room for only three bits of kind, so these come first. */
const NARROW = ["VkInstance", "VkPhysicalDevice", "VkDevice", "VkQueue", "VkCommandBuffer", "ScWindow"];

/** `ScStatistics` counts objects by these positions. */
const COUNTED = `VkSurfaceKHR VkSwapchainKHR VkImage VkImageView VkFence VkSemaphore VkBuffer VkDeviceMemory
  VkCommandPool VkDisplayKHR VkDisplayModeKHR VkDebugUtilsMessengerEXT`.split(/\s+/);

/** The types of handle in a build, in the order of their kinds, which start at 1. */
export function kindsOf({ registry, commands }: Selection): string[] {
  const types = commands.flatMap(({ parameters }) => parameters.map(({ type }) => type));
  return [...new Set([...NARROW, ...COUNTED, ...types.filter((type) => registry.handles.has(type)).sort()])];
}

/** Whether objects of `type` are made, directly or not, from one of `ancestor`. */
export function descendsFrom(registry: Registry, type: string, ancestor: string): boolean {
  const parent = registry.handles.get(type)?.parent;
  return parent !== undefined && (parent === ancestor || descendsFrom(registry, parent, ancestor));
}

/** `assembly/generated/kinds.ts` */
export function coreKinds({ core, whole }: Builds): string {
  const { registry } = whole;
  const kinds = kindsOf(whole);
  const aboveDevices = kinds.flatMap((type, index) =>
    type === "ScWindow" || descendsFrom(registry, type, "VkDevice") ? [] : [index + 1]
  );
  const objectTypes = (selection: Selection): string =>
    kindsOf(selection).filter((type) => type !== "ScWindow").map((type) =>
      `if (kind == Kind.${type}) return ${registry.values.get(registry.handles.get(type)!.objectType!)};\n`
    ).join("") + "return 0;";
  return `/** Object types. */
export const enum Kind { ${kinds.map((type, index) => `${type} = ${index + 1}`).join(", ")} }

/** Whether objects of \`kind\` are made from an instance, and not from a device. */
export function isInstanceChild(kind: Kind): bool { return ${membershipTest("kind", aboveDevices)}; }

/** The VkObjectType. */
${perBuild("export function objectTypeOfKind(kind: Kind): i32", objectTypes(core), objectTypes(whole))}`;
}

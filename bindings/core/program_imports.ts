/** The imports that only a core in a program's memory needs: commands by name, the layer and VK_EXT_debug_report. */
import type { Violation } from "./errors.ts";
import type { ENTRY_POINTS } from "./generated/commands.ts";
import {
  VK_DEBUG_REPORT_ERROR_BIT_EXT,
  VK_DEBUG_REPORT_OBJECT_TYPE_SURFACE_KHR_EXT,
  VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT,
  VK_DEBUG_REPORT_WARNING_BIT_EXT,
  VK_OBJECT_TYPE_COMMAND_POOL,
  VK_OBJECT_TYPE_SURFACE_KHR,
  VK_OBJECT_TYPE_SWAPCHAIN_KHR,
} from "./generated/constants.ts";
import type { EngineImports, Host, NamedObject } from "./host_imports.ts";

const LAYER_NAME = "VK_LAYER_KHRONOS_validation";
const LEVELS = ["global", "instance", "device"];
const REPORT_TYPES: Readonly<Record<number, number>> = {
  [VK_OBJECT_TYPE_SURFACE_KHR]: VK_DEBUG_REPORT_OBJECT_TYPE_SURFACE_KHR_EXT,
  [VK_OBJECT_TYPE_SWAPCHAIN_KHR]: VK_DEBUG_REPORT_OBJECT_TYPE_SWAPCHAIN_KHR_EXT,
};

/** Hands a violation to a callback of VK_EXT_debug_report, whose object types are those of Vulkan 1.0 under the same numbers. */
function tellReportCallback(
  core: Host,
  violation: Violation,
  object: NamedObject,
  callback: number,
  userData: number,
): boolean | undefined {
  const arena = core.createArena();
  try {
    let texts: number[];
    try {
      texts = [arena.text("Validation"), arena.text(violation.message)];
    } catch {
      return undefined;
    }
    const flags = violation.severity === "error" ? VK_DEBUG_REPORT_ERROR_BIT_EXT : VK_DEBUG_REPORT_WARNING_BIT_EXT;
    const type = object.objectType <= VK_OBJECT_TYPE_COMMAND_POOL ? object.objectType : REPORT_TYPES[object.objectType];
    const handle = (type ? object.objectHandle : 0n) as unknown as number;
    return Boolean(core.backend.functionAt(callback)!(flags, type ?? 0, handle, 0, 0, ...texts, userData));
  } finally {
    arena.free();
  }
}

/** The specification's tables for vkGetInstanceProcAddr and vkGetDeviceProcAddr. */
function findCommand(
  { build, backend, memory }: Host,
  entryPoints: typeof ENTRY_POINTS,
  name: string,
  level: string,
  extensions: number,
): number {
  if (!Object.hasOwn(entryPoints, name)) return 0;
  const [exported, ownLevel, providers] = entryPoints[name];
  const isInReach = ownLevel === level || (ownLevel === "device" && level === "instance") ||
    (name === "vkGetInstanceProcAddr" && level === "global");
  // A loader gives an instance every version's commands, whichever version the application has asked for.
  const isOn = (number: number): boolean =>
    !extensions || (memory.bytes[extensions + (number >> 3)] >> (number & 7) & 1) === 1 ||
    (level === "instance" && build.isWholeDevice && build.extensions[number - 1][0].startsWith("VK_VERSION"));
  return isInReach && (!providers.length || providers.some(isOn)) ? backend.pointerTo(exported) : 0;
}

/** The imports for a build whose commands can be looked up under the names in `entryPoints`. */
export function engineImports(core: Host, entryPoints: typeof ENTRY_POINTS): EngineImports {
  const { backend, memory } = core;
  const reportCallbacks = new Set<number>();
  return {
    imports: {
      findCommand: (name: number, level: number, extensions: number) =>
        findCommand(core, entryPoints, memory.text(name >>> 0), LEVELS[level], extensions >>> 0),
      isLayerName: (name: number) => memory.text(name >>> 0) === LAYER_NAME,
      noteReportCallback: (callback: number) => void reportCallbacks.add(callback),
      callReportCallback: (callback: number, ...args: number[]) => backend.functionAt(callback)!(...args),
    },
    labels: [LAYER_NAME, "The checks of swapchain-core"],
    tellerOf: (callback) => reportCallbacks.has(callback) ? tellReportCallback : undefined,
  };
}

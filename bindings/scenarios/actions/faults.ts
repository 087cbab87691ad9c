/** The actions that make the driver fail, or hold it up. */
import { NS_PER_MS } from "../../api/time.ts";
import { COMMAND_NAMES } from "../../core/generated/commands.ts";
import {
  SC_MEMORY_DEVICE,
  SC_MEMORY_HOST,
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_ERROR_OUT_OF_HOST_MEMORY,
} from "../../core/generated/constants.ts";
import {
  ENTRY_POINTS,
  FORCED_RESULTS,
  type ForcedResult,
  SWAPCHAIN_RESULTS,
} from "../../core/generated/whole_device/commands.ts";
import { boolean, integer, oneOf, optional, text } from "../../core/options.ts";
import { type ActionDescriptor, checkPlayed, type EventOf, readTime } from "./descriptor.ts";

const FATAL_RESULTS = [VK_ERROR_DEVICE_LOST, VK_ERROR_OUT_OF_HOST_MEMORY, VK_ERROR_OUT_OF_DEVICE_MEMORY];

/** Results from which a frame loop is expected to recover. */
const ROUTINE_RESULTS: readonly ForcedResult[] = [
  "suboptimal",
  "out-of-date",
  "timeout",
  "not-ready",
  "incomplete",
  "surface-lost",
  "full-screen-exclusive-mode-lost",
  "present-timing-queue-full",
];

/** The name under which the core knows a command, which may be given under an alias. */
function readCommand(value: unknown, path: string): string {
  const name = typeof value === "string" && Object.hasOwn(ENTRY_POINTS, value) ? ENTRY_POINTS[value][0] : value;
  return oneOf(Object.keys(SWAPCHAIN_RESULTS))(name, path);
}

/** A result's short name. Vulkan's own, as a bug report has it, is taken too. */
function readResultName(value: unknown, path: string): string {
  return Object.entries(FORCED_RESULTS).find(([, { name }]) => name === value)?.[0] ?? text(value, path);
}

export const forceResult: ActionDescriptor<EventOf<"force-result">> = {
  version: 2,
  fields: {
    command: readCommand,
    result: readResultName,
    count: optional(integer(1, 0x7fffffff)),
    mayGiveUp: optional(boolean),
  },
  fieldVersions: { mayGiveUp: 3 },
  check: ({ command, result }, path) =>
    oneOf<ForcedResult>(SWAPCHAIN_RESULTS[command])(result, `${path}.result for ${command}`),
  detail: ({ command, result, count = 1 }) => `${result} from ${command}${count > 1 ? `, ${count} times` : ""}`,
  traits: ({ command, result, mayGiveUp = !ROUTINE_RESULTS.includes(result) }) => ({
    forcedCommand: command,
    fatalResults: mayGiveUp ? [FORCED_RESULTS[result].value] : [],
  }),
  apply({ command, result, count = 1 }, window) {
    const { core: { exports }, handle } = window;
    const { value } = FORCED_RESULTS[result];
    checkPlayed(window, exports.scForceResult(handle, COMMAND_NAMES.indexOf(command), value, count));
  },
};

export const stall: ActionDescriptor<EventOf<"stall">> = {
  version: 2,
  fields: { durationMs: readTime, part: optional(oneOf(["gpu", "display"])) },
  detail: ({ part, durationMs }) => `of the ${part === "gpu" ? "GPU" : part ?? "driver"} for ${durationMs} ms`,
  traits: ({ durationMs }) => ({ settlingMs: durationMs }),
  apply({ part, durationMs }, window) {
    const durationNs = durationMs * NS_PER_MS;
    const [displayNs, gpuNs] = [part === "gpu" ? 0 : durationNs, part === "display" ? 0 : durationNs];
    checkPlayed(window, window.core.exports.scStall(window.handle, displayNs, gpuNs));
  },
};

export const loseSurface: ActionDescriptor<EventOf<"lose-surface">> = {
  version: 1,
  fields: {},
  apply: (_step, window) => window.loseSurfaces(),
};

export const loseDevice: ActionDescriptor<EventOf<"lose-device">> = {
  version: 1,
  fields: {},
  traits: () => ({ fatalResults: FATAL_RESULTS }),
  apply: (_step, window) => checkPlayed(window, window.core.exports.scLoseDevice(0)),
};

export const loseFullScreenExclusive: ActionDescriptor<EventOf<"lose-full-screen-exclusive">> = {
  version: 1,
  fields: {},
  obstacle: (_step, window) =>
    window.rawState().isFullScreenExclusive
      ? undefined
      : { cause: "not-exclusive", reason: "did not have exclusive full screen, so it could not lose it" },
  apply: (_step, window) => window.loseFullScreenExclusive(),
};

export const failAllocation: ActionDescriptor<EventOf<"fail-allocation">> = {
  version: 1,
  fields: { memory: oneOf(["host", "device"]), skipCount: optional(integer(0, 0x7fffffff)) },
  detail: ({ memory }) => `of ${memory} memory`,
  traits: () => ({ fatalResults: FATAL_RESULTS, failsAllocation: true }),
  apply({ memory, skipCount = 0 }, window) {
    const kind = memory === "host" ? SC_MEMORY_HOST : SC_MEMORY_DEVICE;
    checkPlayed(window, window.core.exports.scFailAllocation(kind, skipCount));
  },
};

/** The imports of the core, as `assembly/base/host.ts` declares them. */
import type { Arena } from "./arena.ts";
import type { Backend } from "./backend.ts";
import type { Violation } from "./errors.ts";
import {
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
} from "./generated/constants.ts";
import {
  VkDebugUtilsMessengerCallbackDataEXT,
  VkDebugUtilsObjectNameInfoEXT,
  VkExtensionProperties,
} from "./generated/structs.ts";
import type { Showing } from "./show_value.ts";
import { toldToMessenger, wordViolation } from "./violation.ts";

/** The functions of the core's `host` import module. */
export type HostImports = Record<string, (...args: never[]) => unknown>;

/** The pixels of one image, where the host owns them. */
export interface HostPixels {
  /** Absent if they are not in CPU memory. */
  readonly bytes?: Uint8Array;
  release?(): void;
}

/** What the imports need of the `Core` that they serve. */
export interface Host extends Omit<Showing, "names"> {
  readonly backend: Backend;
  readonly pixels: Map<number, HostPixels>;
  createArena(): Arena;
  readonly word: typeof wordViolation;
  onViolation(violation: Violation, isHeard: boolean): void;
  provideWindow(displayWidth: number, displayHeight: number): number;
  announceFrame(window: number, event: number): void;
  announceWait(command: number, startNs: number, endNs: number): void;
  onAlarm(): void;
  onWait(untilNs: number): number | boolean;
}

const LABELS = ["swapchain-core", "Simulated display 0", "Simulated display 1"];

/** The object that a report is about; its type is 0 if the value at fault is no handle. */
export interface NamedObject {
  readonly objectType: number;
  readonly objectHandle: bigint;
  readonly name: string | undefined;
}

/** What only a core in a program's memory needs, and the main entry therefore leaves out. */
export interface EngineImports {
  readonly imports: HostImports;
  /** The core's `Label`s after those of the displays. */
  readonly labels: readonly string[];
  /** How to tell `callback` of a violation, if it is no messenger. */
  tellerOf(callback: number): typeof tellMessenger | undefined;
}

/** Hands a violation to a C messenger. Returns its answer, or nothing if the program's heap has no room for the text. */
function tellMessenger(
  core: Host,
  violation: Violation,
  object: NamedObject,
  callback: number,
  userData: number,
  messageType: number,
): boolean | undefined {
  const arena = core.createArena();
  try {
    let data: number;
    try {
      const texts = { pMessageIdName: arena.text(violation.vuid), pMessage: arena.text(violation.message) };
      const { name, ...identity } = object;
      const objects = object.objectType
        ? [{ ...identity, pObjectName: name === undefined ? 0 : arena.text(name) }]
        : [];
      const pObjects = arena.structs(VkDebugUtilsObjectNameInfoEXT, objects);
      data = arena.struct(VkDebugUtilsMessengerCallbackDataEXT, { ...texts, objectCount: objects.length, pObjects });
    } catch {
      return undefined;
    }
    const severity = violation.severity === "error"
      ? VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT
      : VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    return Boolean(core.backend.functionAt(callback)!(severity, messageType, data, userData));
  } finally {
    arena.free();
  }
}

export function hostImports(core: Host, extend?: (core: Host) => EngineImports): HostImports {
  const { backend, build, memory } = core;
  const names = new Map<bigint, string>();
  const extra = extend?.(core);
  const labels = [...LABELS, ...extra?.labels ?? []];
  const call = (callback: number, ...args: number[]): number | void => backend.functionAt(callback)!(...args);
  const unsigned = (value: bigint): bigint => BigInt.asUintN(64, value);
  return {
    allocate: (size: number) => backend.allocate(size >>> 0),
    free: (block: number, size: number) => backend.free(block >>> 0, size >>> 0),
    isFunction: (pointer: number) => backend.functionAt(pointer >>> 0) !== undefined,
    callAllocate: call,
    callFree: call,
    callMessenger: call,
    report(
      command: number,
      rule: number,
      gravity: number,
      structIndex: number,
      elementIndex: number,
      value: bigint,
      first: bigint,
      second: bigint,
      objectType: number,
      messageType: number,
      callback: number,
      userData: number,
    ): boolean {
      const numbers = { value: unsigned(value), firstLimit: unsigned(first), secondLimit: unsigned(second) };
      const report = { command, rule, gravity, structIndex, elementIndex, isLive: objectType !== 0, ...numbers };
      const showing = { build, memory, names, nameOf: core.nameOf, onMention: core.onMention };
      const violation = (callback ? wordViolation : core.word)(report, showing);
      const object = { objectType, objectHandle: numbers.value, name: names.get(numbers.value) };
      // A messenger that aborts the program has heard the report, and the host must not miss it.
      let isHeard = callback !== 0;
      try {
        const tell = extra?.tellerOf(callback) ?? tellMessenger;
        const answers = (isHeard ? toldToMessenger(violation, report, showing) : [])
          .map((told) => tell(core, told, object, callback, userData, messageType));
        isHeard = answers.some((answer) => answer !== undefined);
        return answers.includes(true);
      } finally {
        core.onViolation(violation, isHeard);
      }
    },
    nameObject(handle: bigint, name: number): void {
      if (name) names.set(unsigned(handle), memory.text(name >>> 0));
      else names.delete(unsigned(handle));
    },
    findExtension(name: number): number {
      const wanted = memory.text(name >>> 0);
      return build.extensions.findIndex(([extension]) => extension === wanted) + 1;
    },
    describeExtension(number: number, properties: number): void {
      const [name, specVersion] = build.extensions[number - 1];
      memory.writeText(properties >>> 0, name);
      memory.write(VkExtensionProperties, properties >>> 0, { specVersion });
    },
    writeLabel: (label: number, target: number) => memory.writeText(target >>> 0, labels[label]),
    findCommand: () => 0,
    provideWindow: (width: number, height: number) => core.provideWindow(width, height),
    readPixels(storage: number, target: number): void {
      const bytes = core.pixels.get(storage >>> 0)?.bytes;
      if (bytes) memory.bytes.set(bytes, target >>> 0);
    },
    writePixels(storage: number, source: number, size: number): void {
      core.pixels.get(storage >>> 0)?.bytes?.set(memory.bytes.subarray(source >>> 0, (source >>> 0) + size));
    },
    releasePixels(storage: number): void {
      core.pixels.get(storage >>> 0)?.release?.();
      core.pixels.delete(storage >>> 0);
    },
    frameEnded: (window: number, event: number) => core.announceFrame(window, event >>> 0),
    waited: (command: number, startNs: number, endNs: number) => core.announceWait(command, startNs, endNs),
    alarm: () => core.onAlarm(),
    wait: (untilNs: number) => core.onWait(untilNs),
    ...extra?.imports,
  };
}

/** The options of an engine, however it was built. */
import { DEFAULT_PLATFORM, type Platform } from "../api/platform.ts";
import { readMs } from "../api/time.ts";
import type { WindowHooks } from "../api/window.ts";
import { WINDOW_READERS, type WindowOptions } from "../api/window_info.ts";
import type { CoreFunction } from "../core/core.ts";
import type { Violation } from "../core/errors.ts";
import type { HostImports } from "../core/host_imports.ts";
import { allOptional, anyObject, boolean, callable, type Readers, uint32 } from "../core/options.ts";
import type { Engine } from "../host/engine.ts";
import type { Steps, Value } from "../windowing/guest.ts";
import type { WindowUser } from "../windowing/user.ts";

/** @ignore @internal How a program that is a process of its own is getting on. */
export interface ProgramUsage {
  /** The CPU time of the program and its children since the run began. */
  readonly cpuMs: number;
  /** Whether it rightly makes no call, because another of its threads or processes is at work for it. */
  readonly isWaiting: boolean;
}

/** What an engine's windows and GPU are like, and who hears of its mistakes. Without `platform` it is headless. */
export interface EngineOptions extends WindowOptions {
  /** How long each submission keeps its queue busy. Default 1. */
  readonly gpuMs?: number;
  /**
   * After how many presents a window library tells the program to close its window. The default is 120 for a run,
   * and never for an engine that is only linked.
   */
  readonly closeAfterFrames?: number;
  /** Hears each error and warning that no messenger of the engine took. Default: the console. */
  readonly onViolation?: (violation: Violation) => void;
  /** Called once the core is linked and the first window exists, before the engine runs. */
  readonly onLink?: (engine: Engine) => void;
  /** @ignore @internal Hears every report, before `onViolation`. */
  readonly onReport?: (violation: Violation, isHeard: boolean) => void;
  /** @ignore @internal Hears now and then how a native program is getting on. */
  readonly onUsage?: (usage: ProgramUsage) => void;
  /** @ignore @internal Hears of the time, at least now and then, as the program sleeps or reads its clock. */
  readonly onTime?: (nowNs: number) => void;
  /** @ignore @internal Whether a native program may send some calls with a later one. Default: true. */
  readonly batch?: boolean;
  /** @ignore @internal Whether the device may be lost or an allocation fail. If not, more calls are batched. Default: true. */
  readonly hasFaults?: boolean;
  /** @ignore @internal Wraps each of the core's exports for the engine, whether it imports that or looks it up. */
  readonly intercept?: (name: string, call: CoreFunction) => CoreFunction;
  /** @ignore @internal Replaces imports of the core, such as `wait` with one that suspends. */
  readonly wrapImports?: (imports: HostImports) => WebAssembly.ModuleImports;
  /** @ignore @internal Puts the first window on a real screen. */
  readonly windowHooks?: WindowHooks;
  /** @ignore @internal Decides when the window closes, and lets time pass while the program waits for events. */
  readonly user?: WindowUser;
  /** @ignore @internal Makes an import of a window library's function that can suspend, or leaves it as it is. */
  readonly suspendCall?: (name: string, start: (...args: Value[]) => Steps<Value>) => CoreFunction | undefined;
}

/** A surface of VK_EXT_headless_surface: its size is its swapchain's, so nothing makes that go out of date. */
export const HEADLESS_PLATFORM: Required<Platform> = {
  ...DEFAULT_PLATFORM,
  name: "headless",
  description: "A surface with no window system behind it, whose size is that of its swapchain.",
  extent: "swapchain",
  maxImageArrayLayers: 1,
  transforms: ["identity"],
  compositeAlpha: ["opaque", "pre-multiplied"],
  formats: (["b8g8r8a8-unorm", "b8g8r8a8-srgb", "r8g8b8a8-unorm", "r8g8b8a8-srgb"] as const)
    .map((format) => ({ format, colorSpace: "srgb-nonlinear" })),
  presentModes: ["fifo", "fifo-relaxed", "mailbox", "immediate"],
  onResize: { acquire: "success", present: "success" },
  zeroExtentWhenMinimized: false,
};

export const ENGINE_READERS: Readers<EngineOptions> = {
  ...WINDOW_READERS,
  ...allOptional<Required<Omit<EngineOptions, keyof WindowOptions>>>({
    gpuMs: readMs,
    onViolation: callable(),
    onLink: callable(),
    onReport: callable(),
    onUsage: callable(),
    onTime: callable(),
    batch: boolean,
    hasFaults: boolean,
    intercept: callable(),
    wrapImports: callable(),
    windowHooks: anyObject(),
    closeAfterFrames: uint32,
    user: anyObject(),
    suspendCall: callable(),
  }),
};

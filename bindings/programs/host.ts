/** A core in an engine's memory: its blocks, callbacks, windows, clock and reports. */
import { Clock } from "../api/clock.ts";
import { NS_PER_MS } from "../api/time.ts";
import { SimulatedWindow } from "../api/window.ts";
import type { Backend, Callback } from "../core/backend.ts";
import type { Build } from "../core/build.ts";
import { Core, type CoreFunction, type Statistics } from "../core/core.ts";
import { type Violation, VulkanError } from "../core/errors.ts";
import { VK_SUCCESS } from "../core/generated/constants.ts";
import { ENTRY_POINTS, SIGNATURES } from "../core/generated/whole_device/commands.ts";
import type { HostImports } from "../core/host_imports.ts";
import { WHOLE_BUILD } from "../core/whole_build.ts";
import { type EngineClock, virtualClock } from "../host/clock.ts";
import { EngineCrash } from "../host/endings.ts";
import type { Engine } from "../host/engine.ts";
import { type EngineOptions, HEADLESS_PLATFORM } from "./options.ts";
import { createSchedule } from "../host/schedule.ts";
import { setMachine } from "../platforms/device.ts";
import { makeHeadless, putUnderX11 } from "../platforms/surface_kinds.ts";
import { trampoline } from "../host/trampoline.ts";
import type { DesktopHost } from "../windowing/desktop.ts";
import { PatientUser } from "../windowing/patient_user.ts";
import type { WindowUser } from "../windowing/user.ts";

/** The commands after which a window behaves otherwise. */
const WINDOW_CHANGES: Record<string, (window: SimulatedWindow) => void> = {
  vkCreateXcbSurfaceKHR: putUnderX11,
  vkCreateXlibSurfaceKHR: putUnderX11,
  vkCreateHeadlessSurfaceEXT: makeHeadless,
};

/** What the core borrows from an engine. With an imported memory, this exists only after the core does. */
export interface EngineServices {
  readonly malloc: (size: number) => number;
  readonly free: (block: number) => void;
  /** What `pointer` points at, if that is a function. */
  functionAt(pointer: number): Callback | undefined;
  /** A function pointer for the core's export called `name`. */
  pointerTo(name: string): number;
  /** Writes to its standard error. Default: the console. */
  readonly log?: (text: string) => void;
  /** A file that it started with. */
  readonly readFile?: (path: string) => Uint8Array | undefined;
}

/** How far the clock moves when a call finds nothing ready. */
const POLL_NS = 50_000;
const DEFAULT_GPU_MS = 1;

/** The name of the core's export that an engine gets when it asks for `name`. */
export function exportFor(name: string): string | undefined {
  if (Object.hasOwn(ENTRY_POINTS, name)) return ENTRY_POINTS[name][0];
  return Object.hasOwn(SIGNATURES, name) ? name : undefined;
}

interface OpenCalls {
  count: number;
}

function counted<Args extends unknown[], Result>(
  open: OpenCalls,
  call: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    open.count++;
    try {
      return call(...args);
    } finally {
      open.count--;
    }
  };
}

function logViolation({ severity, message }: Violation): void {
  console[severity === "error" ? "error" : "warn"](message);
}

export class EngineHost implements Engine, DesktopHost {
  readonly memory: WebAssembly.Memory;
  readonly core: Core;
  readonly clock: Clock;
  readonly windows: SimulatedWindow[] = [];
  readonly schedule: Engine["schedule"];
  /** The clock as the engine's own calls see it. */
  readonly engineClock: EngineClock;
  /** Whether the engine ends if an error unwinds it, so that a listener's error need not wait for a later call. */
  isInMain: boolean = false;
  readonly user: WindowUser;
  readonly isSizeGiven: boolean;

  readonly #options: EngineOptions;
  readonly #ownExports: Core["exports"];
  readonly #commands = new Map<string, CoreFunction>();
  #program!: EngineServices;
  #isCloseRequested = false;
  /** Calls from the core into the engine that have not returned. */
  readonly #engineCalls: OpenCalls = { count: 0 };
  /** The same for calls from TypeScript into the core. */
  readonly #scriptCalls: OpenCalls = { count: 0 };

  /** Instantiates the core. `options` have been through `ENGINE_READERS`. */
  constructor(memory: WebAssembly.Memory, options: EngineOptions, build: Build = WHOLE_BUILD) {
    const { wrapImports = (same) => same } = options;
    this.memory = memory;
    this.#options = options;
    const core = this.core = new Core(
      this.#createBackend(),
      (imports) => wrapImports(this.#watchListeners(imports)),
      build,
    );
    this.#ownExports = core.exports;
    this.clock = new Clock(core);
    this.schedule = createSchedule(core);
    // A real-time clock wraps the core's, which it moves only between the engine's calls.
    const now = (): number => (this.clock.driver ? core.exports : core.ownExports).scGetTime();
    const advance = core.build.commandNames.indexOf("scAdvance");
    const noteSleep = (startNs: number): void => core.announceWait(advance, startNs, now());
    this.engineClock = virtualClock({ now, tryAdvance: (ns) => this.#tryAdvance(ns), noteSleep });
    core.intercept((_, call) => counted(this.#scriptCalls, call));
    core.provideWindow = (width, height) => this.#provideWindow(width, height);
    this.#routeViolations();
    this.isSizeGiven = options.width !== undefined || options.height !== undefined || !!options.windowHooks;
    const user: WindowUser = options.user ?? new PatientUser(this, options.closeAfterFrames ?? Infinity);
    this.user = {
      noteCall: (name) => user.noteCall(name),
      wantsClose: () => this.#isCloseRequested || user.wantsClose(),
      waitForEvent: (timeoutNs) => user.waitForEvent(timeoutNs),
      noteWindow: user.noteWindow?.bind(user),
      noteUnclosable: user.noteUnclosable?.bind(user),
      noteOwnResize: user.noteOwnResize?.bind(user),
      noteWindowDestroyed: user.noteWindowDestroyed?.bind(user),
      noteInputRead: user.noteInputRead?.bind(user),
    };
  }

  /** What the core borrows from the engine, once `connect` has been called. */
  get program(): EngineServices {
    return this.#program;
  }

  requestClose(): void {
    this.#isCloseRequested = true;
  }

  readClock(): number {
    return this.engineClock.read();
  }

  readFile(path: string): Uint8Array | undefined {
    return this.#program.readFile?.(path);
  }

  log(text: string): void {
    if (this.#program.log) this.#program.log(text);
    else console.error(text.trimEnd());
  }

  get statistics(): Statistics {
    return this.core.statistics();
  }

  /** Gives the core its allocator, sets it up, and opens the first window. */
  connect(program: EngineServices): void {
    this.#program = program;
    this.core.configure({ pollNs: POLL_NS });
    const gpuNs = (this.#options.gpuMs ?? DEFAULT_GPU_MS) * NS_PER_MS;
    this.core.check("Setting the GPU time", this.core.exports.scSetGpuTime(gpuNs));
    setMachine(this.core, this.openWindow().platform);
  }

  /** The core's export called `name`, as the engine calls it. */
  command(name: string): CoreFunction {
    let command = this.#commands.get(name);
    if (!command) {
      const own = name === "scGetTime" ? this.engineClock.read : this.#ownExports[name as keyof Core["exports"]];
      const call = name in WINDOW_CHANGES ? this.#makingSurface(own, WINDOW_CHANGES[name]) : own;
      this.#commands.set(name, command = this.#options.intercept?.(name, call) ?? call);
    }
    return command;
  }

  #makingSurface(create: CoreFunction, change: (window: SimulatedWindow) => void): CoreFunction {
    return (...args) => {
      const result = create(...args);
      if (result !== 0) return result;
      const handle = this.#ownExports.scGetSurfaceWindow(this.core.memory.u64(args[3] >>> 0));
      const window = this.windows.find((one) => one.handle === handle >>> 0);
      if (window) change(window);
      return result;
    };
  }

  /** The command for the core's export called `name`, in a form that a function table takes. */
  tableEntry(name: string): CoreFunction {
    const call = this.command(name);
    return call === this.#ownExports[name as keyof Core["exports"]] ? call : trampoline(call, SIGNATURES[name]);
  }

  #createBackend(): Backend {
    return {
      memory: this.memory,
      allocate: counted(this.#engineCalls, (size: number) => this.#program.malloc(size) >>> 0),
      free: counted(this.#engineCalls, (block: number) => this.#program.free(block)),
      pointerTo: (name) => this.#program.pointerTo(name),
      functionAt: (pointer) => {
        const callback = this.#program.functionAt(pointer);
        return callback && counted(this.#engineCalls, callback);
      },
    };
  }

  /** The core keeps what listeners throw for the end of a call from TypeScript, and `main` makes none. */
  #watchListeners(imports: HostImports): HostImports {
    const { frameEnded, alarm } = imports as Record<string, (...args: number[]) => void>;
    return {
      ...imports,
      frameEnded: (window: number, event: number) => {
        frameEnded(window, event);
        if (this.isInMain) this.core.finish();
      },
      alarm: () => {
        alarm();
        if (this.isInMain) this.core.finish();
      },
    };
  }

  /** Mistakes made in TypeScript throw there, as they do without an engine. */
  #routeViolations(): void {
    const { onReport, onViolation = logViolation } = this.#options;
    const reportToScript = this.core.onViolation;
    this.core.onViolation = (violation, isHeard) => {
      if (this.#scriptCalls.count) return reportToScript(violation, false);
      try {
        onReport?.(violation, isHeard);
        if (!isHeard) onViolation(violation);
      } catch (error) {
        // The error unwinds the core, which would otherwise refuse all later calls as made from this callback.
        this.#ownExports.scLeaveCallback();
        throw error;
      }
    };
  }

  #tryAdvance(durationNs: number): boolean {
    if (this.#engineCalls.count) return false;
    if (!this.clock.driver && this.#ownExports.scAdvance(durationNs) !== VK_SUCCESS) {
      throw new EngineCrash("The program slept past the end of the virtual clock.", "gap");
    }
    this.#options.onTime?.(this.#ownExports.scGetTime());
    return true;
  }

  openWindow(): SimulatedWindow {
    const { platform = HEADLESS_PLATFORM, windowHooks } = this.#options;
    const hooks = this.windows.length ? undefined : windowHooks;
    const window = new SimulatedWindow(this.core, { ...this.#options, platform }, hooks);
    window.onDestroy = () => this.windows.splice(this.windows.indexOf(window), 1);
    this.windows.push(window);
    return window;
  }

  #provideWindow(displayWidth: number, displayHeight: number): number {
    try {
      if (displayWidth) return SimulatedWindow.forDisplay(this.core, displayWidth, displayHeight).handle;
      return (this.windows.find((window) => !window.rawState().surfaceCount) ?? this.openWindow()).handle;
    } catch (error) {
      // With no window, the engine's call fails for lack of memory too.
      if (error instanceof VulkanError) return 0;
      throw error;
    }
  }
}

/** One instance of the compiled core, with its own clock, and the hooks through which it reaches its host. */
import { Arena } from "./arena.ts";
import type { Backend } from "./backend.ts";
import { type Build, CORE_BUILD } from "./build.ts";
import { type EnumType, vulkanName } from "./enums.ts";
import { ValidationError, type Violation, VulkanError } from "./errors.ts";
import type { CoreExports } from "./generated/exports.ts";
import { ScConfiguration, ScStatistics } from "./generated/structs.ts";
import { type HostImports, hostImports, type HostPixels } from "./host_imports.ts";
import { type Fields, type Layout, MemoryView, type Values } from "./memory.ts";
import type { Mention } from "./show_value.ts";
import { wordViolation } from "./violation.ts";

/** Hears of a present that left the queue. `event` is the address of an `ScFrameEvent`. */
export type FrameListener = (event: number) => void;

/** Hears that the command numbered `command` in its build's `commandNames` blocked for a while. */
export type WaitListener = (command: number, startNs: number, endNs: number) => void;

/** Any export of the core. */
export type CoreFunction = (...args: never[]) => unknown;

export type { HostPixels };

/** What a core holds at the moment. */
export interface Statistics {
  /** Bytes of the core's own bookkeeping, less what came from allocation callbacks. */
  readonly hostBytes: number;
  /** Bytes taken from the simulated device's memory, whether or not they are real yet. */
  readonly deviceBytes: number;
  /** Bytes of pixels that are real. */
  readonly pixelBytes: number;
  /** Host allocations attempted so far. */
  readonly allocationCount: number;
  /** Live objects by type, such as `VkFence`. Types with none are left out. */
  readonly objects: Readonly<Record<string, number>>;
}

/** `calls`, with each wrapped at its first use. From then on it is a plain property, which is as quick as any. */
export function wrapLazily<T extends object>(calls: T, wrap: (name: string, call: CoreFunction) => CoreFunction): T {
  const get = (_: object, name: string): unknown => {
    const call = calls[name as keyof T] as CoreFunction | undefined;
    return call && Object.defineProperty(wrapped, name, { value: wrap(name, call) })[name];
  };
  const wrapped = Object.create(new Proxy({}, { get }));
  return wrapped;
}

export const DEFAULT_DEVICE_MEMORY_BYTES = 2 ** 38;

export class Core {
  readonly build: Build;
  readonly backend: Backend;
  readonly memory: MemoryView;
  /** Read it at each call, since `intercept` replaces it. */
  exports: CoreExports;
  /** The module's own functions, whatever `intercept` has done. */
  readonly ownExports: CoreExports;
  /** Pixels that the host owns, by the core's name for their storage. */
  readonly pixels: Map<number, HostPixels> = new Map();
  /** Whether `finish` has something to throw. The frame path tests this in place of calling it. */
  hasTrouble: boolean = false;

  /** Spells enum values in messages. */
  nameOf: (type: EnumType, value: number) => string = vulkanName;
  /** Makes a violation of each report that goes to no messenger. */
  word: typeof wordViolation = wordViolation;
  /** Hears every report. By default errors that no messenger took are kept for `finish`. */
  onViolation: (violation: Violation, isHeard: boolean) => void = (violation, isHeard) => {
    if (isHeard) return;
    if (violation.severity === "error" && !violation.isCarriedOut) this.keep(violation);
    else this.guard(() => this.onWarning({ ...violation, severity: "warning" }));
  };
  /** Hears of each value that a report shows, before the report itself. */
  onMention: ((mention: Mention) => void) | undefined;
  /** Hears of each call that may overlap those of other threads, before it is made. */
  onThreadCall: ((thread: number) => void) | undefined;
  onWarning: (warning: Violation) => void = (warning) => console.warn(warning.message);
  provideWindow: (displayWidth: number, displayHeight: number) => number = () => 0;
  onAlarm: () => void = () => {};
  /** With `hostDrivesClock`: 1 once time has passed, 0 if nothing can ever happen, -1 to make the call time out. */
  onWait: (untilNs: number) => number | boolean = () => -1;

  #violations: Violation[] = [];
  #thrown: unknown[] = [];
  /** How many callbacks and steps are running. `#thrown` waits for the outermost. */
  #holdCount = 0;
  #configuration: Values<typeof ScConfiguration> = {
    deviceMemoryBytes: DEFAULT_DEVICE_MEMORY_BYTES,
    physicalDeviceCount: 1,
  };
  /** Keyed by signed handles, which engines hash without boxing. */
  readonly #frameListeners = new Map<number, readonly FrameListener[]>();
  #waitListeners: readonly WaitListener[] = [];

  /** Instantiates the core. It allocates nothing yet, so the backend's allocator need not be ready. */
  constructor(
    backend: Backend,
    wrapImports: (imports: HostImports) => WebAssembly.ModuleImports = (same) => same,
    build: Build = CORE_BUILD,
  ) {
    this.build = build;
    this.backend = backend;
    this.memory = new MemoryView(backend.memory);
    const imports = { env: { memory: backend.memory }, host: wrapImports(hostImports(this, build.engineImports)) };
    this.exports = this.ownExports = new WebAssembly.Instance(build.module(), imports)
      .exports as unknown as CoreExports;
  }

  /** Replaces each export with what `wrap` makes of it when it is first used, since most never are. */
  intercept(wrap: (name: string, call: CoreFunction) => CoreFunction): void {
    this.exports = wrapLazily(this.exports, wrap);
  }

  get isIntercepted(): boolean {
    return this.exports !== this.ownExports;
  }

  /** Changes some of the core's settings. */
  configure(changes: Values<typeof ScConfiguration>): void {
    const configuration = { ...this.#configuration, ...changes };
    this.call("Configuring", (arena) => this.ownExports.scConfigure(arena.struct(ScConfiguration, configuration)));
    this.#configuration = configuration;
  }

  /** Makes `finish` throw `violation`. */
  keep(violation: Violation): void {
    this.#violations.push(violation);
    this.hasTrouble = true;
  }

  /** Runs a user's callback. What it throws waits for `finish`, since unwinding would leave the core half way. */
  guard<T>(callback: () => T): T | undefined {
    this.#holdCount++;
    try {
      return callback();
    } catch (error) {
      this.#thrown.push(error);
      this.hasTrouble = true;
    } finally {
      this.#holdCount--;
    }
  }

  /** Runs several calls as one step: what callbacks throw during them is thrown at the end. */
  asOneStep<T>(body: () => T): T {
    this.#holdCount++;
    try {
      return body();
    } finally {
      this.#holdCount--;
      this.finish();
    }
  }

  /** Whether the call just made broke a rule. */
  get wasRefused(): boolean {
    return this.#violations.length > 0;
  }

  /** The errors reported since the last call of this or `finish`. */
  takeViolations(): Violation[] {
    return this.#violations.splice(0);
  }

  /** Makes calls that are allowed to break rules, and returns those that they broke. No one else hears of them. */
  collectViolations(calls: () => void): Violation[] {
    // These calls are trials, which rely on being refused.
    const { carriesOn } = this.#configuration;
    if (carriesOn) this.configure({ carriesOn: false });
    try {
      return this.#overhear(calls);
    } finally {
      if (carriesOn) this.configure({ carriesOn });
    }
  }

  /** The same with no change of configuration, so that it can be used inside a callback. */
  #overhear(calls: () => void): Violation[] {
    const { onViolation } = this;
    const violations: Violation[] = [];
    this.onViolation = (violation) => violation.severity === "error" && violations.push(violation);
    try {
      calls();
    } finally {
      this.onViolation = onViolation;
    }
    return violations;
  }

  /** Ends a call: throws what a callback threw during it, or else the rules that it broke. */
  finish(): void {
    if (!this.hasTrouble) return;
    const violations = this.takeViolations();
    const thrown = this.#holdCount ? [] : this.#thrown.splice(0);
    this.hasTrouble = this.#thrown.length > 0;
    if (thrown.length) throw thrown[0];
    if (violations.length) throw new ValidationError(violations);
  }

  /** Ends a call like `finish`, and also throws if `result` is an error. `action` names the call in that error. */
  check(action: string, result: number | void): number {
    this.finish();
    if (result && result < 0) throw new VulkanError(action, result);
    return result ?? 0;
  }

  createArena(): Arena {
    return new Arena(this.backend, this.memory);
  }

  /** Runs `use` with memory that is freed afterwards. */
  withArena<T>(use: (arena: Arena) => T): T {
    const arena = this.createArena();
    try {
      return use(arena);
    } finally {
      arena.free();
    }
  }

  /** Makes a call whose arguments need memory, and checks its result. */
  call(action: string, call: (arena: Arena) => number | void): number {
    return this.check(action, this.withArena(call));
  }

  /** Makes a call that fills a struct, and returns the struct's fields. */
  query<L extends Layout>(action: string, layout: L, call: (out: number, arena: Arena) => number | void): Fields<L> {
    return this.withArena((arena) => {
      const out = arena.struct(layout);
      this.check(action, call(out, arena));
      return this.memory.read(layout, out);
    });
  }

  /** Makes a call that writes a handle or another value of up to 64 bits, and returns that. */
  create(action: string, call: (out: number, arena: Arena) => number | void): bigint {
    return this.query(action, { size: 8, fields: { value: [0, "u64"] } } as const, call).value;
  }

  /** Makes a count-then-fill query, and returns the items. */
  list<L extends Layout>(action: string, layout: L, call: (pCount: number, pItems: number) => number): Fields<L>[] {
    return this.withArena((arena) => {
      const pCount = arena.bytes(4);
      this.check(action, call(pCount, 0));
      const blanks = Array.from({ length: this.memory.u32(pCount) }, (): Values<L> => ({}));
      const pItems = arena.structs(layout, blanks);
      if (pItems) this.check(action, call(pCount, pItems));
      blanks.length = this.memory.u32(pCount);
      return blanks.map((_, index) => this.memory.read(layout, pItems + index * layout.size));
    });
  }

  statistics(): Statistics {
    return this.withArena((arena) => {
      const out = arena.struct(ScStatistics);
      this.check("Reading statistics", this.exports.scGetStatistics(out));
      const { objectCounts, ...totals } = this.memory.read(ScStatistics, out);
      const { scCountObjects } = this.ownExports as { scCountObjects?(kind: number): number };
      const countOf = scCountObjects ?? ((kind: number): number => this.memory.u32(objectCounts + kind * 4));
      const counts = this.build.objectKinds.map((kind, index) => [kind, countOf(index + 1)]);
      return { ...totals, objects: Object.fromEntries(counts.filter(([, count]) => count)) };
    });
  }

  /** Calls `listener` for each present of `window` that ends. Returns a function that stops this. */
  observeFrames(window: number, listener: FrameListener): () => void {
    this.check("Observing a window", this.exports.scObserveWindow(window, 1));
    this.#frameListeners.set(window | 0, [...this.#frameListeners.get(window | 0) ?? [], listener]);
    return () => {
      for (const [observed, listeners] of this.#frameListeners) {
        if (!listeners.includes(listener)) continue;
        this.#frameListeners.set(observed, listeners.filter((other) => other !== listener));
        // From inside a callback the core cannot be told, and goes on announcing frames to no one.
        if (listeners.length === 1) this.#overhear(() => this.ownExports.scObserveWindow(observed, 0));
      }
    };
  }

  /** Has the listeners of one window hear the frames of another instead. */
  moveFrameListeners(from: number, to: number): void {
    for (const listener of this.#frameListeners.get(from | 0) ?? []) this.observeFrames(to, listener);
    this.forgetWindow(from);
  }

  /** Drops the listeners of a window that is gone. */
  forgetWindow(window: number): void {
    this.#frameListeners.delete(window | 0);
  }

  announceFrame(window: number, event: number): void {
    const listeners = this.#frameListeners.get(window | 0) ?? [];
    for (let i = 0; i < listeners.length; i++) listeners[i](event);
  }

  /** Calls `listener` for each stretch of time that a command spends blocked. Returns a function that stops this. */
  observeWaits(listener: WaitListener): () => void {
    this.configure({ reportsWaits: true });
    this.#waitListeners = [...this.#waitListeners, listener];
    return () => {
      this.#waitListeners = this.#waitListeners.filter((other) => other !== listener);
    };
  }

  get areWaitsObserved(): boolean {
    return this.#waitListeners.length > 0;
  }

  announceWait(command: number, startNs: number, endNs: number): void {
    for (let i = 0; i < this.#waitListeners.length; i++) this.#waitListeners[i](command, startNs, endNs);
  }
}

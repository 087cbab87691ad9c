/** What all the stand-ins share: windows, the monitor, the clock, and the way to a surface. */
import { type Extent, isSameExtent } from "../api/geometry.ts";
import { capturePointer, receiveInput, type WindowInput } from "../api/input.ts";
import type { Platform } from "../api/platform.ts";
import type { SimulatedWindow } from "../api/window.ts";
import { type Change, DesktopWindow, measuresInPoints } from "./desktop_window.ts";
import type { Guest, Steps } from "./guest.ts";
import { GuestMemory } from "./guest_memory.ts";
import { Seat, type SeatEvent } from "./seat.ts";
import { limitSize, type WindowTraits, type WindowUser } from "./user.ts";
import { WindowReader } from "./window_reader.ts";

/** The simulation behind the stand-ins. */
export interface DesktopHost {
  /** The first exists from the start, and is the one that a scenario acts on. */
  readonly windows: readonly SimulatedWindow[];
  readonly user: WindowUser;
  /** Whether the first window keeps its size whatever the program asks for, because the user chose that size. */
  readonly isSizeGiven: boolean;
  /** Adds a window like the first to `windows`. */
  openWindow(): SimulatedWindow;
  /** The time in nanoseconds. A reading takes a little time, so that a loop that only reads it ends. */
  readClock(): number;
  /** Writes to the program's standard error. */
  log(text: string): void;
  /** A file that the program started with, by its path from the working directory. */
  readFile?(path: string): Uint8Array | undefined;
}

/** What a program says about a window as it opens it. */
export interface WindowRequest extends Pick<WindowTraits, "isResizable" | "isTransparent" | "windowSystem"> {
  readonly isHighDensity: boolean;
  /** Whether its library gives Wayland a whole scale factor as the buffer scale, and does not use a viewport. */
  readonly setsBufferScale?: boolean;
}

/** What a library has to tell of a window. */
export type DesktopEvent = Change | SeatEvent;

/** What bounds a window's size. */
export type SizeLimits = Partial<Pick<WindowTraits, "isResizable" | "minSize" | "maxSize" | "aspect">>;

/** The only monitor, in the window system's units. */
export const MONITOR = { name: "Simulated monitor", width: 1920, height: 1080, widthMm: 508, heightMm: 286 } as const;

/** Beyond this many windows at once, opening another fails. */
const MAX_WINDOWS = 64;

/** `USER_TIMER_MINIMUM`, at which SDL's timer runs during a drag on Windows. */
const DRAG_TIMER_NS = 10e6;

export class Desktop {
  readonly guest: Guest;
  readonly memory: GuestMemory;
  readonly host: DesktopHost;
  readonly seat: Seat = new Seat();
  /** The function that the program is in. */
  callName: string = "";
  readonly #windows = new Set<DesktopWindow>();
  readonly #reader = new WindowReader();
  /** The windows that have heard that the run is over. */
  readonly #dismissed = new WeakSet<DesktopWindow>();
  #isWatching = false;
  #isInDrag = false;

  constructor(guest: Guest, host: DesktopHost) {
    this.guest = guest;
    this.memory = new GuestMemory(guest);
    this.host = host;
  }

  /** The window system whose habits the libraries follow. A platform with none gets those of X11. */
  get system(): Exclude<Required<Platform>["windowSystem"], "none"> {
    const { windowSystem } = this.host.windows[0].platform;
    return windowSystem === "none" ? "x11" : windowSystem;
  }

  get refreshHz(): number {
    return this.host.windows[0].state.refreshHz;
  }

  get scale(): number {
    return this.host.windows[0].scaleFactor;
  }

  /** How much a program must enlarge what it draws, beyond the density of pixels that the window system gives it. */
  get contentScale(): number {
    return measuresInPoints(this.host.windows[0]) ? 1 : this.scale;
  }

  /** Whether a real person is at the window. A simulated one moves the mouse now and then, which ends a wait. */
  get isOnScreen(): boolean {
    return !!this.host.windows[0].hooks.hostSignalsVblank;
  }

  /** The time in nanoseconds. Unlike the program's own readings, this takes none. */
  get nowNs(): number {
    return this.host.windows[0].core.ownExports.scGetTime();
  }

  /** Gives the program a window of the size that it asks for, where the platform lets it choose. */
  openWindow(
    size: Extent,
    { isHighDensity, setsBufferScale = false, ...traits }: WindowRequest,
  ): DesktopWindow | undefined {
    if (this.#windows.size >= MAX_WINDOWS) return undefined;
    this.#watch();
    const taken = [...this.#windows].map(({ simulated }) => simulated);
    const simulated = this.host.windows.find((one) => !taken.includes(one)) ?? this.host.openWindow();
    const window = new DesktopWindow(simulated, isHighDensity, this.#reader);
    window.setsBufferScale = setsBufferScale;
    this.resize(window, size);
    window.forgetChanges();
    this.#windows.add(window);
    receiveInput(simulated, (input) => this.#receive(window, input));
    this.setTraits(window, traits);
    return window;
  }

  /** The simulated window lives on, so that a surface which outlives it stays usable, and is used again. */
  closeWindow(window: DesktopWindow): void {
    this.#windows.delete(window);
    receiveInput(window.simulated, undefined);
    capturePointer(window.simulated, false);
    this.host.user.noteWindowDestroyed?.(window.simulated);
  }

  /** A resize that the program asks for. An Android window always fills the screen, and a canvas is the page's. */
  resize(window: DesktopWindow, size: Extent): void {
    const isFixed = this.host.isSizeGiven && window.simulated === this.host.windows[0];
    if (isFixed || this.system === "android") return;
    const hasChanged = window.resize(window.traits.isFullScreen ? size : limitSize(size, window.traits));
    if (hasChanged) this.host.user.noteOwnResize?.(window.simulated);
  }

  /** The same for a size that is not to show until the window leaves full screen. */
  resizeWindowed(window: DesktopWindow, size: Extent): void {
    if (window.traits.isFullScreen) window.windowedSize = size;
    else this.resize(window, size);
  }

  setTraits(window: DesktopWindow, changes: Partial<WindowTraits>): void {
    window.traits = { ...window.traits, ...changes };
    this.host.user.noteWindow?.(window.traits, window.simulated);
  }

  /** Changes a window's limits, and brings it within them. */
  setLimits(window: DesktopWindow, limits: SizeLimits): void {
    this.setTraits(window, limits);
    const { size } = window.now();
    const isOutside = size.width && size.height && !isSameExtent(size, limitSize(size, window.traits));
    if (isOutside && !window.traits.isFullScreen) this.resize(window, size);
  }

  /** Makes a window fill the screen, or gives it its size back. */
  setFullScreen(window: DesktopWindow, isOn: boolean): void {
    const size = this.#switchFullScreen(window, isOn);
    if (size) this.resize(window, size);
  }

  /** Returns the size that the window is to get, if its state has changed. */
  #switchFullScreen(window: DesktopWindow, isFullScreen: boolean): Extent | undefined {
    if (isFullScreen === !!window.traits.isFullScreen) return undefined;
    window.notice();
    if (isFullScreen) window.windowedSize = window.now().size;
    this.setTraits(window, { isFullScreen });
    return isFullScreen ? MONITOR : window.windowedSize;
  }

  #receive(window: DesktopWindow, input: WindowInput): void {
    if (input.kind !== "full-screen") return window.queueInput(input, this.nowNs);
    // No window manager offers full screen for a window of a fixed size.
    if (this.system === "android" || (input.isOn && !window.traits.isResizable)) return;
    const size = this.#switchFullScreen(window, input.isOn);
    if (size) window.resize(size);
  }

  /** Queues each change as it happens, so that one which is undone before the next poll is still told. */
  #watch(): void {
    if (this.#isWatching) return;
    this.#isWatching = true;
    // A change of scale ends with a resize, and is complete only afterwards: it is noticed before the next change.
    this.host.windows[0].core.intercept((name, call) =>
      /^sc(ResizeWindow|RotateWindow|SetWindowVisibility)$/.test(name)
        ? (...args) => (this.#notice(), call(...args))
        : call
    );
  }

  #notice(): void {
    for (const window of this.#windows) window.notice();
  }

  /** Starts a call that pumps events or reads a window's state: whatever is due happens first. */
  look(name: string = this.callName): void {
    this.host.user.noteCall(name);
    this.#notice();
  }

  /**
   * What has happened to `window`, each event with the time of the input that made it, if any did. What the program's
   * callbacks cause waits for the next call, so that one which resizes the window cannot keep this one going.
   */
  *takeEvents(window: DesktopWindow): Generator<readonly [event: DesktopEvent, inputNs?: number]> {
    for (let count = window.untoldCount; count > 0; count--) {
      const untold = window.takeUntold();
      if (untold?.kind === "change") yield [untold];
      if (untold?.kind !== "input") continue;
      const { input, timeNs } = untold;
      if (input.kind === "border") window.isBorderHeld = input.isHeld;
      window.isAskedToClose ||= input.kind === "close";
      for (const event of this.seat.take(window, input)) yield [event, timeNs];
    }
    if (this.#dismissed.has(window) || !this.host.user.wantsClose()) return;
    this.#dismissed.add(window);
    window.isAskedToClose = true;
    yield [{ kind: "close" }];
  }

  /** Notes that the program now gets an event made of input from `inputNs`. `queuedCount` more wait in its library. */
  noteInputRead(window: DesktopWindow, inputNs: number, queuedCount: number = 0): void {
    this.host.user.noteInputRead?.(window.simulated, window.untoldCount + queuedCount, this.nowNs - inputNs);
  }

  /**
   * Call it after each `pump` of events. While the user holds a window's border, Windows runs a loop of its own inside
   * that call, so the program gets its callbacks, and `onTimer` is called, but the call does not return.
   */
  *holdForDrag(pump: () => Steps<unknown>, onTimer?: (window: DesktopWindow) => Steps): Steps {
    const findHeld = (): DesktopWindow | undefined =>
      [...this.#windows].find((window) => window.isBorderHeld && !window.isAskedToClose);
    // A callback that pumps events itself gets them as usual.
    if (this.#isInDrag || this.system !== "win32" || !findHeld()) return;
    const name = this.callName;
    this.#isInDrag = true;
    try {
      for (let dueNs = this.host.readClock() + DRAG_TIMER_NS, window; (window = findHeld());) {
        const leftNs = dueNs - this.host.readClock();
        if (leftNs > 0) yield { kind: "wait", timeoutNs: leftNs };
        else {
          dueNs += DRAG_TIMER_NS - leftNs;
          if (onTimer) yield* onTimer(window);
        }
        this.look(name);
        yield* pump();
      }
    } finally {
      this.#isInDrag = false;
    }
  }

  /**
   * Calls `attempt` until it returns true, waiting in between, for up to `timeoutNs`.
   * @returns Whether it did.
   */
  *waitUntil(attempt: () => Steps<boolean>, timeoutNs: number): Steps<boolean> {
    const name = this.callName;
    const endNs = this.host.readClock() + timeoutNs;
    for (;;) {
      this.look(name);
      if (yield* attempt()) return true;
      const leftNs = endNs - this.host.readClock();
      if (!(leftNs > 0)) return false;
      yield { kind: "wait", timeoutNs: leftNs };
    }
  }

  /** Whether a queue family of a physical device can present on this platform. */
  canPresent(physicalDevice: number, queueFamily: number): boolean {
    const { core, platform: { gpus, presentQueueFamilies } } = this.host.windows[0];
    const canGpuPresent = gpus.every((gpu) => gpu.canPresent) || core.ownExports.scCanPresent(physicalDevice) !== 0;
    return canGpuPresent && presentQueueFamilies.includes(queueFamily);
  }
}

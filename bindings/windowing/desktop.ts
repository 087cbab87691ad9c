/** What all the stand-ins share: windows, the monitor, the clock, and the way to a surface. */
import type { Extent } from "../api/geometry.ts";
import type { Platform } from "../api/platform.ts";
import type { SimulatedWindow } from "../api/window.ts";
import { DesktopWindow, measuresInPoints } from "./desktop_window.ts";
import type { Guest, Steps } from "./guest.ts";
import { GuestMemory } from "./guest_memory.ts";
import type { WindowUser } from "./user.ts";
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
export interface WindowRequest {
  readonly isResizable: boolean;
  readonly isHighDensity: boolean;
}

/** The only monitor, in the window system's units. */
export const MONITOR = { name: "Simulated monitor", width: 1920, height: 1080, widthMm: 508, heightMm: 286 } as const;

/** Beyond this many windows at once, opening another fails. */
const MAX_WINDOWS = 64;

const SURFACE_EXTENSIONS: Readonly<Record<Required<Platform>["windowSystem"], string>> = {
  win32: "VK_KHR_win32_surface",
  x11: "VK_KHR_xcb_surface",
  wayland: "VK_KHR_wayland_surface",
  android: "VK_KHR_android_surface",
  macos: "VK_EXT_metal_surface",
  none: "VK_KHR_xcb_surface",
};

export class Desktop {
  readonly guest: Guest;
  readonly memory: GuestMemory;
  readonly host: DesktopHost;
  /** The function that the program is in. */
  callName: string = "";
  readonly #windows = new Set<DesktopWindow>();
  readonly #reader = new WindowReader();
  #isWatching = false;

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

  /** The names of the instance extensions that a surface needs, as C strings. */
  surfaceExtensions(): number[] {
    return ["VK_KHR_surface", SURFACE_EXTENSIONS[this.system]].map((name) => this.memory.constantText(name));
  }

  /** Gives the program a window of the size that it asks for, where the platform lets it choose. */
  openWindow(size: Extent, { isResizable, isHighDensity }: WindowRequest): DesktopWindow | undefined {
    if (this.#windows.size >= MAX_WINDOWS) return undefined;
    this.#watch();
    const taken = [...this.#windows].map(({ simulated }) => simulated);
    const simulated = this.host.windows.find((one) => !taken.includes(one)) ?? this.host.openWindow();
    const window = new DesktopWindow(simulated, isHighDensity, this.#reader);
    this.resize(window, size);
    window.told = window.now();
    this.#windows.add(window);
    this.setResizable(window, isResizable);
    return window;
  }

  /** The simulated window lives on, so that a surface which outlives it stays usable, and is used again. */
  closeWindow(window: DesktopWindow): void {
    this.#windows.delete(window);
  }

  /** A resize that the program asks for. An Android window always fills the screen, and a canvas is the page's. */
  resize(window: DesktopWindow, size: Extent): void {
    const isFixed = this.host.isSizeGiven && window.simulated === this.host.windows[0];
    if (!isFixed && this.system !== "android") window.resize(size);
  }

  setResizable(window: DesktopWindow, isResizable: boolean): void {
    const { simulated, followsScale } = window;
    if (simulated === this.host.windows[0]) this.host.user.noteWindow?.({ isResizable, followsScale }, simulated);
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

  /** Whether the user has asked `window` to close and the program has not been told. It now counts as told. */
  takeCloseRequest(window: DesktopWindow): boolean {
    if (window.isCloseTold || !this.host.user.wantsClose()) return false;
    return window.isCloseTold = true;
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

  createSurface(window: DesktopWindow, instance: number, pAllocator: number, pSurface: number): number {
    return this.guest.createSurface(instance, window.simulated.handle, pAllocator, pSurface);
  }

  /** Whether a queue family can present on this platform. */
  canPresent(queueFamily: number): boolean {
    return this.host.windows[0].platform.presentQueueFamilies.includes(queueFamily);
  }
}

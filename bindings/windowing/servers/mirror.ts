/** Keeps the simulated windows in step with the real ones. The real window has the last word. */
import { type Extent, isSameExtent } from "../../api/geometry.ts";
import { receiveInput } from "../../api/input.ts";
import { type SimulatedWindow, VISIBILITIES } from "../../api/window.ts";
import type { CoreFunction } from "../../core/core.ts";
import type { DesktopHost } from "../desktop.ts";
import type { DisplayFacts, RealWindow, WindowServer, WindowVisibility } from "./driver.ts";

/** A real window and its simulated one, with what the two last agreed on. Reading a hidden window would take time. */
interface Tie {
  readonly real: RealWindow;
  readonly simulated: SimulatedWindow;
  size: Extent | undefined;
  visibility: WindowVisibility;
  display: DisplayFacts;
  /** As JSON. */
  traits: string;
}

/** What the scenario does to a window: `make` does it to the simulated one. */
type Act = (tie: Tie, make: () => number, ...args: number[]) => number;

export class Mirror {
  readonly #host: DesktopHost;
  readonly #servers: readonly WindowServer[];
  /** By the simulated window's handle. */
  readonly #ties = new Map<number, Tie>();
  #isFollowing = false;
  /** Until the program has made a surface, the scenario acts on the first window that it has shown. */
  #hasSurface = false;

  constructor(host: DesktopHost, servers: readonly WindowServer[]) {
    const { core } = host.windows[0];
    this.#host = host;
    this.#servers = servers;
    core.intercept((name, call) => Object.hasOwn(this.#acts, name) ? this.#divert(this.#acts[name], call) : call);
  }

  get hasWindow(): boolean {
    return this.#ties.size > 0;
  }

  /** The simulated window for a new surface on `real`. */
  simulatedFor(real: RealWindow): SimulatedWindow {
    this.#hasSurface = true;
    const known = [...this.#ties.values()].find((tie) => tie.real === real);
    if (known) return known.simulated;
    // Toolkits try a surface on a window that they never show, and make windows anew. The scenario follows them.
    const simulated = this.#host.windows.find((window) => !window.rawState().surfaceCount) ?? this.#host.openWindow();
    this.#tie(real, simulated);
    return simulated;
  }

  #tie(real: RealWindow, simulated: SimulatedWindow, size?: Extent): void {
    const { visibility, refreshHz, width, height } = simulated.state;
    const display = { scaleFactor: simulated.scaleFactor, refreshHz };
    const tie = { real, simulated, size, visibility, display, traits: "" };
    this.#ties.set(simulated.handle, tie);
    receiveInput(simulated, (input) => (real.deliver(input), this.#follow(tie)));
    real.setDisplay(display);
    if (visibility !== "visible") real.setVisibility(visibility);
    const isSizeGiven = this.#host.isSizeGiven && simulated === this.#host.windows[0];
    // Where the surface reports a size, the window needs one before its first frame.
    if (width && (isSizeGiven || !real.size && simulated.platform.extent !== "swapchain")) {
      real.resize({ width, height });
    }
    this.#follow(tie);
  }

  /** Call it before the run's first frame. A toolkit may have made surfaces for windows that it never shows. */
  makeFirst(real: RealWindow): void {
    const [first] = this.#host.windows;
    const [chosen, former] = [[...this.#ties.values()].find((tie) => tie.real === real), this.#ties.get(first.handle)];
    if (!chosen || chosen === former) return;
    const other = chosen.simulated;
    first.tradePlaces(other);
    receiveInput(other, undefined);
    this.#tie(real, first, chosen.size);
    if (former) this.#tie(former.real, other, former.size);
  }

  /** Serves a program that is inside a call of the core. A messenger that shows a message box would stay there. */
  serveInCall(): void {
    this.#serve();
    for (const server of this.#servers) server.closeDialogs?.();
    this.#serve();
  }

  #serve(): void {
    for (const server of this.#servers) server.settle();
  }

  /** Serves the program, and brings both sides up to date. */
  settle(): void {
    this.#follow();
    for (const server of this.#servers) server.keepDialogs?.();
    const first = this.#hasSurface || this.hasWindow
      ? undefined
      : this.#servers.map((one) => one.firstWindow()).find(Boolean);
    if (first) this.#tie(first, this.#host.windows[0]);
    if (!this.hasWindow || !this.#host.user.wantsClose()) return;
    if (this.#servers.map((server) => server.closeWindows()).includes(false)) this.#host.user.noteUnclosable?.();
    this.#serve();
  }

  /** The virtual time at which `settle` next has something to do unasked, or Infinity. */
  nextEventNs(): number {
    return Math.min(...this.#servers.map(({ nextEventNs }) => nextEventNs));
  }

  /** Gives each simulated window the state of its real one. `actedOn` is the one that the user has just changed. */
  #follow(actedOn?: Tie): void {
    this.#serve();
    this.#isFollowing = true;
    try {
      for (const tie of this.#ties.values()) this.#followOne(tie, tie === actedOn);
    } finally {
      this.#isFollowing = false;
    }
  }

  #followOne(tie: Tie, isActedOn: boolean): void {
    const { real: { size, visibility, traits, isDestroyed }, simulated } = tie;
    const { user } = this.#host;
    if (isDestroyed) {
      this.#ties.delete(simulated.handle);
      receiveInput(simulated, undefined);
      return user.noteWindowDestroyed?.(simulated);
    }
    if (size && !(tie.size && isSameExtent(size, tie.size))) {
      simulated.resize(size.width, size.height);
      if (tie.size && !isActedOn) user.noteOwnResize?.(simulated);
      tie.size = size;
    }
    if (visibility !== tie.visibility) {
      simulated
        [({ visible: "restore", hidden: "hide", minimized: "minimize" } as const)[tie.visibility = visibility]]();
    }
    if (JSON.stringify(traits) === tie.traits) return;
    tie.traits = JSON.stringify(traits);
    user.noteWindow?.(traits, simulated);
  }

  #divert(act: Act, call: CoreFunction): CoreFunction {
    return (...args: never[]) => {
      const [handle, ...rest] = args as number[];
      const tie = this.#isFollowing ? undefined : this.#ties.get(handle);
      if (!tie) return call(...args);
      const result = act(tie, () => call(...args) as number, ...rest);
      this.#follow(tie);
      return result;
    };
  }

  /** By the core's command. */
  readonly #acts: Readonly<Record<string, Act>> = {
    scResizeWindow: (tie, make, width, height) => {
      const least = { width: width || 1, height: height || 1 };
      tie.real.resize(least);
      this.#serve();
      // No real window is quite flat, so one that went as far as it could stands for that.
      if (!tie.real.size || !isSameExtent(tie.real.size, least)) return 0;
      tie.size = least;
      return make();
    },
    scRotateWindow(tie, make): number {
      const result = make();
      const { extent } = tie.simulated.rawState();
      if (extent.width && extent.height) tie.real.resize(tie.size = extent);
      return result;
    },
    scScaleWindow(tie, _make, ratio): number {
      tie.real.setDisplay(tie.display = { ...tie.display, scaleFactor: tie.display.scaleFactor * ratio });
      return 0;
    },
    scSetWindowRefresh(tie, make): number {
      const result = make();
      tie.real.setDisplay(tie.display = { ...tie.display, refreshHz: tie.simulated.state.refreshHz });
      return result;
    },
    scSetWindowVisibility(tie, make, visibility): number {
      tie.real.setVisibility(tie.visibility = VISIBILITIES[visibility]);
      return make();
    },
  };
}

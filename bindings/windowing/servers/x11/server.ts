/** X11 as a real window server: an Xvfb with its window manager. */
import type { RealWindow, WindowServer } from "../driver.ts";
import { WindowManager } from "./manager.ts";
import { XWindow } from "./window.ts";
import type { Xvfb } from "./xvfb.ts";

const NAP_US = 50;
/** Another thread of the program can keep the server busy for ever. */
const PATIENCE_MS = 2000;

export class X11Server implements WindowServer {
  readonly nextEventNs: number = Infinity;
  readonly xvfb: Xvfb;
  readonly #manager: WindowManager;
  readonly #windows = new Map<number, XWindow>();

  constructor(xvfb: Xvfb) {
    this.xvfb = xvfb;
    this.#manager = new WindowManager(xvfb.connection);
  }

  beginRun(scaleFactor: number): void {
    // The last program's windows may still be on their way out, and the next one's will have the same ids.
    this.settle();
    this.#manager.reset(scaleFactor);
    this.settle();
  }

  endRun(): void {
    this.#windows.clear();
  }

  /** The window with this id, unless there is none. */
  windowOf(id: number): RealWindow | undefined {
    const window = this.#windows.get(id) ?? new XWindow(this.#manager, id);
    if (!window.isDestroyed) this.#windows.set(id, window);
    return this.#windows.get(id);
  }

  firstWindow(): RealWindow | undefined {
    const [first] = this.#manager.shown;
    return first && this.windowOf(first.id);
  }

  closeWindows(): boolean {
    const { shown } = this.#manager;
    for (const window of shown) if (window.hasHeardClose === undefined) window.close();
    return !shown.length || shown.some(({ hasHeardClose }) => hasHeardClose);
  }

  keepDialogs(): void {
    for (const window of this.#manager.shown) window.isDialog = false;
  }

  closeDialogs(): void {
    for (const window of this.#manager.shown) {
      // A messenger cannot call Vulkan, so a window with a surface is none of its own.
      if (window.isDialog && window.hasHeardClose === undefined && !this.#windows.has(window.id)) window.close();
    }
  }

  settle(): void {
    const { xvfb, xvfb: { connection: x } } = this;
    for (let endMs = 0;;) {
      const isBusy = x.stream.flush() || xvfb.isBusy;
      x.receive();
      if (x.events.length) this.#handleEvents();
      else if (isBusy && Date.now() < (endMs ||= Date.now() + PATIENCE_MS)) x.stream.wait(NAP_US);
      else return;
    }
  }

  #handleEvents(): void {
    const changes = this.xvfb.connection.events.splice(0).filter((event) => this.#manager.handle(event));
    for (const [id, window] of changes.length ? this.#windows : []) {
      window.refresh();
      if (window.isDestroyed) this.#windows.delete(id);
    }
  }
}

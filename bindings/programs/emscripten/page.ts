/** The web page that an Emscripten program finds itself in: it has no elements, and its time is virtual. */
import { NS_PER_MS } from "../../api/time.ts";
import { EPOCH_MS } from "../../host/clock.ts";
import type { EngineHost } from "../host.ts";

interface Task {
  readonly dueNs: number;
  readonly run: () => void;
}

/** Browsers, too, let no timer run at once again and again. */
const MIN_TIMEOUT_MS = 1;

const ignore = (): void => {};

export class Page {
  /** Absent until the program has linked. Time stands at 0 before that. */
  host: EngineHost | undefined;
  readonly #tasks = new Map<number, Task>();
  #lastId = 0;

  get hasTasks(): boolean {
    return this.#tasks.size > 0;
  }

  /** When the first task is due. */
  get dueNs(): number {
    return Math.min(...[...this.#tasks.values()].map(({ dueNs }) => dueNs));
  }

  /** Adds a task that is due before all timers. */
  post(run: () => void): void {
    this.#add(0, run);
  }

  /** Moves the clock to the timer or animation frame that is due first, and runs that. */
  runNextTask(): void {
    const [id, { dueNs, run }] = [...this.#tasks].reduce((first, one) => one[1].dueNs < first[1].dueNs ? one : first);
    this.#tasks.delete(id);
    this.host?.engineClock.sleep(Math.max(dueNs - this.#nowNs(), 0));
    run();
  }

  #nowNs(): number {
    return this.host?.engineClock.read() ?? 0;
  }

  #add(dueNs: number, run: () => void, id: number = ++this.#lastId): number {
    this.#tasks.set(id, { dueNs, run });
    return id;
  }

  #timers(): Record<string, unknown> {
    const after = (delayMs: number): number => this.#nowNs() + Math.max(delayMs || 0, MIN_TIMEOUT_MS) * NS_PER_MS;
    const cancel = (id: number): void => void this.#tasks.delete(id);
    const repeat = (run: () => void, delayMs: number, known?: number): number => {
      const id: number = this.#add(after(delayMs), () => (repeat(run, delayMs, id), run()), known);
      return id;
    };
    return {
      setTimeout: (run: () => void, delayMs: number) => this.#add(after(delayMs), run),
      setImmediate: (run: () => void) => this.#add(this.#nowNs(), run),
      setInterval: (run: () => void, delayMs: number) => repeat(run, delayMs),
      requestAnimationFrame: (run: (timeMs: number) => void) => {
        const periodNs = 1e9 / (this.host?.windows[0].state.refreshHz ?? 60);
        const dueNs = (Math.floor(this.#nowNs() / periodNs) + 1) * periodNs;
        return this.#add(dueNs, () => run(dueNs / NS_PER_MS));
      },
      clearTimeout: cancel,
      clearImmediate: cancel,
      clearInterval: cancel,
      cancelAnimationFrame: cancel,
    };
  }

  /** The global names that the program's script gets in place of the real ones. */
  globals(
    random: (bytes: Uint8Array) => Uint8Array,
    log: (stream: "stdout" | "stderr", line: string) => void,
  ): Record<string, unknown> {
    const nowMs = (): number => this.#nowNs() / NS_PER_MS;
    const printer = (stream: "stdout" | "stderr") => (...parts: unknown[]): void => log(stream, parts.join(" "));
    const listeners = { addEventListener: ignore, removeEventListener: ignore };
    const shared = {
      ...this.#timers(),
      ...listeners,
      Date: class extends Date {
        static override now = (): number => EPOCH_MS + nowMs();
      },
      performance: { now: nowMs, timeOrigin: EPOCH_MS },
      crypto: { getRandomValues: random },
      navigator: { userAgent: "", hardwareConcurrency: 1 },
      location: { href: "", pathname: "/" },
      document: {
        ...listeners,
        currentScript: { src: "page:///app.js", tagName: "SCRIPT" },
        querySelector: () => null,
        getElementById: () => null,
      },
      console: { log: printer("stdout"), info: printer("stdout"), warn: printer("stderr"), error: printer("stderr") },
    };
    // Without these, the script sees neither Node nor a network.
    const absent = ["process", "require", "importScripts", "XMLHttpRequest", "WebSocket", "define", "Deno"];
    const window = { ...shared, devicePixelRatio: 1, encodeURIComponent, open: ignore, prompt: () => null };
    return { ...Object.fromEntries(absent.map((name) => [name, undefined])), ...shared, window, self: window };
  }
}

/** Puts a page's functions in place of the runtime's own, and takes them away again. */
import type { Surroundings } from "./browser.ts";
import { Listeners } from "./events.ts";
import { cancelLeftover } from "./leftovers.ts";
import type { Page } from "./page.ts";
import { createStandIns } from "./stand_ins.ts";
import { FIRST_ID, type Task } from "./timers.ts";
import { dateWith } from "./virtual_page.ts";

type AnyFunction = (...args: unknown[]) => unknown;

/** What is used of a DOM's document. The DOM's own types are not there in every project. */
interface RealDocument extends Partial<Pick<EventTarget, "dispatchEvent">> {
  readonly defaultView?: Pick<EventTarget, "dispatchEvent"> & { readonly Event: typeof Event } | null;
}

const STARTERS = ["requestAnimationFrame", "setTimeout", "setInterval"] as const;
const STOPPERS = ["cancelAnimationFrame", "clearTimeout", "clearInterval"] as const;

/** The page of the run in progress. A library that keeps a function from one run reaches the next through this. */
let current: Page | undefined;
let fallbackTimerCount = 0;

/** The globals, while they belong to a page. */
export class Globals implements Surroundings {
  private readonly undos: (() => void)[] = [];
  private readonly realDocument: RealDocument | undefined = Reflect.get(globalThis, "document");
  private readonly windowListeners = new Listeners();

  install(page: Page): void {
    current = page;
    fallbackTimerCount = 0;
    // Under a DOM library, `window` may be an object of its own.
    for (const scope of new Set<object>([globalThis, globalThis.window ?? globalThis])) this.replaceTiming(scope);
    for (const name of ["window", "self"]) {
      if (!Reflect.get(globalThis, name)) this.replace(globalThis, name, { value: globalThis });
    }
    if (this.realDocument) {
      for (const key of ["visibilityState", "hidden"] as const) {
        this.replace(this.realDocument, key, { get: () => page.document[key] });
      }
      return;
    }
    const { addEventListener, removeEventListener } = this.windowListeners;
    const standIns = { ...createStandIns(page.document), addEventListener, removeEventListener };
    for (const [name, value] of Object.entries(standIns)) this.replace(globalThis, name, { value });
  }

  get fallbackTimerCount(): number {
    return fallbackTimerCount;
  }

  /** The calls that tell the global `window`, or a real `document`, of an event. */
  *announce(type: "blur" | "focus" | "visibilitychange"): Generator<Task> {
    const { realDocument } = this;
    if (!realDocument) return yield* this.windowListeners.announce(type, globalThis);
    const view = realDocument.defaultView ?? globalThis;
    const isDocuments = type === "visibilitychange";
    yield () => (isDocuments ? realDocument : view).dispatchEvent?.(new view.Event(type, { bubbles: isDocuments }));
  }

  restore(): void {
    for (const undo of this.undos.splice(0).reverse()) undo();
    current = undefined;
  }

  private replaceTiming(scope: object): void {
    for (const name of [...STARTERS, ...STOPPERS]) {
      const real = Reflect.get(scope, name) as AnyFunction | undefined;
      const isStopper = STOPPERS.includes(name as never);
      const value = function (this: unknown, ...args: unknown[]): unknown {
        if (name === "cancelAnimationFrame") cancelLeftover(args[0]);
        // A library that finds no window falls back on the bare function. `window.setTimeout` is a choice.
        if (name === "setTimeout" && !this) fallbackTimerCount++;
        // A timer from before the run is the runtime's to stop.
        const isOurs = !isStopper || typeof args[0] === "number" && args[0] >= FIRST_ID;
        return current && isOurs ? (current[name] as AnyFunction)(...args) : real?.apply(scope, args);
      };
      this.replace(scope, name, { value });
    }
    const { performance, Date: RealDate } = scope as typeof globalThis;
    const [realNow, realDateNow] = [performance.now.bind(performance), RealDate.now];
    const dateNow = (): number => current ? current.Date.now() : realDateNow();
    this.replace(performance, "now", { value: () => current ? current.performance.now() : realNow() });
    this.replace(performance, "timeOrigin", { value: current!.performance.timeOrigin });
    this.replace(RealDate, "now", { value: dateNow });
    this.replace(scope, "Date", { value: dateWith(dateNow) });
  }

  private replace(owner: object, key: string, descriptor: PropertyDescriptor): void {
    const before = Object.getOwnPropertyDescriptor(owner, key);
    Object.defineProperty(owner, key, {
      configurable: true,
      ..."value" in descriptor && { writable: true },
      ...descriptor,
    });
    this.undos.push(() => before ? Object.defineProperty(owner, key, before) : Reflect.deleteProperty(owner, key));
  }
}

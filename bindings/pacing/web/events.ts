/** The listeners of a stand-in for `document` or `window`. */
import type { Task } from "./timers.ts";

type Listener = ((event: object) => unknown) | { handleEvent(event: object): unknown };

/** Unlike an `EventTarget`, it lets what a listener throws end the run, and it is the same in every runtime. */
export class Listeners {
  private readonly byType = new Map<string, Map<Listener, boolean>>();

  readonly addEventListener = (type: string, listener: Listener | null, options?: AddEventListenerOptions): void => {
    if (!listener || options?.signal?.aborted) return;
    this.byType.set(type, (this.byType.get(type) ?? new Map()).set(listener, !!options?.once));
    options?.signal?.addEventListener("abort", () => this.removeEventListener(type, listener));
  };

  readonly removeEventListener = (type: string, listener: Listener): void => {
    this.byType.get(type)?.delete(listener);
  };

  /** The calls that tell the listeners of an event, and the `on…` property of `target`. */
  *announce(type: string, target: object): Generator<Task> {
    const event = { type, target };
    for (const [listener, isOnce] of [...this.byType.get(type) ?? []]) {
      if (!this.byType.get(type)!.has(listener)) continue;
      if (isOnce) this.removeEventListener(type, listener);
      yield () => typeof listener === "function" ? listener.call(target, event) : listener.handleEvent(event);
    }
    yield () => Reflect.get(target, `on${type}`)?.call(target, event);
  }
}

/** The main loop of an SDL3 program that defines `SDL_MAIN_USE_CALLBACKS`. */
import type { Steps } from "../guest.ts";
import { dispatchEvents, iterate } from "./event_queue.ts";
import { delay, pump, waitEvent } from "./events.ts";
import type { Sdl } from "./state.ts";

const [APP_CONTINUE, APP_FAILURE] = [0, 2];

export function* runCallbacks(state: Sdl, ...[argc, argv, init, onIterate, onEvent, quit]: number[]): Steps<boolean> {
  const { memory, desktop } = state;
  const pAppState = memory.newHandle();
  const result = Number(yield { kind: "call", pointer: init, signature: "ipip", args: [pAppState, argc, argv] });
  const app = state.app = { result, onIterate, onEvent, userData: memory.pointer(pAppState) };
  desktop.guest.free(pAppState);
  for (let dueNs = state.ticksNs; app.result === APP_CONTINUE;) {
    const rate = state.hint("SDL_MAIN_CALLBACK_RATE");
    desktop.callName = "SDL_PumpEvents";
    yield* rate === "waitevent" ? waitEvent(state, 0, -1) : pump(state);
    yield* dispatchEvents(state, app);
    yield* iterate(app);
    const rateHz = parseFloat(rate ?? "");
    dueNs = Math.max(dueNs + (rateHz > 0 ? 1e9 / rateHz : 0), state.ticksNs);
    if (rateHz > 0 && app.result === APP_CONTINUE) yield* delay(state, dueNs - state.ticksNs);
  }
  state.app = undefined;
  yield { kind: "call", pointer: quit, signature: "vpi", args: [app.userData, app.result] };
  return app.result === APP_FAILURE;
}

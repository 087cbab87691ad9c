/** Holds a native program until a debugger has attached, and stops it there at each mistake. */
import { writeSync } from "node:fs";
import process from "node:process";
import type { CoreFunction } from "../../core/core.ts";
import type { Violation } from "../../core/errors.ts";
import { printable } from "../../core/plain_text.ts";
import type { Place } from "../../host/places.ts";
import type { DebugRequest } from "../program.ts";
import { type Child, CONTROL } from "./child.ts";
import type { Remote } from "./remote.ts";

const STANDARD_ERROR = 2;

export class Debugging {
  /** Set before the program starts. */
  remote!: Remote;
  #processId = 0;
  readonly #seen = new Set<string>();

  constructor(private readonly child: Child, private readonly request: DebugRequest) {}

  /** `call`, which first has the debugger attach. Only a call tells the program from a launcher. */
  wrap(call: CoreFunction): CoreFunction {
    return (...args) => {
      const processId = this.child.get(CONTROL.processId);
      if (processId !== this.#processId) {
        this.request.attach(this.#processId = processId);
        this.remote.invoke(this.remote.pointerTo("swapchain_core_await_debugger"), process.pid);
      }
      return call(...args);
    };
  }

  /** Stops at a mistake, the first time that it is made with this stack. */
  stopAt({ vuid, message, severity, isCarriedOut }: Violation, stack: readonly Place[]): void {
    const key = JSON.stringify([vuid, stack]);
    if (severity !== "error" && !isCarriedOut || this.request.allow.includes(vuid) || this.#seen.has(key)) return;
    this.#seen.add(key);
    // Through the main thread, it would come after the debugger's prompt.
    writeSync(STANDARD_ERROR, `error: ${printable(message)}\n`);
    this.remote.invoke(this.remote.pointerTo("swapchain_core_stop"));
  }
}

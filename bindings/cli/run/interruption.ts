/** Lets Ctrl-C and SIGTERM end a run in good order. */
import { constants } from "node:os";
import process from "node:process";
import type { Debugger } from "./debugger.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export class Interruption {
  /** The code that a shell gives a command which that signal has ended, once one has come. */
  exitCode: number | undefined;
  readonly promise: Promise<undefined>;

  /** Make it once standard input has been read, since no signal ends that wait afterwards. An open debugger takes Ctrl-C. */
  constructor(debug: Debugger | undefined) {
    this.promise = new Promise((resolve) => {
      for (const signal of SIGNALS) {
        // A wrapper such as npx or timeout may pass the same signal on, so a second one must not end the command.
        process.on(signal, () => {
          if (signal === "SIGINT" && debug?.isOpen) return;
          this.exitCode ??= 128 + constants.signals[signal];
          resolve(undefined);
        });
      }
    });
  }
}

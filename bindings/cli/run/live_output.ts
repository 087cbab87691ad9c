/** What the user sees of one run while it goes on. */
import process from "node:process";
import type { Violation } from "../../core/errors.ts";
import { printable } from "../../core/plain_text.ts";
import { isMistake } from "../../check/supervise/witness.ts";
import type { WorkerListeners } from "./engine_worker.ts";

interface LiveOptions {
  /** Whether to print reports that no messenger took. A cell's verdict has them all, so there it is false. */
  readonly printsReports: boolean;
  /** The stream that takes the program's standard output. */
  readonly stdout: "stdout" | "stderr";
  /** The ids of reports not to print. */
  readonly allow?: readonly string[];
}

/** Passes an engine's output on, and prints its reports. */
export function liveOutput({ printsReports, stdout, allow = [] }: LiveOptions): WorkerListeners {
  return {
    onOutput: (stream, bytes, done) => void process[stream === "stdout" ? stdout : stream].write(bytes, done),
    onViolation(violation: Violation, isLast: boolean): void {
      const { vuid, message } = violation;
      if (!printsReports || allow.includes(vuid)) return;
      console.error(`${isMistake(violation) ? "error" : "warning"}: ${message.split("\n").map(printable).join("\n")}`);
      if (isLast) console.error(`note: further reports of ${vuid} are not printed.`);
    },
  };
}

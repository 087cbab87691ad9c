/** Judges how a program came to its end: by a crash, with an exit code, or early. */
import { describeLastOffer, describeLead } from "./causes.ts";
import type { Ending } from "./cell.ts";
import { ownId, type Verdict } from "./findings.ts";
import { describeSetback, nameSetback } from "./setbacks.ts";
import type { Witness } from "./witness.ts";

/** Crashes that no program means, unlike an abort, an assertion or an exception. */
const ACCIDENT =
  /out of bounds|null function|signature mismatch|by zero|call stack|recursion|SIG(SEGV|BUS|FPE)|(Type|Reference|Range)Error/;
/** How C libraries and C++ runtimes word what made them abort. */
const LAST_WORDS = /assertion\b.*\bfailed|^\s*what\(\):|terminating (with|due to)/i;

export const isAccident = (crash: string): boolean => ACCIDENT.test(crash.split("\n")[0]);

/** Sizes, times and addresses differ between cells that fail in the same way. */
const withoutNumbers = (text: string): string => text.replace(/0x[\da-f]+|\d+/gi, "#");

/** The line that the program printed as it ended, unless a frame has been presented since. */
function lastLine({ log: { output, frameCount } }: Witness): string {
  return output.frame === frameCount ? output.lines.at(-1) ?? "" : "";
}

function judgeCrash(crash: string, witness: Witness): Verdict {
  const [first, ...stack] = crash.split("\n");
  const printed = lastLine(witness);
  const words = LAST_WORDS.test(printed) && !LAST_WORDS.test(first) ? printed.trim() : "";
  // `abort` is a trap of this name in WebAssembly.
  const title = first === "unreachable"
    ? words || "unreachable: the program aborted."
    : `${first}${words && `\n${words}`}`;
  const setback = witness.setbacks.open;
  const identity = words || LAST_WORDS.test(first) ? title : withoutNumbers(`${first} ${printed}`);
  const id = ownId("crash");
  return {
    kind: "crash",
    id,
    signature: [id, identity, ...stack.map((line) => line.trim()), setback ? nameSetback(setback) : ""].join(" "),
    message: [title, ...stack].join("\n") + (describeLead(witness) || describeLastOffer(witness)),
  };
}

function judgeExit(exitCode: number, witness: Witness): Verdict {
  const setback = witness.setbacks.open;
  const id = ownId("exit");
  const cause = setback ? ` after ${describeSetback(setback)}.` : `.${describeLastOffer(witness)}`;
  return {
    kind: "exit",
    id,
    signature: [id, exitCode, withoutNumbers(lastLine(witness)), setback ? nameSetback(setback) : ""].join(" "),
    message: `The program exited with code ${exitCode}${cause}`,
  };
}

/** What is wrong with `ending` itself, if anything. */
export function judgeEnding({ crash, exitCode }: Ending, witness: Witness): Verdict | undefined {
  if (crash !== undefined) return judgeCrash(crash, witness);
  return exitCode ? judgeExit(exitCode, witness) : undefined;
}

/** What to say of a program that ended normally at a setback, when it should have gone on. */
export function describeGivingUp(witness: Witness): Verdict {
  const setback = witness.setbacks.open!;
  const id = ownId("gave-up");
  const advice = setback.result > 0 ? " That result is no error." : "";
  const message = `The program gave up, with frames still to draw, after ${describeSetback(setback)}.${advice}`;
  return { kind: "no-frame", id, signature: `${id} ${nameSetback(setback)}`, message };
}

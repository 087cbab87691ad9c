/** Judges how a program came to its end: by a crash, with an exit code, or early. */
import { vulkanName } from "../../core/enums.ts";
import { VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR } from "../../core/generated/constants.ts";
import { describeLastOffer, describeLead } from "../supervise/causes.ts";
import { describeMishap, type Ending } from "../../host/endings.ts";
import { ownId, type Verdict } from "../findings.ts";
import { describeSetback, nameSetback, type Setback } from "../supervise/setbacks.ts";
import type { Witness } from "../supervise/witness.ts";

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

/** Such as "exit-at-surface-lost", so that a team can accept that and still hear of any other exit. */
function idAt(kind: string, setback: Setback | undefined): string {
  if (!setback) return ownId(kind);
  const result = vulkanName("VkResult", setback.result).replace(/^VK_(ERROR_)?|_(KHR|EXT)$/g, "");
  return ownId(`${kind}-at-${result.toLowerCase().replaceAll("_", "-")}`);
}

/** What a program should have done about a setback at which it ended. */
function adviseOn(setback: Setback | undefined): string {
  if (!setback) return "";
  if (setback.result > 0) return "\nThat result is no error, and the program is expected to go on.";
  if (setback.result === VK_ERROR_OUT_OF_DATE_KHR) {
    return "\nAny resize can cause that. Make a new swapchain, and go on.";
  }
  if (setback.result !== VK_ERROR_SURFACE_LOST_KHR) return "";
  return "\nThe lost surface was never replaced. Destroy the swapchain and the surface, make both again, and go on.";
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
  const id = idAt("crash", setback);
  return {
    kind: "crash",
    id,
    signature: [id, identity, ...stack.map((line) => line.trim()), setback ? nameSetback(setback) : ""].join(" "),
    message: [title, ...stack].join("\n") + (describeLead(witness) || describeLastOffer(witness)) + adviseOn(setback),
  };
}

function judgeExit(exitCode: number, witness: Witness): Verdict {
  const setback = witness.setbacks.open;
  const id = idAt("exit", setback);
  const cause = setback ? ` after ${describeSetback(setback)}.` : `.${describeLastOffer(witness)}`;
  return {
    kind: "exit",
    id,
    signature: [id, exitCode, withoutNumbers(lastLine(witness)), setback ? nameSetback(setback) : ""].join(" "),
    message: `The program exited with code ${exitCode}${cause}${adviseOn(setback)}`,
  };
}

/** What is wrong with `ending` itself, if anything. */
export function judgeEnding({ mishap, exitCode }: Ending, witness: Witness): Verdict | undefined {
  if (mishap) return judgeCrash(describeMishap(mishap), witness);
  return exitCode ? judgeExit(exitCode, witness) : undefined;
}

/** What to say of a program that ended normally at a setback, when it should have gone on. */
export function describeGivingUp(witness: Witness): Verdict {
  const setback = witness.setbacks.open!;
  const id = ownId("gave-up");
  const message = `The program gave up, with frames still to draw, after ${describeSetback(setback)}.${
    adviseOn(setback)
  }`;
  return { kind: "no-frame", id, signature: `${id} ${nameSetback(setback)}`, message };
}

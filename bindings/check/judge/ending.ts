/** Judges how a program came to its end: by a crash, with an exit code, or early. */
import { vulkanName } from "../../core/enums.ts";
import { VK_ERROR_OUT_OF_DATE_KHR, VK_ERROR_SURFACE_LOST_KHR } from "../../core/generated/constants.ts";
import { describeMishap, type Ending, type Mishap } from "../../host/endings.ts";
import { describeStep, type Step } from "../../scenarios/step.ts";
import { blame, type Verdict } from "../findings.ts";
import { describeLastOffer, describeLead } from "../supervise/causes.ts";
import { describeSetback, nameSetback, type Setback } from "../supervise/setbacks.ts";
import type { Witness } from "../supervise/witness.ts";

/** How C libraries and C++ runtimes word what made them abort. */
const LAST_WORDS = /assertion\b.*\bfailed|^\s*what\(\):|terminating (with|due to)/i;

/** What glibc prints before a failed assertion: the program and the place, which a stack gives too. */
const ASSERTION_PLACE = /^.*: (?=Assertion `)/;

/** Folders, sizes, times, addresses and process ids differ between runs that fail in the same way. A line of source does not. */
const gistOf = (text: string): string =>
  text.replace(/(?<![^\s"'`(\[=])[^\s"'`(\[=]*\//g, "").replace(
    /(\.[a-z]{1,3}(?::(?: \w+: )?|\()\d+)|0x[\da-f]+|\b(?=[a-f]*\d)[\da-f]{6,}\b|\d+/gi,
    (_, line) => line ?? "#",
  );

/** The line that the program printed as it ended, unless a frame has been presented since. */
function lastLine({ log: { output, frameCount } }: Witness): string {
  return output.frame === frameCount ? output.lines.at(-1) ?? "" : "";
}

/** With an id such as "exit-at-surface-lost", so that a team can accept that and still hear of any other exit. */
function blameAt(name: "crash" | "exit", message: string, setback: Setback | undefined, subject?: string): Verdict {
  const verdict = blame(name, message + adviseOn(setback));
  const result = setback && vulkanName("VkResult", setback.result).replace(/^VK_(ERROR_)?|_(KHR|EXT)$/g, "");
  const id = result ? `${verdict.id}-at-${result.toLowerCase().replaceAll("_", "-")}` : verdict.id;
  if (subject === undefined) return { ...verdict, id };
  const words = `${subject} ${setback ? nameSetback(setback) : ""}`.trim();
  // The signature keeps the number of a line, which a baseline must do without. An exit code comes first, and stays.
  return { ...verdict, id, subject: words.replace(/(?<=\D)\d+/g, "#"), signature: `${verdict.id} ${words}` };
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

function judgeMishap(mishap: Mishap, witness: Witness): Verdict {
  const printed = lastLine(witness).trim();
  const words = LAST_WORDS.test(printed) && !mishap.summary.includes(printed) ? printed : "";
  // `abort` is a trap of this name in WebAssembly.
  const summary = mishap.summary === "unreachable"
    ? words || "unreachable: the program aborted."
    : `${mishap.summary}${words && `\n${words}`}`;
  const { open } = witness.setbacks;
  const message = describeMishap({ ...mishap, summary }) + (describeLead(witness) || describeLastOffer(witness));
  const stack = mishap.stack?.length ? mishap.stack : undefined;
  const what = (words || summary.split("\n")[0]).replace(/\.$/, "");
  const isAccident = mishap.cause === "accident";
  // Its site tells an accident from others. Whether a stray pointer faults, or is caught, differs from run to run.
  if (isAccident && stack) {
    const title = what + (open ? `, after ${vulkanName("VkResult", open.result)}` : "");
    return { ...blameAt("crash", message, open), title, stack };
  }
  const title = (stack ? what.replace(ASSERTION_PLACE, "") : what) + (open ? `, after ${nameSetback(open)}` : "");
  // A program that gives up may do so in one function, for many reasons.
  const reason = isAccident && mishap.frames.length ? "" : printed;
  const verdict = blameAt("crash", message, open, gistOf(`${mishap.summary} ${reason}`).trim());
  return { ...verdict, title, signature: [verdict.signature, ...mishap.frames].join(" "), ...stack && { stack } };
}

function judgeExit(exitCode: number, witness: Witness): Verdict {
  const setback = witness.setbacks.open;
  const cause = setback ? ` after ${describeSetback(setback)}.` : `.${describeLastOffer(witness)}`;
  const message = `The program exited with code ${exitCode}${cause}`;
  return blameAt("exit", message, setback, `${exitCode} ${gistOf(lastLine(witness))}`);
}

/** What is wrong with `ending` itself, if anything. */
export function judgeEnding({ mishap, exitCode }: Ending, witness: Witness): Verdict | undefined {
  if (mishap) return judgeMishap(mishap, witness);
  return exitCode ? judgeExit(exitCode, witness) : undefined;
}

/** What to say of a program that ended normally at a setback, when it should have gone on. */
export function describeGivingUp(witness: Witness): Verdict {
  const setback = witness.setbacks.open!;
  const message = `The program gave up, with frames still to draw, after ${describeSetback(setback)}.`;
  return blame("gave-up", message + adviseOn(setback), nameSetback(setback));
}

/** The same for one that ended at a change of its window's size, with no call having failed. */
export function describeQuitting(step: Step): Verdict {
  const message = `The program gave up, with frames still to draw, at the event "${describeStep(step)}".`;
  return blame("gave-up", `${message}\nIf the window has no area, wait until it has a size again.`, "a new size");
}

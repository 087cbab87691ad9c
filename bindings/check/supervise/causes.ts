/** Words a failure by its cause, as far as the run shows that. */
import { formatExtent, isSameExtent } from "../../api/geometry.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import type { Violation } from "../../core/errors.ts";
import {
  VK_ERROR_DEVICE_LOST,
  VK_ERROR_OUT_OF_DATE_KHR,
  VK_ERROR_SURFACE_LOST_KHR,
  VK_SUBOPTIMAL_KHR,
} from "../../core/generated/constants.ts";
import type { CallLog } from "../call_log.ts";
import { blame, type Verdict } from "../findings.ts";
import type { FindingName } from "../ids.ts";
import type { OtherWindows } from "./other_windows.ts";
import type { Recovery } from "./recovery.ts";
import { describeSetback, type Setbacks } from "./setbacks.ts";
import { isQuarterTurn, type SwapchainHistory } from "./swapchain_history.ts";

/** What has been seen of a run. */
export interface Evidence {
  readonly window: SimulatedWindow;
  readonly log: CallLog;
  readonly setbacks: Setbacks;
  readonly swapchains: SwapchainHistory;
  readonly recovery: Recovery;
  readonly otherWindows: OtherWindows;
  readonly hasNewSurface: boolean;
  readonly now: () => number;
}

type Cause = readonly [name: FindingName, text: string];

/** The rules that a value breaks by not being on offer, and what to call that value. */
const OFFERS: readonly (readonly [RegExp, string])[] = [
  [/presentMode-01281$/, "present mode"],
  [/compositeAlpha-01280$/, "alpha mode"],
  [/imageFormat-01273$/, "format"],
  [/imageUsage-01276$|presentMode-01427$/, "image usage"],
  [/preTransform-01279$/, "transform"],
];

/** A line about the setback that the program had not got over, or nothing. */
export function describeLead({ setbacks: { open } }: Evidence): string {
  return open ? `\nBefore that, ${describeSetback(open)}.` : "";
}

/** The message of a violation, with what led to it. */
export function explainViolation(violation: Violation, evidence: Evidence): string {
  const refusal = violation.isCarriedOut ? "" : "\nThis call was refused, so what follows it is not judged.";
  return addCause(violation, evidence) + refusal;
}

function addCause({ vuid, message, value }: Violation, evidence: Evidence): string {
  const offer = OFFERS.find(([rule]) => rule.test(vuid))?.[1];
  if (offer) return `${message}\nThis platform does not offer that ${offer}, and the program assumed it.`;
  if (/imageExtent-01689$/.test(vuid) && evidence.recovery.isOutOfSight) {
    return `${message}\nThe window is minimised or flat, so its size is ${value}. Wait until both sides are above 0.`;
  }
  return message + describeLead(evidence);
}

export function explainDeadlock({ vuid, command, message }: Violation, evidence: Evidence): Verdict {
  const found = (name: string, text: string): Verdict => {
    const whole = `${command} waits for ever${text}\n${message}${describeLead(evidence)}`;
    return {
      kind: "deadlock",
      id: vuid,
      vuid,
      signature: `${vuid} ${command} ${name}`,
      subject: `${command} ${name}`.trim(),
      message: whole,
    };
  };
  if (command === "vkWaitForFences" && evidence.setbacks.hasOrphanedFence) {
    const text = ", because the program reset a fence before an acquire that then gave it no frame. It never " +
      "submitted the work that signals that fence. Reset the fence after the acquire has succeeded.";
    return found("early-reset", text);
  }
  if (!evidence.recovery.isOutOfSight) return found("", ".");
  return found("hidden", ", because the window is out of sight, and time alone does not bring it back.");
}

function findIgnoredResult({ setbacks: { sinceEvent, open }, swapchains, hasNewSurface }: Evidence): Cause | undefined {
  const setback = open?.isFatal ? open : sinceEvent;
  if (!setback) return undefined;
  const told = describeSetback(setback);
  if (setback.result === VK_ERROR_SURFACE_LOST_KHR && !hasNewSurface) {
    const fix = "A new swapchain is not enough: destroy the swapchain and the surface, and make both again.";
    return ["surface-not-replaced", `The lost surface was never replaced: ${told}. ${fix}`];
  }
  if (setback.result === VK_ERROR_DEVICE_LOST) {
    return ["device-lost-ignored", `The program goes on using a lost device: ${told}. Make a new device, or exit.`];
  }
  if (swapchains.isRenewed) return undefined;
  if (setback.result === VK_SUBOPTIMAL_KHR) {
    return ["suboptimal-ignored", `The program ignores suboptimal: ${told}, and it made no new swapchain.`];
  }
  if (setback.result !== VK_ERROR_OUT_OF_DATE_KHR) return undefined;
  return ["out-of-date-ignored", `The program ignores out-of-date: ${told}, and it made no new swapchain.`];
}

function findWrongSize({ window, swapchains: { latest, isRenewed }, recovery }: Evidence): Cause | undefined {
  const { lastExtent } = recovery;
  if (!latest || !lastExtent) return undefined;
  if (isQuarterTurn(latest.preTransform) && isSameExtent(latest.extent, window.rawState().extent)) {
    const text = `The swapchain's preTransform is ${latest.preTransform}, but its width and height are not swapped, ` +
      `so the picture is squeezed. With a quarter turn, imageExtent must be ${formatExtent(lastExtent)}, and not ${
        formatExtent(latest.extent)
      }.`;
    return ["unswapped-rotation", text];
  }
  const isOwnChoice = window.platform.extent === "swapchain";
  const ask = isOwnChoice ? "the window's size in pixels" : "currentExtent";
  if (isOwnChoice && recovery.isFarTooSmall(lastExtent) && (isRenewed || !recovery.isResized)) {
    const text = "The picture is far smaller than its window. On this platform currentExtent is 0xFFFFFFFF, so the " +
      `program must take imageExtent from ${ask}.`;
    return ["small-picture", text];
  }
  if (isRenewed && recovery.isSwapchainHasty) {
    const text = "The program made its new swapchain while the surface still reported the old size, and never looked " +
      "again. Compare currentExtent with the swapchain in later frames too.";
    return ["stale-size", text];
  }
  if (isRenewed) {
    return ["stale-size", `The new swapchain has the wrong size. Take imageExtent from ${ask}, each time.`];
  }
  const text = "The program ignores the resize. On this platform no acquire or present reports one, so it must " +
    `compare its swapchain with ${ask}.`;
  return ["resize-ignored", text];
}

/** Why no right frame has reached the screen. */
export function explainNoFrame(evidence: Evidence): Verdict {
  const { window, log, recovery: { lastExtent } } = evidence;
  const missing = `No frame of the window's size, ${formatExtent(window.rawState().extent)}, reached the screen` +
    (log.events.length ? " after the last event" : "");
  const symptom = lastExtent
    ? `${missing}; the last frame was ${formatExtent(lastExtent)}.`
    : `${missing}, nor did any other.`;
  const cause = findIgnoredResult(evidence) ?? findWrongSize(evidence);
  if (cause) return blame(cause[0], `${cause[1]}\n${symptom}`);
  return blame("no-frame", symptom + describeLead(evidence));
}

/** For a program that goes on handling events, and no longer tries to draw. */
export function explainSilence(evidence: Evidence): Verdict {
  const message = "The program stopped drawing, and never began again. It drew nothing even when its window changed, " +
    `although one of its threads still asks for events.${describeLead(evidence)}`;
  return blame("stopped-drawing", message);
}

/** For a program that draws on demand, and has gone idle with no right picture in its window. */
export function explainMissedRedraw(evidence: Evidence): Verdict {
  if (evidence.recovery.lastExtent) return explainNoFrame(evidence);
  const message = "The program went idle without showing the frame that its window needed, so the old picture stays " +
    "until something else happens. Keep a redraw pending until a present of the right size has succeeded.";
  return blame("redraw-missed", message + describeLead(evidence));
}

/** For a program that ended with no swapchain: what it may have missed on this platform. */
export function describeLastOffer({ window: { platform }, log, swapchains }: Evidence): string {
  const query = log.findLatest(/^vk(?!Destroy|\w+WaitIdle)/) ?? "";
  if (swapchains.latest || !log.callCount) return "";
  const gpus = platform.gpus[0].canPresent
    ? ""
    : "\nThe first GPU of this platform cannot present. Ask each one, and go on to the next.";
  if (!/GetPhysicalDeviceSurface(PresentModes|Formats|Capabilities)/.test(query)) return gpus;
  const formats = `the formats ${[...new Set(platform.formats.map(({ format }) => format))].join(", ")}`;
  // A program may ask for both lists before it looks at either.
  const earlier = log.findLatest(/SurfaceFormats/) ? `, and ${formats}` : "";
  const extent = platform.extent === "swapchain" ? ", and a currentExtent of 0xFFFFFFFF" : "";
  const offer = query.includes("PresentModes")
    ? `the present modes ${platform.presentModes.join(", ")}${earlier}`
    : query.includes("Formats")
    ? formats
    : `the alpha modes ${platform.compositeAlpha.join(", ")}, at least ${platform.minImageCount} images${extent}`;
  return `\nIt had just called ${query}, and may need what this platform does not offer. It has only ${offer}.${gpus}`;
}

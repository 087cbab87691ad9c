/** Messages for the reports that "the field must be…" would tell badly. Each says what happened, and then what to do. */
import { MINIMISED } from "./common.ts";

/** What is known of a report. */
export interface Happening {
  /** As in a `RuleText`. */
  readonly id: string;
  readonly field: string;
  readonly allowed: string;
  /** The limit that the core reported last. */
  readonly secondLimit: bigint;
  /** The type of the value, if that is the handle of an object that is gone. */
  readonly goneType?: string;
}

/** By a rule's id, in the notation of a `RuleText`. Its hint follows. */
const SENTENCES: Readonly<Record<string, string>> = {
  "deadlock": "At {v:time} the program began a wait that nothing can end.",
  "idle-each-frame": "Each of the last {a} frames waited for the GPU to be idle, so the CPU and the GPU never overlap.",
  "suboptimal-ignored": "{v:hex} was first called suboptimal {a} frames ago, and has not been recreated.",
  "no-old-swapchain": "The surface's last swapchain was destroyed first, and so could not be passed as oldSwapchain.",
  "resize-race": "The window changed to {a:extent} after the capabilities were queried, so a swapchain of {v:extent} " +
    "does not fit it from the start.",
  "WARNING-Swapchain-PreTransform": "preTransform is {v:VkSurfaceTransformFlagBitsKHR} while the surface's current " +
    "transform is {a:VkSurfaceTransformFlagBitsKHR}, so the compositor has to turn each frame.",
  "WARNING-CreateDisplayModeKHR-Failed":
    "The call fails, because the display has modes only within {a:extent}, and from 1000 to {b} millihertz.",
  "vkDestroySurfaceKHR-surface-01266": "{v:hex} is destroyed before its swapchains, of which it has {a}.",
};

const NO_AREA = /^VkSwapchainCreateInfoKHR-pNext-0778[12]$/;

/** The text of the message, with placeholders, if it is not the usual one. */
export function tellHappening(
  { id, field, allowed, secondLimit, goneType }: Happening,
  hint: string,
): string | undefined {
  if (Object.hasOwn(SENTENCES, id)) return `${SENTENCES[id]} ${hint}`;
  if (NO_AREA.test(id) && !(secondLimit >> 32n && secondLimit & 0xffffffffn)) {
    return `${field} is {v:extent}, but the window is {b:extent}, and no swapchain fits that. ${MINIMISED}`;
  }
  // A window is no object of Vulkan, so a report does not say whether it exists.
  if (!goneType || goneType === "ScWindow" || !(allowed.includes(goneType) || /\blive\b/.test(allowed))) {
    return undefined;
  }
  const fate = /CommandBuffer|DescriptorSet$|Memory/.test(goneType) ? "freed" : "destroyed";
  return `${field} is {v:hex}, which has been ${fate}. Keep it for longer, or pass the one that has replaced it.`;
}

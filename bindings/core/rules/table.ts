/** Every rule by its number in the core. */
import { IMPLICIT_RULES } from "../generated/implicit_rules.ts";
import { EXPLICIT_RULES } from "./explicit.ts";
import { IMPLICIT_KINDS, implicitRuleText } from "./implicit.ts";
import type { RuleText } from "./rule.ts";

export const REFERENCE_PAGES = "https://docs.vulkan.org/refpages/latest/refpages/source/";
const SAFETY_CRITICAL = "https://registry.khronos.org/vulkansc/specs/1.0-extensions/html/vkspec.html";
const THREADING = "https://docs.vulkan.org/spec/latest/chapters/fundamentals.html#fundamentals-threadingbehavior";

/** The pages whose prose the rules without a VUID come from, by the start of the rule's name. */
const PROSE_PAGES: Readonly<Record<string, string>> = {
  "deadlock": "vkWaitForFences",
  "image-not-acquired": "VkSwapchainKHR",
  "missing-acquire-wait": "vkAcquireNextImageKHR",
  "UNASSIGNED-VkPresentInfoKHR": "vkAcquireNextImageKHR",
  "suboptimal": "vkQueuePresentKHR",
  "no-old-swapchain": "VkSwapchainCreateInfoKHR",
  "idle": "vkDeviceWaitIdle",
  "resize-race": "VkSwapchainCreateInfoKHR",
  "shared-swapchains": "vkCreateSharedSwapchainsKHR",
  "counter": "vkGetSwapchainCounterEXT",
  "surface-formats": "vkGetPhysicalDeviceSurfaceFormatsKHR",
  "surface-present": "VkPresentModeKHR",
  "surface": "VkSurfaceCapabilitiesKHR",
};

let table: readonly RuleText[] | undefined;

/** The rules that the rows of a generated table stand for. */
export function implicitRules(rows: readonly string[]): RuleText[] {
  return rows.flatMap((row) => {
    const [owner, ...cells] = row.split(" ");
    return cells.map((cell) => {
      const [field, kind, type = ""] = cell.split(":");
      return implicitRuleText(owner, field, IMPLICIT_KINDS[Number(kind)], type);
    });
  });
}

/** The table is built on first use, which a valid program never comes to. */
export function allRules(): readonly RuleText[] {
  return table ??= EXPLICIT_RULES.concat(implicitRules(IMPLICIT_RULES));
}

/** The command or struct that a rule is listed under; for a rule of the core's own, a word of its name. */
export function ownerOf(id: string): string {
  return id.replace(/^[a-z-]+\/(?=vk|Vk)/, "").split("-")[0];
}

export function vuidOf(id: string): string {
  // The Khronos layer has names of its own, in capitals, for some rules that the specification does not number.
  if (/^[A-Z]+-/.test(id)) return id.split("/")[0];
  return `${/^vk/i.test(id) ? "VUID" : "SWAPCHAIN-CORE"}-${id.split("/")[0]}`;
}

export function urlOf(id: string): string {
  if (id.startsWith("UNASSIGNED-Threading")) return THREADING;
  if (/-05073$|\/sc$/.test(id)) return `${SAFETY_CRITICAL}#${vuidOf(id)}`;
  if (/^vk/i.test(id)) return `${REFERENCE_PAGES}${ownerOf(id)}.html#${vuidOf(id)}`;
  const page = Object.entries(PROSE_PAGES).find(([start]) => id.startsWith(start));
  return page ? `${REFERENCE_PAGES}${page[1]}.html` : "";
}

/** The hand-written rules. A rule's position here is its number in the core. */
import { DEVICE_RULES } from "./device.ts";
import { OWN_RULES } from "./own.ts";
import { PRESENT_RULES } from "./present.ts";
import { RECORDING_RULES } from "./recording.ts";
import { RESOURCE_RULES } from "./resources.ts";
import type { RuleText } from "./rule.ts";
import { SUBMIT_RULES } from "./submit.ts";
import { SURFACE_RULES } from "./surface.ts";
import { SWAPCHAIN_RULES } from "./swapchain.ts";

export const EXPLICIT_RULES: readonly RuleText[] = [
  ...OWN_RULES,
  ...SWAPCHAIN_RULES,
  ...PRESENT_RULES,
  ...SURFACE_RULES,
  ...DEVICE_RULES,
  ...SUBMIT_RULES,
  ...RESOURCE_RULES,
  ...RECORDING_RULES,
];

/** Writes the table of the results that the registry allows each swapchain command, for scenarios to force. */
import { shortName } from "../../bindings/core/short_name.ts";
import type { Field } from "./registry.ts";
import type { Selection } from "./selection.ts";

/** No driver returns the last of these to a valid call. */
const UNFORCEABLE = /^VK_SUCCESS$|VALIDATION_FAILED/;

const toShort = (name: string): string => shortName(name.replace(/^VK_(ERROR_)?/, ""));

/** A swapchain command is one that is given a surface or a swapchain. */
export function scriptSwapchainResults({ registry, commands }: Selection): string {
  const isGiven = ({ type, pointerDepth, isConst }: Field, isMember: boolean = false): boolean => {
    if (pointerDepth && !isConst) return false;
    if (type === "VkSurfaceKHR" || type === "VkSwapchainKHR") return true;
    return !isMember && (registry.structs.get(type)?.fields.some((field) => isGiven(field, true)) ?? false);
  };
  const rows = commands.filter(({ parameters }) => parameters.some((field) => isGiven(field)))
    .map(({ name, codes }) => ({ name, codes: codes.filter((code) => !UNFORCEABLE.test(code)) }))
    .filter(({ codes }) => codes.length);
  const results = [...new Set(rows.flatMap(({ codes }) => codes))].sort();
  const union = (names: string[]): string => names.map((name) => `"${name}"`).join(" | ");
  const values = results.map((name) => `"${toShort(name)}": { name: "${name}", value: ${registry.values.get(name)} }`);
  return `/** A command that is given a surface or a swapchain, and returns a result. */
export type SwapchainCommand = ${union(rows.map(({ name }) => name))};

/** A result that a scenario can force. */
export type ForcedResult = ${union(results.map(toShort))};

/** Each such result as Vulkan has it. */
export const FORCED_RESULTS: Readonly<Record<ForcedResult, { readonly name: string; readonly value: number }>> = {
${values.join(",\n")}
};

/** The results that the registry allows each command. */
export const SWAPCHAIN_RESULTS: Readonly<Record<SwapchainCommand, readonly ForcedResult[]>> = {
${rows.map(({ name, codes }) => `${name}: ${JSON.stringify(codes.map(toShort))}`).join(",\n")}
};`;
}

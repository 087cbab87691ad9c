/** TypeScript callers get every extension, so that no option needs enabling first. */
import type { Arena } from "../core/arena.ts";
import type { Core } from "../core/core.ts";
import { VkExtensionProperties } from "../core/generated/structs.ts";

/** The two fields of a create info that enable all that `enumerate` lists. */
export function enableAll(
  core: Core,
  arena: Arena,
  enumerate: (pCount: number, pProperties: number) => number,
): { enabledExtensionCount: number; ppEnabledExtensionNames: number } {
  const pCount = arena.bytes(4);
  enumerate(pCount, 0);
  const count = core.memory.u32(pCount);
  const pProperties = arena.bytes(count * VkExtensionProperties.size);
  enumerate(pCount, pProperties);
  core.finish();
  // Each struct starts with its name.
  const names = Array.from({ length: count }, (_, index) => pProperties + index * VkExtensionProperties.size);
  return { enabledExtensionCount: count, ppEnabledExtensionNames: arena.words(names) };
}

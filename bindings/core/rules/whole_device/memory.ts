/** Words for the whole device's rules on memory and buffers. */
import { commandNeeds } from "../common.ts";
import { RESOURCE_RULES } from "../resources.ts";
import type { RuleText } from "../rule.ts";

/** The rules of a command's second form: those of `command`, in the same order, under the ids that `rename` gives. */
function like(command: string, rename: (suffix: string) => string): RuleText[] {
  return RESOURCE_RULES.filter(([id]) => id.startsWith(`${command}-`))
    .map(([id, ...words]) => [rename(id.slice(command.length + 1)), ...words]);
}

const MAP2_DISTANCE = 7958 - 678;

export const RULES: readonly RuleText[] = [
  ...like(
    "vkMapMemory",
    (suffix) => `VkMemoryMapInfo-${suffix.replace(/\d+/, (old) => `0${Number(old) + MAP2_DISTANCE}`)}`,
  ),
  ...like("vkUnmapMemory", () => "VkMemoryUnmapInfo-memory-07964"),
  ...like("vkBindBufferMemory", (suffix) => `VkBindBufferMemoryInfo-${suffix}`),
  commandNeeds("vkGetBufferDeviceAddress-bufferDeviceAddress-03324", "bufferDeviceAddress"),
  [
    "VkBufferDeviceAddressInfo-buffer-02601",
    "buffer:hex",
    "created with VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT",
    "Add that usage to the buffer.",
  ],
];

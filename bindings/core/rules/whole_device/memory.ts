/** Words for the whole device's rules on memory and buffers. */
import { commandNeeds } from "../common.ts";
import { bound, RESOURCE_RULES } from "../resources.ts";
import type { RuleText } from "../rule.ts";
import { rangeRules } from "./query.ts";

/** The rules of a command's second form: those of `command`, in the same order, under the ids that `rename` gives. */
function like(command: string, rename: (suffix: string) => string): RuleText[] {
  return RESOURCE_RULES.filter(([id]) => id.startsWith(`${command}-`))
    .map(([id, ...words]) => [rename(id.slice(command.length + 1)), ...words]);
}

/** The rules of the core's `checkTransferRange`, given the ends of their ids and the fields that they are about. */
function transfer(owner: string, suffixes: string, offset: string, size: string, buffer: string): RuleText[] {
  const [offsetId, sizeId, usageId, memoryId] = suffixes.split(" ").map((suffix) => `${owner}-${suffix}`);
  const within = "Stay within the buffer. If its size follows the window's, recreate it with the swapchain.";
  return [
    [offsetId, offset, "below {a}, the size of the buffer", within],
    [sizeId, size, "at most {a}, the rest of the buffer", within],
    [usageId, `${buffer}:hex`, "created with {a:VkBufferUsageFlags}", "Add that usage to the buffer."],
    bound(memoryId, buffer),
  ];
}

function copy(owner: string): RuleText[] {
  const side = (name: string, suffixes: string): RuleText[] =>
    transfer(owner, suffixes, `pRegions[].${name}Offset`, "pRegions[].size", `${name}Buffer`);
  return [
    ...side("src", "srcOffset-00113 size-00115 srcBuffer-00118 srcBuffer-00119"),
    ...side("dst", "dstOffset-00114 size-00116 dstBuffer-00120 dstBuffer-00121"),
  ];
}

const written = (command: string, size: string, suffixes: string): RuleText[] =>
  transfer(command, suffixes, "dstOffset", size, "dstBuffer");

const MAP2_DISTANCE = 7958 - 678;

export const RULES: readonly RuleText[] = [
  ...like(
    "vkMapMemory",
    (suffix) => `VkMemoryMapInfo-${suffix.replace(/\d+/, (old) => `0${Number(old) + MAP2_DISTANCE}`)}`,
  ),
  ...like("vkUnmapMemory", () => "VkMemoryUnmapInfo-memory-07964"),
  ...like("vkBindBufferMemory", (suffix) => `VkBindBufferMemoryInfo-${suffix}`),
  ...copy("vkCmdCopyBuffer"),
  ...copy("VkCopyBufferInfo2"),
  ...written("vkCmdFillBuffer", "size", "dstOffset-00024 size-00027 dstBuffer-00029 dstBuffer-00031"),
  ...written("vkCmdUpdateBuffer", "dataSize", "dstOffset-00032 dataSize-00033 dstBuffer-00034 dstBuffer-00035"),
  ["vkCmdUpdateBuffer-dataSize-00037", "dataSize", "at most {a}", "Copy larger data from another buffer."],
  ...written(
    "vkCmdCopyQueryPoolResults",
    "The size of the results",
    "dstOffset-00819 dstBuffer-00824 dstBuffer-00825 dstBuffer-00826",
  ),
  ...rangeRules("vkCmdCopyQueryPoolResults"),
  commandNeeds("vkGetBufferDeviceAddress-bufferDeviceAddress-03324", "bufferDeviceAddress"),
  [
    "VkBufferDeviceAddressInfo-buffer-02601",
    "buffer:hex",
    "created with VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT",
    "Add that usage to the buffer.",
  ],
];

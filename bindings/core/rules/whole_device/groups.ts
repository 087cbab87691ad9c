/** Words for the rules on the device masks and indices of a device group. */
import type { RuleText } from "../rule.ts";

const SUBMIT = "VkDeviceGroupSubmitInfo";
const ONE_DEVICE = "Without a device group, the only mask is 1 and the only index is 0.";

const within = (
  id: string,
  what: string,
  field: string = "deviceMask",
): RuleText => [id, `${field}:hex`, `within {a:hex}, ${what}`, ONE_DEVICE];
const valid = (id: string, field?: string): RuleText => within(id, "which has a bit for each physical device", field);
const index = (
  id: string,
  field: string,
): RuleText => [id, field, "below {a}, the number of physical devices", ONE_DEVICE];

/** The two rules that a mask names some physical devices, and only those that exist. */
function maskRules(owner: string, number: number): RuleText[] {
  const id = (offset: number): string => `${owner}-deviceMask-00${number + offset}`;
  return [valid(id(0)), [id(1), "deviceMask", "at least one physical device", ONE_DEVICE]];
}

export const RULES: readonly RuleText[] = [
  ...maskRules("VkMemoryAllocateFlagsInfo", 675),
  ...maskRules("VkDeviceGroupCommandBufferBeginInfo", 106),
  ...maskRules("VkDeviceGroupRenderPassBeginInfo", 905),
  within("VkDeviceGroupRenderPassBeginInfo-deviceMask-00907", "which the command buffer began with"),
  [
    "VkDeviceGroupRenderPassBeginInfo-deviceRenderAreaCount-00908",
    "deviceRenderAreaCount",
    "0, or {a}, the number of physical devices",
    "Give an area for each, or none.",
  ],
  ...maskRules("vkCmdSetDeviceMask", 108),
  within("vkCmdSetDeviceMask-deviceMask-00110", "which the command buffer began with"),
  within("vkCmdSetDeviceMask-deviceMask-00111", "which the render pass instance began with"),
  ...["waitSemaphoreCount", "commandBufferCount", "signalSemaphoreCount"].map((field, offset): RuleText => [
    `${SUBMIT}-${field}-000${82 + offset}`,
    field,
    "{a}, as in the VkSubmitInfo",
    "Give one entry for each.",
  ]),
  index(`${SUBMIT}-pWaitSemaphoreDeviceIndices-00085`, "/The device index of a semaphore in pSubmits[]"),
  valid(`${SUBMIT}-pCommandBufferDeviceMasks-00086`, "pCommandBufferDeviceMasks"),
  ...["03888", "03889"].map((number) =>
    index(`VkSemaphoreSubmitInfo-device-${number}`, "/The deviceIndex of a semaphore in pSubmits[]")
  ),
  valid("VkCommandBufferSubmitInfo-deviceMask-03891", "/The deviceMask of a command buffer in pSubmits[]"),
];

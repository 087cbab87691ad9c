// Device masks and device indices.
import { GROUP, rect } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling } from "../boundaries.ts";

const OF_TWO = [...at("deviceMask", 3, 5), GROUP];
const EMPTY = at("deviceMask", 1, 0);
const beginWith = (p, deviceMask) => p.begin({ pNext: { VkDeviceGroupCommandBufferBeginInfo: { deviceMask } } });
const beginWithOne = (p) => p.objects.recorder = beginWith(p, 1);

boundaries(
  "VkMemoryAllocateFlagsInfo",
  (p, info) =>
    p.vkAllocateMemory({ pAllocateInfo: { pNext: { VkMemoryAllocateFlagsInfo: { flags: "DEVICE_MASK", ...info } } } }),
  [
    ["deviceMask-00675", ...OF_TWO],
    ["deviceMask-00676", ...EMPTY],
    ["deviceMask-00676", ...at("flags", 0, "DEVICE_MASK")],
  ],
);
boundaries("VkDeviceGroupCommandBufferBeginInfo", (p, { deviceMask }) => beginWith(p, deviceMask), [
  ["deviceMask-00106", ...OF_TWO],
  ["deviceMask-00107", ...EMPTY],
]);
const beginSecondary = (p, info) =>
  p.vkBeginCommandBuffer({
    commandBuffer: p.vkAllocateCommandBuffers({ pAllocateInfo: { level: "SECONDARY" } }),
    pBeginInfo: { pNext: { VkDeviceGroupCommandBufferBeginInfo: info }, pInheritanceInfo: {} },
  });
boundaries("VkDeviceGroupCommandBufferBeginInfo", beginSecondary, [["deviceMask-00107", ...EMPTY]]);

const beginInstance = (command, parameter) => (p, info) =>
  p[command]({ [parameter]: { pNext: { VkDeviceGroupRenderPassBeginInfo: info } } });
const beginPass = beginInstance("vkCmdBeginRenderPass", "pRenderPassBegin");
for (const begin of [beginPass, beginInstance("vkCmdBeginRendering", "pRenderingInfo")]) {
  const area = rect(0, 0, 8, 4);
  boundaries("VkDeviceGroupRenderPassBeginInfo", begin, [
    ["deviceMask-00905 deviceMask-00907", ...OF_TWO],
    ["deviceMask-00906", ...EMPTY],
    ["deviceMask-00907", ...at("deviceMask", 1, 2), { ...GROUP, first: beginWithOne }],
    ["deviceRenderAreaCount-00908", ...at("pDeviceRenderAreas", [area], [area, area]), { deviceMask: 1 }],
  ]);
}
boundaries("vkCmdSetDeviceMask", calling("vkCmdSetDeviceMask"), [
  ["deviceMask-00108 deviceMask-00110", ...OF_TWO],
  ["deviceMask-00109", ...EMPTY],
  ["deviceMask-00110", ...at("deviceMask", 1, 2), { ...GROUP, first: beginWithOne }],
  ["deviceMask-00111", ...at("deviceMask", 1, 2), { ...GROUP, first: (p) => beginPass(p, { deviceMask: 1 }) }],
]);

const submitToGroup = (p, changes) =>
  p.submit({
    pWaitSemaphores: ["signaledSemaphore"],
    pCommandBuffers: ["executable"],
    pSignalSemaphores: ["semaphore"],
    pNext: {
      VkDeviceGroupSubmitInfo: {
        pWaitSemaphoreDeviceIndices: [0],
        pCommandBufferDeviceMasks: [1],
        pSignalSemaphoreDeviceIndices: [0],
        ...changes,
      },
    },
  });
boundaries("VkDeviceGroupSubmitInfo", submitToGroup, [
  ["waitSemaphoreCount-00082", {}, { pWaitSemaphoreDeviceIndices: [0, 0] }],
  ["commandBufferCount-00083", {}, { pCommandBufferDeviceMasks: [1, 1] }],
  ["signalSemaphoreCount-00084", {}, { pSignalSemaphoreDeviceIndices: [0, 0] }],
  ["pWaitSemaphoreDeviceIndices-00085", GROUP, {}, { pWaitSemaphoreDeviceIndices: [1] }],
  ["pWaitSemaphoreDeviceIndices-00085", GROUP, {}, { pSignalSemaphoreDeviceIndices: [1] }],
  ["pCommandBufferDeviceMasks-00086", GROUP, {}, { pCommandBufferDeviceMasks: [2] }],
]);

const submitOne = (array, entry) => (p, values) =>
  p.vkQueueSubmit2({ pSubmits: [{ [array]: [{ ...entry, ...values }] }] });
boundaries("VkSemaphoreSubmitInfo", submitOne("pSignalSemaphoreInfos", { semaphore: "semaphore" }), [
  ["device-03888", ...at("deviceIndex", 0, 1)],
  ["device-03889", ...at("deviceIndex", 1, 2), GROUP],
]);
boundaries("VkCommandBufferSubmitInfo", submitOne("pCommandBufferInfos", { commandBuffer: "executable" }), [
  ["deviceMask-03891", ...at("deviceMask", 0, 2)],
]);

// Private data slots.
import { isReadable, isValid, REFUSED, scope } from "../../base/call";
import { resolve } from "../../base/handles";
import { createObject } from "../../base/objects";
import { destroyPrivateDataSlot, PrivateDataSlot } from "../../device/private_data";
import { VK_ERROR_OUT_OF_HOST_MEMORY, VK_SUCCESS } from "../../generated/constants";
import { Kind } from "../../generated/kinds";
import { Rule } from "../../generated/rules";
import { checkSameAllocator } from "../../rules/allocator";
import { checkDeviceObject } from "../../rules/device/device";
import {
  checkVkCreatePrivateDataSlot,
  checkVkDestroyPrivateDataSlot,
  checkVkGetPrivateData,
  checkVkSetPrivateData,
} from "../../rules/generated/implicit";
import { returnHandle } from "../results";

export function vkCreatePrivateDataSlot(
  device: u32,
  pCreateInfo: usize,
  pAllocator: usize,
  pPrivateDataSlot: usize,
): i32 {
  if (!checkVkCreatePrivateDataSlot(device, pCreateInfo, pAllocator, pPrivateDataSlot)) return REFUSED;
  const slot = createObject(Kind.VkPrivateDataSlot, offsetof<PrivateDataSlot>(), scope, pAllocator);
  return returnHandle(changetype<PrivateDataSlot>(slot), pPrivateDataSlot);
}

export function vkDestroyPrivateDataSlot(device: u32, privateDataSlot: u64, pAllocator: usize): void {
  checkVkDestroyPrivateDataSlot(device, privateDataSlot, pAllocator);
  if (!isReadable() || !privateDataSlot) return;
  const doomed = resolve<PrivateDataSlot>(privateDataSlot);
  const missingRule = Rule.vkDestroyPrivateDataSlot_privateDataSlot_04062;
  checkSameAllocator(doomed, pAllocator, missingRule, Rule.vkDestroyPrivateDataSlot_privateDataSlot_04063);
  if (isValid()) destroyPrivateDataSlot(doomed);
}

export function vkSetPrivateData(
  device: u32,
  objectType: i32,
  objectHandle: u64,
  privateDataSlot: u64,
  data: u64,
): i32 {
  if (!checkVkSetPrivateData(device, objectType, objectHandle, privateDataSlot, data)) return REFUSED;
  checkDeviceObject(
    objectType,
    objectHandle,
    Rule.vkSetPrivateData_objectHandle_04017,
    Rule.vkSetPrivateData_objectHandle_04016,
  );
  if (!isValid()) return REFUSED;
  return resolve<PrivateDataSlot>(privateDataSlot).write(objectHandle, data) ? VK_SUCCESS : VK_ERROR_OUT_OF_HOST_MEMORY;
}

export function vkGetPrivateData(
  device: u32,
  objectType: i32,
  objectHandle: u64,
  privateDataSlot: u64,
  pData: usize,
): void {
  if (!checkVkGetPrivateData(device, objectType, objectHandle, privateDataSlot, pData)) return;
  checkDeviceObject(
    objectType,
    objectHandle,
    Rule.vkGetPrivateData_objectHandle_09498,
    Rule.vkGetPrivateData_objectType_04018,
  );
  if (isValid()) store<u64>(pData, resolve<PrivateDataSlot>(privateDataSlot).read(objectHandle));
}

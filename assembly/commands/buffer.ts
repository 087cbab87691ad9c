// Buffers.
import { isReadable, isValid, REFUSED, scope } from "../base/call";
import { Kind, resolve } from "../base/handles";
import { MAX_ALLOCATION_BYTES } from "../base/limits";
import { createObject } from "../base/objects";
import { BUFFER_ALIGNMENT } from "../device/capabilities";
import { clearChain } from "../device/properties";
import {
  VK_BUFFER_CREATE_PROTECTED_BIT,
  VK_ERROR_OUT_OF_DEVICE_MEMORY,
  VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2,
  VK_SUCCESS,
} from "../generated/constants";
import { Rule } from "../generated/rules";
import {
  VkBufferCreateInfo,
  VkBufferMemoryRequirementsInfo2,
  VkMemoryRequirements,
  VkMemoryRequirements2,
} from "../generated/structs";
import { Buffer } from "../resources/buffer";
import { checkBindBufferMemory, checkCreateBuffer, memoryTypesOf } from "../rules/buffer";
import {
  checkVkBindBufferMemory,
  checkVkCreateBuffer,
  checkVkDestroyBuffer,
  checkVkGetBufferMemoryRequirements,
  checkVkGetBufferMemoryRequirements2,
} from "../rules/generated/implicit";
import { destroyIfIdle, returnHandle } from "./results";

export function vkCreateBuffer(device: u32, pCreateInfo: usize, pAllocator: usize, pBuffer: usize): i32 {
  checkVkCreateBuffer(device, pCreateInfo, pAllocator, pBuffer);
  if (!isReadable()) return REFUSED;
  const info = changetype<VkBufferCreateInfo>(pCreateInfo);
  const isProtected = (info.flags & VK_BUFFER_CREATE_PROTECTED_BIT) != 0;
  checkCreateBuffer(pCreateInfo);
  if (!isValid()) return REFUSED;
  if (info.size > MAX_ALLOCATION_BYTES) return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  const buffer = changetype<Buffer>(createObject(Kind.VkBuffer, offsetof<Buffer>(), scope, pAllocator));
  if (buffer) {
    buffer.byteCount = info.size;
    buffer.usage = info.usage;
    buffer.isProtected = isProtected;
  }
  return returnHandle(buffer, pBuffer);
}

export function vkDestroyBuffer(device: u32, buffer: u64, pAllocator: usize): void {
  checkVkDestroyBuffer(device, buffer, pAllocator);
  if (!isReadable() || !buffer) return;
  destroyIfIdle(
    buffer,
    pAllocator,
    Rule.vkDestroyBuffer_buffer_00922,
    Rule.vkDestroyBuffer_buffer_00923,
    Rule.vkDestroyBuffer_buffer_00924,
  );
}

function writeRequirements(out: VkMemoryRequirements, buffer: Buffer): void {
  out.size = buffer.byteCount;
  out.alignment = BUFFER_ALIGNMENT;
  out.memoryTypeBits = memoryTypesOf(buffer);
}

export function vkGetBufferMemoryRequirements(device: u32, buffer: u64, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements(device, buffer, pMemoryRequirements)) return;
  writeRequirements(changetype<VkMemoryRequirements>(pMemoryRequirements), resolve<Buffer>(buffer));
}

export function vkGetBufferMemoryRequirements2(device: u32, pInfo: usize, pMemoryRequirements: usize): void {
  if (!checkVkGetBufferMemoryRequirements2(device, pInfo, pMemoryRequirements)) return;
  const buffer = resolve<Buffer>(changetype<VkBufferMemoryRequirementsInfo2>(pInfo).buffer);
  const out = changetype<VkMemoryRequirements2>(pMemoryRequirements);
  clearChain(out.pNext, VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2);
  writeRequirements(out.memoryRequirements, buffer);
}

export function vkBindBufferMemory(device: u32, buffer: u64, memory: u64, memoryOffset: u64): i32 {
  if (!checkVkBindBufferMemory(device, buffer, memory, memoryOffset)) return REFUSED;
  const bound = resolve<Buffer>(buffer);
  checkBindBufferMemory(buffer, memory, memoryOffset);
  if (!isValid()) return REFUSED;
  bound.memoryHandle = bound.dependsOn = memory;
  bound.memoryOffset = <u32> memoryOffset;
  return VK_SUCCESS;
}

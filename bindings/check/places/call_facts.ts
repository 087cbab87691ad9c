/** Reads which objects a call that has succeeded made, ended or used. */
import {
  VkCommandBufferAllocateInfo,
  VkCommandBufferSubmitInfo,
  VkDependencyInfo,
  VkDescriptorSetAllocateInfo,
  VkImageMemoryBarrier,
  VkImageMemoryBarrier2,
  VkSemaphoreSubmitInfo,
  VkSubmitInfo,
  VkSubmitInfo2,
} from "../../core/generated/structs.ts";
import type { Fields, Layout, MemoryView } from "../../core/memory.ts";

/** The arguments of a call, and the memory that they point into. */
export class Arguments {
  constructor(private readonly memory: MemoryView, private readonly values: readonly unknown[]) {}

  /** A negative index counts from the end. */
  number(index: number): number {
    return Number(this.values.at(index)) >>> 0;
  }

  handle(index: number): bigint {
    const value = this.values.at(index);
    return typeof value === "bigint" ? BigInt.asUintN(64, value) : BigInt(this.number(index));
  }

  /** Every 64-bit argument. */
  wideValues(): bigint[] {
    return this.values.flatMap((value, index) => typeof value === "bigint" ? this.handle(index) : []);
  }

  /** An array of handles. Those of dispatchable objects take 4 bytes. */
  handles(address: number, count: number, bytes: 4 | 8 = 8): bigint[] {
    const { memory } = this;
    const read = (at: number): bigint => bytes === 4 ? BigInt(memory.u32(at)) : memory.u64(at);
    return Array.from({ length: address && count }, (_, index) => read(address + index * bytes));
  }

  structs<L extends Layout>(layout: L, address: number, count: number = 1): Fields<L>[] {
    return Array.from({ length: count }, (_, index) => this.memory.read(layout, address + index * layout.size));
  }

  countAt(index: number): number {
    return this.memory.u32(this.number(index));
  }
}

/** New objects, and the one whose end is theirs too. */
export function readMade(name: string, args: Arguments): { handles: bigint[]; parent?: bigint } {
  const output = (count: number, bytes?: 4): bigint[] => args.handles(args.number(-1), count, bytes);
  if (name === "vkAllocateCommandBuffers") {
    const [info] = args.structs(VkCommandBufferAllocateInfo, args.number(1));
    return { handles: output(info.commandBufferCount, 4), parent: info.commandPool };
  }
  if (name === "vkAllocateDescriptorSets") {
    const [info] = args.structs(VkDescriptorSetAllocateInfo, args.number(1));
    return { handles: output(info.descriptorSetCount), parent: info.descriptorPool };
  }
  if (name === "vkGetSwapchainImagesKHR") return { handles: output(args.countAt(2)), parent: args.handle(1) };
  if (name === "vkCreateSharedSwapchainsKHR") return { handles: output(args.number(1)) };
  if (/^vkCreate\w+Pipelines$/.test(name)) return { handles: output(args.number(2)) };
  if (/^vkCreate(Instance|Device)$/.test(name)) return { handles: output(1, 4) };
  return { handles: /^vk(Create|Register|AllocateMemory)|^scCreateWindowSurface/.test(name) ? output(1) : [] };
}

export function readEnded(name: string, args: Arguments): bigint[] {
  if (name === "vkFreeCommandBuffers") return args.handles(args.number(3), args.number(2), 4);
  if (name === "vkFreeDescriptorSets") return args.handles(args.number(3), args.number(2));
  return /^vk(Destroy|FreeMemory)/.test(name) ? [args.handle(-2)] : [];
}

/** The fences, semaphores and command buffers whose state the call changes. */
export function readUsed(name: string, args: Arguments): bigint[] {
  if (name === "vkResetFences") return args.handles(args.number(2), args.number(1));
  if (name === "vkAcquireNextImageKHR") return [args.handle(3), args.handle(4)];
  if (/^vk(Begin|End|Reset)CommandBuffer$/.test(name)) return [args.handle(0)];
  if (!name.startsWith("vkQueueSubmit")) return [];
  const [address, count] = [args.number(2), args.number(1)];
  const parts = name === "vkQueueSubmit"
    ? args.structs(VkSubmitInfo, address, count).map((info) => [
      args.handles(info.pCommandBuffers, info.commandBufferCount, 4),
      args.handles(info.pWaitSemaphores, info.waitSemaphoreCount),
      args.handles(info.pSignalSemaphores, info.signalSemaphoreCount),
    ])
    : args.structs(VkSubmitInfo2, address, count).map((info) => [
      args.structs(VkCommandBufferSubmitInfo, info.pCommandBufferInfos, info.commandBufferInfoCount)
        .map(({ commandBuffer }) => BigInt(commandBuffer)),
      [
        ...args.structs(VkSemaphoreSubmitInfo, info.pWaitSemaphoreInfos, info.waitSemaphoreInfoCount),
        ...args.structs(VkSemaphoreSubmitInfo, info.pSignalSemaphoreInfos, info.signalSemaphoreInfoCount),
      ].map(({ semaphore }) => semaphore),
    ]);
  return [args.handle(3), ...parts.flat(2)];
}

/** Values among which are all the images that a recorded command touches, if its arguments tell. */
export function readImages(name: string, args: Arguments): bigint[] | undefined {
  if (name === "vkCmdPipelineBarrier") {
    return args.structs(VkImageMemoryBarrier, args.number(-1), args.number(-2)).map(({ image }) => image);
  }
  if (name === "vkCmdPipelineBarrier2") {
    const [{ pImageMemoryBarriers, imageMemoryBarrierCount }] = args.structs(VkDependencyInfo, args.number(1));
    return args.structs(VkImageMemoryBarrier2, pImageMemoryBarriers, imageMemoryBarrierCount).map(({ image }) => image);
  }
  return /Image(ToBuffer)?$/.test(name) ? args.wideValues() : undefined;
}

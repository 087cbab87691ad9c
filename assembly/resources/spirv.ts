// Finds which storage images a shader reads and writes. A bound descriptor that no shader names is not an access.
import { addressOf, isAccessible, u32At } from "../base/pointers";
import { DeviceChild } from "../device/device";
import { VkShaderModuleCreateInfo } from "../generated/structs";

const MAGIC: u32 = 0x07230203;
const HEADER_BYTES: u32 = 20;
/** Each of these costs three passes over the module, so later ones are left out. */
const MAX_IMAGE_INSTRUCTIONS: u32 = 64;

const enum Op {
  EntryPoint = 15,
  Load = 61,
  Decorate = 71,
  ImageRead = 98,
  ImageWrite = 99,
}

const enum Decoration {
  Binding = 33,
  DescriptorSet = 34,
}

export const MAX_FOLLOWED_SETS: u32 = 8;
const MAX_STORAGE_USES: u32 = 8;
const MAX_BINDING: u32 = (1 << 11) - 1;

/** A shader module or a pipeline. */
@unmanaged
export class Shaders extends DeviceChild {
  /** Up to eight uses of 16 bits, then zeros: 11 binding | 3 set | 1 writes | 1 reads. */
  storageUses: v128;

  /** 0 past the last. */
  useAt(index: u32): u32 {
    return index < MAX_STORAGE_USES ? load<u16>(addressOf(this) + (index << 1), offsetof<Shaders>("storageUses")) : 0;
  }

  addUse(use: u32): void {
    let index: u32 = 0;
    while (this.useAt(index) && this.useAt(index) >> 2 != use >> 2) index++;
    if (index == MAX_STORAGE_USES) return;
    store<u16>(addressOf(this) + (index << 1), this.useAt(index) | use, offsetof<Shaders>("storageUses"));
  }
}

export function bindingOfUse(use: u32): u32 {
  return use >> 5;
}

export function setOfUse(use: u32): u32 {
  return use >> 2 & MAX_FOLLOWED_SETS - 1;
}

export function isWritingUse(use: u32): bool {
  return (use & 2) != 0;
}

/** The instructions of the module being read. */
let start: usize = 0;
let end: usize = 0;

/** The next instruction from `at` on with this opcode and at least `length` words; or 0. It stops at a broken one. */
function seek(at: usize, op: Op, length: u32): usize {
  while (at < end) {
    const words = load<u32>(at) >> 16;
    if (!words || words << 2 > <u32> (end - at)) return 0;
    if (load<u16>(at) == op && words >= length) return at;
    at += words << 2;
  }
  return 0;
}

function after(instruction: usize): usize {
  return instruction + (load<u32>(instruction) >> 16 << 2);
}

function decorationOf(id: u32, decoration: Decoration): u32 {
  for (let at = seek(start, Op.Decorate, 4); at; at = seek(after(at), Op.Decorate, 4)) {
    if (u32At(at, 1) == id && u32At(at, 2) == decoration) return u32At(at, 3);
  }
  return u32.MAX_VALUE;
}

/** Only an image that is loaded straight from its variable is followed: an element of an array could be any. */
function addImageUse(shaders: Shaders, imageId: u32, kind: u32): void {
  let loading = seek(start, Op.Load, 4);
  while (loading && u32At(loading, 2) != imageId) loading = seek(after(loading), Op.Load, 4);
  if (!loading) return;
  const set = decorationOf(u32At(loading, 3), Decoration.DescriptorSet);
  const binding = decorationOf(u32At(loading, 3), Decoration.Binding);
  if (set < MAX_FOLLOWED_SETS && binding <= MAX_BINDING) shaders.addUse(binding << 5 | set << 2 | kind);
}

function addImageUses(shaders: Shaders, op: Op, operand: u32, kind: u32): void {
  let count: u32 = 0;
  for (let at = seek(start, op, 4); at && count++ < MAX_IMAGE_INSTRUCTIONS; at = seek(after(at), op, 4)) {
    addImageUse(shaders, u32At(at, operand), kind);
  }
}

/** Adds the uses of a module. One with several entry points adds none, since they may belong to any. */
export function readShader(shaders: Shaders, info: VkShaderModuleCreateInfo): void {
  const size = <u32> info.codeSize & ~3;
  if (size <= HEADER_BYTES || !isAccessible(info.pCode, size, 4) || load<u32>(info.pCode) != MAGIC) return;
  start = info.pCode + HEADER_BYTES;
  end = info.pCode + size;
  const entry = seek(start, Op.EntryPoint, 1);
  if (!entry || seek(after(entry), Op.EntryPoint, 1)) return;
  addImageUses(shaders, Op.ImageWrite, 1, 2);
  addImageUses(shaders, Op.ImageRead, 3, 1);
}

// The parts of an image that changed, as a short list of rectangles.
import { addressOf, structAt } from "../base/pointers";
import { VkRect2D } from "../generated/structs";

export const MAX_DAMAGE_RECTS: u32 = 8;
export const DAMAGE_SIZE: u32 = 8 + MAX_DAMAGE_RECTS * VkRect2D.SIZE;

// Followed by its rectangles.
@unmanaged
export class Damage {
  count: u32;
  /** False means that everything changed. */
  isPartial: bool;

  @inline
  get rects(): usize {
    return addressOf(this) + 8;
  }

  clear(): void {
    this.count = 0;
    this.isPartial = true;
  }

  /** Once the list is full, its last rectangle grows to cover the new ones. */
  add(x: i32, y: i32, width: u32, height: u32): void {
    const isFull = this.count == MAX_DAMAGE_RECTS;
    const rect = structAt<VkRect2D>(this.rects, isFull ? this.count - 1 : this.count++, VkRect2D.SIZE);
    let right = x + <i32> width;
    let bottom = y + <i32> height;
    if (isFull) {
      right = max(right, rect.offset.x + <i32> rect.extent.width);
      bottom = max(bottom, rect.offset.y + <i32> rect.extent.height);
      x = min(x, rect.offset.x);
      y = min(y, rect.offset.y);
    }
    rect.offset.x = x;
    rect.offset.y = y;
    rect.extent.width = right - x;
    rect.extent.height = bottom - y;
  }

  merge(other: Damage): void {
    if (!other.isPartial) this.isPartial = false;
    for (let i: u32 = 0; this.isPartial && i < other.count; i++) {
      const rect = structAt<VkRect2D>(other.rects, i, VkRect2D.SIZE);
      this.add(rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height);
    }
  }
}

// Records where draws land. A draw adds a record only if its viewport or scissor tells something new.
import { target } from "../../base/call";
import { addressOf, paddedSize, structAt } from "../../base/pointers";
import { VkRect2D, VkViewport } from "../../generated/structs";
import { Axis, Box, boxAt, boxOf, contains, isEmpty, startOf } from "../box";
import { addRecord, CommandBuffer, reserveRecords } from "../command_buffer";
import { Action } from "../records";
import { commandBufferSize } from "../storage";
import { Region } from "./picture";

/** A command buffer's viewport or scissor. */
@unmanaged
export class DrawLimit {
  current: Box;
  /** Of those recorded in this instance: the last that starts at the left edge, and the bounds of the others. */
  lastAtEdge: Box;
  otherBounds: Box;
}

/** The two limits follow the rest of a command buffer. */
export function coverageSize(): u32 {
  return 2 * paddedSize<DrawLimit>();
}

function limitOf(region: Region): DrawLimit {
  return structAt<DrawLimit>(addressOf(target<CommandBuffer>()) + commandBufferSize(), region, paddedSize<DrawLimit>());
}

/** It holds no pixel, and adds nothing to any bounds. */
function nowhere(): Box {
  return i16x8(-1, -1, -1, 0, -1, -1, -1, 0);
}

function boundsOf(one: Box, other: Box): Box {
  return i16x8.min_u(one, other);
}

function rectBox(rect: VkRect2D): Box {
  return boxAt(rect.offset.x, rect.offset.y, rect.extent.width, rect.extent.height, 0, 1);
}

/** A negative height turns the picture over. */
function viewportBox(viewport: VkViewport): Box {
  const otherY = viewport.y + viewport.height;
  return boxOf(
    <i64> nearest(viewport.x),
    <i64> nearest(min(viewport.y, otherY)),
    <i64> nearest(viewport.x + viewport.width),
    <i64> nearest(max(viewport.y, otherY)),
    0,
    1,
  );
}

export function limitSize(region: Region): u32 {
  return region == Region.Viewport ? VkViewport.SIZE : VkRect2D.SIZE;
}

/** The bounds of a readable array of viewports or scissors. */
export function readLimits(region: Region, count: u32, array: usize): Box {
  let bounds = nowhere();
  for (let i: u32 = 0; i < count; i++) {
    const at = array + i * limitSize(region);
    const box = region == Region.Viewport ? viewportBox(changetype<VkViewport>(at)) : rectBox(changetype<VkRect2D>(at));
    bounds = boundsOf(bounds, box);
  }
  return bounds;
}

/** Sets the viewports or the scissors from number `first` on. */
export function setLimit(region: Region, first: u32, bounds: Box): void {
  const limit = limitOf(region);
  limit.current = first ? boundsOf(limit.current, bounds) : bounds;
  target<CommandBuffer>().hasNewLimits = true;
}

function addCover(region: Region, box: Box): void {
  if (!reserveRecords(1)) return;
  const record = addRecord(Action.Cover);
  record.colorIndex = <u8> region;
  record.box = box;
}

function forgetCovers(): void {
  for (let region = Region.Viewport; region <= Region.Scissor; region++) {
    // No box has these bits, so the first draw is always recorded.
    limitOf(region).lastAtEdge = i32x4.splat(-1);
    limitOf(region).otherBounds = nowhere();
  }
  target<CommandBuffer>().hasNewLimits = true;
}

/** A command buffer begins with no viewport and no scissor. */
export function resetCoverage(): void {
  limitOf(Region.Viewport).current = limitOf(Region.Scissor).current = nowhere();
  forgetCovers();
}

/** Comes before the records of a render pass instance. */
export function beginCoverage(area: VkRect2D): void {
  forgetCovers();
  addCover(Region.RenderArea, rectBox(area));
}

export function coverDraw(): void {
  target<CommandBuffer>().hasNewLimits = false;
  for (let region = Region.Viewport; region <= Region.Scissor; region++) {
    const limit = limitOf(region);
    const box = limit.current;
    if (startOf(box, Axis.X) && !isEmpty(box)) {
      if (contains(limit.otherBounds, box)) continue;
      limit.otherBounds = boundsOf(limit.otherBounds, box);
    } else {
      if (!v128.any_true(v128.xor(box, limit.lastAtEdge))) continue;
      limit.lastAtEdge = box;
    }
    addCover(region, box);
  }
}

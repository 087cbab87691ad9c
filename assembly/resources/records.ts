// What a command buffer keeps of its commands: only what happens to images, and to buffers that can be read back.
import { find, findAny } from "../base/handles";
import { addressOf } from "../base/pointers";
import { Command } from "../generated/commands";
import { Kind } from "../generated/kinds";
import { Rule } from "../generated/rules";
import { encodeColor } from "../pixels/encode";
import { Box } from "./box";
import { Buffer } from "./buffer";
import { Access, Dependency } from "./hazards/scopes";
import { Image } from "./image";

export const enum Action {
  /** Orders accesses to one image, whose layout it may change; or, with no image, to all. */
  Barrier,
  /** vkCmdSetEvent, which ends the first scope of the barriers that wait for the event. */
  EventSignal,
  /** An attachment of the render pass instance that begins here. Later records are made from it. */
  Attachment,
  /** A clear in a secondary command buffer, of an attachment that only vkCmdExecuteCommands will know. */
  AttachmentClear,
  /** vkCmdExecuteCommands. The secondary command buffer's own records follow. */
  Execute,
  /** One half of an ownership transfer of `buffer`. */
  BufferHandover,
  /** A render area, which begins an instance, or the viewport or scissor of a draw in that. It has no image. */
  Cover,
  /** An access that changes no pixel here, such as a shader's. */
  Use,
  // Those from here on change pixels.
  Clear,
  CopyToImage,
  CopyToBuffer,
  /** From the image and box of the record before it, bit for bit. */
  Copy,
  /** The same with scaling, mirroring and conversion. */
  Blit,
  // Those from here on write `rowLength` bytes of `buffer`, from `bufferOffset` on, and have no image.
  /** With the word in `pixel`. */
  FillBuffer,
  /** With up to 16 bytes in `color`. */
  UpdateBuffer,
  /** From the buffer whose handle is in `pixel`, at the offset in `rowCount`. */
  CopyBuffer,
}

/** Which half of a queue family ownership transfer a barrier is. */
export const enum Handover {
  None,
  Release,
  Acquire,
}

/** One command on one range of one image. Objects are held by handle, since they may be destroyed first. */
@unmanaged
export class Recorded {
  /** In the pixels of `firstLevel`. Its layers count even where it holds no pixel. */
  box: Box;
  /** For an attachment or a clear of one, the VkClearValue. */
  color: v128;
  private scopes: v128;
  /** For an alias, this is the presentable image. */
  imageHandle: u64;
  /** The buffer of a copy, the event of a signal, or the secondary command buffer. */
  otherHandle: u64;
  bufferOffset: u64;
  /** What a clear writes. */
  pixel: u64;
  /** For a signal, the newest access when it was last submitted. */
  signalOrder: u64;
  action: Action;
  command: Command;
  /** The layout that the image must be in, unless it is undefined, and the rule that says so. */
  layout: i32;
  layoutRule: Rule;
  /** The layout that the image is left in, unless it is undefined. */
  newLayout: i32;
  access: Access;
  /** In pixels, the buffer's row length and rows for each layer. */
  rowLength: u32;
  rowCount: u32;
  /** For a barrier that waits for an event, how many records ago that was set; or 0. */
  eventDistance: u32;
  /** The `recordingId` that the secondary command buffer had. */
  recordingId: u32;
  /** For an attachment, the format of its view; and under dynamic rendering, whether it is stored. */
  format: i32;
  isStored: bool;
  /** It is a store that does not care what the image holds afterwards, or an attachment that will have one. */
  isDropped: bool;
  aspects: u8;
  firstLevel: u8;
  levelCount: u8;
  /** For a blit, one bit for each axis along which it mirrors. */
  mirrors: u8;
  /** For a clear of an attachment, its place among the colour attachments. For a cover, its `Region`. */
  colorIndex: u8;
  handover: u8;
  /** The other queue family of an ownership transfer. */
  otherFamily: u8;
  /** The access is remembered, but not checked, since accesses that cannot be seen here may come before it. */
  isUnchecked: bool;
  /** It is the store of a subpass that no dependency joins to an earlier one with the same attachment. */
  racesSubpass: bool;
  /** It is the last of the barriers that one command holds. */
  endsBarriers: bool;

  @inline
  get dependency(): Dependency {
    return changetype<Dependency>(addressOf(this) + offsetof<Recorded>("scopes"));
  }

  /** Null if it has none, or the image is gone. */
  @inline
  get image(): Image {
    return changetype<Image>(findAny(this.imageHandle));
  }

  @inline
  get buffer(): Buffer {
    return find<Buffer>(this.otherHandle, Kind.VkBuffer);
  }

  /** Makes a clear write the colour of a VkClearValue, as `format` encodes it. */
  setColor(format: i32, color: v128): void {
    const red = f32x4.extract_lane(color, 0);
    const green = f32x4.extract_lane(color, 1);
    this.pixel = encodeColor(format, red, green, f32x4.extract_lane(color, 2), f32x4.extract_lane(color, 3));
  }

  /** Sets the layout that a command says the image is in. After a report, it is taken to be so. */
  expectLayout(layout: i32, rule: Rule): void {
    this.layout = this.newLayout = layout;
    this.layoutRule = rule;
  }
}

/** A whole number of vectors, which are quicker to clear and copy than a call of memory.fill. */
export const RECORD_SIZE: u32 = <u32> offsetof<Recorded>() + 15 & ~15;

/** Xlib's structs, which its macros read in place, and its form of the server's events. */
import { type Desktop, MONITOR } from "../desktop.ts";
import { CLIENT_MESSAGE } from "../xcb/library.ts";
import { ROOT_DEPTH, ROOT_VISUAL, ROOT_WINDOW, XServer } from "../xcb/server.ts";

const TRUE_COLOR = 4;
/** The red, green and blue masks of the only visual. */
const MASKS = [0xff0000, 0xff00, 0xff];
const [BITS_PER_CHANNEL, COLORMAP_ENTRIES] = [8, 256];
/** An `XEvent` is this many longs. */
const EVENT_LONGS = 24;
const [CONFIGURE_NOTIFY, EXPOSE, VISIBILITY_NOTIFY] = [22, 12, 15];
const [MOTION_NOTIFY, LEAVE_NOTIFY] = [6, 8];

export class XlibDisplay {
  readonly server: XServer;
  /** The addresses of the `Display`, and of its only `Screen` and `Visual`. */
  readonly address: number;
  readonly screen: number;
  readonly visual: number;

  constructor(desktop: Desktop) {
    const { memory } = this.server = new XServer(desktop);
    const visual = [0, ROOT_VISUAL, TRUE_COLOR, ...MASKS, BITS_PER_CHANNEL, COLORMAP_ENTRIES];
    this.visual = memory.copy(memory.pack("pzizzzii", visual));
    const { width, height, widthMm, heightMm } = MONITOR;
    const screen = [
      0,
      0,
      ROOT_WINDOW,
      width,
      height,
      widthMm,
      heightMm,
      0,
      0,
      ROOT_DEPTH,
      this.visual,
      0,
      0x20,
      0xffffff,
    ];
    this.screen = memory.copy(memory.pack("ppziiiiipippzzziiiiz", screen));
    // As far as `screens`: no file descriptor, protocol 11.0, and one screen.
    const letters = "ppiiiipzzzipiiiiipiippizzppppupppiip";
    const start = [0, 0, -1, 0, 11, 0, memory.constantText("swapchain-core")];
    const rest = new Array(letters.length - start.length - 4).fill(0);
    const end = [memory.constantText(":0"), 0, 1, this.screen];
    this.address = memory.copy(memory.pack(letters, [...start, ...rest, ...end], 512));
    memory.put(this.screen, "pp", 0, this.address);
  }

  /** An `XVisualInfo`. */
  get visualInfo(): Uint8Array {
    const fields = [this.visual, ROOT_VISUAL, 0, ROOT_DEPTH, TRUE_COLOR, ...MASKS, COLORMAP_ENTRIES, BITS_PER_CHANNEL];
    return this.server.memory.pack("pziiizzzii", fields);
  }

  /** An event of the protocol as an `XEvent`. */
  translate(event: Uint8Array): Uint8Array {
    const wire = new DataView(event.buffer, event.byteOffset);
    const [word, half] = [(at: number) => wire.getUint32(at, true), (at: number) => wire.getUint16(at, true)];
    const type = event[0] & 0x7f;
    const bodies: Record<number, [letters: string, ...values: number[]]> = {
      [CONFIGURE_NOTIFY]: ["zziiii", word(4), word(8), 0, 0, half(20), half(22)],
      [CLIENT_MESSAGE]: ["zziz", word(4), word(8), event[1], word(12)],
      [EXPOSE]: ["ziiii", word(4), 0, 0, half(12), half(14)],
      [VISIBILITY_NOTIFY]: ["zi", word(4), event[8]],
    };
    const place = [24, 26, 20, 22].map((at) => wire.getInt16(at, true));
    const pointer = [word(12), word(8), word(16), word(4), ...place];
    if (type <= MOTION_NOTIFY) bodies[type] = ["zzzziiiiuui", ...pointer, half(28), event[1], 1];
    else if (type <= LEAVE_NOTIFY) bodies[type] = ["zzzziiiiiiiiu", ...pointer, 0, event[1], 1, 0, half(28)];
    // The others start with one window or two.
    const [letters, ...values] = bodies[type] ?? ["zz", word(4), word(8)];
    const size = EVENT_LONGS * this.server.desktop.guest.pointerBytes;
    return this.server.memory.pack(`izip${letters}`, [type, half(2), event[0] >> 7, this.address, ...values], size);
  }
}

/** The X server behind the stand-in for xcb: its windows, atoms and replies, and the events that it sends. */
import { type Extent, isSameExtent } from "../../api/geometry.ts";
import { type Desktop, type DesktopEvent, MONITOR } from "../desktop.ts";
import type { Change, DesktopWindow } from "../desktop_window.ts";
import type { GuestMemory } from "../guest_memory.ts";
import { type DeviceEvent, deviceEvents } from "./input_events.ts";

export const [ROOT_WINDOW, ROOT_VISUAL, ROOT_DEPTH] = [0x100, 0x21, 24];
/** The bit of a window's attributes that stands for its event mask. */
export const CW_EVENT_MASK = 0x800;
const FIRST_ID = 0x200000;
/** The atoms that the protocol defines, from 1 on. */
const PREDEFINED_ATOMS = `PRIMARY SECONDARY ARC ATOM BITMAP CARDINAL COLORMAP CURSOR CUT_BUFFER0 CUT_BUFFER1
  CUT_BUFFER2 CUT_BUFFER3 CUT_BUFFER4 CUT_BUFFER5 CUT_BUFFER6 CUT_BUFFER7 DRAWABLE FONT INTEGER PIXMAP POINT
  RECTANGLE RESOURCE_MANAGER RGB_COLOR_MAP RGB_BEST_MAP RGB_BLUE_MAP RGB_DEFAULT_MAP RGB_GRAY_MAP RGB_GREEN_MAP
  RGB_RED_MAP STRING VISUALID WINDOW WM_COMMAND WM_HINTS WM_CLIENT_MACHINE WM_ICON_NAME WM_ICON_SIZE WM_NAME
  WM_NORMAL_HINTS WM_SIZE_HINTS WM_ZOOM_HINTS MIN_SPACE NORM_SPACE MAX_SPACE END_SPACE SUPERSCRIPT_X SUPERSCRIPT_Y
  SUBSCRIPT_X SUBSCRIPT_Y UNDERLINE_POSITION UNDERLINE_THICKNESS STRIKEOUT_ASCENT STRIKEOUT_DESCENT ITALIC_ANGLE
  X_HEIGHT QUAD_WIDTH WEIGHT POINT_SIZE RESOLUTION COPYRIGHT NOTICE FONT_NAME FAMILY_NAME FULL_NAME CAP_HEIGHT
  WM_CLASS WM_TRANSIENT_FOR`;
/** `xcb_generic_event_t`, which is the protocol's 32 bytes and a sequence number. */
const EVENT_BYTES = 36;
const MAX_QUEUED = 4096;

/** Each event's code, and the bit of an event mask that selects it. */
const EVENTS = {
  keyPress: [2, 0x1],
  keyRelease: [3, 0x2],
  buttonPress: [4, 0x4],
  buttonRelease: [5, 0x8],
  motion: [6, 0x40],
  enter: [7, 0x10],
  leave: [8, 0x20],
  focusIn: [9, 0x200000],
  focusOut: [10, 0x200000],
  expose: [12, 0x8000],
  visibility: [15, 0x10000],
  destroy: [17, 0x20000],
  unmap: [18, 0x20000],
  map: [19, 0x20000],
  configure: [22, 0x20000],
  clientMessage: [33, 0],
} as const;
/** In an event's state these bits are the first five buttons. In a mask they select motion while that one is down. */
const [BUTTON_BITS, ANY_BUTTON_MOTION] = [0x1f00, 0x2000];
const [UNOBSCURED, FULLY_OBSCURED] = [0, 2];
/** Marks an event that another client sent, as a window manager sends its request to close. */
const SENT_BY_CLIENT = 0x80;

export interface XWindow {
  readonly id: number;
  readonly native: DesktopWindow;
  eventMask: number;
  /** As of the last event. */
  size: Extent;
  isMapped: boolean;
  hasFocus?: boolean;
  /** Whether its `WM_PROTOCOLS` has `WM_DELETE_WINDOW`. */
  takesCloseRequests: boolean;
}

export interface QueuedEvent {
  readonly bytes: Uint8Array;
  /** The id of its window, and the bits of an event mask that select it. */
  readonly address: readonly [window: number, mask: number];
  /** For one that input made: the window, and the time of that input. */
  readonly source?: readonly [window: DesktopWindow, inputNs: number];
}

export class XServer {
  readonly desktop: Desktop;
  readonly memory: GuestMemory;
  readonly windows: Map<number, XWindow> = new Map();
  readonly queue: QueuedEvent[] = [];
  /** A window manager cuts the connection of a client that it cannot ask to close. */
  isCut: boolean = false;
  readonly #atoms = new Map(PREDEFINED_ATOMS.split(/\s+/).map((name, index) => [name, index + 1]));
  readonly #replies = new Map<number, Uint8Array>();
  #sequence = 0;
  #nextId = FIRST_ID;

  constructor(desktop: Desktop) {
    this.desktop = desktop;
    this.memory = desktop.memory;
  }

  /** An `xcb_screen_t`. */
  get screen(): number {
    const size = [MONITOR.width, MONITOR.height, MONITOR.widthMm, MONITOR.heightMm];
    const fields = [ROOT_WINDOW, 0x20, 0xffffff, 0, 0, ...size, 1, 1, ROOT_VISUAL, 0, 0, ROOT_DEPTH, 0];
    return this.memory.constant(this.memory.pack("uuuuuhhhhhhucccc", fields));
  }

  newId(): number {
    return this.#nextId++;
  }

  atom(name: string): number {
    if (!this.#atoms.has(name)) this.#atoms.set(name, this.#atoms.size + 1);
    return this.#atoms.get(name)!;
  }

  /** Counts a request, and returns its cookie. `reply` is what follows the first 8 bytes of its reply, if it has one. */
  request(reply?: { readonly detail?: number; readonly letters: string; readonly values: readonly number[] }): number {
    const sequence = ++this.#sequence;
    if (!reply) return sequence;
    const header = [1, reply.detail ?? 0, sequence, 0];
    this.#replies.set(sequence, this.memory.pack(`cchu${reply.letters}`, [...header, ...reply.values], EVENT_BYTES));
    return sequence;
  }

  /** The reply to a request, for the program to free, or null. */
  takeReply(sequence: number, ppError: number): number {
    this.memory.put(ppError, "p", 0);
    const reply = this.#replies.get(sequence);
    this.#replies.delete(sequence);
    return reply ? this.memory.copy(reply) : 0;
  }

  /** Queues an event whose fields, after the first 4 bytes, are `values`, if the window has selected it. */
  send(window: XWindow, name: keyof typeof EVENTS, letters: string, ...values: number[]): void {
    const [code, mask] = EVENTS[name];
    if (mask && !(window.eventMask & mask)) return;
    this.#queue([window.id, mask], mask ? [code, 0] : [code | SENT_BY_CLIENT, 32], letters, values);
  }

  #queue(
    address: QueuedEvent["address"],
    header: number[],
    letters: string,
    values: number[],
    source?: QueuedEvent["source"],
  ): void {
    if (this.queue.length >= MAX_QUEUED) return;
    const bytes = this.memory.pack(`cch${letters}`, [...header, this.#sequence, ...values], EVENT_BYTES);
    this.queue.push({ bytes, address, source });
  }

  /** Queues an event of the keyboard or the pointer, if the window has selected it. */
  sendDeviceEvent({ id, eventMask, native }: XWindow, { name, detail, state }: DeviceEvent, inputNs?: number): void {
    const [code, mask] = EVENTS[name];
    const dragMask = name === "motion" && state & BUTTON_BITS ? state & BUTTON_BITS | ANY_BUTTON_MOTION : 0;
    if (!(eventMask & (mask | dragMask))) return;
    const { seat, nowNs } = this.desktop;
    const place = [seat.x, seat.y].map(Math.floor);
    const values = [Math.floor((inputNs ?? nowNs) / 1e6), ROOT_WINDOW, id, 0, ...place, ...place, state];
    // The last byte says "on the same screen". A crossing has its mode there.
    const isCrossing = name === "enter" || name === "leave";
    const source = inputNs === undefined ? undefined : [native, inputNs] as const;
    this.#queue([id, mask | dragMask], [code, detail], "uuuusssshc", [...values, Number(!isCrossing)], source);
  }

  /** The event at that place in the queue, which the program now gets. */
  takeEvent(index: number = 0): Uint8Array | undefined {
    const event = index ? this.queue.splice(index, 1)[0] : this.queue.shift();
    if (event?.source) this.desktop.noteInputRead(...event.source, this.queue.length);
    return event?.bytes;
  }

  #sendFocus(window: XWindow, hasFocus: boolean): void {
    if (!!window.hasFocus === hasFocus) return;
    window.hasFocus = hasFocus;
    // The releases go to whichever window has the focus then.
    if (!hasFocus) this.desktop.seat.keys.clear();
    this.send(window, hasFocus ? "focusIn" : "focusOut", "u", window.id);
  }

  sendMapping(window: XWindow, isMapped: boolean): void {
    const { id } = window;
    if (!isMapped) this.#sendFocus(window, false);
    this.send(window, isMapped ? "map" : "unmap", "uu", id, id);
    if (isMapped) this.#sendVisible(window);
    if (isMapped) this.#sendFocus(window, true);
  }

  #sendVisible(window: XWindow): void {
    this.send(window, "visibility", "uc", window.id, UNOBSCURED);
    this.sendExpose(window);
  }

  sendExpose(window: XWindow): void {
    this.send(window, "expose", "uhhhh", window.id, 0, 0, window.size.width, window.size.height);
  }

  #sendChange(window: XWindow, { before, after: { visibility, pixels } }: Change): void {
    const { id } = window;
    // X has no empty window. On a platform that has, a program can only recover if it hears of that size too.
    if (!isSameExtent(pixels, window.size)) {
      window.size = pixels;
      this.send(window, "configure", "uuusshh", id, id, 0, 0, 0, pixels.width, pixels.height);
      if (visibility === "visible") this.sendExpose(window);
    }
    if (before.visibility === visibility) return;
    if (before.visibility === "minimized") this.sendMapping(window, true);
    if (visibility === "minimized") this.sendMapping(window, false);
    else if (visibility === "hidden") this.send(window, "visibility", "uc", id, FULLY_OBSCURED);
    else if (before.visibility === "hidden") this.#sendVisible(window);
  }

  #sendClose(window: XWindow): void {
    this.isCut ||= !window.takesCloseRequests;
    const atoms = [this.atom("WM_PROTOCOLS"), this.atom("WM_DELETE_WINDOW")];
    if (window.takesCloseRequests) this.send(window, "clientMessage", "uuu", window.id, ...atoms);
  }

  #tell(window: XWindow, event: DesktopEvent, inputNs?: number): void {
    if (event.kind === "change") return this.#sendChange(window, event);
    if (event.kind === "focus") return this.#sendFocus(window, event.hasFocus);
    if (event.kind === "close") return this.#sendClose(window);
    for (const one of deviceEvents(this.desktop.seat, event)) this.sendDeviceEvent(window, one, inputNs);
  }

  /** Turns what has happened into events. */
  gather(): void {
    for (const window of this.windows.values()) {
      for (const [event, inputNs] of this.desktop.takeEvents(window.native)) this.#tell(window, event, inputNs);
    }
  }

  /** The size of a window or of the root at this moment, if there is such a window. */
  measure(id: number): Extent | undefined {
    this.desktop.look();
    return id === ROOT_WINDOW ? MONITOR : this.windows.get(id)?.native.now().pixels;
  }
}

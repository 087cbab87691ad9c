/** The X server behind the stand-in for xcb: its windows, atoms and replies, and the events that it sends. */
import { type Extent, isSameExtent } from "../../api/geometry.ts";
import { type Desktop, MONITOR } from "../desktop.ts";
import type { Change, DesktopWindow } from "../desktop_window.ts";
import type { GuestMemory } from "../guest_memory.ts";

export const [ROOT_WINDOW, ROOT_VISUAL, ROOT_DEPTH] = [0x100, 0x21, 24];
/** The bit of a window's attributes that stands for its event mask. */
export const CW_EVENT_MASK = 0x800;
/** In a window's size hints, the flags for a least and a greatest size. */
export const HAS_SIZE_LIMITS = 0x30;
const FIRST_ID = 0x200000;
/** The atoms below this are predefined. */
const FIRST_ATOM = 69;
/** `xcb_generic_event_t`, which is the protocol's 32 bytes and a sequence number. */
const EVENT_BYTES = 36;
const MAX_QUEUED = 4096;

/** Each event's code, and the bit of an event mask that selects it. */
const EVENTS = {
  motion: [6, 0x40],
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
  /** Whether its `WM_PROTOCOLS` has `WM_DELETE_WINDOW`. */
  takesCloseRequests: boolean;
}

export class XServer {
  readonly desktop: Desktop;
  readonly memory: GuestMemory;
  readonly windows: Map<number, XWindow> = new Map();
  readonly queue: Uint8Array[] = [];
  /** A window manager cuts the connection of a client that it cannot ask to close. */
  isCut: boolean = false;
  readonly #atoms = new Map<string, number>();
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
    if (!this.#atoms.has(name)) this.#atoms.set(name, FIRST_ATOM + this.#atoms.size);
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
    if ((mask && !(window.eventMask & mask)) || this.queue.length >= MAX_QUEUED) return;
    const header = mask ? [code, 0] : [code | SENT_BY_CLIENT, 32];
    this.queue.push(this.memory.pack(`cch${letters}`, [...header, this.#sequence, ...values], EVENT_BYTES));
  }

  sendMapping(window: XWindow, isMapped: boolean): void {
    const { id } = window;
    if (!isMapped) this.send(window, "focusOut", "u", id);
    this.send(window, isMapped ? "map" : "unmap", "uu", id, id);
    if (isMapped) this.#sendVisible(window);
    if (isMapped) this.send(window, "focusIn", "u", id);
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

  /** Turns what has happened into events. */
  gather(): void {
    for (const window of this.windows.values()) {
      for (let change; (change = window.native.takeChange());) this.#sendChange(window, change);
      if (!this.desktop.takeCloseRequest(window.native)) continue;
      this.isCut ||= !window.takesCloseRequests;
      const atoms = [this.atom("WM_PROTOCOLS"), this.atom("WM_DELETE_WINDOW")];
      if (window.takesCloseRequests) this.send(window, "clientMessage", "uuu", window.id, ...atoms);
    }
  }
}

/** The stand-in for the part of Xlib that Vulkan programs use to get a window. The server is that of xcb's. */
import { EngineCrash } from "../../host/endings.ts";
import { MONITOR } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import { defineLibrary, type Library, quiet, type Rows } from "../library.ts";
import { addWindow, awaitEvent, CLIENT_MESSAGE, destroyWindow, setMapped } from "../xcb/library.ts";
import { MAX_PROPERTY_WORDS, setProperty, takeMessage } from "../xcb/properties.ts";
import { CW_EVENT_MASK, type QueuedEvent, ROOT_DEPTH, ROOT_VISUAL, ROOT_WINDOW, type XWindow } from "../xcb/server.ts";
import { XlibDisplay } from "./display.ts";

/** The fields of `XSetWindowAttributes` as far as `event_mask`. */
const UP_TO_EVENT_MASK = "zzzziiizziz";
const [INPUT_OUTPUT, IS_VIEWABLE] = [1, 2];
/** How many ints follow the flags in an `XSizeHints`. */
const SIZE_HINT_INTS = 17;

function createWindow({ server }: XlibDisplay, width: number, height: number, eventMask: number): number {
  const id = server.newId();
  addWindow(server, id, width, height, eventMask);
  return id;
}

function eventMaskIn({ server: { memory, desktop } }: XlibDisplay, mask: number, pAttributes: number): number {
  const offset = memory.pack(UP_TO_EVENT_MASK, []).length - desktop.guest.pointerBytes;
  return mask & CW_EVENT_MASK ? memory.u32(pAttributes + offset) : 0;
}

/** A function on a display and a window, which returns whether that window exists. */
function onWindow(run: (display: XlibDisplay, window: XWindow, ...args: number[]) => void) {
  return (display: XlibDisplay, _address: number, id: number, ...args: number[]): boolean => {
    const window = display.server.windows.get(id);
    if (window) run(display, window, ...args);
    return !!window;
  };
}

/** Xlib holds each 32-bit value of the protocol in a long. */
function readLongs({ server: { memory, desktop } }: XlibDisplay, address: number, count: number): number[] {
  const length = Math.min(Math.max(count, 0), MAX_PROPERTY_WORDS);
  return Array.from({ length }, (_, at) => memory.u32(address + at * desktop.guest.pointerBytes));
}

function setSizeHints({ server }: XlibDisplay, window: XWindow, pHints: number): void {
  const pInts = pHints + server.desktop.guest.pointerBytes;
  const ints = Array.from({ length: SIZE_HINT_INTS }, (_, at) => server.memory.u32(pInts + at * 4));
  setProperty(server, window, server.atom("WM_NORMAL_HINTS"), [server.memory.u32(pHints), ...ints]);
}

function setProtocols(display: XlibDisplay, window: XWindow, pAtoms: number, count: number): void {
  setProperty(display.server, window, display.server.atom("WM_PROTOCOLS"), readLongs(display, pAtoms, count));
}

function changeProperty(
  display: XlibDisplay,
  window: XWindow,
  ...[property, , format, , pData, count]: number[]
): void {
  if (format === 32) setProperty(display.server, window, property, readLongs(display, pData, count));
}

function sendEvent(display: XlibDisplay, ...[, destination, , , pEvent]: number[]): boolean {
  // Each field of an `XClientMessageEvent` takes the room of a long.
  const [type, , , , id, messageType, , ...words] = readLongs(display, pEvent, 10);
  if (destination === ROOT_WINDOW && type === CLIENT_MESSAGE) takeMessage(display.server, id, messageType, words);
  return true;
}

function getAttributes({ server, visual, screen }: XlibDisplay, ...[, id, pAttributes]: number[]): boolean {
  const [size, window] = [server.measure(id), server.windows.get(id)];
  if (!size) return false;
  const { width, height } = window && !(size.width && size.height) ? window.size : size;
  const isViewable = !window || (window.isMapped && window.native.now().visibility !== "minimized");
  const start = [0, 0, width, height, 0, ROOT_DEPTH, visual, ROOT_WINDOW, INPUT_OUTPUT, 0, 0, 0, 0, 0, 0, 0, 0];
  const end = [isViewable ? IS_VIEWABLE : 0, window?.eventMask ?? 0, window?.eventMask ?? 0, 0, 0, screen];
  server.memory.put(pAttributes, "iiiiiipziiiizziziizzzip", ...start, ...end);
  return true;
}

function getGeometry({ server }: XlibDisplay, ...[, id, pRoot, ...outputs]: number[]): boolean {
  const size = server.measure(id);
  if (!size) return false;
  server.memory.put(pRoot, "z", ROOT_WINDOW);
  server.memory.putEach("i", outputs, [0, 0, size.width, size.height, 0, ROOT_DEPTH]);
  return true;
}

/** Xlib ends a program whose connection is cut. */
function checkConnection({ server }: XlibDisplay): void {
  if (!server.isCut) return;
  throw new EngineCrash(
    "The window was closed, and X cut the connection, since WM_DELETE_WINDOW was not asked for.",
    "giving-up",
  );
}

function countEvents(display: XlibDisplay): number {
  if (!display.server.queue.length) display.server.desktop.look();
  display.server.gather();
  checkConnection(display);
  return display.server.queue.length;
}

function* nextEvent(display: XlibDisplay, pEvent: number, isTaken: boolean): Steps<boolean> {
  const { server } = display;
  if (!server.queue.length) yield* awaitEvent(server, server.desktop.callName);
  checkConnection(display);
  server.memory.write(pEvent, display.translate(isTaken ? server.takeEvent()! : server.queue[0].bytes));
  return !isTaken;
}

/** Takes the first event of one window that `mask` selects, and leaves the others queued. */
function* windowEvent(display: XlibDisplay, ...[, id, mask, pEvent]: number[]): Steps<boolean> {
  const { server } = display;
  const isWanted = ({ address }: QueuedEvent): boolean => address[0] === id && (address[1] & mask) !== 0;
  if (!server.queue.some(isWanted)) yield* awaitEvent(server, "XWindowEvent", isWanted);
  checkConnection(display);
  server.memory.write(pEvent, display.translate(server.takeEvent(server.queue.findIndex(isWanted))!));
  return false;
}

const FUNCTIONS: Rows<XlibDisplay> = {
  XInitThreads: ["i", () => 1],
  XOpenDisplay: ["pp", ({ address }) => address],
  XCloseDisplay: ["ip", ({ server }) => {
    for (const id of server.windows.keys()) destroyWindow(server, id);
    server.queue.length = 0;
  }],
  XFree: ["ip", ({ server }, block: number) => (server.desktop.guest.free(block), 1)],
  XDefaultRootWindow: ["zp", () => ROOT_WINDOW],
  XRootWindow: ["zpi", () => ROOT_WINDOW],
  XDefaultVisual: ["ppi", ({ visual }) => visual],
  XDefaultDepth: ["ipi", () => ROOT_DEPTH],
  XDisplayWidth: ["ipi", () => MONITOR.width],
  XDisplayHeight: ["ipi", () => MONITOR.height],
  XVisualIDFromVisual: ["zp", () => ROOT_VISUAL],
  XGetVisualInfo: ["ppzpp", ({ server: { memory }, visualInfo }, ...[, , , pCount]: number[]) => {
    memory.put(pCount, "i", 1);
    return memory.copy(visualInfo);
  }],
  XCreateColormap: ["zpzpi", ({ server }) => server.newId()],
  XInternAtom: ["zppi", ({ server }, _address: number, pName: number) => server.atom(server.memory.text(pName))],
  XAllocSizeHints: ["p", ({ server: { memory } }) => memory.copy(memory.pack(`z${"i".repeat(SIZE_HINT_INTS)}`, []))],
  XAllocWMHints: ["p", ({ server: { memory } }) => memory.copy(memory.pack("ziizziizz", []))],

  XCreateWindow: [
    "zpziiuuuiupzp",
    (display, ...[, , , , width, height, , , , , mask, pAttributes]: number[]) =>
      createWindow(display, width, height, eventMaskIn(display, mask, pAttributes)),
  ],
  XCreateSimpleWindow: [
    "zpziiuuuzz",
    (display, ...[, , , , width, height]: number[]) => createWindow(display, width, height, 0),
  ],
  XDestroyWindow: ["ipz", onWindow(({ server }, { id }) => destroyWindow(server, id))],
  XMapWindow: ["ipz", onWindow(({ server }, { id }) => setMapped(server, id, true))],
  XMapRaised: ["ipz", onWindow(({ server }, { id }) => setMapped(server, id, true))],
  XUnmapWindow: ["ipz", onWindow(({ server }, { id }) => setMapped(server, id, false))],
  XSelectInput: ["ipzz", onWindow((_, window, mask) => window.eventMask = mask)],
  XResizeWindow: [
    "ipzuu",
    onWindow(({ server }, { native }, width, height) => server.desktop.resizeWindowed(native, { width, height })),
  ],
  XSetWMProtocols: ["ipzpi", onWindow(setProtocols)],
  XSetWMNormalHints: ["vpzp", onWindow(setSizeHints)],
  XChangeProperty: ["ipzzziipi", onWindow(changeProperty)],
  XSendEvent: ["ipzizp", sendEvent],
  XGetWindowAttributes: ["ipzp", getAttributes],
  XGetGeometry: ["ipzppppppp", getGeometry],

  XPending: ["ip", countEvents],
  XEventsQueued: ["ipi", countEvents],
  XNextEvent: ["ipp", (display, _address: number, pEvent: number) => nextEvent(display, pEvent, true)],
  XPeekEvent: ["ipp", (display, _address: number, pEvent: number) => nextEvent(display, pEvent, false)],
  XWindowEvent: ["ipzzp", windowEvent],

  XFlush: ["ip", () => 1],
  XSync: ["ipi", () => 1],
  XFreeColormap: ["ipz", () => 1],
  XMoveWindow: ["ipzii", () => 1],
  XRaiseWindow: ["ipz", () => 1],
  XSetWMHints: ["ipzp", () => 1],
  XStoreName: ["ipzp", () => 1],
  ...quiet({ XDefaultScreen: "ip", XFilterEvent: "ipz", XSetErrorHandler: "pp" }),
};

export const XLIB: Library = defineLibrary<XlibDisplay>({
  title: "Xlib",
  fileName: "libX11.so.6",
  prefix: /^(X[A-Z][a-z]|Xkb|Xrm|Xutf8|XRR|XShm)/,
  open: (desktop) => new XlibDisplay(desktop),
  functions: FUNCTIONS,
});

/** The stand-in for the part of Xlib that Vulkan programs use to get a window. The server is that of xcb's. */
import { EngineCrash } from "../../host/endings.ts";
import { MONITOR } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import { defineLibrary, type Library, quiet, type Rows } from "../library.ts";
import { addWindow, awaitEvent, destroyWindow, setMapped } from "../xcb/library.ts";
import { CW_EVENT_MASK, HAS_SIZE_LIMITS, ROOT_DEPTH, ROOT_VISUAL, ROOT_WINDOW, type XWindow } from "../xcb/server.ts";
import { XlibDisplay } from "./display.ts";

/** The fields of `XSetWindowAttributes` as far as `event_mask`. */
const UP_TO_EVENT_MASK = "zzzziiizziz";
const [INPUT_OUTPUT, IS_VIEWABLE] = [1, 2];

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

function setSizeHints({ server }: XlibDisplay, window: XWindow, pHints: number): void {
  const word = (index: number): number => server.memory.u32(pHints + server.desktop.guest.pointerBytes + index * 4);
  const hasLimits = (server.memory.u32(pHints) & HAS_SIZE_LIMITS) === HAS_SIZE_LIMITS;
  server.desktop.setResizable(window.native, !(hasLimits && word(4) === word(6) && word(5) === word(7)));
}

function setProtocols({ server }: XlibDisplay, window: XWindow, pAtoms: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const atom = server.memory.u32(pAtoms + i * server.desktop.guest.pointerBytes);
    window.takesCloseRequests ||= atom === server.atom("WM_DELETE_WINDOW");
  }
}

function getAttributes({ server, visual, screen }: XlibDisplay, window: XWindow, pAttributes: number): void {
  server.desktop.look();
  const { pixels, visibility } = window.native.now();
  const { width, height } = pixels.width && pixels.height ? pixels : window.size;
  const mapState = window.isMapped && visibility !== "minimized" ? IS_VIEWABLE : 0;
  const start = [0, 0, width, height, 0, ROOT_DEPTH, visual, ROOT_WINDOW, INPUT_OUTPUT, 0, 0, 0, 0, 0, 0, 0, 0];
  const end = [mapState, window.eventMask, window.eventMask, 0, 0, screen];
  server.memory.put(pAttributes, "iiiiiipziiiizziziizzzip", ...start, ...end);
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

function* nextEvent(display: XlibDisplay, pEvent: number, isTaken: boolean): Steps {
  const { server } = display;
  if (!server.queue.length) yield* awaitEvent(server, server.desktop.callName);
  checkConnection(display);
  server.memory.write(pEvent, display.translate(isTaken ? server.queue.shift()! : server.queue[0]));
}

const FUNCTIONS: Rows<XlibDisplay> = {
  XInitThreads: ["i", () => 1],
  XOpenDisplay: ["pp", ({ address }) => address],
  XCloseDisplay: ["ip", ({ server }) => {
    for (const id of server.windows.keys()) destroyWindow(server, id);
    server.queue.length = 0;
  }],
  XFree: ["ip", ({ server }, block: number) => server.desktop.guest.free(block)],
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
  XAllocSizeHints: ["p", ({ server: { memory } }) => memory.copy(memory.pack(`z${"i".repeat(18)}`, []))],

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
    onWindow(({ server }, { native }, width, height) => server.desktop.resize(native, { width, height })),
  ],
  XSetWMProtocols: ["ipzpi", onWindow(setProtocols)],
  XSetWMNormalHints: ["vpzp", onWindow(setSizeHints)],
  XGetWindowAttributes: ["ipzp", onWindow(getAttributes)],

  XPending: ["ip", countEvents],
  XEventsQueued: ["ipi", countEvents],
  XNextEvent: ["ipp", (display, _address: number, pEvent: number) => nextEvent(display, pEvent, true)],
  XPeekEvent: ["ipp", (display, _address: number, pEvent: number) => nextEvent(display, pEvent, false)],

  ...quiet({
    XChangeProperty: "ipzzziipi",
    XDefaultScreen: "ip",
    XFilterEvent: "ipz",
    XFlush: "ip",
    XFreeColormap: "ipz",
    XMoveWindow: "ipzii",
    XRaiseWindow: "ipz",
    XSetErrorHandler: "pp",
    XStoreName: "ipzp",
    XSync: "ipi",
  }),
};

export const XLIB: Library = defineLibrary<XlibDisplay>({
  title: "Xlib",
  fileName: "libX11.so.6",
  prefix: /^(X[A-Z][a-z]|Xkb|Xrm|Xutf8|XRR|XShm)/,
  open: (desktop) => new XlibDisplay(desktop),
  functions: FUNCTIONS,
});

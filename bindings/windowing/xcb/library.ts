/** The stand-in for the part of xcb that Vulkan programs use to get a window. */
import type { Steps } from "../guest.ts";
import { defineLibrary, type Library, quiet, type Row, type Rows } from "../library.ts";
import { MAX_PROPERTY_WORDS, setProperty, takeMessage } from "./properties.ts";
import { CW_EVENT_MASK, type QueuedEvent, ROOT_DEPTH, ROOT_WINDOW, XServer } from "./server.ts";

const [CONFIG_WIDTH, CONFIG_HEIGHT] = [0x4, 0x8];
export const CLIENT_MESSAGE = 33;

/** From a request's list, which has one value for each bit of `mask`, that for `bit`. */
function valueFor({ memory }: XServer, bit: number, mask: number, pValues: number): number | undefined {
  const earlierCount = (mask & (bit - 1)).toString(2).replaceAll("0", "").length;
  return mask & bit ? memory.u32(pValues + earlierCount * 4) : undefined;
}

function createWindow(server: XServer, ...[, id, , , , width, height, , , , mask, pValues]: number[]): void {
  addWindow(server, id, width, height, valueFor(server, CW_EVENT_MASK, mask, pValues) ?? 0);
}

export function addWindow(server: XServer, id: number, width: number, height: number, eventMask: number): void {
  if (server.windows.has(id)) return;
  const native = server.desktop.openWindow({ width, height }, {
    isResizable: true,
    isHighDensity: false,
    windowSystem: "x11",
  });
  const window = native &&
    { id, native, eventMask, size: { width, height }, isMapped: false, takesCloseRequests: false };
  if (window) server.windows.set(id, window);
}

export function destroyWindow(server: XServer, id: number): void {
  const window = server.windows.get(id);
  if (!window) return;
  server.send(window, "destroy", "uu", id, id);
  server.desktop.closeWindow(window.native);
  server.windows.delete(id);
}

export function setMapped(server: XServer, id: number, isMapped: boolean): void {
  const window = server.windows.get(id);
  if (!window || window.isMapped === isMapped) return;
  window.isMapped = isMapped;
  // The window manager says what size it has given the window, which need not be the one asked for.
  window.size = window.native.takeSize().pixels;
  if (isMapped) server.send(window, "configure", "uuusshh", id, id, 0, 0, 0, window.size.width, window.size.height);
  server.sendMapping(window, isMapped);
}

function configureWindow(server: XServer, id: number, mask: number, pValues: number): void {
  const window = server.windows.get(id);
  if (!window || !(mask & (CONFIG_WIDTH | CONFIG_HEIGHT))) return;
  server.desktop.resizeWindowed(window.native, {
    width: valueFor(server, CONFIG_WIDTH, mask, pValues) ?? window.size.width,
    height: valueFor(server, CONFIG_HEIGHT, mask, pValues) ?? window.size.height,
  });
}

function changeProperty(server: XServer, ...[, id, property, , format, length, pData]: number[]): void {
  const window = server.windows.get(id);
  if (!window || format !== 32) return;
  const words = Array.from(
    { length: Math.min(length, MAX_PROPERTY_WORDS) },
    (_, at) => server.memory.u32(pData + at * 4),
  );
  setProperty(server, window, property, words);
}

function sendEvent(server: XServer, ...[, destination, , pEvent]: number[]): void {
  const event = server.memory.read(pEvent, 32);
  if (destination !== ROOT_WINDOW || (event.getUint8(0) & 0x7f) !== CLIENT_MESSAGE) return;
  const [id, type, ...words] = [4, 8, 12, 16, 20].map((offset) => event.getUint32(offset, true));
  takeMessage(server, id, type, words);
}

function changeAttributes(server: XServer, id: number, mask: number, pValues: number): void {
  const window = server.windows.get(id);
  if (window) window.eventMask = valueFor(server, CW_EVENT_MASK, mask, pValues) ?? window.eventMask;
}

/** A request with no reply, in its plain and its checked form. `letters` are the parameters after the connection. */
function requests(name: string, letters: string, run?: (server: XServer, ...args: number[]) => void): Rows<XServer> {
  const row: Row<XServer> = [`up${letters}`, (server, _connection: number, ...args: number[]) => {
    run?.(server, ...args);
    return server.request();
  }];
  return { [`xcb_${name}`]: row, [`xcb_${name}_checked`]: row };
}

/** A request with a reply, in both its forms, and the function that fetches the reply. */
function queries(name: string, letters: string, ask: (server: XServer, ...args: number[]) => number): Rows<XServer> {
  const row: Row<XServer> = [`up${letters}`, (server, _connection: number, ...args: number[]) => ask(server, ...args)];
  return {
    [`xcb_${name}`]: row,
    [`xcb_${name}_unchecked`]: row,
    [`xcb_${name}_reply`]: ["ppup", (server, _: number, cookie: number, out: number) => server.takeReply(cookie, out)],
  };
}

function takeEvent(server: XServer): number {
  return server.queue.length && server.memory.copy(server.takeEvent()!);
}

/** Waits, in the function called `name`, until a wanted event is queued or the connection is cut. */
export function* awaitEvent(server: XServer, name: string, isWanted = (_event: QueuedEvent): boolean => true): Steps {
  for (let hasWaited = false;; hasWaited = true) {
    server.desktop.look(name);
    server.gather();
    // The mouse moves and parts of the window are uncovered, so a program that draws only after events gets to draw.
    const window = [...server.windows.values()].find(({ native }) => native.told.visibility === "visible");
    if (hasWaited && window && !server.queue.length && !server.desktop.isOnScreen) {
      server.sendDeviceEvent(window, { name: "motion", detail: 0, state: 0 });
      if (!server.queue.length) server.sendExpose(window);
    }
    if (server.queue.some(isWanted) || server.isCut) return;
    yield { kind: "wait", timeoutNs: Infinity };
  }
}

function* waitForEvent(server: XServer): Steps<number> {
  yield* awaitEvent(server, "xcb_wait_for_event");
  return takeEvent(server);
}

const FUNCTIONS: Rows<XServer> = {
  xcb_connect: ["ppp", ({ memory }, _pDisplay: number, pScreen: number) => {
    memory.put(pScreen, "i", 0);
    return memory.constantText("xcb_connection_t");
  }],
  xcb_disconnect: ["vp", (server) => {
    for (const id of server.windows.keys()) destroyWindow(server, id);
    server.queue.length = 0;
  }],
  xcb_connection_has_error: ["ip", ({ isCut }) => isCut],
  xcb_flush: ["ip", ({ isCut }) => !isCut],
  xcb_generate_id: ["up", (server) => server.newId()],
  // An `xcb_setup_t` of protocol 11.0, as far as its count of screens.
  xcb_get_setup: [
    "pp",
    ({ memory }) => memory.constant(memory.pack("cchhhuuuuhhc", [1, 0, 11, 0, 0, 0, 0, 0, 0, 0, 0xffff, 1], 40)),
  ],
  xcb_setup_roots_length: ["ip", () => 1],
  xcb_setup_roots_iterator: [
    "Ip",
    ({ memory, screen }, pIterator: number) => memory.put(pIterator, "pii", screen, 1, 0),
  ],
  xcb_screen_next: ["vp", ({ memory, screen }, pIterator: number) => memory.put(pIterator, "pii", screen, 0, 0)],

  xcb_poll_for_event: ["pp", (server) => {
    if (!server.queue.length) server.desktop.look();
    server.gather();
    return takeEvent(server);
  }],
  xcb_poll_for_queued_event: ["pp", takeEvent],
  xcb_wait_for_event: ["pp", waitForEvent],

  ...requests("create_window", "cuusshhhhuup", createWindow),
  ...requests("destroy_window", "u", destroyWindow),
  ...requests("map_window", "u", (server, id) => setMapped(server, id, true)),
  ...requests("unmap_window", "u", (server, id) => setMapped(server, id, false)),
  ...requests("configure_window", "uhp", configureWindow),
  ...requests("change_window_attributes", "uup", changeAttributes),
  ...requests("change_property", "cuuucup", changeProperty),
  ...requests("delete_property", "uu"),
  ...requests("create_colormap", "cuuu"),
  ...requests("free_colormap", "u"),
  ...requests("set_input_focus", "cuu"),
  ...requests("warp_pointer", "uusshhss"),
  ...requests("send_event", "cuup", sendEvent),
  ...queries("intern_atom", "chp", (server, _onlyIfExists, length, pName) => {
    const name = length ? new TextDecoder().decode(server.memory.read(pName, length)) : "";
    return server.request({ letters: "u", values: [server.atom(name)] });
  }),
  // The only visual has 8 bits for each channel.
  ...queries("alloc_color", "uhhh", (server, _colormap, ...wanted) => {
    const [red, green, blue] = wanted.map((channel) => channel >> 8 & 0xff);
    const values = [red * 0x101, green * 0x101, blue * 0x101, 0, red << 16 | green << 8 | blue];
    return server.request({ letters: "hhhhu", values });
  }),
  ...queries("get_geometry", "u", (server, id) => {
    const size = server.measure(id);
    if (!size) return server.request();
    const { width, height } = size;
    return server.request({ detail: ROOT_DEPTH, letters: "usshh", values: [ROOT_WINDOW, 0, 0, width, height] });
  }),
  ...quiet({ xcb_request_check: "ppu", xcb_discard_reply: "vpu" }),
};

export const XCB: Library = defineLibrary<XServer>({
  title: "xcb",
  fileName: "libxcb.so.1",
  prefix: /^xcb_/,
  open: (desktop) => new XServer(desktop),
  functions: FUNCTIONS,
});

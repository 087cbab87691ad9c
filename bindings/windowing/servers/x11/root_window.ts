/** What an X11 desktop has one of: the window manager's announcements, the focus, the scale, and a cover for windows. */
import { Buffer } from "node:buffer";
import type { Rect } from "../../../api/geometry.ts";
import { MONITOR } from "../../desktop.ts";
import { padded } from "../sockets.ts";
import type { XConnection } from "./connection.ts";
import { X_ENUMS } from "./generated/protocol.ts";
import { fromWords } from "./messages.ts";
import { FILLING_STATES } from "./top_level.ts";
import { BASE_DPI } from "./xvfb.ts";

const { EventMask, InputFocus, StackMode, WindowClass } = X_ENUMS;

const SUPPORTED = [
  "_NET_ACTIVE_WINDOW",
  "_NET_FRAME_EXTENTS",
  "_NET_REQUEST_FRAME_EXTENTS",
  "_NET_SUPPORTING_WM_CHECK",
  "_NET_WM_STATE",
  "_NET_WM_STATE_HIDDEN",
  ...FILLING_STATES,
];
/** Programs take it that a window manager has made these names, and ask only for those that exist. */
const EXPECTED_ATOMS = ["WM_PROTOCOLS", "WM_DELETE_WINDOW", "WM_STATE", "WM_CHANGE_STATE", "_MOTIF_WM_HINTS"];
const OUT_OF_THE_WAY: Rect = { x: -2, y: -2, width: 1, height: 1 };

/** XSETTINGS: a byte order (0 is little-endian), a serial and a count; then each one's type, name, serial and value. */
function encodeSettings(serial: number, integers: Record<string, number>): Uint8Array {
  const settings = Object.entries(integers).flatMap(([name, value]) => [
    fromWords([name.length << 16]),
    Buffer.concat([Buffer.from(name)], padded(name.length)),
    fromWords([serial, value]),
  ]);
  return Buffer.concat([fromWords([0, serial, Object.keys(integers).length]), ...settings]);
}

export class RootWindow {
  readonly #x: XConnection;
  /** Stands for the desktop's other programs: it has the focus when no window of the program does. */
  readonly #own: number;
  readonly #cover: number;
  #settingsSerial = 0;
  #scaleFactor = 0;

  /** Becomes the window manager of a new server. */
  constructor(x: XConnection) {
    const { root } = this.#x = x;
    // Toolkits grab the server, and may then wait for this very thread.
    x.send("GrabControl", { impervious: 1 });
    const event_mask = EventMask.SubstructureRedirect | EventMask.SubstructureNotify;
    x.send("ChangeWindowAttributes", { window: root, event_mask });
    [this.#own, this.#cover] = [x.newId(), x.newId()];
    for (const wid of [this.#own, this.#cover]) {
      x.send("CreateWindow", { wid, parent: root, ...OUT_OF_THE_WAY, class: WindowClass.InputOutput });
      x.send("MapWindow", { window: wid });
    }
    for (const name of EXPECTED_ATOMS) x.atom(name);
    x.setProperty(root, "_NET_SUPPORTED", "ATOM", SUPPORTED.map((name) => x.atom(name)));
    x.setProperty(root, "_NET_CURRENT_DESKTOP", "CARDINAL", [0]);
    x.setProperty(root, "_NET_WORKAREA", "CARDINAL", [0, 0, MONITOR.width, MONITOR.height]);
    for (const window of [root, this.#own]) x.setProperty(window, "_NET_SUPPORTING_WM_CHECK", "WINDOW", [this.#own]);
    x.setProperty(this.#own, "_NET_WM_NAME", "UTF8_STRING", Buffer.from("swapchain-core"));
    for (const name of ["WM_S0", "_XSETTINGS_S0"]) {
      x.send("SetSelectionOwner", { owner: this.#own, selection: x.atom(name) });
    }
  }

  /** Gives the focus to a top-level window, or with none takes it from the program. */
  focus(window?: number): void {
    this.#x.send("SetInputFocus", { focus: window ?? this.#own, revert_to: InputFocus.None });
    this.#x.setProperty(this.#x.root, "_NET_ACTIVE_WINDOW", "WINDOW", [window ?? this.#own]);
  }

  /** Puts a window over `rect`, or with none takes it away. */
  cover(rect: Rect = OUT_OF_THE_WAY): void {
    this.#x.send("ConfigureWindow", { window: this.#cover, ...rect, stack_mode: StackMode.Above });
  }

  /** X11 has one scale for all windows. Some toolkits read it from the resources, and some from XSETTINGS. */
  setScale(scaleFactor: number): void {
    if (scaleFactor === this.#scaleFactor) return;
    const [x, dpi] = [this.#x, Math.round(BASE_DPI * (this.#scaleFactor = scaleFactor))];
    const wholeScale = Math.max(Math.floor(scaleFactor), 1);
    const settings = encodeSettings(++this.#settingsSerial, {
      "Xft/DPI": dpi * 1024,
      "Gdk/WindowScalingFactor": wholeScale,
      "Gdk/UnscaledDPI": Math.round(dpi * 1024 / wholeScale),
    });
    x.setProperty(x.root, "RESOURCE_MANAGER", "STRING", Buffer.from(`Xft.dpi:\t${dpi}\n`));
    x.setProperty(this.#own, "_XSETTINGS_SETTINGS", "_XSETTINGS_SETTINGS", settings);
  }
}

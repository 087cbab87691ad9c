/** The window servers of one thread. Each is started when it is first needed, and serves one run after another. */
import type { DisplayFacts, WindowServer } from "./driver.ts";
import { makePrivateFolder } from "./private_folder.ts";
import type { SocketCalls } from "./sockets.ts";
import { Compositor, WaylandSocket } from "./wayland/compositor.ts";
import { Scene } from "./wayland/scene.ts";
import { X11Server } from "./x11/server.ts";
import { Xvfb } from "./x11/xvfb.ts";

type Variables = Readonly<Record<string, string | undefined>>;

/** Which servers a run has. */
export interface ServerNeeds {
  /** The path of Xvfb, for X11. */
  readonly xvfbPath: string | undefined;
  readonly hasWayland: boolean;
  /** The one to which a program that knows both is steered. */
  readonly preferred: "x11" | "wayland";
}

/** The servers of one run. */
export interface DesktopSession {
  readonly x11: X11Server | undefined;
  readonly wayland: Compositor | undefined;
  /** Those of the two that there are. */
  readonly servers: readonly WindowServer[];
  /** The variables to set and unset for the program. Those that are `given` win, unless they say where a server is. */
  variablesBeside(given?: Variables): Variables;
}

/** How each toolkit is told which system to try first. Those that are not listed look at the addresses alone. */
function steer(preferred: ServerNeeds["preferred"]): Variables {
  const order = preferred === "x11" ? "x11,wayland" : "wayland,x11";
  return {
    XDG_SESSION_TYPE: preferred,
    GDK_BACKEND: order,
    QT_QPA_PLATFORM: order.replace("x11", "xcb").replace(",", ";"),
    // SDL before 2.0.22 takes no list, and tries X11 first by itself.
    SDL_VIDEODRIVER: preferred === "x11" ? undefined : order,
    SDL_VIDEO_DRIVER: order,
  };
}

/** Through these a toolkit would reach the user's desktop: its bus, its session and its input method. */
const NO_USER_DESKTOP: Variables = {
  DBUS_SESSION_BUS_ADDRESS: "disabled:",
  AT_SPI_BUS_ADDRESS: undefined,
  GTK_A11Y: "none",
  SESSION_MANAGER: undefined,
  XDG_CURRENT_DESKTOP: undefined,
  QT_IM_MODULE: undefined,
  GTK_IM_MODULE: undefined,
  XMODIFIERS: undefined,
};

export class PrivateDesktop {
  readonly #calls: SocketCalls;
  readonly #folder: string;
  #x11: X11Server | undefined;
  #waylandSocket: WaylandSocket | undefined;

  constructor(calls: SocketCalls) {
    this.#calls = calls;
    this.#folder = makePrivateFolder(calls);
  }

  /** Readies the servers for a run. Throws if one cannot be started. */
  open({ xvfbPath, hasWayland, preferred }: ServerNeeds, display: DisplayFacts, nowNs: () => number): DesktopSession {
    const [calls, folder] = [this.#calls, this.#folder];
    if (!this.#x11?.xvfb.isRunning) this.#x11 = undefined;
    const x11 = xvfbPath ? this.#x11 ??= new X11Server(new Xvfb(calls, xvfbPath, folder)) : undefined;
    const socket = hasWayland ? this.#waylandSocket ??= new WaylandSocket(calls, folder) : undefined;
    x11?.beginRun(display.scaleFactor);
    const wayland = socket && new Compositor(socket, new Scene(display, nowNs));
    const settings = { ...steer(preferred), ...NO_USER_DESKTOP, XDG_RUNTIME_DIR: folder };
    const addresses = {
      DISPLAY: undefined,
      ...x11?.xvfb.variables,
      WAYLAND_DISPLAY: socket?.path,
      WAYLAND_SOCKET: undefined,
    };
    return {
      x11,
      wayland,
      servers: [x11 ?? [], wayland ?? []].flat(),
      variablesBeside: (given = {}) => ({
        ...Object.fromEntries(Object.entries(settings).filter(([name]) => !(name in given))),
        ...addresses,
      }),
    };
  }
}

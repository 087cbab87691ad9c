/** A Wayland compositor that shows nothing. It runs in this thread, so its frame callbacks follow the virtual clock. */
import { Buffer } from "node:buffer";
import { openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { EngineCrash } from "../../../host/endings.ts";
import type { DisplayFacts, RealWindow, WindowServer } from "../driver.ts";
import { type SocketCalls, Stream } from "../sockets.ts";
import { WAYLAND_ENUMS, WAYLAND_GLOBALS } from "./generated/protocol.ts";
import { bindLogicalOutputs, bindOutput, describeOutput } from "./output.ts";
import type { Scene } from "./scene.ts";
import { KEYMAP, Seat } from "./seat.ts";
import {
  bindDecorations,
  bindFractionalScale,
  bindSharedMemory,
  bindShell,
  bindSubcompositor,
  bindViewporter,
} from "./shell.ts";
import { Surface } from "./surface.ts";
import { XdgToplevel } from "./toplevel.ts";
import { WaylandWindow } from "./window.ts";
import { Client, ProtocolError, type Resource } from "./wire.ts";

type GlobalName = keyof typeof WAYLAND_GLOBALS;

const GLOBAL_NAMES = Object.keys(WAYLAND_GLOBALS) as GlobalName[];
const LONGEST_PATH = 107;

/** Where programs find the compositor. It lasts from run to run. */
export class WaylandSocket {
  readonly calls: SocketCalls;
  readonly listener: number;
  readonly keymapFile: number;
  /** Its name is not libwayland's default, so a program comes only if it is told to. */
  readonly path: string;

  constructor(calls: SocketCalls, folder: string) {
    this.calls = calls;
    this.path = join(folder, "wayland");
    if (Buffer.byteLength(this.path) > LONGEST_PATH) {
      throw new Error(`${this.path} is too long for a socket, which has ${LONGEST_PATH} bytes. Set a shorter TMPDIR.`);
    }
    this.listener = calls.listen(Buffer.from(this.path));
    writeFileSync(join(folder, "keymap"), KEYMAP);
    this.keymapFile = openSync(join(folder, "keymap"), "r");
  }
}

export class Compositor implements WindowServer {
  readonly #socket: WaylandSocket;
  readonly #scene: Scene;
  readonly #seat: Seat;
  readonly #clients = new Set<Client>();
  readonly #surfaces = new Set<Surface>();
  readonly #windows = new WeakMap<Surface, WaylandWindow>();

  constructor(socket: WaylandSocket, scene: Scene) {
    this.#socket = socket;
    this.#scene = scene;
    this.#seat = new Seat(scene, socket.keymapFile);
  }

  get #toplevels(): XdgToplevel[] {
    return [...this.#surfaces].flatMap(({ role }) => role instanceof XdgToplevel ? role : []);
  }

  get nextEventNs(): number {
    return Math.min(...[...this.#surfaces].map(({ dueNs }) => dueNs));
  }

  /** The window of the surface to which the driver has given this number, unless there is none. */
  windowOf(driverNumber: number): RealWindow | undefined {
    return this.#windowOn([...this.#surfaces].find((one) => one.driverNumber === driverNumber));
  }

  firstWindow(): RealWindow | undefined {
    return this.#windowOn(this.#toplevels[0]?.surface);
  }

  #windowOn(surface: Surface | undefined): RealWindow | undefined {
    if (surface && !this.#windows.has(surface)) {
      this.#windows.set(surface, new WaylandWindow(surface, this.#scene, this.#seat, this.#setDisplay));
    }
    return surface && this.#windows.get(surface);
  }

  readonly #setDisplay = (display: DisplayFacts): void => {
    const { scaleFactor, refreshHz } = this.#scene.display;
    if (display.scaleFactor === scaleFactor && display.refreshHz === refreshHz) return;
    this.#scene.display = display;
    for (const client of this.#clients) {
      for (const output of client.all("wl_output")) describeOutput(output, this.#scene);
    }
    for (const surface of this.#surfaces) surface.tellScale();
  };

  closeWindows(): boolean {
    for (const toplevel of this.#toplevels) if (!toplevel.isCloseTold) toplevel.close();
    return true;
  }

  settle(): void {
    this.#acceptClients();
    for (const client of this.#clients) this.#serve(client);
    for (const surface of this.#surfaces) surface.sendDueCallbacks();
    for (const { stream } of this.#clients) stream.flush();
  }

  endRun(): void {
    this.#acceptClients();
    for (const client of this.#clients) client.close();
  }

  #acceptClients(): void {
    const { calls, listener } = this.#socket;
    for (let socket; (socket = calls.accept(listener)) >= 0;) {
      const client = new Client(new Stream(calls, socket));
      this.#clients.add(client);
      client.display.serve({
        sync: (callback) => callback.send("done", this.#scene.nextSerial()),
        get_registry: (registry) => this.#listGlobals(registry),
      });
    }
  }

  #serve(client: Client): void {
    try {
      client.serveRequests();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      const { resource: { name }, code, message } = error;
      throw new EngineCrash(`The Wayland compositor cut the program off with error ${code} of ${name}. ${message}`);
    }
    if (!client.stream.isClosed) return;
    client.close();
    this.#clients.delete(client);
  }

  #listGlobals(registry: Resource<"wl_registry">): void {
    GLOBAL_NAMES.forEach((name, index) => registry.send("global", index + 1, name, WAYLAND_GLOBALS[name]));
    registry.serve({
      bind: (number, asked, version, id) => {
        const name = GLOBAL_NAMES[number - 1];
        if (name !== asked || version < 1 || version > WAYLAND_GLOBALS[name]) {
          const message = `Global ${number} is not version ${version} of ${JSON.stringify(asked)}.`;
          throw new ProtocolError(registry as Resource, WAYLAND_ENUMS.wl_display_error.invalid_object, message);
        }
        this.#binders[name](registry.client.add(id, name, version) as never);
      },
    });
  }

  readonly #binders: { [Name in GlobalName]: (resource: Resource<Name>) => void } = {
    wl_compositor: (compositor) =>
      compositor.serve({
        create_surface: (resource) => {
          const surface = new Surface(this.#scene, resource);
          this.#surfaces.add(surface);
          resource.onDestroy(() => this.#surfaces.delete(surface));
        },
      }),
    wl_subcompositor: bindSubcompositor,
    wl_shm: bindSharedMemory,
    wl_output: (output) => bindOutput(output, this.#scene),
    wl_seat: (seat) => this.#seat.bind(seat),
    // GTK does not start without a clipboard. This one stays empty.
    wl_data_device_manager: () => {},
    xdg_wm_base: (base) => bindShell(base, this.#scene, this.#seat),
    wp_viewporter: bindViewporter,
    wp_fractional_scale_manager_v1: bindFractionalScale,
    zxdg_decoration_manager_v1: (manager) => bindDecorations(manager, () => this.#toplevels),
    zxdg_output_manager_v1: bindLogicalOutputs,
  };
}

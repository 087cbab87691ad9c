/** Ties a native program's Vulkan surfaces to its windows on real servers, as the window code of a driver does. */
import type { Extent } from "../../api/geometry.ts";
import type { CoreFunction } from "../../core/core.ts";
import {
  VkPhysicalDeviceSurfaceInfo2KHR,
  VkPresentInfoKHR,
  VkSwapchainCreateInfoKHR,
  VkWaylandSurfaceCreateInfoKHR,
  VkXcbSurfaceCreateInfoKHR,
  VkXlibSurfaceCreateInfoKHR,
} from "../../core/generated/structs.ts";
import type { Fields, Layout } from "../../core/memory.ts";
import { EngineCrash } from "../../host/endings.ts";
import type { RealWindow } from "../../windowing/servers/driver.ts";
import { Mirror } from "../../windowing/servers/mirror.ts";
import type { DesktopSession } from "../../windowing/servers/private_desktop.ts";
import { WAYLAND_INTERFACES } from "../../windowing/servers/wayland/generated/protocol.ts";
import { DRIVER_MARKS } from "../../windowing/servers/wayland/surface.ts";
import type { EngineHost } from "../host.ts";
import type { Peer } from "./peer.ts";
import { AREAS } from "./protocol.ts";
import type { Remote } from "./remote.ts";

/** A surface on a real window. */
interface Target {
  readonly window: RealWindow;
  /** Makes a round trip on the program's own connection, which sends the requests that it has left there. */
  readonly exchange: () => void;
  /** On Wayland, gives the window a frame. */
  readonly commit?: (size: Extent) => void;
}

/** What the driver does around a call. `make` makes it, and `args` are in the core's form. */
type Hook = (make: () => number, ...args: never[]) => number;

const { damage: DAMAGE, commit: COMMIT } = WAYLAND_INTERFACES.wl_surface.requests;
const NO_REQUEST = -1;
const ELSEWHERE = "The program made a Vulkan surface for a window that is not on its private window server.";

export class RealWindows implements Peer {
  readonly #host: EngineHost;
  readonly #remote: Remote;
  readonly #session: DesktopSession;
  readonly #mirror: Mirror;
  readonly #targets = new Map<bigint, Target>();
  readonly #swapchains = new Map<bigint, { target: Target; size: Extent }>();
  #surfaceCount = 0;
  #hasPresented = false;

  constructor(host: EngineHost, remote: Remote, session: DesktopSession) {
    this.#host = host;
    this.#remote = remote;
    this.#session = session;
    this.#mirror = new Mirror(host, session.servers);
  }

  get hasWindow(): boolean {
    return this.#mirror.hasWindow;
  }

  settle(): void {
    if (this.#remote.depth) this.#mirror.serveInCall();
    else this.#mirror.settle();
  }

  nextEventNs(): number {
    return this.#mirror.nextEventNs();
  }

  wrap(name: string, call: CoreFunction): CoreFunction {
    const hook = this.#hooks[name];
    return hook ? (...args) => this.#remote.depth ? call(...args) : hook(() => call(...args) as number, ...args) : call;
  }

  /** Nothing for a bad pointer, which the core reports. */
  #read<L extends Layout>(layout: L, pointer: number): Fields<L> | undefined {
    const { memory } = this.#host.core;
    const isGood = pointer >>> 0 >= AREAS.calls && pointer >>> 0 < AREAS.heap;
    return isGood ? memory.read(layout, pointer >>> 0) : undefined;
  }

  /** Calls a function of `c/connections.c`. Its first argument is the program's pointer that `token` stands for. */
  #invoke(name: string, token: number, ...args: (number | bigint)[]): void {
    const values = args.map((value) => BigInt.asUintN(64, BigInt(value)));
    this.#remote.invoke(this.#remote.pointerTo(`swapchain_core_${name}`), this.#host.core.memory.u64(token), ...values);
  }

  #findOnX11(library: "xcb" | "xlib", connection: number, id: number): Target | undefined {
    if (!connection || !id) return undefined;
    const exchange = (): void => {
      this.#invoke(`flush_${library}`, connection);
      this.settle();
    };
    exchange();
    return { window: this.#expect(this.#session.x11?.windowOf(id)), exchange };
  }

  #findOnWayland(display: number, surfaceToken: number): Target | undefined {
    if (!display || !surfaceToken) return undefined;
    const [surface, number] = [this.#host.core.memory.u64(surfaceToken), ++this.#surfaceCount];
    const mark = (commit: number, ...values: number[]): void => {
      this.#invoke("mark_surface", display, surface, DAMAGE.code, commit, ...values);
      this.settle();
      this.#invoke("read_events", display);
    };
    const exchange = (): void => mark(NO_REQUEST, DRIVER_MARKS.name, number, 0, 0);
    exchange();
    const commit = ({ width, height }: Extent): void => mark(COMMIT.code, DRIVER_MARKS.attach, 0, width, height);
    return { window: this.#expect(this.#session.wayland?.windowOf(number)), exchange, commit };
  }

  #expect(window: RealWindow | undefined): RealWindow {
    if (window) return window;
    throw new EngineCrash(ELSEWHERE, "gap");
  }

  #createSurface(make: () => number, target: Target | undefined, pSurface: number): number {
    if (!target) return make();
    const { core } = this.#host;
    const [{ handle }, { provideWindow }] = [this.#mirror.simulatedFor(target.window), core];
    core.provideWindow = () => handle;
    try {
      const result = make();
      if (!result) this.#targets.set(core.memory.u64(pSurface >>> 0), target);
      return result;
    } finally {
      core.provideWindow = provideWindow;
    }
  }

  /** A driver asks the server for the window's size or formats. */
  #askServer(make: () => number, surface: bigint | undefined): number {
    const target = this.#targets.get(BigInt.asUintN(64, surface ?? 0n));
    this.settle();
    if (target && !target.window.isDestroyed) target.exchange();
    return make();
  }

  #present(make: () => number, pInfo: number): number {
    const { memory } = this.#host.core;
    const { swapchainCount = 0, pSwapchains = 0, pResults = 0 } = this.#read(VkPresentInfoKHR, pInfo) ?? {};
    const swapchains = Array.from(
      { length: pSwapchains && pSwapchains < AREAS.heap ? swapchainCount : 0 },
      (_, index) => this.#swapchains.get(memory.u64(pSwapchains + index * 8)),
    );
    if (!this.#hasPresented && swapchains[0]) this.#mirror.makeFirst(swapchains[0].target.window);
    this.#hasPresented = true;
    for (const { target } of swapchains.flatMap((swapchain) => swapchain ?? [])) {
      if (!target.commit && !target.window.isDestroyed) target.exchange();
    }
    const result = make();
    for (const [index, swapchain] of swapchains.entries()) {
      const own = pResults && pResults < AREAS.heap ? memory.u32(pResults + index * 4) | 0 : result;
      if (!swapchain || own < 0 || swapchain.target.window.isDestroyed) continue;
      swapchain.target.commit?.(swapchain.size);
    }
    this.settle();
    return result;
  }

  readonly #hooks: Readonly<Record<string, Hook | undefined>> = {
    vkCreateXcbSurfaceKHR: (make, _instance, pInfo: number, _allocator, pSurface: number) => {
      const info = this.#read(VkXcbSurfaceCreateInfoKHR, pInfo);
      return this.#createSurface(make, info && this.#findOnX11("xcb", info.connection, info.window), pSurface);
    },
    vkCreateXlibSurfaceKHR: (make, _instance, pInfo: number, _allocator, pSurface: number) => {
      const info = this.#read(VkXlibSurfaceCreateInfoKHR, pInfo);
      return this.#createSurface(make, info && this.#findOnX11("xlib", info.dpy, info.window), pSurface);
    },
    vkCreateWaylandSurfaceKHR: (make, _instance, pInfo: number, _allocator, pSurface: number) => {
      const info = this.#read(VkWaylandSurfaceCreateInfoKHR, pInfo);
      return this.#createSurface(make, info && this.#findOnWayland(info.display, info.surface), pSurface);
    },
    vkDestroySurfaceKHR: (make, _instance, surface: bigint) => {
      this.settle();
      this.#targets.delete(BigInt.asUintN(64, surface));
      return make();
    },
    vkGetPhysicalDeviceSurfaceCapabilitiesKHR: (make, _device, surface: bigint) => this.#askServer(make, surface),
    vkGetPhysicalDeviceSurfaceCapabilities2KHR: (make, _device, pInfo: number) =>
      this.#askServer(make, this.#read(VkPhysicalDeviceSurfaceInfo2KHR, pInfo)?.surface),
    vkCreateSwapchainKHR: (make, _device, pInfo: number, _allocator, pSwapchain: number) => {
      const info = this.#read(VkSwapchainCreateInfoKHR, pInfo);
      const result = this.#askServer(make, info?.surface);
      const target = info && !result && this.#targets.get(info.surface);
      if (target) {
        this.#swapchains.set(this.#host.core.memory.u64(pSwapchain >>> 0), { target, size: info.imageExtent });
      }
      return result;
    },
    vkDestroySwapchainKHR: (make, _device, swapchain: bigint) => {
      this.#swapchains.delete(BigInt.asUintN(64, swapchain));
      return make();
    },
    vkQueuePresentKHR: (make, _queue, pInfo: number) => this.#present(make, pInfo),
  };
}

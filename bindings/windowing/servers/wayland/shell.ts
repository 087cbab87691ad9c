/** The globals that give surfaces their roles and their sizes: xdg-shell, subsurfaces, viewports and buffers. */
import type { Extent } from "../../../api/geometry.ts";
import { WAYLAND_ENUMS } from "./generated/protocol.ts";
import type { Scene } from "./scene.ts";
import type { Seat } from "./seat.ts";
import { BUFFER_SIZES, type Surface, surfaceOf } from "./surface.ts";
import { XdgToplevel } from "./toplevel.ts";
import { ProtocolError, type Resource } from "./wire.ts";

/** ARGB8888 and XRGB8888, which every compositor has. */
const SHM_FORMATS = [0, 1];
const POPUP_SIZES = new WeakMap<Resource<"xdg_positioner">, Extent>();

/** A menu or a tooltip gets the size that it asks for. */
function placePopup(
  scene: Scene,
  surface: Surface,
  xdgSurface: Resource<"xdg_surface">,
  popup: Resource<"xdg_popup">,
  positioner: Resource<"xdg_positioner">,
): void {
  let isConfigured = false;
  const configure = (latest: Resource<"xdg_positioner">): void => {
    const { width = 1, height = 1 } = POPUP_SIZES.get(latest) ?? {};
    isConfigured = true;
    popup.send("configure", 0, 0, width, height);
    xdgSurface.send("configure", scene.nextSerial());
  };
  surface.role = { paintedFromNs: 0, noteCommit: () => isConfigured || configure(positioner) };
  popup.serve({ reposition: (next, token) => (popup.send("repositioned", token), configure(next)) });
  popup.onDestroy(() => surface.role = undefined);
}

export function bindShell(base: Resource<"xdg_wm_base">, scene: Scene, seat: Seat): void {
  base.serve({
    create_positioner: (positioner) =>
      positioner.serve({ set_size: (width, height) => POPUP_SIZES.set(positioner, { width, height }) }),
    get_xdg_surface: (xdgSurface, surface) =>
      xdgSurface.serve({
        get_toplevel: (toplevel) => new XdgToplevel(scene, seat, surfaceOf(surface), xdgSurface, toplevel),
        get_popup: (popup, _, positioner) => placePopup(scene, surfaceOf(surface), xdgSurface, popup, positioner),
      }),
  });
}

/** The compositor says that it draws the title bar, so that a toolkit adds none to its window. */
export function bindDecorations(manager: Resource<"zxdg_decoration_manager_v1">, toplevels: () => XdgToplevel[]): void {
  manager.serve({
    get_toplevel_decoration(decoration, resource): void {
      const answer = (): void => {
        decoration.send("configure", WAYLAND_ENUMS.zxdg_toplevel_decoration_v1_mode.server_side);
        toplevels().find((toplevel) => toplevel.resource === resource)?.configure();
      };
      decoration.serve({ set_mode: answer, unset_mode: answer });
      answer();
    },
  });
}

export function bindSubcompositor(subcompositor: Resource<"wl_subcompositor">): void {
  subcompositor.serve({
    get_subsurface(subsurface, child, parent): void {
      for (let above: Surface | undefined = surfaceOf(parent); above; above = above.parent) {
        if (above.resource !== child) continue;
        const { bad_parent } = WAYLAND_ENUMS.wl_subcompositor_error;
        throw new ProtocolError(subcompositor as Resource, bad_parent, "A surface cannot lie inside itself.");
      }
      surfaceOf(child).parent = surfaceOf(parent);
      subsurface.onDestroy(() => surfaceOf(child).parent = undefined);
    },
  });
}

export function bindViewporter(viewporter: Resource<"wp_viewporter">): void {
  const sizeOf = (width: number, height: number): Extent | undefined => width > 0 ? { width, height } : undefined;
  viewporter.serve({
    get_viewport(viewport, surface): void {
      const { pending } = surfaceOf(surface);
      viewport.serve({
        set_source: (_x, _y, width, height) => pending.source = sizeOf(width, height),
        set_destination: (width, height) => pending.destination = sizeOf(width, height),
      });
      viewport.onDestroy(() => pending.source = pending.destination = undefined);
    },
  });
}

export function bindFractionalScale(manager: Resource<"wp_fractional_scale_manager_v1">): void {
  manager.serve({
    get_fractional_scale(scale, surface): void {
      surfaceOf(surface).fractionalScale = scale;
      surfaceOf(surface).tellScale();
    },
  });
}

export function bindSharedMemory(shm: Resource<"wl_shm">): void {
  for (const format of SHM_FORMATS) shm.send("format", format);
  shm.serve({
    create_pool: (pool) =>
      pool.serve({ create_buffer: (buffer, _offset, width, height) => BUFFER_SIZES.set(buffer, { width, height }) }),
  });
}

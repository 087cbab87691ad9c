/** Chooses and readies the real window servers for one run. */
import type { SimulatedWindow } from "../../api/window.ts";
import { type DesktopSession, PrivateDesktop } from "../../windowing/servers/private_desktop.ts";
import { INSTALL_XVFB } from "../../windowing/servers/x11/xvfb.ts";
import type { RunPlan } from "./plan.ts";

let threadDesktop: PrivateDesktop | undefined;

/** Nothing if the program has stand-ins. `window` is the first simulated one. Throws if a server cannot be had. */
export function openSession({ servers, toolkit }: RunPlan, window: SimulatedWindow): DesktopSession | undefined {
  if (!servers) return undefined;
  const { isWaylandOnly } = servers;
  const { platform: { windowSystem, extent }, scaleFactor, state: { refreshHz }, core } = window;
  const xvfbPath = isWaylandOnly ? undefined : servers.xvfbPath;
  // A Wayland desktop has X11 too. Elsewhere a program that knows both must not be tempted.
  const hasWayland = isWaylandOnly || windowSystem === "wayland" || windowSystem === "none" && extent === "swapchain";
  const preferred = isWaylandOnly || windowSystem === "wayland" ? "wayland" : "x11";
  if (preferred === "x11" && !xvfbPath) {
    throw new Error(
      `It needs a real window server, and Xvfb is not installed. ${INSTALL_XVFB} For a program on GLFW or SDL, --windows stand-in may do.`,
    );
  }
  threadDesktop ??= new PrivateDesktop(toolkit.loadSockets());
  return threadDesktop.open({ xvfbPath, hasWayland, preferred }, { scaleFactor, refreshHz }, core.ownExports.scGetTime);
}

// Sets the rate at which a window's presentation engine runs.
import { heightOf, widthOf } from "../base/extent";
import { nowNs } from "../base/time";
import { DisplayMode } from "../display/display";
import { resizeWindow } from "../display/window";
import { SC_HIDE_EFFECT_THROTTLE } from "../generated/constants";
import { Scanout } from "./state";

/** Starts the rate that the window's settings and its visibility call for. */
export function configureRefresh(scanout: Scanout): void {
  const window = scanout.window;
  const rate = window.info.refresh;
  const periodMs = window.info.throttledPeriodMs ? window.info.throttledPeriodMs : 1000;
  const hz = window.hideEffect == SC_HIDE_EFFECT_THROTTLE ? 1000 / <f64> periodMs : rate.refreshHz;
  window.refresh.configure(nowNs, hz, rate.minRefreshHz, rate.lowFramerateCompensation != 0);
  scanout.latencyNs = <u64> nearest(rate.compositorLatencyNs);
  scanout.timingRevision++;
}

/** Gives a display's window the size and rate of `mode`. */
export function switchMode(scanout: Scanout, mode: DisplayMode): void {
  const window = scanout.window;
  const hz = <f64> mode.refreshMillihertz / 1000;
  resizeWindow(window, widthOf(mode.extent), heightOf(mode.extent));
  if (window.info.refresh.refreshHz == hz) return;
  window.info.refresh.refreshHz = hz;
  configureRefresh(scanout);
}

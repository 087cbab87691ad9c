// Games on the loops of four libraries, written as their manuals say, and the runs that measure them.
import { measureWebLoop } from "swapchain-core/pacing";

/** Each starts a game whose `x` should move by one unit a millisecond. Imports come late, to meet the page's globals. */
const GAMES = {
  async mainloop({ interpolates = true, capFps = Infinity }) {
    const { default: MainLoop } = await import("mainloop.js");
    const game = { x: 0, stop: () => MainLoop.stop().resetFrameDelta() };
    let [before, after] = [0, 0];
    MainLoop.setMaxAllowedFPS(capFps)
      .setUpdate((stepMs) => [before, after] = [after, after + stepMs])
      .setDraw((share) => game.x = interpolates ? before + (after - before) * share : after)
      .start();
    return game;
  },

  async pixi({ usesDelta = true, capFps = 0 }) {
    const { Ticker } = await import("../../../node_modules/pixi.js/lib/ticker/Ticker.mjs");
    const ticker = new Ticker();
    const game = { x: 0, stop: () => ticker.destroy() };
    ticker.maxFPS = capFps;
    ticker.add(({ deltaMS }) => game.x += usesDelta ? deltaMS : 1000 / 60).start();
    return game;
  },

  async three({ connects = true }) {
    const { Timer } = await import("three/src/core/Timer.js");
    // What WebGLRenderer.setAnimationLoop runs on.
    const { WebGLAnimation } = await import("three/src/renderers/webgl/WebGLAnimation.js");
    const [timer, animation] = [new Timer(), new WebGLAnimation()];
    const game = { x: 0, stop: () => animation.stop() };
    if (connects) timer.connect(document);
    animation.setContext(self);
    animation.setAnimationLoop((timeMs) => game.x += timer.update(timeMs).getDelta() * 1000);
    animation.start();
    return game;
  },

  async phaser(fps) {
    // The rest of a Phaser.Game needs a DOM. This is its loop, with its `fps` settings.
    const { default: TimeStep } = await import("../../../node_modules/phaser/src/core/TimeStep.js");
    const loop = new TimeStep({}, fps);
    const game = { x: 0, stop: () => loop.stop() };
    loop.start((_timeMs, deltaMs) => game.x += deltaMs);
    return game;
  },
};

const CASES = {
  "mainloop": ["mainloop", {}, { refreshHz: "common" }],
  "mainloop, no interpolation": ["mainloop", { interpolates: false }, { refreshHz: 144 }],
  "mainloop, capped": ["mainloop", { capFps: 60 }, { refreshHz: [60, 144] }],
  "mainloop, hidden": ["mainloop", {}, { scenario: "hidden-tab", durationMs: 8000 }],
  "mainloop, slow updates": ["mainloop", {}, { stepCostMs: (stepMs) => stepMs * 1.3 }],
  "pixi": ["pixi", {}, { refreshHz: "common" }],
  "pixi, no delta": ["pixi", { usesDelta: false }, { refreshHz: 144 }],
  "pixi, capped": ["pixi", { capFps: 60 }, { refreshHz: [60, 144] }],
  "pixi, hidden": ["pixi", {}, { scenario: "hidden-tab", durationMs: 8000 }],
  "three": ["three", {}, { refreshHz: "common" }],
  "three, hidden": ["three", {}, { scenario: "hidden-tab", durationMs: 8000 }],
  "three, hidden, not connected": ["three", { connects: false }, { scenario: "hidden-tab", durationMs: 8000 }],
  "phaser": ["phaser", {}, { refreshHz: "common", warmupFrames: 130 }],
  "phaser, target only": ["phaser", { target: 30 }, {}],
  "phaser, capped": ["phaser", { limit: 30 }, { warmupFrames: 70, durationMs: 6000 }],
  "phaser, on timers": ["phaser", { forceSetTimeOut: true }, {}],
  "phaser, hidden": ["phaser", {}, { scenario: "hidden-tab", durationMs: 8000 }],
};

/** The run or runs of each case, as JSON. */
export async function measureLibraries() {
  const results = {};
  for (const [name, [library, settings, options]] of Object.entries(CASES)) {
    results[name] = await measureWebLoop(() => GAMES[library](settings), {
      position: (game) => game.x,
      unitsPerSecond: 1000,
      stop: (game) => game.stop(),
      durationMs: 3000,
      ...options,
    });
  }
  return JSON.stringify(results);
}

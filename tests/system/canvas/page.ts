// What the canvas tests use inside the page, as globals.
import * as core from "../../../mod.ts";
import * as canvasApi from "../../../bindings/canvas/mod.ts";
import { assertPacing, measureWebLoop } from "../../../bindings/pacing/mod.ts";
import * as reference from "../../pixels/reference.ts";

async function animationFrames(count = 1) {
  while (count--) await new Promise((resolve) => requestAnimationFrame(resolve));
}

function addCanvas(style = "width: 13px; height: 13px") {
  const canvas = document.body.appendChild(document.createElement("canvas"));
  canvas.style.cssText = `display: block; ${style}`;
  return canvas;
}

/** An instance with a device and a surface on `canvas`. */
async function openCanvas(canvas, options) {
  const instance = core.createInstance({ clock: canvasApi.realTimeClock() });
  const surface = await canvasApi.createCanvasSurface(instance, canvas, options);
  return { canvas, instance, surface, device: instance.createDevice() };
}

/** What the browser holds for `canvas`, with straight alpha, whatever its context. */
function readCanvas(canvas) {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d", { willReadFrequently: true });
  context.drawImage(canvas, 0, 0);
  return [...context.getImageData(0, 0, canvas.width, canvas.height).data];
}

/** Resolves in the animation frame that paints the last of what is queued. */
async function drain({ window }) {
  do await animationFrames(); while (window.state.queuedCount);
}

/** Presents one frame that `draw` fills, and waits until it is on the canvas. */
async function show(swapchain, draw, options) {
  const frame = await swapchain.acquire();
  draw(frame);
  frame.present(options);
  await drain(swapchain.surface);
}

const fillWith = (color) => (frame) => frame.pixels.forEach((_, at, pixels) => pixels[at] = color[at % 4]);

/** The result or else the message of what `action` throws. */
async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return error.result ?? `${error.name}: ${error.message}`;
  }
}

const helpers = { animationFrames, addCanvas, openCanvas, readCanvas, drain, show, fillWith, failureOf };
Object.assign(globalThis, core, canvasApi, reference, helpers, { assertPacing, measureWebLoop });

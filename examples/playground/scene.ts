/** What the application draws: stripes and a ball, whose places follow from the time that the frame began. */
import type { Extent } from "../../mod.ts";
import { type Color, cssColor, frameColor } from "./palette.ts";

export const SCENE_WIDTH = 640;
export const SCENE_HEIGHT = 360;
export const BALL_RADIUS = 30;
const PIXELS_PER_MS = 1.2;
const STRIPE_WIDTH = 64;

/** Made when it is first needed, so that the loop can be measured where there is no canvas. */
let sharedContext: OffscreenCanvasRenderingContext2D | undefined;

/** The centre of the ball, which goes to and fro in a window of this width. */
export function ballX(timeMs: number, width: number): number {
  const margin = BALL_RADIUS * 2;
  const span = width - 2 * margin;
  return margin + Math.abs(timeMs * PIXELS_PER_MS % (2 * span) - span);
}

export function drawScene(pixels: Uint8Array, size: Extent, isBgra: boolean, number: number, timeMs: number): void {
  const { width, height } = size;
  const context = sharedContext ??= new OffscreenCanvas(SCENE_WIDTH, SCENE_HEIGHT).getContext("2d", {
    willReadFrequently: true,
  })!;
  const useColor = ([red, green, blue]: Color): void => {
    context.fillStyle = cssColor(isBgra ? [blue, green, red] : [red, green, blue]);
  };
  useColor([17, 26, 44]);
  context.fillRect(0, 0, width, height);
  useColor([44, 64, 100]);
  for (let x = (timeMs * PIXELS_PER_MS * 2 % (3 * STRIPE_WIDTH)) - STRIPE_WIDTH; x < width; x += 3 * STRIPE_WIDTH) {
    context.fillRect(x, 0, STRIPE_WIDTH, height);
  }
  useColor([240, 244, 252]);
  context.beginPath();
  context.arc(ballX(timeMs, width), height / 2, BALL_RADIUS, 0, 2 * Math.PI);
  context.fill();

  // The frame's colour and number run down the edge, so that each part of a torn picture says whose it is.
  useColor(frameColor(number));
  context.fillRect(0, 0, 26, height);
  useColor([13, 17, 26]);
  context.font = "bold 15px system-ui, sans-serif";
  context.textAlign = "center";
  for (let y = 26; y < height; y += 40) context.fillText(String(number % 100), 13, y);
  pixels.set(context.getImageData(0, 0, width, height).data);
}

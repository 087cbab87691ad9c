/** The swapchain's images, each in the column of its state. */
import type { ImageState } from "../../mod.ts";
import { byId, element } from "./dom.ts";
import { cssColor, frameColor } from "./palette.ts";
import type { Simulation } from "./simulation.ts";

/** In the order of the page's columns. */
const STATES: readonly ImageState[] = ["free", "acquired", "rendering", "queued", "on-screen"];

export function drawImageBoard({ swapchain: { images }, frames }: Simulation): void {
  const board = byId("images");
  while (board.children.length < images.length) board.append(element("div", "image"));
  while (board.children.length > images.length) board.lastChild!.remove();
  board.style.setProperty("--rows", String(Math.max(images.length, 3)));
  for (const { index, state } of images) {
    const chip = board.children[index] as HTMLElement;
    const frame = state === "free" ? undefined : frames.findLast(({ imageIndex }) => imageIndex === index);
    chip.dataset.state = state;
    chip.textContent = frame ? `frame ${frame.number % 100}` : `image ${index}`;
    chip.style.background = frame ? cssColor(frameColor(frame.number)) : "";
    chip.style.setProperty("--column", String(STATES.indexOf(state)));
    chip.style.setProperty("--row", String(index));
  }
}

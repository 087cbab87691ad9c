/** Takes pictures of a page at set virtual times. */
import { Buffer } from "node:buffer";
import type { Browser, CDPSession } from "playwright-core";
import { type Picture, PICTURE_SIZE } from "./pictures.ts";

/** A stretch of virtual time in which each refresh is taken. It always has one, even if that comes after its end. */
export type Exposure = readonly [fromMs: number, untilMs: number];

/** Displays faster than this are not taken at every refresh. */
const LEAST_STEP_MS = 6;

export class Camera {
  /** For each exposure, PNG files in Base64. */
  readonly shots: string[][];
  private lastMs = -Infinity;

  constructor(private readonly exposures: readonly Exposure[]) {
    this.shots = exposures.map(() => []);
  }

  async noteRefresh(session: CDPSession, nowMs: number): Promise<void> {
    const open = this.shots.filter((shots, at) => {
      const [fromMs, untilMs] = this.exposures[at];
      return nowMs >= fromMs && (!shots.length || (nowMs <= untilMs && nowMs >= this.lastMs + LEAST_STEP_MS));
    });
    if (!open.length) return;
    this.lastMs = nowMs;
    const { data } = await session.send("Page.captureScreenshot", { optimizeForSpeed: true });
    for (const shots of open) shots.push(data);
  }
}

/** Runs in a blank page. */
async function shrink([png, { width, height }]: readonly [string, typeof PICTURE_SIZE]): Promise<string> {
  const file = new Blob([Uint8Array.from(atob(png), (character) => character.charCodeAt(0))]);
  const bitmap = await createImageBitmap(file, { resizeWidth: width, resizeHeight: height, resizeQuality: "medium" });
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true })!;
  context.drawImage(bitmap, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  let bytes = "";
  for (let at = 0; at < data.length; at += width * 4) {
    bytes += String.fromCharCode(...data.subarray(at, at + width * 4));
  }
  return btoa(bytes);
}

/** The small picture of each shot. The browser reads the files, since it has a decoder. */
export async function develop(browser: Browser, shots: readonly string[][]): Promise<Picture[][]> {
  const page = await browser.newPage();
  const pictures = new Map<string, Picture>();
  for (const png of new Set(shots.flat())) {
    pictures.set(png, Buffer.from(await page.evaluate(shrink, [png, PICTURE_SIZE] as const), "base64"));
  }
  await page.close();
  return shots.map((files) => files.map((png) => pictures.get(png)!));
}

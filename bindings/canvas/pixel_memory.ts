/** Memory for images that WASM can convert in place. It never grows, so views of it never die. */
import { PAGE_BYTES } from "../core/backend.ts";
import type { HostPixels } from "../core/core.ts";
import type { CoreExports } from "../core/generated/exports.ts";
import { coreModule } from "../core/module.ts";

const CACHE_LINE_BYTES = 64;
/** A memory takes gigabytes of address space, so images share one. Pages that are never touched cost nothing. */
const IMAGES_PER_MEMORY = 4;
const SHARED_BYTES_LIMIT = 2 ** 30;

/** The core's commands that need no set-up. */
export type PixelCommands = Pick<CoreExports, "scConvertPixels" | "scArePixelsOpaque">;

/** Where an image is, and room for its RGBA8 form in the same memory. */
export interface PixelPlace {
  readonly commands: PixelCommands;
  readonly buffer: ArrayBuffer;
  readonly source: number;
  readonly target: number;
}

/** An image of a {@linkcode PixelStore}. */
export interface MemoryPixels extends HostPixels, PixelPlace {
  readonly bytes: Uint8Array;
}

/** The pixel commands of a new instance of the core on `memory`. */
export function pixelCommandsOn(memory: WebAssembly.Memory): PixelCommands {
  const imports: WebAssembly.Imports = {};
  for (const { module, name, kind } of WebAssembly.Module.imports(coreModule())) {
    (imports[module] ??= {})[name] = kind === "memory" ? memory : () => 0;
  }
  return new WebAssembly.Instance(coreModule(), imports).exports as unknown as PixelCommands;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

/**
 * Each memory holds a conversion target at address 0, then a few images of one size. Space is never handed out twice,
 * so a view that outlives its image harms no other, and a memory is collected with the last of its images.
 */
export class PixelStore {
  #latest: MemoryPixels | undefined;
  #pixelCount = 0;

  /** Zeroed pixels for an image. */
  commit(pixelCount: number, bytesPerPixel: number): MemoryPixels {
    const size = pixelCount * bytesPerPixel;
    const stride = roundUp(size, CACHE_LINE_BYTES);
    const latest = this.#latest;
    const hasRoom = latest?.bytes.length === size && pixelCount === this.#pixelCount &&
      latest.source + stride + size <= latest.buffer.byteLength;
    const place = hasRoom ? { ...latest, source: latest.source + stride } : newMemory(pixelCount, stride);
    this.#pixelCount = pixelCount;
    return this.#latest = { ...place, bytes: new Uint8Array(place.buffer, place.source, size) };
  }
}

function newMemory(pixelCount: number, stride: number): PixelPlace {
  const source = roundUp(pixelCount * 4, CACHE_LINE_BYTES);
  const count = stride * IMAGES_PER_MEMORY <= SHARED_BYTES_LIMIT ? IMAGES_PER_MEMORY : 1;
  const pages = Math.ceil((source + count * stride) / PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  return { commands: pixelCommandsOn(memory), buffer: memory.buffer, source, target: 0 };
}

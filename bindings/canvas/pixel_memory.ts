/** Memory for images that WASM can convert in place. It never grows, so views of it never die. */
import { coreModule } from "../core/module.ts";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** A memory takes gigabytes of address space, so images share one. Pages that are never touched cost nothing. */
const IMAGES_PER_MEMORY = 4;
const SHARED_BYTES_LIMIT = 2 ** 30;

/** The core's stateless pixel commands; see assembly/commands/pixels.ts. */
export interface PixelCommands {
  scConvertPixels(
    source: number,
    format: number,
    width: number,
    height: number,
    target: number,
    preTransform: number,
    compositeAlpha: number,
    isStraight: number,
    x: number,
    y: number,
    regionWidth: number,
    regionHeight: number,
  ): number;
  scArePixelsOpaque(pixels: number, count: number): number;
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

/** A conversion target at address 0, followed by a few images of one size. */
export class PixelMemory {
  readonly commands: PixelCommands;
  readonly buffer: ArrayBuffer;
  readonly #targetBytes: number;
  readonly #imageBytes: number;
  #next: number;

  constructor(targetBytes: number, imageBytes: number) {
    this.#targetBytes = targetBytes;
    this.#imageBytes = imageBytes;
    this.#next = roundUp(targetBytes, CACHE_LINE_BYTES);
    const count = imageBytes * IMAGES_PER_MEMORY <= SHARED_BYTES_LIMIT ? IMAGES_PER_MEMORY : 1;
    const pages = Math.ceil((this.#next + count * roundUp(imageBytes, CACHE_LINE_BYTES)) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = memory.buffer;
    this.commands = pixelCommandsOn(memory);
  }

  /** Zeroed bytes for an image, unless this memory is full or for another size. Space is never handed out twice. */
  take(targetBytes: number, imageBytes: number): Uint8Array<ArrayBuffer> | undefined {
    const isSameSize = targetBytes === this.#targetBytes && imageBytes === this.#imageBytes;
    if (!isSameSize || this.#next + imageBytes > this.buffer.byteLength) return undefined;
    const bytes = new Uint8Array(this.buffer, this.#next, imageBytes);
    this.#next += roundUp(imageBytes, CACHE_LINE_BYTES);
    return bytes;
  }
}

/** Calls functions of a native program, and reaches its memory through those of the library. */
import { BadAddress } from "../../host/engine_memory.ts";
import type { Guest, Value } from "../../windowing/guest.ts";
import { type Child, CONTROL } from "./child.ts";
import { AREAS, HELPERS, REPLIES } from "./protocol.ts";
import { FIND_REAL, isReal } from "./stubs.ts";

const SCRATCH_BYTES = AREAS.lastWords - AREAS.scratch;

export class Remote implements Guest {
  readonly pointerBytes = 8;
  /** How many calls of the program's functions have not returned. */
  depth: number = 0;
  readonly #child: Child;
  readonly #awaitReturn: () => void;
  readonly #found = new Map<string, number>();

  /** `awaitReturn` sends the reply `invoke`, and serves the program until the function returns. */
  constructor(child: Child, awaitReturn: () => void) {
    this.#child = child;
    this.#awaitReturn = awaitReturn;
  }

  /** Says what the next reply is to call. Without `letters`, those of `C_TYPES`, all arguments are integers. */
  prepareCall(callee: number, args: readonly Value[], letters: string = ""): void {
    const { data } = this.#child.view;
    let [integerAt, floatAt] = [CONTROL.integers - 8, CONTROL.floats - 8];
    this.#child.set(CONTROL.callee, callee);
    for (const [index, value] of args.entries()) {
      if (!isReal(letters[index])) data.setBigUint64(integerAt += 8, BigInt(value), true);
      else if (letters[index] === "f") data.setFloat32(floatAt += 8, Number(value), true);
      else data.setFloat64(floatAt += 8, Number(value), true);
    }
  }

  /** Calls the function at `callee` while all other threads are kept out. A program that has ended returns 0. */
  invoke(callee: number, ...args: Value[]): number {
    if (this.#child.hasEnded) return 0;
    this.prepareCall(callee, args);
    this.#child.set(CONTROL.reply, REPLIES.invoke);
    this.depth++;
    try {
      this.#awaitReturn();
    } finally {
      this.depth--;
    }
    return this.#child.get(CONTROL.returned);
  }

  invokeHelper(name: keyof typeof HELPERS, ...args: Value[]): number {
    return this.invoke(this.#child.get(CONTROL.helpers + HELPERS[name] * 8), ...args);
  }

  /** The program's pointer to `address` in the shared memory. */
  toPointer(address: number): number {
    return address && this.#child.get(CONTROL.base) + (address >>> 0);
  }

  /** The program's pointer to a copy of `text`, which lasts until the next use of this object. */
  lendText(text: string): number {
    this.#child.view.writeText(AREAS.scratch, text);
    return this.toPointer(AREAS.scratch);
  }

  /** Copies from `address` to the scratch area, or back. */
  #copy(address: number, size: number, isWrite: boolean): void {
    if (this.#child.copyDirectly(address, size, isWrite)) return;
    const scratch = this.toPointer(AREAS.scratch);
    if (this.invokeHelper("copy", ...isWrite ? [address, scratch] : [scratch, address], size)) return;
    throw new BadAddress(`${size} bytes at 0x${address.toString(16)} are outside the program's memory.`);
  }

  read(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; done += SCRATCH_BYTES) {
      const size = Math.min(length - done, SCRATCH_BYTES);
      this.#copy(address + done, size, false);
      bytes.set(this.#child.view.bytes.subarray(AREAS.scratch, AREAS.scratch + size), done);
    }
    return bytes;
  }

  write(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; done += SCRATCH_BYTES) {
      const piece = bytes.length > SCRATCH_BYTES ? bytes.subarray(done, done + SCRATCH_BYTES) : bytes;
      this.#child.view.bytes.set(piece, AREAS.scratch);
      this.#copy(address + done, piece.length, true);
    }
  }

  allocate(size: number): number {
    return this.invokeHelper("allocate", size);
  }

  free(address: number): void {
    this.invoke(this.pointerTo("free"), address);
  }

  pointerTo(name: string): number {
    if (!this.#found.has(name)) this.#found.set(name, this.invokeHelper("find", this.lendText(name), 0));
    return this.#found.get(name)!;
  }

  pointerToReal(name: string): number {
    const [key, finder] = [`real ${name}`, this.pointerTo(FIND_REAL)];
    if (!this.#found.has(key)) this.#found.set(key, finder && this.invoke(finder, this.lendText(name)));
    return this.#found.get(key)!;
  }

  forgetPointers(): void {
    this.#found.clear();
  }

  getInstanceProcAddr(instance: number, pName: number): number {
    return this.invoke(this.pointerTo("vkGetInstanceProcAddr"), instance, pName);
  }

  createSurface(instance: number, window: number, pAllocator: number, pSurface: number): number {
    return this.invoke(this.pointerTo("scCreateWindowSurface"), instance, window, pAllocator, pSurface) | 0;
  }
}

/** Reads the stacks that `c/stacks.c` keeps. */
import { basename, dirname } from "node:path";
import type { MemoryView } from "../../core/memory.ts";
import type { Place, Stack } from "../../host/places.ts";
import { AREAS, CALL, CONSTANTS, FRAME } from "./protocol.ts";

/** Frames here only show how a signal was raised, or how `main` was called. */
export const RUNTIME_LIBRARY = /^(libc|libstdc\+\+|libc\+\+abi|libgcc_s|libpthread|lib(a|l|t|ub)san|ld-linux.*)\.so/;

export const placeAt = (module: string, offset: number): Place => ({ module, offset: `0x${offset.toString(16)}` });

export class CallStacks {
  /** The address of the call that is being made, or 0. */
  call: number = 0;
  readonly #known = new Map<number, readonly Place[]>();

  /** `loaderPath` is in the folder of our own libraries. */
  constructor(private readonly view: MemoryView, private readonly loaderPath: string) {}

  /** The stack of the call that is being made. */
  take(): Stack {
    const outermost = this.call && this.view.u32(this.call + CALL.stack);
    return () => {
      if (!this.#known.has(outermost)) this.#known.set(outermost, this.#read(outermost));
      return this.#known.get(outermost)!;
    };
  }

  #read(outermost: number): Place[] {
    const { view } = this;
    // The program can write over all of this.
    const isInArea = (address: number): boolean => address >= AREAS.stacks && address < AREAS.calls && !(address % 8);
    const places: Place[] = [];
    for (let at = outermost; isInArea(at) && places.length < CONSTANTS.maxStackFrames;) {
      const path = view.u32(at + FRAME.path);
      if (!isInArea(path)) break;
      places.unshift(placeAt(view.text(path), view.u32(at + FRAME.offset)));
      at = view.u32(at + FRAME.callee);
    }
    const isRuntime = (place?: Place): boolean => !!place && RUNTIME_LIBRARY.test(basename(place.module!));
    // That is `_start`, which has no name in a stripped program.
    if (isRuntime(places.at(-2))) places.pop();
    return places.filter((place) => !isRuntime(place) && dirname(place.module!) !== dirname(this.loaderPath));
  }
}

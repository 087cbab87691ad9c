/** What the stand-ins of window libraries need of the program that calls them, wherever that lives. */

/** An argument or a result. Pointers are numbers, and only 64-bit integers are bigints. */
export type Value = number | bigint;

/** A program's address space. */
export interface Guest {
  readonly pointerBytes: 4 | 8;
  /** Throws a `BadAddress` for memory that the program does not have, as `write` does. */
  read(address: number, length: number): Uint8Array;
  write(address: number, bytes: Uint8Array): void;
  /** The program's own `malloc`, since it frees some blocks itself. */
  allocate(size: number): number;
  free(address: number): void;
  /** A function pointer for a Vulkan command, or 0. */
  pointerTo(name: string): number;
  /** `vkGetInstanceProcAddr`, as if the program had called it. */
  getInstanceProcAddr(instance: number, pName: number): number;
  /** `scCreateWindowSurface` on the window with this handle, as if the program had called it. */
  createSurface(instance: number, window: number, pAllocator: number, pSurface: number): number;
  /** Where the program has the real library too, its function called `name`. Else 0. */
  pointerToReal?(name: string): number;
  /** Calls a function of the real library that neither waits nor calls back. */
  invoke?(pointer: number, ...args: Value[]): number;
}

/** Call the program's function at `pointer`, and resume with its result. */
export interface CallRequest {
  readonly kind: "call";
  readonly pointer: number;
  /** In the letters of `C_TYPES`. */
  readonly signature: string;
  readonly args: readonly Value[];
}

/** Let up to `timeoutNs` pass, which may be Infinity. Resuming early is always allowed: the call tries again. */
export interface WaitRequest {
  readonly kind: "wait";
  readonly timeoutNs: number;
}

/** Let exactly `durationNs` pass. */
export interface SleepRequest {
  readonly kind: "sleep";
  readonly durationNs: number;
}

/** What a call needs before it can go on. */
export type Request = CallRequest | WaitRequest | SleepRequest;

/** A call under way. It never blocks or enters the program itself, so threads and suspended stacks can share it. */
export type Steps<Result = void> = Generator<Request, Result, Value | void>;

/** The steps of a call that may need none. `begin` is called at the first. */
export function* stepsOf(begin: () => Value | Steps<Value>): Steps<Value> {
  const begun = begin();
  return typeof begun === "object" ? yield* begun : begun;
}

/** Runs `steps` to their end on one thread. */
export function finish<Result>(steps: Steps<Result>, serve: (request: Request) => Value | void): Result {
  let step = steps.next();
  while (!step.done) step = steps.next(serve(step.value));
  return step.value;
}

/**
 * What a native program and its host agree on. `c/generated/protocol.h` says the same to C.
 *
 * The two share the core's whole memory, and take turns. The program leaves a list of calls in the call area and
 * passes the turn. The host makes the calls, and passes it back with a reply.
 */
import { EPOCH_MS, READING_NS } from "../../host/clock.ts";

/** Where things are in the shared memory. */
export const AREAS = {
  control: 0x1000,
  /** Bytes on their way to or from the program's own memory. */
  scratch: 0x2000,
  /** What the program says as it dies: its reason, or its stack. */
  lastWords: 0x6000,
  /** 64-bit pointers that the core only hands back. The address of one here stands for it there. */
  tokens: 0x8000,
  /** The frames of the program's calls, and the paths of their files. */
  stacks: 0x40000,
  calls: 0x140000,
  heap: 0x4140000,
} as const;

/** The 64-bit fields of the control block, in order, with the length of those that are arrays. */
export const CONTROL_FIELDS = {
  turn: 1,
  isHostAsleep: 1,
  isProgramAsleep: 1,
  /** Where the turn was last passed. */
  passedOnCpu: 1,
  /** The process that is served. */
  processId: 1,
  /** A process has called Vulkan or a window library, and so keeps the host for as long as it lives. */
  hasCalled: 1,
  /** Another process wanted to call meanwhile. */
  hasRefusedProcess: 1,
  /** A process that has made no call is using the turn, which one that takes over must wait for. */
  isSettling: 1,
  /** Of the process that was started, as `waitpid` gives it, once the turn is `ended`. */
  exitStatus: 1,
  /** The same for the one that was served, as far as that could tell. */
  servedStatus: 1,
  hasSanitizerReport: 1,
  /** It met a limit of ours, which its last words name. */
  hasGivenUp: 1,
  /** The CPU time of all the processes, which the keeper keeps up to date. */
  cpuNs: 1,
  /** The process that is served is blocked and has children, or a launcher has yet to start the next. */
  waitsForChild: 1,
  /** Whether recorded commands may wait to be sent with a later call. */
  batches: 1,
  /** Whether calls that are sure to succeed may too. */
  presumesSuccess: 1,
  /** If the program's next call of a window library is this command with this one argument, it returns 0. */
  foreseenCommand: 1,
  foreseenArgument: 1,
  /** The virtual time as the program sees it. The core catches up at the next request. */
  nowNs: 1,
  /** The core's time, at each reply. */
  coreNs: 1,
  request: 1,
  firstCall: 1,
  hasThreads: 1,
  /** The first of them was the library's own, so the program may have no other. */
  isWatcherFirst: 1,
  /** The program talks to a real window server. */
  hasPeer: 1,
  /** A thread that would make calls waits for the clock, which waits for a busy thread or something outside. */
  isHeldUp: 1,
  /** The host is passing output on. A thread that is blocked meanwhile may only be waiting for a slow reader. */
  isPassingOutput: 1,
  /** Every thread is blocked, with no deadline. */
  isHopeless: 1,
  reply: 1,
  untilNs: 1,
  /** Where the shared memory is in the program. */
  base: 1,
  tokenCount: 1,
  /** How much of the area for stacks is used. */
  stackBytes: 1,
  /** The functions of `HELPERS`. */
  helpers: 7,
  /** For the `invoke` and `callBack` replies: what to call, with what, and what it returned. */
  callee: 1,
  integers: 8,
  floats: 8,
  returned: 1,
} as const;

/** Whose turn it is. */
export const TURNS = { program: 0, host: 1, ended: 2 } as const;

/** Why the program passes the turn. */
export const REQUESTS = {
  /** The library has been loaded. */
  hello: 0,
  /** Make the calls from `firstCall` on. Only the last one can have a result or block. */
  calls: 1,
  /** The function that `invoke` named has returned. */
  returned: 2,
  /** Let the window server catch up, and say in `untilNs` when it must again. */
  settle: 3,
  /** The same, from a program that has looked for events and found none. */
  idle: 4,
} as const;

/** Why the host passes it back. */
export const REPLIES = {
  done: 0,
  /** Done, and the call only looked for something to do. */
  polled: 1,
  /** Send the call again at `untilNs`, or when another thread has made one. */
  blocked: 2,
  /** Send the call again at `untilNs`. */
  sleep: 3,
  /** Done, but return only at `untilNs`. */
  linger: 4,
  /** Call `callee` while other threads go on, then send the call again with what it returned as its result. */
  callBack: 5,
  /** Call `callee` and answer with `returned`. The call is still under way, so no other thread may make one. */
  invoke: 6,
} as const;

/** Functions of the library that the host invokes. `c/helpers.c` describes them. */
export const HELPERS = {
  copy: 0,
  find: 1,
  tellMessenger: 2,
  sleepUntil: 3,
  redirect: 4,
  allocate: 5,
  measureHeap: 6,
} as const;

/**
 * The offsets in a call. Each argument takes 8 bytes, and what they point at follows them.
 * `thread` is the number of the calling thread, or 0 while there is no other.
 */
export const CALL = {
  next: 0,
  command: 4,
  continuation: 8,
  result: 16,
  timeNs: 24,
  stack: 32,
  thread: 40,
  args: 48,
} as const;

/** The offsets that the host reads in a frame. A call's `stack` is its outermost, and `callee` leads inwards. */
export const FRAME = { offset: 24, path: 28, callee: 32 } as const;

/** A token is a pointer and then its kind. */
export const TOKEN_BYTES = 16;

/** What a token points at. */
export const TOKEN_KINDS = { data: 0, allocate: 1, free: 2, messenger: 3, report: 4, otherFunction: 5 } as const;

/** Single numbers. */
export const CONSTANTS = {
  /** The file descriptor of the shared memory in the keeper. */
  memoryFile: 3,
  /** A command's number from here on is that of a window library's function. */
  firstWindowCommand: 0x10000,
  /** A time that never comes. */
  never: 2 ** 53,
  /** A thread that waits for events looks this often, since input and the close button are not on the core's clock. */
  longestWaitNs: 16_000_000,
  maxStackFrames: 24,
  readingNs: READING_NS,
  epochSeconds: EPOCH_MS / 1000,
} as const;

/** Words for two threads that use one object at once. The names are the Khronos layer's. */
import type { OwnTypes, RuleText } from "../rule.ts";

const nameThread = (number: string): string => number === "1" ? "the main thread" : `thread ${number}`;

const TYPES: OwnTypes = {
  caller: (threads) => nameThread(String(threads & 0xffffffffn)),
  // Showing it makes it a mention, by which that thread's place is found.
  holder: (threads, show) => nameThread(show(threads >> 32n, "thread")),
};

export const RULES: readonly RuleText[] = ["Write", "Read"].map((access) => [
  `UNASSIGNED-Threading-MultipleThreads-${access}`,
  "/{v:hex}:none",
  "used by one thread at a time, but {a:caller} makes this call while {a:holder} is inside {b:command}",
  "Hold one lock around both calls. vkDeviceWaitIdle uses every queue, and recording uses the command buffer's pool.",
  TYPES,
]);

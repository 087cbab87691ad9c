/** Says how a native program ended. */
import { constants } from "node:os";
import { basename, dirname } from "node:path";
import { EngineCrash, type MishapCause } from "../../host/endings.ts";
import { MAX_STACK_LINES } from "../run_record.ts";
import { WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { placeAt, RUNTIME_LIBRARY } from "./call_stacks.ts";
import { type Child, CONTROL } from "./child.ts";
import type { RunPlan } from "./plan.ts";
import { AREAS } from "./protocol.ts";
import { demangle, type NativeFrame, readStack } from "./stack.ts";

/** What a signal means. Compilers trap on an illegal instruction, and assertions often stop at a breakpoint. */
const SIGNALS: Readonly<Record<string, readonly [cause: MishapCause, meaning: string]>> = {
  SIGSEGV: ["accident", " (a bad memory access)."],
  SIGBUS: ["accident", " (a bad memory access)."],
  SIGFPE: ["accident", " (a division by zero)."],
  SIGABRT: ["giving-up", " (abort)."],
  SIGILL: ["giving-up", " (an illegal instruction)."],
  SIGTRAP: ["giving-up", " (a breakpoint)."],
  SIGXCPU: ["gap", ", at the machine's limit on CPU time. Raise that with ulimit -t."],
  SIGXFSZ: ["gap", ", at the machine's limit on the size of files. Raise that with ulimit -f."],
  SIGKILL: [
    "gap",
    ". Linux does that when memory runs out, and at ulimit -t. Give it more, or run fewer cells at once.",
  ],
};
const C_LIBRARY = /^(libc|libpthread)[.-]/;
const RUNTIME_FUNCTION = /^_start$|^(_ZN\d+)?__(sanitizer|[altm]san|ubsan|interceptor)/;
/** The functions of glibc that a program calls in order to abort. Any other aborts because it has found damage. */
const DELIBERATE = /abort|assert|raise|gsignal|kill/;

const OUT_OF_ROOM = "The program asked for more memory than swapchain-core has: mapped memory and the device's own " +
  "objects share just under 4 GiB. Run it with smaller assets or settings.";
const TWO_PROCESSES = "A second process called Vulkan or a window library while the first was still running, and " +
  "swapchain-core serves one at a time. Run the program that draws by itself.";

/** A real X library that is handed the stand-in's connection, by another system library, falls over it. */
function describeUnserved(stack: NativeFrame[]): string | undefined {
  const library = [WINDOW_LIBRARIES.xcb, WINDOW_LIBRARIES.xlib]
    .find(({ fileName }) => fileName === basename(stack[0]?.path ?? ""));
  const entry = stack.findLast(({ path }) => basename(path) === library?.fileName);
  return entry && `The program called ${entry.name}, which the stand-in for ${library!.title} does not serve.`;
}

/** The function of glibc that the program had called, if it died in one. */
function findLibraryEntry(stack: NativeFrame[]): string | undefined {
  return stack[stack.findIndex(({ path }) => !C_LIBRARY.test(basename(path))) - 1]?.name;
}

function describeSignal(number: number, stack: NativeFrame[], lastErrors: string): [string, MishapCause] {
  const entry = findLibraryEntry(stack);
  // The library can only guess which signal a crash reporter was handling.
  const signal = /^abort$|assert/.test(entry ?? "") ? constants.signals.SIGABRT : number;
  const [name = `signal ${signal}`] = Object.entries(constants.signals).find(([, other]) => other === signal) ?? [];
  const words = lastErrors.trimEnd().split("\n").at(-1)!;
  // In glibc 2.41 a failed `assert` leaves no frame with a name, and is known only by what it prints.
  if (name === "SIGABRT" && entry && !DELIBERATE.test(entry) && !/: Assertion `.*' failed\.$/.test(words)) {
    return [
      `The C library found the program's memory damaged, and ended it with SIGABRT.\n${words}`.trim(),
      "accident",
    ];
  }
  const [cause, meaning] = SIGNALS[name] ?? ["accident", "."];
  return [`The program was killed by ${name}${meaning}`, cause];
}

/** A launcher may hide how the program ended, by going on or by turning a signal into an exit code. */
function readStatus(child: Child): { signal: number; exitCode: number } {
  const [first, served] = [child.get(CONTROL.exitStatus), child.get(CONTROL.servedStatus)];
  return { signal: served & 0x7f || first & 0x7f, exitCode: (served || first) >> 8 & 0xff };
}

/** The exit code of a program that has ended by itself, or its crash. */
export function describeEnd(child: Child, { toolkit, preloads }: RunPlan): number | EngineCrash {
  const lastWords = child.view.text(AREAS.lastWords);
  if (child.get(CONTROL.hasGivenUp)) return new EngineCrash(lastWords, "gap", []);
  const { signal, exitCode } = readStatus(child);
  const stack = readStack(lastWords);
  const own = stack.filter(({ path, name }) =>
    !RUNTIME_LIBRARY.test(basename(path)) && !RUNTIME_FUNCTION.test(name) &&
    dirname(path) !== dirname(toolkit.loaderPath)
  );
  const places = own.map(({ path, offset }) => placeAt(path, offset));
  const crash = (summary: string, cause: MishapCause): EngineCrash =>
    new EngineCrash(summary, cause, demangle(own.slice(0, MAX_STACK_LINES).map(({ name }) => name)), places);
  const report = child.errors.sanitizerReport ?? (child.get(CONTROL.hasSanitizerReport) ? "Its log says more." : "");
  if (child.hasRunOutOfRoom) return crash(OUT_OF_ROOM, "gap");
  const unserved = preloads.some((path) => /-(xcb|xlib)\.so$/.test(path)) && describeUnserved(own);
  if (unserved) return crash(unserved, "gap");
  if (report) return crash(`A sanitizer found an error. ${report}`, "accident");
  if (signal) return crash(...describeSignal(signal, stack, child.errors.tail));
  return exitCode && child.get(CONTROL.hasRefusedProcess) ? crash(TWO_PROCESSES, "gap") : exitCode;
}

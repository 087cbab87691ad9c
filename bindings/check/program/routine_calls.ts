/**
 * Keeps JavaScript out of a steady frame. Each routine command gets a WebAssembly wrapper that writes the call log as
 * the supervisor would, and hands over to it only when a call is not routine, or its allowance of calls is spent.
 */
import type { CoreFunction } from "../../core/core.ts";
import { SIGNATURES } from "../../core/generated/whole_device/commands.ts";
import {
  type Code,
  FUNCTION_TABLE,
  type FunctionSource,
  op,
  sharedMemory,
  writeModule,
} from "../../host/wasm_writer.ts";
import { CallLog, Field, RING_ENTRIES, Slot } from "../call_log.ts";
import { commandNamed, ROUTINE_COMMANDS } from "../commands.ts";
import { FREEZE_NS } from "../supervise/habits/freezes.ts";
import { STALL_CALLS, type Supervisor } from "../supervise/supervisor.ts";

const NAMES = ROUTINE_COMMANDS;
/** The table holds the core's commands, and the imports their slow paths, in the order of `NAMES`. Then come these. */
const CLOCK = NAMES.length;
const FINISH = NAMES.length + 1;

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const read = (slot: number): Code => op.loadF64(slot * BYTES);
const write = (slot: number, value: Code, base?: Code): Code => op.storeF64(slot * BYTES, value, base);
const add = (slot: number, amount: number): Code => write(slot, op.addF64(read(slot), op.f64(amount)));
const now = op.callTable(CLOCK, CLOCK);

/** `CallLog.begin`. `local` is an integer that it may use. */
function beginEntry(id: number, local: number): Code {
  const cursor = op.loadI32(Slot.Cursor * BYTES);
  const fill = (field: number, value: Code): Code => write(Slot.Ring + field, value, op.get(local));
  return [
    op.set(local, op.multiplyI32(op.and(cursor, op.i32(RING_ENTRIES - 1)), op.i32(Field.Length * BYTES))),
    fill(Field.TimeNs, now),
    fill(Field.Command, op.f64(id)),
    fill(Field.Result, op.f64(0)),
    fill(Field.Repeats, op.f64(1)),
    op.storeI32(Slot.Cursor * BYTES, op.addI32(cursor, op.i32(1))),
    add(Slot.CallCount, 1),
  ];
}

function wrapperOf(name: string, index: number, log: CallLog): FunctionSource {
  const signature = SIGNATURES[name];
  const { role } = commandNamed(name);
  const args = Array.from(signature.slice(1), (_, at) => op.get(at));
  const [entry, result, time, count] = [0, 1, 2, 3].map((at) => args.length + at);
  const call = op.callTable(index, index, args);
  const returned = signature[0] === "v" ? [] : op.get(result);
  const handOverIf = (condition: Code): Code =>
    op.returnIf(condition, op.call(FINISH, op.i32(index), op.get(result)), returned);
  const isSameInstant = op.isEqualF64(op.get(time), read(Slot.InstantNs));
  const countAtInstant = [
    op.set(time, now),
    role === "present" ? handOverIf(op.isLessF64(op.addF64(read(Slot.FrameNs), op.f64(FREEZE_NS)), op.get(time))) : [],
    op.set(count, op.choose(isSameInstant, op.addF64(read(Slot.InstantCount), op.f64(1)), op.f64(0))),
    handOverIf(op.isLessF64(op.f64(STALL_CALLS - 1), op.get(count))),
    write(Slot.InstantNs, op.get(time)),
    write(Slot.InstantCount, op.get(count)),
  ];
  const body = [
    op.returnIf(op.isLessF64(read(Slot.Allowance), op.f64(1)), op.call(index, args)),
    add(Slot.Allowance, -1),
    beginEntry(log.idOf(name), entry),
    signature[0] === "v" ? call : op.set(result, call),
    handOverIf(op.or(op.get(result), op.isLessF64(read(Slot.Allowance), op.f64(0)))),
    role === "other" ? [] : countAtInstant,
    role === "present" ? [add(Slot.FrameCount, 1), write(Slot.FrameNs, op.get(time))] : [],
    returned,
  ];
  return { name, signature, locals: "iidd", body };
}

/** The wrappers of one thread. They serve one run after another. */
export class RoutineCalls {
  readonly log: CallLog;
  readonly #table = new WebAssembly.Table({ element: "anyfunc", initial: CLOCK + 1 });
  readonly #wrappers: WebAssembly.Exports;
  readonly #slowPaths: CoreFunction[] = [];
  #supervisor: Supervisor | undefined;

  constructor(memory: WebAssembly.Memory) {
    const log = this.log = new CallLog(memory.buffer);
    const module = new WebAssembly.Module(writeModule({
      from: "",
      imports: [
        ...NAMES.map((name) => ({ name, signature: SIGNATURES[name] })),
        { name: "clock", signature: SIGNATURES.scGetTime },
        { name: "finish", signature: "vii" },
      ],
      otherImports: { memory: sharedMemory(1), table: FUNCTION_TABLE },
      functions: NAMES.map((name, index) => wrapperOf(name, index, log)),
    }));
    const slowPaths = NAMES.map((name, index) => [name, (...args: never[]) => this.#slowPaths[index](...args)]);
    const finish = (index: number, result: number): void => this.#supervisor!.finishCall(NAMES[index], result);
    // The clock is imported only for its type: each run has its own, in the table.
    const imports = { ...Object.fromEntries(slowPaths), clock: () => 0, finish, memory, table: this.#table };
    this.#wrappers = new WebAssembly.Instance(module, { "": imports }).exports;
  }

  /** The core's export called `name`, as a program under `supervisor` is to call it. */
  wrap(supervisor: Supervisor, name: string, call: CoreFunction): CoreFunction {
    const wrapped = supervisor.wrap(name, call);
    const index = NAMES.indexOf(name);
    if (index < 0 || !this.#setEntry(index, call)) return wrapped;
    this.#supervisor = supervisor;
    this.#slowPaths[index] = wrapped;
    return this.#wrappers[name] as CoreFunction;
  }

  /** Gives the wrappers the `scGetTime` of the run that is starting. */
  setClock(clock: CoreFunction): void {
    this.#table.set(CLOCK, clock);
  }

  /** A table takes only WebAssembly's own functions, and a host may have put one of its own in a command's place. */
  #setEntry(index: number, call: CoreFunction): boolean {
    try {
      this.#table.set(index, call);
      return true;
    } catch {
      return false;
    }
  }
}

/** The host's end of one worker, which holds one thread of the program at a time. */
import { EngineCrash } from "../../../host/endings.ts";
import { refusal } from "../settings.ts";
import { isUnwinding, readCppThrow } from "../thrown.ts";
import { type Channel, CHANNEL_BYTES, openChannel } from "./channel.ts";
import type { Order, Report, TableEntry, WorkerSetup } from "./protocol.ts";
import { workerMain } from "./worker_main.ts";

/** The part of `node:worker_threads` that is used here. A browser cannot wait for a worker as the host must. */
interface WorkerThreads {
  Worker: new (source: string, options: object) => {
    on(event: "error", listener: () => void): void;
    unref(): void;
    terminate(): void;
  };
  MessageChannel: typeof MessageChannel;
  receiveMessageOnPort(port: MessagePort): { readonly message: Report } | undefined;
}

/** How long a worker may take to start, in real time. */
const START_TIMEOUT_MS = 60_000;

const SOURCE = `{
  const { workerData, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
  const { runInThisContext: evaluate } = process.getBuiltinModule("node:vm");
  const channel = (${openChannel})(false, workerData.shared, workerData.port, receiveMessageOnPort);
  const tools = { process, channel, evaluate, isUnwinding: ${isUnwinding}, readCppThrow: ${readCppThrow} };
  (${workerMain})(workerData.setup, tools);
}`;

/** Throws unless the runtime has workers of that kind. */
export function findWorkerThreads(): WorkerThreads {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  const found = process?.getBuiltinModule?.("node:worker_threads") as WorkerThreads | undefined;
  if (found?.Worker) return found;
  throw refusal("-pthread", "Threads need Deno, or Node 20.16 or later.");
}

export class WorkerLink {
  /** What the program's script has posted to it, and it has not yet taken. */
  readonly messages: unknown[] = [];
  /** Set by the script, as on a `Worker`. */
  onmessage: ((event: { data: unknown; currentTarget: WorkerLink }) => void) | undefined;
  readonly #threads = findWorkerThreads();
  readonly #channel: Channel<Order, Report>;
  readonly #port: MessagePort;
  readonly #worker: InstanceType<WorkerThreads["Worker"]>;
  readonly #onEnd: () => void;
  #entryCount = 0;
  #hasEnded = false;

  constructor(setup: WorkerSetup, onEnd: () => void) {
    const { port1, port2 } = new this.#threads.MessageChannel();
    this.#port = port1;
    this.#onEnd = onEnd;
    const shared = new SharedArrayBuffer(CHANNEL_BYTES);
    this.#channel = openChannel(true, shared, port1, this.#threads.receiveMessageOnPort);
    this.#worker = new this.#threads.Worker(SOURCE, {
      eval: true,
      workerData: { setup, shared, port: port2 },
      transferList: [port2],
      execArgv: [],
    });
    // The host learns of a worker that could not start from its silence.
    this.#worker.on("error", () => {});
    this.#worker.unref();
  }

  postMessage(data: unknown): void {
    this.messages.push(data);
  }

  terminate(): void {
    this.#hasEnded = true;
    this.#worker.terminate();
    this.#port.close();
    this.#onEnd();
  }

  /** What it says first. Until then it runs beside the others, but touches nothing of the program's. */
  greet(): Report {
    const report = this.#channel.receive(START_TIMEOUT_MS);
    if (report) return report;
    throw new EngineCrash("A worker for one of the program's threads did not start. Try fewer --jobs.", "gap");
  }

  /** The text of its stack, at the call that it waits in. */
  trace(): string {
    if (this.#hasEnded) return "";
    this.#channel.send({ kind: "trace" });
    return (this.#channel.receive() as { value: string }).value;
  }

  /** Lets it run until it needs the host again. `entries` are all that the host has added to the table. */
  exchange(order: Order, entries: readonly TableEntry[]): Report {
    const isBehind = entries.length > this.#entryCount;
    this.#channel.send(isBehind ? { ...order, entries: entries.slice(this.#entryCount) } : order);
    this.#entryCount = entries.length;
    return this.#channel.receive()!;
  }
}

/** The web worker that a thread of an Emscripten program finds itself in. */
import type { ExceptionReader, isUnwinding, readCppThrow } from "../thrown.ts";
import type { Channel } from "./channel.ts";
import type { Order, Report, TableEntry, WorkerSetup } from "./protocol.ts";

type Call = (...args: unknown[]) => unknown;

/** What `workerMain` needs from outside itself. */
interface WorkerTools {
  readonly process: { on(event: string, listener: (error: unknown) => void): void };
  readonly channel: Channel<Report, Order>;
  /** Runs a script whose variables are global. */
  evaluate(script: string): unknown;
  readonly isUnwinding: typeof isUnwinding;
  readonly readCppThrow: typeof readCppThrow;
}

/** Runs the program's script as a thread. It is sent to the worker as text, so it uses nothing outside itself. */
export async function workerMain(setup: WorkerSetup, tools: WorkerTools): Promise<void> {
  const scope = globalThis as unknown as Record<string, unknown>;
  const { setImmediate: afterPromises } = scope as Record<string, Call>;
  const { Instance, RuntimeError, Table } = WebAssembly;
  let table: WebAssembly.Table | undefined;
  let readException: ExceptionReader | undefined;
  const lateEntries: TableEntry[] = [];

  const bind = (name: string): Call => (...args) => ask({ kind: "call", name, args });
  const fill = (target: WebAssembly.Table, entries: readonly TableEntry[]): void => {
    for (const [index, name, trampoline] of entries) {
      if (index >= target.length) target.grow(index + 1 - target.length);
      target.set(index, new Instance(trampoline, { "": { "": bind(name) } }).exports[""] as Call);
    }
  };

  /** Hands the turn to the host, and makes the calls that it orders until it answers. */
  function ask(report: Report): unknown {
    for (;;) {
      tools.channel.send(report);
      const order = tools.channel.receive()!;
      if (order.entries) lateEntries.push(...order.entries);
      if (table && lateEntries.length) fill(table, lateEntries.splice(0));
      if (order.kind === "answer") return order.value;
      const value = order.kind === "trace" ? new Error().stack : table!.get(order.pointer)!(...order.args);
      report = { kind: "returned", value };
    }
  }

  const fail = (error: unknown): void => {
    if (tools.isUnwinding(error)) return;
    const exception = tools.readCppThrow(error, readException);
    const thrown = error instanceof Error && !exception ? { message: error.message, stack: error.stack } : `${error}`;
    const isTrap = error instanceof RuntimeError || /call stack size/.test(`${error}`);
    ask({ kind: "threw", thrown, exception, isTrap });
  };
  tools.process.on("unhandledRejection", fail);

  const link = (module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance => {
    const instance = new Instance(module, imports);
    const turns = instance.exports[setup.turnTable] as WebAssembly.Table;
    fill(turns, setup.turnEntries);
    table = Object.values(instance.exports).find((one): one is WebAssembly.Table =>
      one instanceof Table && one !== turns
    );
    return instance;
  };

  const nowMs = bind("now") as () => number;
  const timers = new Map<number, { readonly dueMs: number; readonly run: () => void }>();
  let lastId = 0;
  const addTimer = (
    run: () => void,
    delayMs: number,
    id: number = ++lastId,
  ): number => (timers.set(id, { dueMs: nowMs() + Math.max(delayMs || 0, 1), run }), id);
  const repeat = (run: () => void, delayMs: number, id: number = ++lastId): number =>
    addTimer(() => (repeat(run, delayMs, id), run()), delayMs, id);
  const cancel = (id: number): void => void timers.delete(id);
  const printer = (stream: string) => (...parts: unknown[]) => bind("print")(stream, parts.join(" "));

  const runScript = async (): Promise<unknown> => {
    const module: { exports?: unknown } = {};
    await new (runScript.constructor as FunctionConstructor)("module", setup.body)(module);
    return { default: module.exports };
  };
  const given = {
    ...Object.fromEntries(
      ["process", "require", "module", "exports", "Deno", "fetch", "window"].map((name) => [name, undefined]),
    ),
    swapchainCoreThread: (read: ExceptionReader) => (readException = read, { bind }),
    self: scope,
    name: setup.name,
    location: { href: "page:///app.js" },
    navigator: { userAgent: "", hardwareConcurrency: setup.coreCount },
    WorkerGlobalScope: class {},
    onmessage: null,
    postMessage: (data: unknown) => ask({ kind: "post", data }),
    addEventListener: () => {},
    importScripts: () => tools.evaluate(setup.body),
    importScript: runScript,
    setTimeout: (run: () => void, delayMs: number) => addTimer(run, delayMs),
    setImmediate: (run: () => void) => addTimer(run, 0),
    setInterval: (run: () => void, delayMs: number) => repeat(run, delayMs),
    clearTimeout: cancel,
    clearImmediate: cancel,
    clearInterval: cancel,
    performance: { now: nowMs, timeOrigin: setup.epochMs },
    crypto: { getRandomValues: (bytes: Uint8Array) => (bytes.set(bind("random")(bytes.length) as Uint8Array), bytes) },
    console: { log: printer("stdout"), info: printer("stdout"), warn: printer("stderr"), error: printer("stderr") },
  };
  const define = (target: object, values: object): void => {
    for (const [name, value] of Object.entries(values)) {
      Reflect.defineProperty(target, name, { value, writable: true, configurable: true }) ||
        Reflect.set(target, name, value);
    }
  };
  define(scope, given);
  define(Error, { stackTraceLimit: setup.traceFrames });
  define(Date, { now: () => setup.epochMs + nowMs() });
  define(Atomics, { waitAsync: undefined });
  define(WebAssembly, {
    Instance: new Proxy(Instance, { construct: (_, [module, imports]) => link(module, imports) }),
  });

  let task = (): unknown =>
    setup.starter ? tools.evaluate(setup.starter.replace(/\bimport\(/g, "importScript(")) : runScript();
  for (;;) {
    try {
      task();
    } catch (error) {
      fail(error);
    }
    await new Promise((resolve) => afterPromises(resolve));
    const [first] = [...timers].sort(([, a], [, b]) => a.dueMs - b.dueMs);
    const message = ask({ kind: "idle", untilMs: first?.[1].dueMs ?? Infinity });
    task = message ? () => (scope.onmessage as Call)(message) : () => (cancel(first[0]), first[1].run());
  }
}

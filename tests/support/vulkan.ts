// A program that calls the core's exports as C code would. Each command is a method that takes its arguments by name
// (see vulkan_call.ts), and each of the objects in vulkan_objects.ts is a property.
import { Core } from "../../bindings/core/core.ts";
import { TESTED } from "./tested_build.ts";
import { GUARD_BYTE, GuardedBackend, STACK_END, STACK_START } from "./vulkan_backend.ts";
import { Call } from "./vulkan_call.ts";
import { DEFAULTS } from "./vulkan_defaults.ts";
import { RECIPES, STEPS, USUAL_HANDLES } from "./vulkan_objects.ts";
import { COMMANDS } from "./vulkan_types.ts";

/** A call that was expected to succeed broke a rule, or failed. */
export class CallError extends Error {
  constructor(command, result, reports) {
    super(reports.map(({ message }) => message).join("\n") || `${command} returned ${result}.`);
    this.reports = reports;
  }
}

/** The command that destroys each type of object, where one does. */
export const DESTROYERS = Object.fromEntries(
  Object.keys(COMMANDS).filter((name) => /^..Destroy|^vkFreeMemory/.test(name)).map((name) => [
    COMMANDS[name].findLast(({ depth }) => !depth).type,
    name,
  ]),
);

/** VK_ERROR_VALIDATION_FAILED_EXT */
export const REFUSED = -1000011001;
export const isRefusal = ({ severity, isCarriedOut }) => severity === "error" && !isCarriedOut;

/** Commands that return something other than a VkResult. They give 0 when refused. */
export const VALUE_COMMANDS = Object.keys(COMMANDS).filter((name) =>
  /^sc(GetSurfaceWindow|CanPresent)$|^vkGet\w+(Addr|Address|PresentationSupportKHR)$/.test(name)
);

export const isCreator = (command) => /^..(Create|Allocate|Register)/.test(command);

/** A core, with the caller's stack and the reports of the call in progress. */
class Process {
  backend = new GuardedBackend();
  top = STACK_START;
  reports = [];
  functions = new Map();
  /** Objects that have yet to be destroyed, oldest first. */
  created = [];

  constructor() {
    let rule;
    const noteRule = (imports) => ({
      ...imports,
      report(...args) {
        rule = TESTED.build.rules()[args[1]];
        return imports.report(...args);
      },
    });
    this.core = new Core(this.backend, noteRule, TESTED.build);
    this.core.onViolation = (violation) => this.reports.push({ ...violation, rule });
  }
}

export class Program {
  #process;
  #overrides;
  /** The named objects that exist so far. Setting one replaces its recipe. */
  objects = {};
  /** Goes around each call: it gets the call, and a function that makes it and returns its outcome. */
  watch = (_call, run) => run();

  /** `overrides` change the defaults of commands and structs. A program may share the core of a `neighbour`. */
  constructor(overrides = {}, neighbour = undefined) {
    this.#overrides = overrides;
    this.#process = neighbour?.#process ?? new Process();
    this.core = this.#process.core;
    this.backend = this.#process.backend;
    if (neighbour) return;
    this.core.provideWindow = (width) => this.#provideWindow(width > 0);
    this.scConfigure();
  }

  #provideWindow(isForDisplay) {
    const { result, output } = this.attempt("scCreateWindow");
    if (result < 0) return 0;
    // A display's window goes with its instance.
    if (isForDisplay) this.#process.created.pop();
    return output[0];
  }

  defaultsOf(owner) {
    return { ...DEFAULTS[owner], ...this.#overrides[owner] };
  }

  usualHandle(type) {
    return this[USUAL_HANDLES[type]];
  }

  pointerTo(callback) {
    const { functions } = this.#process;
    if (!functions.has(callback)) functions.set(callback, this.backend.addFunction(callback));
    return functions.get(callback);
  }

  /** Zeroed bytes on the stack, with guard bytes after them. */
  push(size) {
    const address = this.#process.top;
    this.#process.top += size + 15 & ~7;
    if (this.#process.top > STACK_END) throw new Error("The stack is full.");
    this.core.memory.bytes.fill(0, address, address + size);
    return address;
  }

  /** Runs `use`, and then takes back what it pushed. */
  withStack(use) {
    const { top } = this.#process;
    try {
      return use();
    } finally {
      this.core.memory.bytes.fill(GUARD_BYTE, top, this.#process.top);
      this.#process.top = top;
    }
  }

  prepare(command, values = {}) {
    return new Call(this, command, values);
  }

  /** Calls an export, and returns its `result` and its `reports`. */
  invoke(call) {
    return this.watch(call, () => {
      const outer = this.#process.reports;
      const reports = this.#process.reports = [];
      const result = this.core.exports[call.command](...call.args);
      this.#process.reports = outer;
      return { result, reports };
    });
  }

  /** Makes a call that may fail, and returns its `result`, `reports` and `output`. */
  attempt(command, values = {}) {
    return this.withStack(() => {
      const call = this.prepare(command, values);
      const outcome = { ...this.invoke(call), output: call.output };
      const isDone = !outcome.result && !outcome.reports.some(isRefusal);
      if (isDone) this.#track(call, values, outcome.output);
      return outcome;
    });
  }

  #track({ command, args }, values, output) {
    const parameters = COMMANDS[command];
    const { type } = parameters.at(-1);
    const process = this.#process;
    if (isCreator(command) && DESTROYERS[type]) {
      const { pAllocator } = { ...this.defaultsOf(command), ...values };
      process.created.push(...output.map((handle) => ({ type, handle, parent: args[0], pAllocator })));
    } else if (Object.values(DESTROYERS).includes(command)) {
      const doomed = args[parameters.findLastIndex(({ depth }) => !depth)];
      process.created = process.created.filter(({ handle }) => handle !== doomed);
    }
  }

  demandSuccess(command, outcome) {
    const { result, reports } = outcome;
    if (reports.length || (result < 0 && !VALUE_COMMANDS.includes(command))) {
      throw new CallError(command, result, reports);
    }
    return outcome;
  }

  /** Makes a call that must succeed with no report, and returns its outcome. */
  succeed(command, values = {}) {
    return this.demandSuccess(command, this.attempt(command, values));
  }

  list(command, values = {}) {
    return this.succeed(command, values).output;
  }

  /** Destroys all that was created on this core, or all but the first `keptCount` objects. */
  destroyAll(keptCount = 0) {
    const doomed = this.#process.created.slice(keptCount).reverse();
    for (const { handle } of doomed.filter(({ type }) => type === "VkDevice")) {
      this.vkDeviceWaitIdle({ device: handle });
    }
    for (const { type, handle, parent, pAllocator } of doomed) {
      const handles = COMMANDS[DESTROYERS[type]].filter(({ depth }) => !depth);
      const values = { [handles[0].name]: parent, [handles.at(-1).name]: handle };
      this.succeed(DESTROYERS[type], pAllocator ? { ...values, pAllocator } : values);
    }
  }

  get createdCount() {
    return this.#process.created.length;
  }
}

Object.assign(Program.prototype, STEPS);

// A command's method returns its first output, or else its result.
for (const command of Object.keys(COMMANDS)) {
  Program.prototype[command] = function (values) {
    const { output, result } = this.succeed(command, values);
    return output[0] ?? result;
  };
}

for (const [name, make] of Object.entries(RECIPES)) {
  Object.defineProperty(Program.prototype, name, {
    get() {
      return this.objects[name] ??= make(this);
    },
  });
}

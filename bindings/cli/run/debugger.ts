/** Attaches gdb or lldb to a native program, on this command's terminal. c/debugger.c has the names that it uses. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const DEPTH = "*(int *)&swapchain_core_depth";
const RELEASE = "*(int *)&swapchain_core_is_watched = 1";

/** How a debugger is made to stop at each mistake in the program's own frame: a script, and the flags that use it. */
function prepare(name: string, path: string): [script: string, flags: string[]] {
  if (!basename(name).includes("lldb")) {
    const script = `break swapchain_core_mistake\ncommands\nsilent\nup ${DEPTH}\nend\nset var ${RELEASE}\n`;
    return [script, ["-q", "-x", path, "-ex", "continue"]];
  }
  // In the breakpoint's own command, the backticks would be evaluated only once.
  const breakpoint = `breakpoint set --name swapchain_core_mistake --command "command source -s 0 '${path}'"`;
  return [`frame select \`${DEPTH}\`\n`, ["-o", breakpoint, "-o", `expression ${RELEASE}`, "-o", "continue"]];
}

const canRun = ([name]: readonly string[]): boolean => !spawnSync(name, ["--version"], { stdio: "ignore" }).error;

export class Debugger {
  /** Whether it has the terminal, and so takes Ctrl-C. */
  isOpen: boolean = false;
  /** Limits of real time hold again once it has been left. */
  liftsLimits: boolean = true;
  readonly #command: readonly string[];
  #closed: Promise<unknown> = Promise.resolve();

  /** `given` is a debugger with arguments of its own. Throws if there is none to run. */
  constructor(given: string | undefined) {
    const command = (given === undefined ? [["gdb"], ["lldb"]] : [given.trim().split(/\s+/)]).find((one) =>
      one[0] && canRun(one)
    );
    if (command) this.#command = command;
    else if (given === undefined) throw new Error("--debug needs gdb or lldb. Install one (apt-get install gdb).");
    else throw new Error(`--debugger names "${given}", which cannot be run. It must be a gdb or an lldb.`);
  }

  /** Settles once the user has left it. */
  get closed(): Promise<unknown> {
    return this.#closed;
  }

  /** Opens it on a process, once it has been left for any earlier one. */
  attach(processId: number): Promise<unknown> {
    return this.#closed = this.#closed.then(() => this.#open(processId));
  }

  async #open(processId: number): Promise<void> {
    const [name, ...ownArgs] = this.#command;
    const folder = mkdtempSync(join(tmpdir(), "swapchain-core-"));
    const path = join(folder, "commands");
    const [script, args] = prepare(name, path);
    this.isOpen = this.liftsLimits = true;
    try {
      writeFileSync(path, script);
      await once(spawn(name, ["-p", String(processId), ...args, ...ownArgs], { stdio: "inherit" }), "exit");
    } finally {
      this.isOpen = this.liftsLimits = false;
      rmSync(folder, { recursive: true });
    }
  }
}

/** The matrix for frame loops written in TypeScript. */
import { ClockDriver } from "../../api/clock.ts";
import { createInstance, type Instance } from "../../api/instance.ts";
import { type Platform, readPlatform } from "../../api/platform.ts";
import type { SimulatedWindow } from "../../api/window.ts";
import { WINDOW_READERS, type WindowOptions } from "../../api/window_info.ts";
import { VulkanError } from "../../core/errors.ts";
import {
  allOptional,
  arrayOf,
  boolean,
  callable,
  integer,
  object,
  oneOf,
  type Reader,
  refuse,
  uint32,
} from "../../core/options.ts";
import { type PresetName, presets, readPresetName } from "../../platforms/presets.ts";
import { allScenarios, DEFAULT_SEED, type ScenarioName } from "../../scenarios/named.ts";
import { readScenario } from "../../scenarios/read.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Cell, Matrix } from "../cell.ts";
import type { Observation } from "../observation.ts";
import { CELL_POLICY } from "../policy.ts";
import { allowing } from "../judge/outcome.ts";
import type { Ending } from "../../host/endings.ts";
import { runCells } from "./cells.ts";
import { readFindingId } from "../findings.ts";
import { judge } from "../judge/judge.ts";
import { DEFAULT_TIMEOUT_MS, describeTimeout } from "../supervise/limits.ts";
import { type Supervision, Supervisor } from "../supervise/supervisor.ts";
import { scriptFramesOf, stackTaker } from "../../host/script_stack.ts";
import { NO_SYMBOLS, placeFindings } from "../places/placing.ts";

/** What a frame loop is given in each cell. Both are new each time, and are not the loop's to destroy. */
export interface LoopContext {
  /** Make the device and the surface from this. */
  readonly instance: Instance;
  /** The window that the scenario acts on: `instance.createSurface({ window })`. */
  readonly window: SimulatedWindow;
}

/** Options of {@linkcode runMatrix}. The size and refresh rate are the window's at the start. */
export interface MatrixOptions extends Omit<WindowOptions, "platform"> {
  /** Presets by name, or platforms of your own. Default: every preset. */
  readonly platforms?: readonly (PresetName | Partial<Platform>)[];
  /** Scenarios by name, or of your own. Default: all that have a name, `"sweep"` and `"random"` included. */
  readonly scenarios?: readonly (ScenarioName | "sweep" | "random" | Scenario)[];
  /** The seed of the `"random"` scenario. Default 1. */
  readonly seed?: number;
  /** Ends each run after this many presents, for a loop that never ends. Without it, the 10,001st makes the cell inconclusive. */
  readonly frames?: number;
  /** The real time that one run may take. Default 60,000. */
  readonly timeoutMs?: number;
  /** Known findings that are to fail no cell, by their `id`: a VUID, or one such as `"SWAPCHAIN-CORE-leak"`. */
  readonly allow?: readonly string[];
  /** Fails a loop that gives up at a lost device or a failed allocation. Default false. */
  readonly requireRecovery?: boolean;
  /** Hears of each cell as it ends, for instance to show progress. */
  readonly onCell?: (cell: Cell) => void;
}

/** The objects that a loop creates and must destroy. */
const OWNED = /^Vk(Device|SurfaceKHR|SwapchainKHR|Fence|Semaphore)$/;

/** Makes every later wait last for ever, which ends even a loop that catches all errors. */
class Halt extends ClockDriver {
  attach(): void {}
  detach(): void {}
  wait = (): Promise<void> => new Promise(() => {});
  turn = this.wait;
}

function listOf<T>(element: Reader<T>): Reader<readonly T[]> {
  return (value, path) => {
    const list = arrayOf(element)(value, path);
    return list.length ? list : refuse(`${path}.length`, 0, "at least 1", true);
  };
}

const { platform: _, ...windowReaders } = WINDOW_READERS;
const readOptions = object({
  ...windowReaders,
  ...allOptional({
    platforms: listOf((value, path) =>
      typeof value === "string" ? presets[readPresetName(value, path)] : readPlatform(value, path)
    ),
    scenarios: listOf((value, path) =>
      typeof value === "string"
        ? oneOf(allScenarios(DEFAULT_SEED).map(({ name }) => name))(value, path)
        : readScenario(value, path)
    ),
    seed: uint32,
    frames: integer(1, 0xffffffff),
    timeoutMs: integer(1, 0x7fffffff),
    allow: arrayOf(readFindingId),
    requireRecovery: boolean,
    onCell: callable<(cell: Cell) => void>(),
  }),
});

/** A thrown `VulkanError` stands for a non-zero exit where the scenario excuses one. */
function endingOf(error: unknown, supervisor: Supervisor): Ending {
  const { witness } = supervisor;
  // When `using` fails to clean up after an error, that first error is the one to tell.
  if (error instanceof Error && "suppressed" in error) return endingOf(error.suppressed, supervisor);
  if (error instanceof VulkanError && witness.setbacks.open?.isFatal) return { exitCode: 1 };
  const summary = `The loop threw ${error instanceof Error ? `${error.name}: ${error.message}` : String(error)}`;
  const stack = error instanceof Error ? scriptFramesOf(error) : [];
  const isAccident = [TypeError, ReferenceError, RangeError].some((type) => error instanceof type);
  return { mishap: { cause: isAccident ? "accident" : "giving-up", summary, frames: [], stack } };
}

async function runLoop(
  loop: (context: LoopContext) => unknown,
  options: WindowOptions,
  supervision: Supervision,
): Promise<Observation> {
  const instance = createInstance({ platform: options.platform, onWarning: () => {} });
  const window = instance.createWindow(options);
  const { core } = instance.context;
  const supervisor = new Supervisor(supervision);
  supervisor.attach(window);
  core.intercept((name, call) => supervisor.wrap(name, call));
  const report = core.onViolation;
  core.onViolation = (violation, isHeard) => {
    supervisor.noteViolation(violation, isHeard);
    report(violation, isHeard);
  };

  const timer = setTimeout(() => supervisor.stopAtLimit(describeTimeout(supervision.timeoutMs)), supervision.timeoutMs);
  const ending = await new Promise<Ending>((resolve) => {
    supervisor.listeners.onStop = () => {
      instance.clock.driver = new Halt();
      resolve({});
    };
    Promise.resolve({ instance, window }).then(loop)
      .then(() => resolve({}), (error) => resolve(endingOf(error, supervisor)));
  });
  clearTimeout(timer);
  // What the stop cut short must not be thrown at the calls that judge the run.
  core.takeViolations();
  return supervisor.inspect(() => {
    const leaks = Object.entries(instance.statistics.objects).filter(([type]) => OWNED.test(type));
    const observation = judge(supervisor, { ...ending, leaks: Object.fromEntries(leaks) });
    // A loop that names no format gets the first from the library, which is no choice of its own.
    return placeFindings({ ...observation, formatChoice: undefined }, NO_SYMBOLS);
  });
}

/**
 * Runs `loop` on each platform through each scenario, on the virtual clock. A failing cell is a result, not an error.
 *
 * @param loop Draws some frames on the window, destroys what it made, and returns. It is called once for each cell,
 * and again to sweep, or to confirm, shrink or explain a failure, so it must keep no state between calls.
 * @example
 * ```ts
 * import { formatMatrix, runMatrix } from "swapchain-core/platforms";
 *
 * const matrix = await runMatrix(async ({ instance, window }) => {
 *   using surface = instance.createSurface({ window });
 *   using device = instance.createDevice();
 *   using swapchain = device.createSwapchain({ surface });
 *   for (let i = 0; i < 60; i++) {
 *     const frame = await swapchain.acquire();
 *     if (!frame.ok || frame.present() !== "success") swapchain.recreate();
 *   }
 * }, { platforms: ["x11-mesa", "wayland"], scenarios: ["resize"] });
 *
 * console.log(formatMatrix(matrix)); // Wayland fails: no call reports a resize there.
 * ```
 */
export async function runMatrix(
  loop: (context: LoopContext) => void | Promise<void>,
  options: MatrixOptions = {},
): Promise<Matrix> {
  callable()(loop, "loop");
  const {
    platforms,
    scenarios,
    seed,
    frames,
    timeoutMs = DEFAULT_TIMEOUT_MS,
    allow,
    requireRecovery,
    onCell,
    ...window
  } = readOptions(options, "options");
  const named = allScenarios(seed ?? DEFAULT_SEED);
  const chosen = scenarios?.map((one) => typeof one === "string" ? named.find(({ name }) => name === one)! : one);
  const settings = {
    frames,
    timeoutMs,
    policy: CELL_POLICY,
    canSeeWindow: true,
    takeStack: stackTaker(scriptFramesOf),
    requiresRecovery: requireRecovery,
  };
  const { matrix } = await runCells(
    [({ platform, ...request }) => runLoop(loop, { ...window, platform }, { ...settings, ...request })],
    {
      platforms: platforms ?? Object.values(presets),
      scenarios: chosen ?? named,
      accept: allowing(allow),
      onCell: onCell && ((cell) => onCell(cell)),
    },
  );
  return matrix;
}

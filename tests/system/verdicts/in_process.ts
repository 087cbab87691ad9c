// Runs a matrix in this process, where its starts can be counted.
import { readFileSync } from "node:fs";
import { createLogMemory } from "../../../bindings/check/call_log.ts";
import { allowing } from "../../../bindings/check/judge/outcome.ts";
import { runCells } from "../../../bindings/check/matrix/cells.ts";
import { CELL_POLICY } from "../../../bindings/check/policy.ts";
import { runJob } from "../../../bindings/check/program/engine_cell.ts";
import { createJournalBuffer, Journal } from "../../../bindings/check/program/journal.ts";
import { RoutineCalls } from "../../../bindings/check/program/routine_calls.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import { loadProgram } from "../../../bindings/programs/load.ts";
import { allScenarios } from "../../../bindings/scenarios/named.ts";

/** `args` and `platforms` are words in one string. With `sharesNothing`, no run gives a reason to skip another. */
export async function runHere(path, args, platforms, { scenarios, isQuick, sharesNothing, frames } = {}) {
  const loaded = await loadProgram({ path, bytes: readFileSync(path) });
  const tools = { routine: new RoutineCalls(createLogMemory()), journal: new Journal(createJournalBuffer()) };
  let [starts, calls] = [0, 0];
  const runner = async ({ platform, ...request }) => {
    if (sharesNothing) delete request.understudies;
    const supervision = { ...request, frames, policy: CELL_POLICY, timeoutMs: 1e9 };
    const { observation } = await runJob(loaded, { link: { platform, args: args.split(" ") }, supervision }, tools, {});
    if (sharesNothing) observation.trace?.forEach((moment) => delete moment.followsAtOnce);
    starts++;
    calls = Math.max(calls, tools.routine.log.callCount);
    return observation;
  };
  const { matrix } = await runCells([runner], {
    platforms: platforms.split(" ").map((name) => presets[name]),
    scenarios: scenarios?.map((one) => allScenarios(1).find(({ name }) => name === one) ?? one) ?? allScenarios(1),
    accept: allowing(),
    isQuick,
  });
  return { ...matrix, starts, calls };
}

/** A run with no scenario: the program's output as it comes, then what went wrong and its pacing. */
import process from "node:process";
import { conclude, isGreen } from "../../check/judge/outcome.ts";
import { addDetails, runAgain } from "../../check/matrix/second_run.ts";
import { PLAIN_POLICY } from "../../check/policy.ts";
import { HEADLESS_PLATFORM } from "../../programs/options.ts";
import { describePlainRun, formatPlainRun } from "../../report/plain_run.ts";
import { budgetCases, jsonExtras } from "../pacing_output.ts";
import { Interruption } from "./interruption.ts";
import { liveOutput } from "./live_output.ts";
import { type RunOrder, toJob, withWorkers } from "./order.ts";
import { repeatCommand } from "./repeat_command.ts";
import { writeResultFiles } from "./result_files.ts";
import { ownExitCode, reportPacing } from "./single_run.ts";

/** Runs the program once on a headless surface. The exit code is the program's own, unless that hides a fault. */
export async function runPlain(order: RunOrder): Promise<void> {
  const { path, flags, known } = order;
  const interruption = new Interruption(order.debug);
  const output = liveOutput({
    printsReports: !order.debug,
    stdout: flags.json ? "stderr" : "stdout",
    allow: flags.allow,
  });
  const request = { platform: HEADLESS_PLATFORM, events: [] };
  const name = { platform: HEADLESS_PLATFORM.name, scenario: "run" };
  const startMs = performance.now();
  const [result, windows] = await withWorkers(order, 1, output, async ([worker]) => {
    interruption.promise.then(() => worker.interrupt());
    const first = await worker.run(toJob(order, request, PLAIN_POLICY, true));
    const { observation } = first;
    const news = interruption.exitCode ? [] : conclude(name, observation, known.accept).findings;
    const details = await runAgain(
      news,
      request,
      async (again) => (await worker.run(toJob(order, again, PLAIN_POLICY, false))).observation,
    );
    return [{ ...first, observation: addDetails(observation, details) }, worker.windows] as const;
  });
  const { observation, ending, pacing } = result;
  const cell = conclude(name, observation, known.accept);
  reportPacing(result, path, flags);
  for (const line of formatPlainRun(cell, result, process.cwd())) console.error(line);
  if (!isGreen(cell)) process.exitCode = interruption.exitCode ?? (ownExitCode(ending) || 1);
  if (!interruption.exitCode) known.finish([cell]);
  writeResultFiles(
    {
      program: path,
      matrix: { ok: isGreen(cell), platforms: [cell.platform], scenarios: [cell.scenario], cells: [cell] },
      commandFor: (cell, finding) => repeatCommand(order, cell, finding),
      durationMsOf: () => performance.now() - startMs,
    },
    flags,
    pacing && budgetCases(pacing, flags),
  );
  if (!flags.json) return;
  const json = {
    version: 1,
    ok: !process.exitCode,
    ...describePlainRun(cell, result),
    windows,
    pacing: pacing?.summary ?? null,
  };
  console.log(JSON.stringify({ ...json, ...pacing && jsonExtras(pacing, flags) }, null, 2));
}

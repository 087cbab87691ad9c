/** The runs that make up one cell: its own, and those that judge, sweep or shrink it. */
import type { Platform } from "../../api/platform.ts";
import { isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario, ScenarioEvent } from "../../scenarios/scenario.ts";
import { shrinkEvents } from "../../scenarios/shrink.ts";
import type { Cell, Finding, Observation } from "../cell.ts";
import { Findings } from "../findings.ts";
import { GRACE_FRAMES } from "../supervise/recovery.ts";
import type { RunnerPool, RunRequest } from "./runner_pool.ts";
import { mergeLostSurfaces, planSweep, PROBE_EVENTS, type SweepPlan } from "./sweep.ts";

/** What a cell is run with. */
export interface CellContext {
  readonly pool: RunnerPool;
  readonly platform: Required<Platform>;
  /** The ids of findings that fail nothing. */
  readonly allowed: ReadonlySet<string>;
}

type Outcome = Pick<Observation, "frames" | "findings" | "warnings" | "notes">;

/** How the note on a finding that was allowed begins. Its id follows. */
export const ALLOWED_NOTE = "allowed ";
const AS_STEADY = "fails as steady does, so its events are not to blame";

/** The platform's run without events. */
const steady = ({ pool, platform }: CellContext): Promise<Observation> =>
  pool.run({ platform, events: [], isTrial: true });

/** Only a run without events can tell a program that gave up from one whose last frame met a setback. */
async function settle(context: CellContext, observation: Observation): Promise<Outcome> {
  const { allowed } = context;
  let { frames, findings, warnings, notes, endedBy, suspicion } = observation;
  if (suspicion && (await steady(context)).frames >= suspicion.turns + GRACE_FRAMES) {
    findings = [...findings.filter(({ kind }) => kind !== "leak"), suspicion.finding];
    [notes, endedBy] = [[], suspicion.finding.signature];
  }
  const excuses = findings.filter(({ id }) => allowed.has(id)).map(({ id, signature }) =>
    `${ALLOWED_NOTE}${id}${signature === endedBy ? " (the run ended there, so the rest was not judged)" : ""}`
  );
  findings = findings.filter(({ id }) => !allowed.has(id));
  warnings = warnings.filter(({ id }) => !allowed.has(id));
  return { frames, findings, warnings, notes: [...new Set([...excuses, ...notes])] };
}

async function observe(context: CellContext, request: Omit<RunRequest, "platform">): Promise<Outcome> {
  return settle(context, await context.pool.run({ platform: context.platform, ...request }));
}

/** Tells whether a finding is one that the program has without any event. */
async function steadyTest(context: CellContext): Promise<(finding: Finding) => boolean> {
  const { findings } = await steady(context);
  return ({ signature }) => findings.some((other) => other.signature === signature);
}

async function runRandom(context: CellContext, { name, seed, events }: Scenario): Promise<Outcome> {
  const outcome = await observe(context, { events });
  if (!outcome.findings.length) return outcome;
  const isSteady = await steadyTest(context);
  const own = outcome.findings.find((finding) => !isSteady(finding));
  if (!own) return { ...outcome, notes: [...outcome.notes, AS_STEADY] };
  const fewest = await shrinkEvents(events, async (fewer) => {
    const { findings } = await observe(context, { events: fewer, isTrial: true });
    return findings.some(({ signature }) => signature === own.signature);
  });
  const replay = { name: `${name}-shrunk`, seed, events: fewest };
  return { ...outcome, findings: outcome.findings.map((one) => one === own ? { ...own, replay } : one) };
}

/** The outcomes of a sweep, each with its events: first that of `probe`, then those of `runs`. */
async function* sweepOutcomes(
  context: CellContext,
  probe: Observation,
  runs: SweepPlan["runs"],
): AsyncGenerator<[Outcome, readonly ScenarioEvent[]]> {
  const { pool, platform } = context;
  yield [await settle(context, probe), PROBE_EVENTS];
  const requests = runs.map((events) => ({ platform, events, isTrial: true, isBrief: true }));
  let at = 0;
  for await (const observation of pool.runEach(requests)) yield [await settle(context, observation), runs[at++]];
}

async function runSweep(context: CellContext): Promise<Outcome> {
  const { pool, platform } = context;
  const probe = await pool.run({ platform, events: PROBE_EVENTS, isBrief: true, traces: true });
  const plan = planSweep(probe.trace ?? []);
  const [findings, warnings] = [new Findings(), new Findings()];
  const notes = new Set(probe.endedBy ? [] : plan.notes);
  let frames = 0;
  for await (const [outcome, events] of sweepOutcomes(context, probe, plan.runs)) {
    frames += outcome.frames;
    for (const finding of outcome.findings) {
      const isSteady = (await steadyTest(context))(finding);
      findings.add(isSteady ? finding : { ...finding, replay: { name: "swept", events } });
    }
    for (const warning of outcome.warnings) warnings.add(warning);
    for (const note of outcome.notes) notes.add(note);
    // Each further run might take the whole of a limit too.
    if (outcome.findings.some(({ kind }) => kind === "stopped")) break;
  }
  const merged = mergeLostSurfaces(findings.list());
  return { frames, findings: merged.findings, warnings: warnings.list(), notes: [...notes, ...merged.notes] };
}

function runScenario(context: CellContext, scenario: Scenario): Promise<Outcome> {
  if (scenario.events === SWEEP.events) return runSweep(context);
  if (scenario.seed !== undefined) return runRandom(context, scenario);
  return observe(context, { events: scenario.events, isBuiltIn: isBuiltIn(scenario.events) });
}

export async function runCell(context: CellContext, scenario: Scenario): Promise<Cell> {
  const { frames, findings, warnings, notes } = await runScenario(context, scenario);
  const replay = findings.find((finding) => finding.replay)?.replay;
  const failure = findings.length ? { failure: findings[0] } : {};
  const names = { platform: context.platform.name, scenario: scenario.name };
  return { ...names, frames, ...failure, findings, warnings, notes, ...replay && { replay } };
}

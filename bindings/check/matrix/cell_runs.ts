/** The runs that make up one cell: its own, and those that judge, sweep or shrink it. */
import type { Platform } from "../../api/platform.ts";
import { withoutLacks } from "../../platforms/device.ts";
import { eventsOn, isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario, ScenarioEvent } from "../../scenarios/scenario.ts";
import { shrinkEvents } from "../../scenarios/shrink.ts";
import type { Finding } from "../cell.ts";
import type { Acceptance } from "../judge/outcome.ts";
import { remark } from "../ids.ts";
import type { Observation, Suspicion, Testimony } from "../observation.ts";
import { GRACE_FRAMES } from "../supervise/recovery.ts";
import type { RunnerPool, RunPlan, RunRequest } from "./runner_pool.ts";
import { planSweep, PROBE, SweepTally, sweptRun } from "./sweep.ts";

/** What a cell is run with. */
export interface CellContext {
  readonly pool: RunnerPool;
  readonly platform: Required<Platform>;
  readonly accept: Acceptance;
  /** If the run without events is made anyway: the scenarios whose runs it may turn out to be. */
  readonly understudies: readonly Scenario[];
  /** Findings that other cells show, so that there is no need to shrink a random scenario for them. */
  readonly explained?: readonly Finding[];
  /** False once no further cell is to be started. */
  mayGoOn(): boolean;
}

const AS_STEADY = remark("fails-as-steady", "fails as steady does, so its events are not to blame");
const NOT_HERE = remark("cannot-happen", "was not started, since the scenario's events do not happen on this platform");
const DECLINED = remark("declined", "declined to run on this platform's GPU, and runs on one that lacks nothing");

/** The platform's run without events. */
export const steadyRequest = ({ platform, understudies }: CellContext): RunRequest => ({
  platform,
  events: [],
  isTrial: true,
  understudies: understudies.map((one) => requestFor(one, platform)),
});

export const steady = (context: CellContext, isTrial: boolean = true): Promise<Observation> =>
  context.pool.run({ ...steadyRequest(context), isTrial });

/** Those of `findings` that would fail the cell of `scenario`. */
export function unaccepted(
  { platform, accept }: CellContext,
  scenario: Scenario,
  findings: readonly Finding[],
): Finding[] {
  return findings.filter((one) => !accept({ platform: platform.name, scenario: scenario.name }, one, findings));
}

export function isProven({ turns, exitCode }: Suspicion, calm: Observation): boolean {
  if (turns !== undefined) return calm.frames >= turns + GRACE_FRAMES;
  // A program that finished by itself has not shown what it answers to a close.
  return !!calm.wasClosed && exitCode !== calm.suspicion?.exitCode;
}

/** Only a run without events can tell whether the events were what ended or silenced a program. */
async function settle(context: CellContext, plan: RunPlan, seen: Observation): Promise<Observation> {
  const observation = seen.wasHasty && (await steady(context)).hasPaused
    ? await context.pool.run({ platform: context.platform, ...plan, isPatient: true })
    : seen;
  const { findings, suspicion } = observation;
  if (!suspicion || !isProven(suspicion, await steady(context))) return observation;
  const end = { ...suspicion.finding, endsRun: true };
  return { ...observation, findings: [...findings.filter(({ kind }) => kind !== "leak"), end], remarks: [] };
}

async function observe(context: CellContext, request: RunPlan, isTrial?: boolean): Promise<Observation> {
  const run = { platform: context.platform, ...request, isTrial };
  return settle(context, run, await context.pool.run(run));
}

/** Whether the program has `finding` without any event. */
async function isSteady(context: CellContext, { signature }: Finding): Promise<boolean> {
  return (await steady(context)).findings.some((other) => other.signature === signature);
}

/** `events` for a scenario file, which does not wait for the start, and so has to name its frame. */
function afterStart(events: readonly ScenarioEvent[], { startFrame }: Observation): readonly ScenarioEvent[] {
  if (!startFrame) return events;
  const later = events.map((one) => one.atFrame === undefined ? one : { ...one, atFrame: one.atFrame + startFrame });
  return [{ atFrame: startFrame, action: "restore" }, ...later];
}

async function runRandom(context: CellContext, scenario: Scenario): Promise<Testimony> {
  const { name, seed, events } = scenario;
  const seen = await observeScenario(context, scenario);
  // A known finding is not worth the runs that would shrink it.
  const failing = unaccepted(context, scenario, seen.findings);
  const news = failing.filter(({ signature }) => !context.explained?.some((one) => one.signature === signature));
  if (!news.length) return seen;
  const areSteady = await Promise.all(news.map((finding) => isSteady(context, finding)));
  const own = news[areSteady.indexOf(false)];
  if (!own) return news.length < failing.length ? seen : { ...seen, remarks: [...seen.remarks, AS_STEADY] };
  const fewest = await shrinkEvents(events, async (fewer) => {
    const { findings } = await observe(context, { events: fewer, waitsForStart: true }, true);
    return findings.some(({ signature }) => signature === own.signature);
  });
  const replay = { name: `${name}-shrunk`, seed, events: afterStart(fewest, seen) };
  return { ...seen, findings: seen.findings.map((one) => one === own ? { ...own, replay } : one) };
}

/** Those of its runs that are among `cleared` are left out. */
export async function runSweep(
  context: CellContext,
  cleared: readonly (readonly ScenarioEvent[])[] = [],
): Promise<Testimony> {
  const { pool, platform } = context;
  const probe = await pool.run({ platform, ...PROBE });
  const plan = planSweep(probe.trace ?? []);
  const tally = new SweepTally(probe.findings.some(({ endsRun }) => endsRun) ? [] : plan.remarks);
  const add = async (observation: Observation, events: readonly ScenarioEvent[]): Promise<void> => {
    const seen = await settle(context, sweptRun(events), observation);
    const replay = { name: "swept", events: afterStart(events, seen) };
    const findings = await Promise.all(
      seen.findings.map(async (finding) => await isSteady(context, finding) ? finding : { ...finding, replay }),
    );
    tally.add({ ...seen, findings });
  };
  await add(probe, PROBE.events);
  let at = 0;
  const skipped = new Set(cleared.map((events) => JSON.stringify(events)));
  const runs = probe.stop ? [] : plan.runs.filter((events) => !skipped.has(JSON.stringify(events)));
  for await (
    const observation of pool.runEach(runs.map((events) => ({ platform, ...sweptRun(events), isTrial: true })))
  ) {
    await add(observation, runs[at++]);
    // Each further run might take the whole of a limit too.
    if (observation.stop) break;
  }
  return tally.testimony;
}

/** The one run of a scenario that is no sweep. */
export function requestFor(scenario: Scenario, platform: Required<Platform>): RunPlan {
  const isNamed = isBuiltIn(scenario.events);
  const waitsForStart = isNamed || scenario.seed !== undefined;
  return { events: eventsOn(scenario, platform), isBuiltIn: isNamed, waitsForStart };
}

/** What the run of `scenario` would show, if `calm`, the run without events, has turned out to be that run. */
export function findSameRun(
  { understudies }: CellContext,
  scenario: Scenario,
  calm: Observation,
): Observation | undefined {
  const remarks = calm.understudyRemarks?.[understudies.indexOf(scenario)];
  return remarks && { ...calm, remarks };
}

async function observeScenario(context: CellContext, scenario: Scenario): Promise<Observation> {
  if (!scenario.events.length) return await steady(context, false);
  const same = context.understudies.includes(scenario) && findSameRun(context, scenario, await steady(context));
  return same || await observe(context, requestFor(scenario, context.platform));
}

async function runScenario(context: CellContext, scenario: Scenario): Promise<Testimony> {
  if (scenario.events === SWEEP.events) return await runSweep(context);
  return await (scenario.seed === undefined ? observeScenario : runRandom)(context, scenario);
}

/** Kept, because the pool knows a platform that it has run by its identity. */
const WHOLE_PLATFORMS = new WeakMap<Required<Platform>, Required<Platform>>();

/** Enabling what a platform lacks never stops a program, so one that draws only without the lack has asked about it. */
async function hasDeclined(context: CellContext): Promise<boolean> {
  const platform = WHOLE_PLATFORMS.get(context.platform) ?? withoutLacks(context.platform);
  if (!platform) return false;
  WHOLE_PLATFORMS.set(context.platform, platform);
  const { frames, mayHaveDeclined } = await steady(context);
  return !frames && !!mayHaveDeclined && (await steady({ ...context, platform })).frames > 0;
}

/** Whether anything of `scenario` can happen on `platform`. Otherwise the program is not started. */
export const canHappen = (scenario: Scenario, platform: Required<Platform>): boolean =>
  !scenario.events.length || eventsOn(scenario, platform).length > 0;

export async function runCell(context: CellContext, scenario: Scenario): Promise<Testimony> {
  if (!canHappen(scenario, context.platform)) {
    return { frames: 0, findings: [], warnings: [], remarks: [NOT_HERE] };
  }
  const seen = await runScenario(context, scenario);
  if (seen.frames || !await hasDeclined(context)) return seen;
  // A program that bails out is not expected to tidy up, or to exit with 0.
  return { ...seen, findings: seen.findings.filter(({ kind }) => kind === "violation"), remarks: [DECLINED] };
}

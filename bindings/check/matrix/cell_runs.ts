/** The runs that make up one cell: its own, and those that judge, sweep or shrink it. */
import type { Platform } from "../../api/platform.ts";
import { withoutLacks } from "../../platforms/device.ts";
import { eventsOn, isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario, ScenarioEvent } from "../../scenarios/scenario.ts";
import { shrinkEvents } from "../../scenarios/shrink.ts";
import type { Finding } from "../cell.ts";
import { MISSED_FIRST_EVENT } from "../judge/coverage.ts";
import type { Acceptance } from "../judge/outcome.ts";
import { remark } from "../ids.ts";
import type { Observation, Suspicion, Testimony } from "../observation.ts";
import { GRACE_FRAMES } from "../supervise/recovery.ts";
import type { RunnerPool, RunRequest } from "./runner_pool.ts";
import { planSweep, PROBE_EVENTS, SweepTally } from "./sweep.ts";

/** What a cell is run with. */
export interface CellContext {
  readonly pool: RunnerPool;
  readonly platform: Required<Platform>;
  readonly accept: Acceptance;
  /** Whether the run without events is made anyway. */
  readonly hasSteady: boolean;
}

const AS_STEADY = remark("fails-as-steady", "fails as steady does, so its events are not to blame");
const NOT_HERE = remark("cannot-happen", "was not started, since the scenario's events do not happen on this platform");
const DECLINED = remark("declined", "declined to run on this platform's GPU, and runs on one that lacks nothing");

/** The platform's run without events. */
export const steady = ({ pool, platform }: CellContext): Promise<Observation> =>
  pool.run({ platform, events: [], isTrial: true });

/** Those of `findings` that would fail the cell of `scenario`. */
export function unaccepted(
  { platform, accept }: CellContext,
  scenario: Scenario,
  findings: readonly Finding[],
): Finding[] {
  return findings.filter((one) => !accept({ platform: platform.name, scenario: scenario.name }, one, findings));
}

function isProven({ turns, exitCode }: Suspicion, calm: Observation): boolean {
  if (turns !== undefined) return calm.frames >= turns + GRACE_FRAMES;
  // A program that finished by itself has not shown what it answers to a close.
  return !!calm.wasClosed && exitCode !== calm.suspicion?.exitCode;
}

/** Only a run without events can tell whether the events were what ended a program. */
async function settle(context: CellContext, observation: Observation): Promise<Observation> {
  const { findings, suspicion } = observation;
  if (!suspicion || !isProven(suspicion, await steady(context))) return observation;
  const end = { ...suspicion.finding, endsRun: true };
  return { ...observation, findings: [...findings.filter(({ kind }) => kind !== "leak"), end], remarks: [] };
}

async function observe(context: CellContext, request: Omit<RunRequest, "platform">): Promise<Observation> {
  return settle(context, await context.pool.run({ platform: context.platform, ...request }));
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
  const seen = await observe(context, requestFor(scenario, context.platform));
  // A known finding is not worth the runs that would shrink it.
  const news = unaccepted(context, scenario, seen.findings);
  if (!news.length) return seen;
  const areSteady = await Promise.all(news.map((finding) => isSteady(context, finding)));
  const own = news[areSteady.indexOf(false)];
  if (!own) return { ...seen, remarks: [...seen.remarks, AS_STEADY] };
  const fewest = await shrinkEvents(events, async (fewer) => {
    const { findings } = await observe(context, { events: fewer, isTrial: true, waitsForStart: true });
    return findings.some(({ signature }) => signature === own.signature);
  });
  const replay = { name: `${name}-shrunk`, seed, events: afterStart(fewest, seen) };
  return { ...seen, findings: seen.findings.map((one) => one === own ? { ...own, replay } : one) };
}

async function runSweep(context: CellContext): Promise<Testimony> {
  const { pool, platform } = context;
  const brief = { platform, isBrief: true, waitsForStart: true };
  const probe = await pool.run({ ...brief, events: PROBE_EVENTS, traces: true });
  const plan = planSweep(probe.trace ?? []);
  const tally = new SweepTally(probe.findings.some(({ endsRun }) => endsRun) ? [] : plan.remarks);
  const add = async (observation: Observation, events: readonly ScenarioEvent[]): Promise<void> => {
    const seen = await settle(context, observation);
    const replay = { name: "swept", events: afterStart(events, seen) };
    const findings = await Promise.all(
      seen.findings.map(async (finding) => await isSteady(context, finding) ? finding : { ...finding, replay }),
    );
    tally.add({ ...seen, findings });
  };
  await add(probe, PROBE_EVENTS);
  let at = 0;
  const runs = probe.stop ? [] : plan.runs;
  for await (const observation of pool.runEach(runs.map((events) => ({ ...brief, events, isTrial: true })))) {
    await add(observation, runs[at++]);
    // Each further run might take the whole of a limit too.
    if (observation.stop) break;
  }
  return tally.testimony;
}

/** The one run of a scenario that is no sweep. */
export function requestFor(scenario: Scenario, platform: Required<Platform>): Omit<RunRequest, "platform"> {
  const isNamed = isBuiltIn(scenario.events);
  const waitsForStart = isNamed || scenario.seed !== undefined;
  return { events: eventsOn(scenario, platform), isBuiltIn: isNamed, waitsForStart };
}

/** The run without events, if that ended before the first of `events` would have come. They then change nothing. */
async function findSameRun(context: CellContext, [first]: readonly ScenarioEvent[]): Promise<Testimony | undefined> {
  if (!context.hasSteady || first?.atFrame === undefined) return undefined;
  const calm = await steady(context);
  // The close would have waited for the events.
  const hasEndedByItself = !calm.stop && !calm.wasDisturbed && !calm.wasClosed;
  if (!hasEndedByItself || calm.suspicion || calm.frames >= first.atFrame) return undefined;
  return calm.frames ? { ...calm, remarks: [...calm.remarks, MISSED_FIRST_EVENT] } : calm;
}

async function runScenario(context: CellContext, scenario: Scenario): Promise<Testimony> {
  if (scenario.events === SWEEP.events) return await runSweep(context);
  if (scenario.seed !== undefined) return await runRandom(context, scenario);
  return await findSameRun(context, scenario.events) ?? await observe(context, requestFor(scenario, context.platform));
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

export async function runCell(context: CellContext, scenario: Scenario): Promise<Testimony> {
  if (scenario.events.length && !eventsOn(scenario, context.platform).length) {
    return { frames: 0, findings: [], warnings: [], remarks: [NOT_HERE] };
  }
  const seen = await runScenario(context, scenario);
  if (seen.frames || !await hasDeclined(context)) return seen;
  // A program that bails out is not expected to tidy up, or to exit with 0.
  return { ...seen, findings: seen.findings.filter(({ kind }) => kind === "violation"), remarks: [DECLINED] };
}

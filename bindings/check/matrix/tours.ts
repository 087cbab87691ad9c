/**
 * The quick way through a platform's cells. A tour is one run through many scenarios in turn, each of which is a leg.
 * A leg that shows nothing of its own settles its cell, and only the others get runs of their own.
 */
import { eventsOn, isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario, ScenarioEvent } from "../../scenarios/scenario.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import type { Finding } from "../cell.ts";
import { remark } from "../ids.ts";
import type { Observation, Testimony } from "../observation.ts";
import { type CellContext, runCell, steady, unaccepted } from "./cell_runs.ts";
import { planSweep, PROBE_EVENTS } from "./sweep.ts";

interface Leg {
  readonly scenario: Scenario;
  readonly events: readonly ScenarioEvent[];
}

/** What a leg has added to its tour. */
interface LegResult extends Testimony {
  readonly leg: Leg;
}

/** It is about the program's very first calls. */
const isOpener = ({ scenario, events }: Leg): boolean => isBuiltIn(scenario.events) && !!events[0]?.beforeCall;

/** A right program may end there. */
const isLast = ({ events }: Leg): boolean =>
  events.map((event) => traitsOf(event as Step)).some(({ fatalResults, closes }) => fatalResults.length || closes);

/** Those of `after` that have happened since `before`. */
const news = (after: readonly Finding[], before: readonly Finding[] = []): Finding[] =>
  after.filter(({ signature, count }) => count > (before.find((one) => one.signature === signature)?.count ?? 0));

/** The legs that `tour` has reached. One that the program's end cut short is left for the next tour. */
function splitTour(legs: readonly Leg[], tour: Observation): LegResult[] {
  const states = [...tour.legEnds ?? [], tour];
  const results = states.map((state, at): LegResult => {
    const before: Testimony | undefined = states[at - 1];
    const isNew = (message: string): boolean => !before?.remarks.some((one) => !one.effect && one.message === message);
    return {
      leg: legs[at],
      frames: state.frames - (before?.frames ?? 0),
      findings: news(
        [...state.findings, ...state === tour && tour.suspicion?.turns ? [tour.suspicion.finding] : []],
        before?.findings,
      ),
      warnings: news(state.warnings, before?.warnings),
      remarks: state.remarks.filter(({ message }) => isNew(message)),
      stop: state.stop,
      windowSystems: tour.windowSystems,
      formatChoice: tour.formatChoice,
    };
  });
  const last = results.at(-1)!;
  const isCutShort = !last.findings.length && last.remarks.some(({ effect }) => effect === "inconclusive");
  return isCutShort && results.length > 1 ? results.slice(0, -1) : results;
}

/** Goes on tours until each of `scenarios` has been reached, or until touring gets nowhere. */
async function tourAll({ pool, platform }: CellContext, scenarios: readonly Scenario[]): Promise<LegResult[]> {
  const all = scenarios.map((scenario) => ({
    scenario,
    events: scenario === SWEEP ? PROBE_EVENTS : eventsOn(scenario, platform),
  })).filter(({ events }) => events.length);
  const probe = all.find(({ scenario }) => scenario === SWEEP);
  const openers = [...probe ? [probe] : [], ...all.filter(isOpener)];
  const others = all.filter((leg) => !openers.includes(leg));
  let waiting = [...others.filter((leg) => !isLast(leg)), ...others.filter(isLast)];
  const results: LegResult[] = [];
  while (openers.length || waiting.length) {
    const legs = [...openers.splice(0, 1), ...waiting];
    const [first, ...rest] = legs;
    const request = { events: first.events, laterLegs: rest.map(({ events }) => events), traces: first === probe };
    const tour = await pool.run({ platform, ...request, isBuiltIn: true, waitsForStart: true, isTrial: true });
    const reached = splitTour(legs, tour);
    if (!tour.frames || tour.stop) return results.filter(({ leg }) => leg.scenario !== SWEEP);
    results.push(...reached);
    const swept = first === probe
      ? planSweep(tour.trace ?? []).runs.map((events) => ({ scenario: SWEEP, events }))
      : [];
    waiting = [...swept, ...legs.slice(reached.length)];
  }
  return results;
}

/** What the legs of one scenario say of its cell. `known` are the findings without events that some cell accepts. */
async function settleCell(
  context: CellContext,
  scenario: Scenario,
  results: readonly LegResult[],
  known: readonly Finding[],
): Promise<Testimony> {
  const calm = await steady(context);
  const own = results.flatMap(({ findings }) => findings)
    .filter(({ signature }) => !calm.findings.some((one) => one.signature === signature));
  // A baseline may lack one of those here because this scenario ends the run before it.
  const isDoubtful = unaccepted(context, scenario, calm.findings).some((one) => known.includes(one)) ||
    results.some(({ remarks }) => remarks.some(({ effect }) => effect === "inconclusive"));
  if (results.length && !own.length && !isDoubtful) {
    const [{ warnings, windowSystems, formatChoice }] = results;
    // Where a sweep has many legs, those that cannot happen leave the others tested.
    const remarks = results.flatMap((one) => one.remarks).filter(({ effect }) => results.length === 1 || !effect);
    const frames = results.reduce((sum, one) => sum + one.frames, 0);
    return { frames, findings: calm.findings, warnings, remarks, windowSystems, formatChoice };
  }
  return await runCell(context, scenario);
}

/** The cells of the platform of `context`, in the order of `scenarios`. A user's own scenario gets its own run. */
export async function runTours(context: CellContext, scenarios: readonly Scenario[]): Promise<Testimony[]> {
  const isToured = (one: Scenario): boolean => one === SWEEP || isBuiltIn(one.events) || one.seed !== undefined;
  const tours = await tourAll(context, scenarios.filter(isToured));
  const resultsOf = (scenario: Scenario): LegResult[] => tours.filter(({ leg }) => leg.scenario === scenario);
  const { findings: calm } = await steady(context);
  const known = calm.filter((finding) => scenarios.some((one) => !unaccepted(context, one, calm).includes(finding)));
  const cells = await Promise.all(scenarios.map((one) => settleCell(context, one, resultsOf(one), known)));
  // A mistake may take several scenarios to bring about. It then belongs to the one in which it first showed.
  const placed = new Set(cells.flatMap(({ findings }) => findings.map(({ signature }) => signature)));
  for (const { leg, findings } of tours) {
    const at = scenarios.indexOf(leg.scenario);
    // A sweep tells many ways of giving up as one.
    const unique = findings.filter(({ id, signature }) =>
      !placed.has(signature) && placed.add(signature) && !cells[at].findings.some((one) => one.id === id)
    );
    if (!unique.length) continue;
    const note = remark(
      "only-in-tour",
      "failed only after other scenarios in the same run, so only --quick repeats that",
    );
    cells[at] = { ...cells[at], findings: [...cells[at].findings, ...unique], remarks: [...cells[at].remarks, note] };
  }
  return cells;
}

/**
 * Tours, which make a matrix quick. A tour is one run through many scenarios in turn, each of which is a leg. One that
 * gets no further than its first leg is that leg's own run.
 */
import { LIMITED_SIZE } from "../../scenarios/actions/size.ts";
import { eventsOn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import { type Step, traitsOf } from "../../scenarios/step.ts";
import type { Finding, Remark } from "../cell.ts";
import { ownId } from "../ids.ts";
import { findingsIn, type Observation, type Testimony } from "../observation.ts";
import { type CellContext, isProven, requestFor, steadyRequest } from "./cell_runs.ts";
import type { RunPlan } from "./runner_pool.ts";
import { planSweep, PROBE, sweptRun } from "./sweep.ts";

export interface Leg {
  readonly scenario: Scenario;
  /** Its own run. */
  readonly run: RunPlan;
}

/** What a leg has added to its tour. Its findings are those that the program does not have without events. */
export interface LegResult extends Testimony {
  readonly leg: Leg;
  /** The legs that came before it in its tour. */
  readonly earlier: readonly Leg[];
  /** Whether only its own run can tell what its cell shows. */
  readonly isSuspect: boolean;
}

const CLOSES_HIDDEN = 5;

/**
 * The legs at which a program may well end go first, where that costs no further start. Those that close a window go
 * last, so that its clean-up is checked after all the others.
 */
function placeOf({ run: { events } }: Leg): number {
  const traits = events.map((event) => traitsOf(event as Step));
  if (traits.some(({ fatalResults }) => fatalResults.length)) return 0;
  if (events.some(({ action }) => action === "lose-surface")) return 1;
  if (!traits.some(({ closes }) => closes)) return 2;
  if (events.some(({ window = 1 }) => window > 1)) return 3;
  return traits.some(({ isHidden }) => isHidden) ? CLOSES_HIDDEN : 4;
}

/** It is about the program's very first calls, so only a tour's first leg will do. */
const isOpener = ({ run }: Leg): boolean => run === PROBE || (!!run.isBuiltIn && !!run.events[0].beforeCall);

export const hasEndedAtFault = (remarks: readonly Remark[]): boolean =>
  remarks.some(({ id }) => id === ownId("ended-at-fault"));

/** Those of `after` that have happened since `before`. */
const news = (after: readonly Finding[], before: readonly Finding[] = []): Finding[] =>
  after.filter(({ signature, count }) => count > (before.find((one) => one.signature === signature)?.count ?? 0));

/** The legs that `tour` has come through. One that the program's own end cut short is left for the next tour. */
function splitTour(legs: readonly Leg[], tour: Observation, calm: Observation): LegResult[] {
  const { suspicion, stop, windowSystems, formatChoice } = tour;
  const atClose = suspicion?.exitCode && isProven(suspicion, calm) ? [suspicion.finding] : [];
  const states = [...tour.legEnds ?? [], { ...tour, findings: [...tour.findings, ...atClose] }];
  const results = states.map((state, at): LegResult => {
    const before: Testimony | undefined = states[at - 1];
    const findings = news(state.findings, before?.findings)
      .filter(({ signature }) => !calm.findings.some((one) => one.signature === signature));
    const remarks = state.remarks.filter(({ message }) =>
      !before?.remarks.some((one) => !one.effect && one.message === message)
    );
    // An earlier leg may have left the window at the very limit of its size.
    const isUnclear = remarks.some(({ effect, message }) =>
      effect === "inconclusive" || (effect && message === LIMITED_SIZE.reason)
    ) ||
      (at === states.length - 1 && !!(stop || suspicion?.turns));
    return {
      leg: legs[at],
      earlier: legs.slice(0, at),
      isSuspect: findings.length > 0 || isUnclear,
      frames: state.frames - (before?.frames ?? 0),
      findings,
      warnings: news(state.warnings, before?.warnings),
      remarks,
      windowSystems,
      formatChoice,
    };
  });
  const { findings, remarks } = results.at(-1)!;
  const hasCause = findings.length || stop || tour.wasClosed ||
    hasEndedAtFault(remarks);
  return hasCause || results.length === 1 ? results : results.slice(0, -1);
}

const legsFor = (scenarios: readonly Scenario[], { platform }: CellContext): Leg[] =>
  scenarios.filter((one) => one === SWEEP || eventsOn(one, platform).length)
    .map((scenario) => ({ scenario, run: scenario === SWEEP ? PROBE : requestFor(scenario, platform) }));

/**
 * The run without events ends with a close anyway, so a scenario that is only a way of closing can share it. That
 * stands for both if it shows nothing at all. Returns the leg that it has settled, if any.
 */
export async function tourSteadily(context: CellContext, scenarios: readonly Scenario[]): Promise<LegResult[]> {
  const closer = legsFor(scenarios, context).find((leg) => placeOf(leg) === CLOSES_HIDDEN);
  if (!closer) return [];
  const request = steadyRequest(context);
  const tour = await context.pool.run({ ...request, laterLegs: [closer.run.events] });
  const [firstLeg] = tour.legEnds ?? [];
  if (firstLeg && (findingsIn(tour).length || tour.stop || tour.remarks.some(({ effect }) => effect))) return [];
  const calm = { ...tour, ...firstLeg };
  context.pool.remember(request, calm);
  return firstLeg ? splitTour([closer, closer], tour, calm).slice(1) : [];
}

/** Goes on tours through `scenarios`, until each leg has been reached or a tour has to be stopped. */
export async function tourAll(
  context: CellContext,
  scenarios: readonly Scenario[],
  calm: Observation,
): Promise<LegResult[]> {
  const { pool, platform, mayGoOn } = context;
  const results = new Map<Leg, LegResult>();
  /** Those whose tour failed later on, so that nothing was seen of the program's clean-up after them. */
  const unchecked: Leg[] = [];
  const goThrough = async (waiting: Leg[]): Promise<boolean> => {
    while (waiting.length) {
      if (!mayGoOn()) return false;
      const others = waiting.filter((leg) => !isOpener(leg)).sort((one, other) => placeOf(one) - placeOf(other));
      const opener = waiting.find(({ run }) => run === PROBE) ?? waiting.find(isOpener);
      const legs = [...opener ? [opener] : [], ...others];
      const first = { platform, ...legs[0].run, isTrial: true, isPatient: calm.hasPaused };
      const tour = await pool.run({ ...first, laterLegs: legs.slice(1).map(({ run }) => run.events) });
      if (!tour.legEnds?.length) pool.remember(first, tour);
      const reached = splitTour(legs, tour, calm);
      for (const result of reached) results.set(result.leg, result);
      if (tour.stop) return false;
      if (reached.at(-1)!.findings.some(({ endsRun }) => endsRun)) {
        unchecked.push(...reached.filter(({ isSuspect, leg }) => !isSuspect && leg !== opener).map(({ leg }) => leg));
      }
      const swept = opener?.run === PROBE ? [...new Set(planSweep(tour.trace ?? []).runs)] : [];
      waiting = [
        ...waiting.filter((leg) => !reached.some((one) => one.leg === leg)),
        ...swept.map((events) => ({ scenario: SWEEP, run: sweptRun(events) })),
      ];
    }
    return true;
  };
  if (!await goThrough(legsFor(scenarios, context))) {
    return [...results.values()].filter(({ leg }) => leg.scenario !== SWEEP);
  }
  await goThrough(unchecked.splice(0));
  return [...results.values()];
}

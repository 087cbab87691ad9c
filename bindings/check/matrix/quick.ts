/** The quick way through a platform's cells: tours settle those that show nothing, and the others get their own runs. */
import { isBuiltIn, SWEEP } from "../../scenarios/named.ts";
import type { Scenario } from "../../scenarios/scenario.ts";
import type { Finding, Remark } from "../cell.ts";
import { remark } from "../ids.ts";
import type { Observation, Testimony } from "../observation.ts";
import { type CellContext, findSameRun, requestFor, runCell, runSweep, steady, unaccepted } from "./cell_runs.ts";
import { inLanes } from "./lanes.ts";
import { hasEndedAtFault, type LegResult, tourAll, tourSteadily } from "./tours.ts";

/** A user's own scenario may count on a fresh program. */
const isToured = (one: Scenario): boolean => one === SWEEP || isBuiltIn(one.events) || one.seed !== undefined;

/** The cell of a scenario whose legs have shown nothing. It has the `findings` that come without any event. */
function passOnTour(legs: readonly LegResult[], findings: readonly Finding[]): Testimony {
  const [{ warnings, windowSystems, formatChoice }] = legs;
  // Where a sweep has many legs, those that cannot happen leave the others tested.
  const remarks = legs.flatMap((one) => one.remarks).filter(({ effect }) => legs.length === 1 || !effect);
  const frames = legs.reduce((sum, one) => sum + one.frames, 0);
  return { frames, findings, warnings, remarks, windowSystems, formatChoice };
}

/** Whether the leg's own run may end before it comes to something that `calm`, the run without events, has. */
function mayEndSooner({ leg: { run }, remarks }: LegResult, calm: Observation): boolean {
  const endsAtFault = hasEndedAtFault(remarks);
  if (!endsAtFault && !run.isBrief && !run.events.some(({ action }) => action === "close")) return false;
  const eventFrame = (calm.startFrame ?? 0) + (run.events[0].atFrame ?? 0);
  const isAtClose = ({ kind, frame }: Finding): boolean =>
    !!calm.wasClosed && frame === calm.frames && kind !== "no-frame";
  return calm.findings.some((one) => one.frame >= eventFrame && (endsAtFault || !isAtClose(one)));
}

function describeUnplaced({ id, message }: Finding): Remark {
  const text = `had ${id} after other scenarios in the same run, which no cell has by itself: ${
    message.split("\n")[0]
  }`;
  return remark("only-in-tour", text);
}

/** Hands the cell of each of `scenarios` to `finish`. Whatever fails one has been seen in a run of the whole matrix. */
export async function runQuickly(
  context: CellContext,
  scenarios: readonly Scenario[],
  finish: (scenario: Scenario, testimony: Testimony) => void,
): Promise<void> {
  const { pool, platform, mayGoOn } = context;
  const results = await tourSteadily(context, scenarios.filter(isToured));
  const legsOf = (scenario: Scenario): LegResult[] => results.filter(({ leg }) => leg.scenario === scenario);
  const calm = await steady(context);
  if (calm.frames && !calm.stop) {
    const rest = scenarios.filter((one) => isToured(one) && !legsOf(one).length && !findSameRun(context, one, calm));
    results.push(...await tourAll(context, rest, calm));
  }

  const known = calm.findings.filter((one) =>
    scenarios.some((at) => !unaccepted(context, at, calm.findings).includes(one))
  );
  const needsOwnRun = (scenario: Scenario): boolean =>
    !legsOf(scenario).length || legsOf(scenario).some((one) => one.isSuspect || mayEndSooner(one, calm)) ||
    (scenario !== SWEEP && pool.has({ platform, ...requestFor(scenario, platform) })) ||
    // A baseline may lack a finding here because this scenario ends the run before it.
    unaccepted(context, scenario, calm.findings).some((one) => known.includes(one));
  const runOwn = (scenario: Scenario): Promise<Testimony> => {
    const legs = legsOf(scenario);
    if (scenario === SWEEP && legs.length) {
      return runSweep(context, legs.filter(({ isSuspect }) => !isSuspect).map(({ leg }) => leg.run.events));
    }
    const elsewhere = results.filter((one) => !legs.includes(one)).flatMap(({ findings }) => findings);
    return runCell({ ...context, explained: elsewhere }, scenario);
  };
  const cells = new Map<Scenario, Testimony>();
  const isPlaced = ({ id, signature }: Finding, { leg }: LegResult): boolean =>
    [...cells.values()].some(({ findings }) => findings.some((one) => one.signature === signature)) ||
    // A sweep tells many ways of giving up as one.
    (leg.scenario === SWEEP && !!cells.get(SWEEP)?.findings.some((one) => one.id === id && one.endsRun));
  const unplacedOf = (result: LegResult): Finding[] => result.findings.filter((one) => !isPlaced(one, result));

  // A cell is held back if a further run may yet add to it.
  const held = new Set<Scenario>();
  await inLanes(scenarios.filter(needsOwnRun), pool.size, mayGoOn, async (scenario) => {
    cells.set(scenario, await runOwn(scenario));
    const isOpen = scenario === SWEEP || legsOf(scenario).some((one) => unplacedOf(one).length);
    if (isOpen && !cells.get(scenario)!.stop) held.add(scenario);
    else finish(scenario, cells.get(scenario)!);
  });
  // A leak shows only at the exit, and other mistakes may take their time. The cause is then an earlier leg.
  const searched = new Set([...cells.keys()].filter((one) => one !== SWEEP));
  for (const result of results) {
    const earlier = result.earlier.map(({ scenario }) => scenario);
    for (const scenario of [...earlier.slice(-1), ...earlier.filter((one) => one !== SWEEP), ...earlier]) {
      if (searched.has(scenario) || !unplacedOf(result).length || !mayGoOn()) continue;
      searched.add(scenario);
      held.add(scenario);
      cells.set(scenario, await runCell(context, scenario));
    }
  }
  for (const scenario of scenarios) {
    const own = cells.get(scenario);
    // A program that gives up may do so at another call on a tour, or so late in it that only its leaks show.
    const end = own?.findings.find(({ endsRun }) => endsRun);
    const unplaced = legsOf(scenario).flatMap(unplacedOf)
      .filter(({ id, kind }) => !end || (id !== end.id && kind !== "leak")).map(describeUnplaced);
    // In a matrix that was cut short, the search has not cleared any cell.
    if (!mayGoOn() && (!own || unplaced.length)) continue;
    if (held.has(scenario)) finish(scenario, { ...own!, remarks: [...own!.remarks, ...unplaced] });
    else if (!own) finish(scenario, passOnTour(legsOf(scenario), calm.findings));
  }
}

/** Makes a failing list of events as short and plain as it can be. */
import { formatOf } from "./actions/table.ts";
import type { ScenarioEvent } from "./scenario.ts";

/** Lists that are one step simpler than `events`: the shorter ones first. */
function* simplerLists(events: readonly ScenarioEvent[]): Generator<readonly ScenarioEvent[]> {
  for (let size = events.length; size >= 1; size >>= 1) {
    for (let start = 0; start + size <= events.length; start += size) {
      yield [...events.slice(0, start), ...events.slice(start + size)];
    }
  }
  for (const [index, event] of events.entries()) {
    const simpler = formatOf(event).simplify?.(event);
    if (simpler) yield events.with(index, simpler);
  }
}

/** A list for which `stillFails` holds, and from which no single event can be taken. */
export async function shrinkEvents(
  events: readonly ScenarioEvent[],
  stillFails: (events: readonly ScenarioEvent[]) => Promise<boolean>,
): Promise<readonly ScenarioEvent[]> {
  for (const simpler of simplerLists(events)) {
    if (await stillFails(simpler)) return shrinkEvents(simpler, stillFails);
  }
  return events;
}

/** Checks scenarios, and reads and writes their files. */
import { ENTRY_POINTS } from "../core/generated/whole_device/commands.ts";
import { allOptional, arrayOf, object, oneOf, optional, type Reader, refuse, text, uint32 } from "../core/options.ts";
import { decodeFile, isObject, parseJson, toJson, versionReader } from "../platforms/user_file.ts";
import { readCount, readTime } from "./actions/descriptor.ts";
import { ACTIONS, formatOf } from "./actions/table.ts";
import type { Action, Scenario, ScenarioEvent, Trigger } from "./scenario.ts";

const readVersion = versionReader(Math.max(...Object.values(ACTIONS).map(({ version }) => version)));

const TRIGGER_READERS = allOptional<Required<Omit<Trigger, "window" | "lagMs">>>({
  atMs: readTime,
  atFrame: uint32,
  afterMs: readTime,
  afterFrames: uint32,
  beforeCall: oneOf(Object.keys(ENTRY_POINTS)),
  occurrence: readCount,
  maxDelayFrames: readCount,
});

/** Fields that only qualify another, and the one that each needs. */
const QUALIFIERS = { occurrence: "beforeCall", maxDelayFrames: "afterMs", maxDurationFrames: "durationMs" };

const readActionName = oneOf(Object.keys(ACTIONS) as Action["action"][]);

function readEvent(value: unknown, path: string): ScenarioEvent {
  if (typeof value !== "object" || value === null) refuse(path, value, "an object");
  const action = readActionName((value as Action).action, `${path}.action`);
  const readers = {
    ...TRIGGER_READERS,
    action: readActionName,
    window: optional(readCount),
    ...ACTIONS[action].fields,
  };
  const event = object<Omit<Trigger, "lagMs">>(readers)(value, path) as ScenarioEvent;
  const triggers = Object.keys(TRIGGER_READERS).filter((key) => !(key in QUALIFIERS) && key in event);
  if (triggers.length > 1) throw new TypeError(`${path} has ${triggers.join(" and ")}; it must have only one of them.`);
  for (const [key, needed] of Object.entries(QUALIFIERS)) {
    if (key in event && !(needed in event)) throw new TypeError(`${path} has ${key}, which needs ${needed}.`);
  }
  formatOf(event).check?.(event, path);
  return event;
}

/** Events happen in order, so a list that goes back in time would not do what it seems to say. */
function readEvents(value: unknown, path: string): readonly ScenarioEvent[] {
  const events = arrayOf(readEvent)(value, path);
  for (const key of ["atMs", "atFrame"] as const) {
    let latest = 0;
    for (const [index, { [key]: at = latest }] of events.entries()) {
      if (at < latest) refuse(`${path}[${index}].${key}`, at, `at least ${latest}, since events happen in order`, true);
      latest = at;
    }
  }
  return events;
}

const SCENARIO_READERS = { name: text, seed: optional(uint32), events: readEvents };

export const readScenario: Reader<Scenario> = object<Scenario>(SCENARIO_READERS);

/**
 * Reads a scenario file, in UTF-8 or UTF-16.
 *
 * @param content The file, of at most 32 MiB and 4096 events.
 * @throws {Error} If it is not a valid scenario. The message names the field.
 * @example
 * ```ts
 * import { parseScenario } from "swapchain-core/platforms";
 *
 * const scenario = parseScenario(`{ "version": 1, "events": [{ "atFrame": 3, "action": "lose-surface" }] }`);
 * console.log(scenario.events.length); // 1
 * ```
 */
export function parseScenario(content: string | Uint8Array): Scenario {
  const json = parseJson(decodeFile(content));
  if (!isObject(json)) refuse("The scenario", json, 'an object with "version" and "events"');
  const { version, ...scenario } = json;
  readVersion(version, "scenario.version");
  return readScenario({ name: "custom", ...scenario }, "scenario");
}

/** The first version of scenario files that can hold `event`. */
function versionOf(event: ScenarioEvent): number {
  const { version, fieldVersions } = formatOf(event);
  const versions: Record<string, number> = { window: 2, lagMs: 2, ...fieldVersions };
  return Math.max(version, ...Object.keys(event).map((field) => versions[field] ?? 1));
}

/** The text of a scenario file, one event a line, which {@linkcode parseScenario} reads back. */
export function stringifyScenario(scenario: Scenario): string {
  const { events, ...heading } = readScenario(scenario, "scenario");
  const start = toJson({ version: Math.max(1, ...events.map(versionOf)), ...heading }).slice(0, -1);
  return `${start},"events":[${events.map((event) => `\n  ${JSON.stringify(event)}`).join(",")}\n]}`;
}

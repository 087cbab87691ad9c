/** Checks scenarios, and reads and writes their files. */
import { REACTIONS, readPlatform, readSurfaceFormats, readTransform } from "../api/platform.ts";
import { DAY_MS } from "../api/time.ts";
import { readScaleFactor } from "../api/window_info.ts";
import {
  ENTRY_POINTS,
  FORCED_RESULTS,
  type ForcedResult,
  SWAPCHAIN_RESULTS,
} from "../core/generated/whole_device/commands.ts";
import {
  allOptional,
  arrayOf,
  boolean,
  integer,
  object,
  oneOf,
  optional,
  type Reader,
  real,
  refuse,
  text,
  uint32,
} from "../core/options.ts";
import { checkPlatform, MAX_SIDE, REFRESH_HZ_RANGE } from "../platforms/platform_check.ts";
import { decodeFile, FILE_VERSION, isObject, parseJson, readVersion, toJson } from "../platforms/user_file.ts";
import type { Action, Scenario, ScenarioEvent, Trigger } from "./scenario.ts";

const readTime = real(0, DAY_MS);
const readCount = integer(1, 0xffffffff);
const readSide = integer(0, MAX_SIDE);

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

const DURATION_READERS = allOptional({ durationMs: readTime, maxDurationFrames: readCount });

const ACTION_READERS: Record<Action["action"], Record<string, Reader<unknown>>> = {
  "resize": { width: readSide, height: readSide, lagMs: optional(readTime) },
  "drag-resize": { width: readSide, height: readSide, ...DURATION_READERS, durationMs: readTime },
  "minimize": DURATION_READERS,
  "hide": DURATION_READERS,
  "restore": {},
  "rotate": { transform: readRotation, lagMs: optional(readTime) },
  "change-refresh": { refreshHz: real(...REFRESH_HZ_RANGE) },
  "change-scale": { scaleFactor: readScaleFactor, lagMs: optional(readTime) },
  "change-formats": allOptional({ formats: readSurfaceFormats, hdr: boolean, reaction: oneOf(REACTIONS) }),
  "force-result": { command: readCommand, result: readResultName, count: optional(integer(1, 0x7fffffff)) },
  "stall": { durationMs: readTime, part: optional(oneOf(["gpu", "display"])) },
  "lose-surface": {},
  "lose-device": {},
  "lose-full-screen-exclusive": {},
  "fail-allocation": { memory: oneOf(["host", "device"]), skipCount: optional(integer(0, 0x7fffffff)) },
};

const readActionName = oneOf(Object.keys(ACTION_READERS) as Action["action"][]);

function readRotation(value: unknown, path: string): string {
  return value === "inherit"
    ? refuse(path, value, "a transform that a window can have", true)
    : readTransform(value, path);
}

/** The name under which the core knows a command, which may be given under an alias. */
function readCommand(value: unknown, path: string): string {
  const name = typeof value === "string" && Object.hasOwn(ENTRY_POINTS, value) ? ENTRY_POINTS[value][0] : value;
  return oneOf(Object.keys(SWAPCHAIN_RESULTS))(name, path);
}

/** A result's short name. Vulkan's own, as a bug report has it, is taken too. */
function readResultName(value: unknown, path: string): string {
  return Object.entries(FORCED_RESULTS).find(([, { name }]) => name === value)?.[0] ?? text(value, path);
}

/** What the fields of one action ask of each other. */
function checkAction(event: ScenarioEvent, path: string): void {
  if (event.action === "force-result") {
    oneOf<ForcedResult>(SWAPCHAIN_RESULTS[event.command])(event.result, `${path}.result for ${event.command}`);
  }
  if (event.action !== "change-formats") return;
  if ("formats" in event === "hdr" in event) throw new TypeError(`${path} must have either formats or hdr.`);
  if (event.formats) checkPlatform(readPlatform({ formats: event.formats }, path), path);
}

function readEvent(value: unknown, path: string): ScenarioEvent {
  if (typeof value !== "object" || value === null) refuse(path, value, "an object");
  const action = readActionName((value as Action).action, `${path}.action`);
  const readers = {
    ...TRIGGER_READERS,
    action: readActionName,
    window: optional(readCount),
    ...ACTION_READERS[action],
  };
  const event = object<Omit<Trigger, "lagMs">>(readers)(value, path) as ScenarioEvent;
  const triggers = Object.keys(TRIGGER_READERS).filter((key) => !(key in QUALIFIERS) && key in event);
  if (triggers.length > 1) throw new TypeError(`${path} has ${triggers.join(" and ")}; it must have only one of them.`);
  for (const [key, needed] of Object.entries(QUALIFIERS)) {
    if (key in event && !(needed in event)) throw new TypeError(`${path} has ${key}, which needs ${needed}.`);
  }
  checkAction(event, path);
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

function needsVersion2(event: ScenarioEvent): boolean {
  return "window" in event || "lagMs" in event ||
    ["change-scale", "change-formats", "force-result", "stall"].includes(event.action);
}

/** The text of a scenario file, one event a line, which {@linkcode parseScenario} reads back. */
export function stringifyScenario(scenario: Scenario): string {
  const { events, ...heading } = readScenario(scenario, "scenario");
  const start = toJson({ version: events.some(needsVersion2) ? FILE_VERSION : 1, ...heading }).slice(0, -1);
  return `${start},"events":[${events.map((event) => `\n  ${JSON.stringify(event)}`).join(",")}\n]}`;
}

// Turns tables of cases into tests of both sides of a rule.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CallError, Program } from "../support/vulkan.ts";
import { COMMANDS, STRUCTS } from "../support/vulkan_types.ts";
import { watched } from "./watch.ts";

/** The rows of the table whose cases have passed so far. */
export const rulesWithCases = new Set();

const isOwner = ([name]) => name in COMMANDS || name in STRUCTS;

function vuidOf(owner, name) {
  if (name.startsWith("own:")) return `SWAPCHAIN-CORE-${name.slice(4)}`;
  if (/^(UNASSIGNED|WARNING)-/.test(name)) return name;
  return /^vk/i.test(name) ? `VUID-${name}` : `VUID-${owner}-${name}`;
}

/** Runs one side, and returns the reports of the first call that had any. */
function reportsOf(run, shared, side) {
  const entries = [shared, side].flatMap((part) => Object.entries(part));
  const overrides = {};
  for (const [name, values] of entries.filter(isOwner)) overrides[name] = { ...overrides[name], ...values };
  const { first, ...values } = Object.fromEntries(entries.filter((entry) => !isOwner(entry)));
  const program = watched(new Program(overrides));
  try {
    first?.(program);
    run(program, values);
    return [];
  } catch (error) {
    if (error instanceof CallError && error.reports.length) return error.reports;
    throw error;
  }
}

/**
 * Each case is the rules that it breaks, its valid side, its invalid side, and what the two share.
 *
 * Rules are separated by spaces, and belong to `owner` unless they name their own or start with `own:`. In a side, a
 * key that names a command or struct changes its defaults, `first` is a step to take first, and the rest goes to
 * `run`. A side that is a function stands for `first`. The valid side must succeed with no report, and the invalid one
 * must report exactly those rules.
 */
export function boundaries(owner, run, cases) {
  for (const [names, ...sides] of cases) {
    const [valid, invalid, shared = {}] = sides.map((side) => typeof side === "function" ? { first: side } : side);
    const expected = names.split(" ").map((name) => vuidOf(owner, name));
    test(`${expected.join(" and ")}, on both sides`, () => {
      assert.deepEqual(reportsOf(run, shared, valid).map(({ message }) => message), []);
      const reports = reportsOf(run, shared, invalid);
      assert.deepEqual(new Set(reports.map(({ vuid }) => vuid)), new Set(expected));
      reports.forEach(({ rule }) => rulesWithCases.add(rule));
    });
  }
}

/** A `run` that passes a case's values to `command` as its arguments, or as the struct behind `parameter`. */
export const calling = (command, parameter = "") => (p, values) =>
  p[command](parameter ? { [parameter]: values } : values);

/** The two sides of a case that differ in one field. */
export const at = (field, valid, invalid) => [{ [field]: valid }, { [field]: invalid }];

/** The two sides of a case that differ in one default of a command or struct. */
export const within = (owner, field, valid, invalid) => at(owner, { [field]: valid }, { [field]: invalid });

/** The two sides of a case in which an image under deferred allocation has been acquired, or never was. */
export const DEFERRED = [(p) => p.acquire(), {}, { VkSwapchainCreateInfoKHR: { flags: "DEFERRED_MEMORY_ALLOCATION" } }];

/** The two sides of a case in which submitted work is done, or still pending. */
export const PENDING = [{}, (p) => p.slowDown()];

/**
 * Platforms and faults: what real drivers report and do, the events that break swapchains, and a matrix that runs a
 * frame loop through every combination.
 *
 * @module
 */
export type { ForcedResult, SwapchainCommand } from "../core/generated/whole_device/commands.ts";
export { type ParsedPlatforms, parsePlatforms, stringifyPlatforms } from "./platform_file.ts";
export { type PresetName, presets } from "./presets.ts";
export { type ScenarioName, scenarios } from "../scenarios/named.ts";
export { randomScenario } from "../scenarios/random.ts";
export { parseScenario, stringifyScenario } from "../scenarios/read.ts";
export type { PointerButton } from "../api/input.ts";
export type { Action, Scenario, ScenarioEvent, Trigger } from "../scenarios/scenario.ts";
export type {
  Cell,
  CellFailure,
  FailureKind,
  Finding,
  Matrix,
  Outcome,
  Place,
  RelatedPlace,
  Remark,
} from "../check/cell.ts";
export { type LoopContext, type MatrixOptions, runMatrix } from "../check/matrix/frame_loop.ts";
export { formatMatrix } from "../report/matrix_text.ts";

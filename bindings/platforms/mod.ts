/**
 * Platforms and faults: what real drivers report and do, the events that break swapchains, and a matrix that runs a
 * frame loop through every combination.
 *
 * @module
 */
export { type ParsedPlatforms, parsePlatforms, stringifyPlatforms } from "./platform_file.ts";
export { type PresetName, presets } from "./presets.ts";

/** What the older versions of platform files mean, so that a stored file keeps its meaning. */
import { DEFAULT_PLATFORM, type Platform, UNREPORTED } from "../api/platform.ts";
import { type PresetName, presets } from "./presets.ts";

/** The version that is written. */
export const PLATFORM_FILE_VERSION = 3;

const VERSION_2_FIELDS: readonly (keyof Platform)[] = [
  "compatibleModes",
  "scalingBehaviors",
  "gravities",
  "allowsOneSurface",
  "maxQueuedPresents",
  "presentWaitsForGpu",
  "raceActsAsResize",
  "seesEveryResize",
  "inheritActsAsIdentity",
  "reportsFlatExtent",
  "throttledPeriodMs",
  "presentWaitStallsWhenHidden",
];

const VERSION_3_FIELDS: readonly (keyof Platform)[] = [
  "hasPresentWait2",
  "listsEveryColorSpace",
  "usesBufferScale",
  "gpus",
  "apiVersion",
  "missingExtensions",
  "missingFeatures",
  "isPortabilitySubset",
];

/** The fields that version 1 saved. */
const VERSION_1_FIELDS: readonly string[] = (Object.keys(DEFAULT_PLATFORM) as (keyof Platform)[])
  .filter((field) => !["windowSystem", ...VERSION_2_FIELDS, ...VERSION_3_FIELDS].includes(field));

/** The version that brought each of the later presets. A file of an earlier one gets it as that version had it. */
const PRESET_VERSIONS: Partial<Record<PresetName, number>> = {
  "android-handheld": 2,
  "wayland-fifo": 3,
  "wayland-nvidia": 3,
  "hybrid-laptop": 3,
  "split-queues": 3,
};

const defaultsOf = (fields: readonly (keyof Platform)[]): Partial<Platform> =>
  Object.fromEntries(fields.map((field) => [field, DEFAULT_PLATFORM[field]]));

function toVersion1(preset: Required<Platform>, name: PresetName): Required<Platform> {
  const inSrgbOnly = { formats: preset.formats.filter(({ colorSpace }) => colorSpace === "srgb-nonlinear") };
  const differences: Partial<Record<PresetName, Partial<Platform>>> = {
    "windows-nvidia": inSrgbOnly,
    "windows-amd": inSrgbOnly,
    "wayland": { acquireOrder: "oldest" },
    "android": { ...inSrgbOnly, features: [], sharedUsage: DEFAULT_PLATFORM.sharedUsage },
    "strict": { onHide: "block" },
  };
  return {
    ...preset,
    ...defaultsOf(VERSION_2_FIELDS),
    presentQueueFamilies: preset.presentQueueFamilies.filter((family) => family < 2),
    ...differences[name],
  };
}

/** What `extends` means in a file of `version`. */
export function presetOfVersion(version: number, name: PresetName): Required<Platform> {
  const wanted = Math.max(version, PRESET_VERSIONS[name] ?? 1);
  if (wanted === PLATFORM_FILE_VERSION) return presets[name];
  const ofVersion2 = { ...presets[name], ...defaultsOf(VERSION_3_FIELDS) };
  return wanted === 2 ? ofVersion2 : toVersion1(ofVersion2, name);
}

/** Version 1 ignored `onResize` where the swapchain sets the size, and saved the generic one there all the same. */
function hasIdleReaction(fields: Record<string, unknown>): boolean {
  const isSaved = VERSION_1_FIELDS.every((field) => field in fields) && !("windowSystem" in fields);
  return isSaved && fields.extent === "swapchain" && JSON.stringify(fields.onResize) !== JSON.stringify(UNREPORTED);
}

/** The `fields` of a file of `version`, as the newest version would say the same. `path` names them in `warnings`. */
export function migrateFields(
  version: number,
  fields: Record<string, unknown>,
  path: string,
  warnings: string[],
): Record<string, unknown> {
  if (version > 1 || !hasIdleReaction(fields)) return fields;
  warnings.push(`${path}.onResize has no effect in version 1 where extent is "swapchain". It has in version 2.`);
  return { ...fields, onResize: UNREPORTED };
}

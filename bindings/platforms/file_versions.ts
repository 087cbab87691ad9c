/** What the older versions of platform files mean, so that a stored file keeps its meaning. */
import { DEFAULT_PLATFORM, type Platform, UNREPORTED } from "../api/platform.ts";
import { type PresetName, presets } from "./presets.ts";

/** The version that is written. */
export const PLATFORM_FILE_VERSION = 2;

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

/** The fields that version 1 saved. */
const VERSION_1_FIELDS: readonly string[] = Object.keys(DEFAULT_PLATFORM)
  .filter((field) => field !== "windowSystem" && !VERSION_2_FIELDS.includes(field as keyof Platform));

/** What `extends` means in a file of version 1. */
function presetOfVersion1(name: PresetName): Required<Platform> {
  if (name === "android-handheld") return presets[name];
  const preset = presets[name];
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
    ...Object.fromEntries(VERSION_2_FIELDS.map((field) => [field, DEFAULT_PLATFORM[field]])),
    presentQueueFamilies: preset.presentQueueFamilies.filter((family) => family < 2),
    ...differences[name],
  };
}

/** What `extends` means in a file of `version`. */
export function presetOfVersion(version: number, name: PresetName): Required<Platform> {
  return version === 1 ? presetOfVersion1(name) : presets[name];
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

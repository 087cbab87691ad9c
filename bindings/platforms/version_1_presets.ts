/** The presets as a platform file of version 1 knows them, so that a stored file keeps its meaning. */
import { DEFAULT_PLATFORM, type Platform } from "../api/platform.ts";
import { type PresetName, presets } from "./presets.ts";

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
export const VERSION_1_FIELDS: readonly string[] = Object.keys(DEFAULT_PLATFORM)
  .filter((field) => field !== "windowSystem" && !VERSION_2_FIELDS.includes(field as keyof Platform));

/** What `extends` means in a file of version 1. */
export function presetOfVersion1(name: PresetName): Required<Platform> {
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

/** The presets as a platform file of version 1 knows them, so that a stored file keeps its meaning. */
import { DEFAULT_PLATFORM, type Platform } from "../api/platform.ts";
import { type PresetName, presets } from "./presets.ts";

/** The fields that came with version 2, and those in which no preset then differed from the generic platform. */
const GENERIC_FIELDS = [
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
  "sharedUsage",
] as const;

/** What `extends` means in a file of version 1. */
export function presetOfVersion1(name: PresetName): Platform {
  if (name === "android-handheld") return presets[name];
  const preset = presets[name];
  const inSrgbOnly = { formats: preset.formats.filter(({ colorSpace }) => colorSpace === "srgb-nonlinear") };
  const differences: Partial<Record<PresetName, Partial<Platform>>> = {
    "windows-nvidia": inSrgbOnly,
    "windows-amd": inSrgbOnly,
    "wayland": { acquireOrder: "oldest" },
    "android": { ...inSrgbOnly, features: [] },
    "strict": { onHide: "block" },
  };
  return {
    ...preset,
    ...Object.fromEntries(GENERIC_FIELDS.map((field) => [field, DEFAULT_PLATFORM[field]])),
    presentQueueFamilies: preset.presentQueueFamilies.filter((family) => family < 2),
    ...differences[name],
  };
}

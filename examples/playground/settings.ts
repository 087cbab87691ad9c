/** What the viewer has chosen, which the page's address holds so that it can be shared. */
import { presets } from "../../bindings/platforms/mod.ts";
import type { Platform, PresentMode } from "../../mod.ts";

export interface Settings {
  mode: PresentMode;
  imageCount: number;
  cpuMs: number;
  gpuMs: number;
  /** Extra CPU time in every eighth frame. */
  hitchMs: number;
  /** "generic", or the name of a preset. */
  platform: string;
  refreshHz: number;
  variableRefresh: boolean;
  /** Each frame starts only once the one before it has been shown. */
  presentWait: boolean;
  /** The application's time for each second of the viewer's. */
  speed: number;
}

export const LOADS = {
  fast: { cpuMs: 3, gpuMs: 4, hitchMs: 0 },
  slow: { cpuMs: 19, gpuMs: 4, hitchMs: 0 },
  hitching: { cpuMs: 5, gpuMs: 6, hitchMs: 35 },
};
export const HITCH_EVERY = 8;
/** The bottom of a variable-refresh range. */
export const MIN_REFRESH_HZ = 30;

const DEFAULTS: Settings = {
  mode: "fifo",
  imageCount: 3,
  ...LOADS.fast,
  platform: "generic",
  refreshHz: 60,
  variableRefresh: false,
  presentWait: false,
  speed: 0.0125,
};

const range = (least: number, most: number): number[] =>
  Array.from({ length: most - least + 1 }, (_, at) => least + at);

/** Every value that each control offers. */
export const CHOICES: { readonly [Key in keyof Settings]: readonly Settings[Key][] } = {
  mode: ["fifo", "mailbox", "immediate", "fifo-relaxed", "fifo-latest-ready"],
  imageCount: range(2, 6),
  cpuMs: range(1, 40),
  gpuMs: range(1, 40),
  hitchMs: range(0, 60),
  platform: ["generic", ...Object.keys(presets)],
  refreshHz: [50, 59.94, 60, 75, 90, 120, 144, 165, 240],
  variableRefresh: [false, true],
  presentWait: [false, true],
  speed: [0, 0.0125, 0.1, 1],
};

export const platformOf = ({ platform }: Settings): Partial<Platform> =>
  presets[platform as keyof typeof presets] ?? {};

/** The settings in a query string. What no control offers is left at its default, with a complaint. */
export function readQuery(query: string, complain: (text: string) => void): Settings {
  const settings = { ...DEFAULTS };
  for (const [key, text] of new URLSearchParams(query)) {
    if (!Object.hasOwn(CHOICES, key)) continue;
    const choices: readonly unknown[] = CHOICES[key as keyof Settings];
    const value = choices.find((choice) => String(choice) === text);
    const allowed = choices.length > 20 ? `from ${choices[0]} to ${choices.at(-1)}` : `one of ${choices.join(", ")}`;
    if (value === undefined) complain(`The address sets ${key} to "${text.slice(0, 40)}"; it must be ${allowed}.`);
    else Object.assign(settings, { [key]: value });
  }
  return settings;
}

/** The settings that differ from the defaults. */
export function toQuery(settings: Settings): string {
  const changed = Object.entries(settings).filter(([key, value]) => value !== DEFAULTS[key as keyof Settings]);
  return String(new URLSearchParams(changed.map(([key, value]) => [key, String(value)])));
}

/** The command that runs the same loop. That loop has no limit on frames in flight but its images. */
export function toCommand(settings: Settings, mode: PresentMode, minImageCount: number): string {
  const { cpuMs, gpuMs, hitchMs, platform, refreshHz, variableRefresh, presentWait } = settings;
  return [
    `swapchain-core simulate --acquire before-cpu --frames-in-flight 16 --mode ${mode} --images ${minImageCount}`,
    `--cpu-ms ${cpuMs} --gpu-ms ${gpuMs}`,
    hitchMs && `--spike-every ${HITCH_EVERY} --spike-cpu-ms ${hitchMs}`,
    refreshHz !== DEFAULTS.refreshHz && `--refresh-hz ${refreshHz}`,
    variableRefresh && `--min-refresh-hz ${MIN_REFRESH_HZ}`,
    presentWait && "--present-wait",
    platform !== DEFAULTS.platform && `--platform ${platform}`,
    // The page draws on the CPU, so it waits for an image that such a platform would leave the GPU to wait for.
    platformOf(settings).waitIn === "gpu" && "--wait-in acquire",
  ].filter(Boolean).join(" ");
}

/**
 * Finds the surfaces in the text of `vulkaninfo`. It goes by the words of each line and never by indentation, which
 * differs between versions and rarely survives being pasted.
 */
import { MAX_SURFACES } from "../reported.ts";
import type { DumpLine } from "./lines.ts";

/** One `key = value` line, or a `key:` line with the words listed under it. */
export interface Entry {
  /** In lower case, without spaces. */
  readonly key: string;
  /** Counted from 1. */
  readonly line: number;
  /** The length that a list announces. */
  readonly count?: number;
  readonly values: string[];
}

/** The lines of one surface of one GPU. */
export interface SurfaceText {
  readonly line: number;
  readonly gpuIndex: string;
  readonly gpuName: string;
  readonly entries: Entry[];
  /** Another surface or section follows it. */
  isWhole: boolean;
}

const GPU_HEADING = /^GPU id ?[:=] ?(\d+) ?\((.*)\)(?: \[(.*)\])?:?$/i;
const NEXT_SECTION =
  /^((Device )?Groups|Device Properties and Extensions|GPU ?\d+|Layers|Presentable Surfaces) ?(:|$)/i;
const KEY_AND_VALUE = /^([a-z][\w ]*?)(?:\[\d+\])? ?[:=] ?(.*)$/i;
const ENUM_WORD = /^([a-zA-Z\d]*_\w*|[A-Z][A-Z\d]+|-?\d+|0x[\da-f]+)$/;

/** The keys that are read, and those that end a list. Any other `word: text` line is taken for a driver's message. */
const KNOWN_KEY = new RegExp(
  "^(surfacetypes?|formats?|surfaceformat|colorspace|p?presentmodes|width|height|(vk_)?present_mode_\\w+|" +
    "vk(surface|shared|_ext_surface|_khr_surface)\\w+|(min|max|current|support|sharedpresent)\\w+|\\w+supported)$",
);

function toEntry(text: string, line: number): Entry | undefined {
  const [, name, value] = KEY_AND_VALUE.exec(text) ?? [];
  const key = name?.toLowerCase().replaceAll(" ", "");
  if (!key || !KNOWN_KEY.test(key)) return undefined;
  const count = /^count ?= ?(\d+)$/i.exec(value)?.[1];
  return count ? { key, line, count: Number(count), values: [] } : { key, line, values: value ? [value] : [] };
}

function toSurface(text: string, line: number): SurfaceText | undefined {
  const [, gpuIndex, gpuName, types] = GPU_HEADING.exec(text) ?? [];
  if (!gpuIndex) return undefined;
  const entries = types ? [{ key: "surfacetypes", line, values: types.split(/, ?/) }] : [];
  return { line, gpuIndex, gpuName, entries, isWhole: false };
}

const hasKey = (surface: SurfaceText, ...keys: string[]): boolean =>
  surface.entries.some((entry) => keys.includes(entry.key));

/** The surfaces of a dump, in order. */
export function scanSurfaces(lines: readonly DumpLine[]): SurfaceText[] {
  const surfaces: SurfaceText[] = [];
  let surface: SurfaceText | undefined;
  for (const { text, number } of lines) {
    if (GPU_HEADING.test(text) || NEXT_SECTION.test(text)) {
      if (surface) surface.isWhole = true;
      surface = toSurface(text, number);
    }
    if (!surface) continue;
    const entry = toEntry(text, number);
    if (entry?.key === "formats" && hasKey(surface, "formats")) {
      throw new Error(`Line ${entry.line} starts a second list of formats; the "GPU id" line before it is missing.`);
    }
    if (entry) surface.entries.push(entry);
    else if (ENUM_WORD.test(text)) surface.entries.at(-1)?.values.push(text);
    // The list of layers names each GPU too, with nothing about a surface under it.
    const isSurface = entry && /^(surfacetypes?|formats)$/.test(entry.key);
    if (isSurface && surfaces.at(-1) !== surface && surfaces.push(surface) > MAX_SURFACES) {
      throw new RangeError(`The dump has more than ${MAX_SURFACES} surfaces, which is the limit.`);
    }
  }
  return surfaces;
}

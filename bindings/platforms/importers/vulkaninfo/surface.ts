/** Reads what one surface of a dump reports. */
import type { Extent } from "../../../api/geometry.ts";
import type { CountByMode, Platform, SurfaceFeature, SurfaceFormat } from "../../../api/platform.ts";
import { UNDEFINED_SIZE } from "../../../api/swapchain_defaults.ts";
import type { EnumType } from "../../../core/enums.ts";
import type { ColorSpace, Format, PresentMode } from "../../../core/generated/unions.ts";
import { describe, uint32 } from "../../../core/options.ts";
import { parseEnumWord } from "../enum_words.ts";
import { windowSystemOf } from "../reported.ts";
import type { Entry, SurfaceText } from "./scan.ts";

/** The lines that tell whether a surface has a feature. */
const FEATURE_KEYS: ReadonlyMap<SurfaceFeature, string> = new Map([
  ["protected", "supportsprotected"],
  ["full-screen-exclusive", "fullscreenexclusivesupported"],
  ["local-dimming", "localdimmingsupport"],
  ["present-barrier", "presentbarriersupported"],
  ["scaling", "supportedpresentscaling"],
  ["present-timing", "presenttimingsupported"],
  ["vblank-counter", "supportedsurfacecounters"],
]);

const isModeHeading = (entry: Entry): boolean => entry.key.includes("present_mode_");

/** The values under `key` that the core knows. */
function knownNames<Name extends string>(type: EnumType, key: string, entries: readonly Entry[]): Name[] {
  const words = entries.flatMap((entry) => entry.key === key ? entry.values : []);
  return [...new Set(words.flatMap((word) => parseEnumWord<Name>(type, word) ?? []))];
}

function toNumber({ key, line, values: [word = ""] }: Entry): number {
  // Old versions print sizes as signed numbers.
  if (word === "-1") return UNDEFINED_SIZE;
  return uint32(/^(\d+|0x[\da-f]+)$/i.test(word) ? Number(word) : word, `${key} on line ${line}`);
}

/** Turns a surface's lines into a platform's values. Each method gives undefined for what the dump does not say. */
export class SurfaceReader {
  readonly #entries: readonly Entry[];
  /** The entries before the blocks for each present mode, which repeat some keys. */
  readonly #general: readonly Entry[];
  readonly #warn: (message: string) => void;

  constructor({ entries }: SurfaceText, warn: (message: string) => void) {
    const end = entries.findIndex(isModeHeading);
    this.#entries = entries;
    this.#general = end < 0 ? entries : entries.slice(0, end);
    this.#warn = warn;
  }

  #find(...keys: string[]): Entry | undefined {
    return this.#general.find((entry) => keys.includes(entry.key));
  }

  #name<Name extends string>(type: EnumType, word: string, line: number): Name | undefined {
    const name = parseEnumWord<Name>(type, word);
    if (!name) this.#warn(`left out ${describe(word)} (near line ${line}), a ${type} that the core does not know.`);
    return name;
  }

  #checkCount({ count = 0, line }: Entry, found: number): void {
    if (found < count) this.#warn(`line ${line} announces ${count} values, but only ${found} follow.`);
  }

  number(key: string): number | undefined {
    const entry = this.#find(key);
    return entry && toNumber(entry);
  }

  names<Name extends string>(type: EnumType, ...keys: string[]): Name[] | undefined {
    const entry = this.#find(...keys);
    if (!entry) return undefined;
    this.#checkCount(entry, entry.values.length);
    return [...new Set(entry.values.flatMap((word) => this.#name<Name>(type, word, entry.line) ?? []))];
  }

  /** Window systems, such as "xcb" for `VK_KHR_xcb_surface`. */
  windowSystems(): string[] {
    const words = this.#general.flatMap((entry) => entry.key.startsWith("surfacetype") ? entry.values : []);
    return [...new Set(words.flatMap((word) => windowSystemOf(word) ?? []))];
  }

  formats(): SurfaceFormat[] | undefined {
    const list = this.#find("formats");
    if (!list) return undefined;
    // Old versions list bare formats, which were all in the one colour space that there was.
    const pairs = list.values.map((format) => ({ format, colorSpace: "SRGB_NONLINEAR", line: list.line }));
    for (const [index, { key, line, values }] of this.#general.entries()) {
      if (key !== "format") continue;
      const next = this.#general[index + 1];
      if (next?.key !== "colorspace") throw new Error(`the format on line ${line} has no colorSpace after it.`);
      pairs.push({ format: values[0] ?? "", colorSpace: next.values[0] ?? "", line });
    }
    this.#checkCount(list, pairs.length);
    return pairs.flatMap((pair) => {
      const format = this.#name<Format>("VkFormat", pair.format, pair.line);
      const colorSpace = this.#name<ColorSpace>("VkColorSpaceKHR", pair.colorSpace, pair.line);
      return format && colorSpace ? [{ format, colorSpace }] : [];
    });
  }

  #extent(key: string): Extent | undefined {
    const index = this.#general.findIndex((entry) => entry.key === key);
    const [width, height] = this.#general.slice(index + 1, index + 3);
    if (index < 0 || width?.key !== "width" || height?.key !== "height") return undefined;
    return { width: toNumber(width), height: toNumber(height) };
  }

  extents(): Partial<Pick<Platform, "extent" | "maxImageExtent">> | undefined {
    const [current, least, most] = ["current", "minimage", "maximage"].map((key) => this.#extent(`${key}extent`));
    if (!current || !least || !most) return undefined;
    if (current.width === UNDEFINED_SIZE) return { extent: "swapchain", maxImageExtent: most };
    const isFixed = least.width === most.width && least.height === most.height;
    return isFixed ? { extent: "window" } : { extent: "range", maxImageExtent: most };
  }

  /** The minimum counts of the modes whose own differs from `usual`. */
  minImageCountByMode(usual: number): CountByMode {
    const counts: Partial<Record<PresentMode, number>> = {};
    for (const [mode, [first]] of this.#blocks()) {
      if (first?.key === "minimagecount" && toNumber(first) !== usual) counts[mode] = toNumber(first);
    }
    return counts;
  }

  /** The block of each present mode that has one. */
  #blocks(): Map<PresentMode, Entry[]> {
    const blocks = new Map<PresentMode, Entry[]>();
    let block: Entry[] = [];
    for (const entry of this.#entries) {
      if (!isModeHeading(entry)) block.push(entry);
      else {
        const mode = parseEnumWord<PresentMode>("VkPresentModeKHR", entry.key);
        block = [];
        if (mode) blocks.set(mode, block);
      }
    }
    return blocks;
  }

  /** The modes that have a block of their own. */
  modesWithBlocks(): PresentMode[] {
    return [...this.#blocks().keys()];
  }

  /** What any mode's block lists under `key`. */
  namesInModes<Name extends string>(type: EnumType, key: string): Name[] | undefined {
    const names = new Set(knownNames<Name>(type, key, [...this.#blocks().values()].flat()));
    return names.size ? [...names] : undefined;
  }

  /** The groups of modes among which a swapchain can switch. */
  compatibleModes(): PresentMode[][] | undefined {
    const lists = new Map(
      [...this.#blocks()].map((
        [mode, block],
      ) => [mode, knownNames<PresentMode>("VkPresentModeKHR", "ppresentmodes", block)]),
    );
    if (![...lists.values()].some((list) => list.length)) return undefined;
    const groups = new Map<string, PresentMode[]>();
    for (const [mode, list] of lists) {
      // Two modes that each suit a third need not suit each other.
      const isGroup = list.every((one) => list.every((other) => lists.get(one)?.includes(other)));
      for (const group of isGroup ? [list] : list.map((other) => [mode, other])) {
        const key = [...new Set(group)].sort();
        if (key.length > 1 && !groups.has(key.join())) groups.set(key.join(), group);
      }
    }
    return [...groups.values()];
  }

  /** The features that the dump affirms, and those of `assumed` that it does not mention. */
  features(assumed: readonly SurfaceFeature[]): SurfaceFeature[] {
    return [...FEATURE_KEYS].filter(([feature, key]) => this.isSupported(key) ?? assumed.includes(feature))
      .map(([feature]) => feature);
  }

  /** Whether any line with `key` says yes. Undefined if there is no such line. */
  isSupported(key: string): boolean | undefined {
    const answers = this.#entries.filter((entry) => entry.key === key);
    const isYes = (word: string): boolean => !/^(false|none|0)$/i.test(word);
    return answers.length ? answers.some((answer) => answer.values.some(isYes)) : undefined;
  }
}

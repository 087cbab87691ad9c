/** `swapchain-core platforms`: lists the presets, or the surfaces of a file. */
import type { Command } from "commander";
import type { Platform, Reactions } from "../../api/platform.ts";
import { stringifyPlatforms } from "../../platforms/mod.ts";
import { resolvePlatforms } from "../platform_flag.ts";
import { printable } from "../../core/plain_text.ts";

const HIDE_WORDS: Record<Platform["onHide"], string> = {
  "none": "keeps presenting",
  "block": "FIFO blocks",
  "throttle": "one frame every",
  "uncap": "no vsync",
  "lose-surface": "the surface is lost",
};

const describeReactions = ({ acquire, present }: Reactions): string => `acquire ${acquire}, present ${present}`;

function describeExtent({ extent, maxImageExtent: { width, height } }: Required<Platform>): string {
  if (extent === "window") return "the window's";
  return `1x1 to ${width}x${height}${extent === "swapchain" ? "; currentExtent is 0xFFFFFFFF" : ""}`;
}

function describePlatform(platform: Required<Platform>, number: number): string {
  const { minImageCount, maxImageCount, extraImages } = platform;
  const colorSpaces = new Set(platform.formats.map(({ colorSpace }) => colorSpace));
  const rows = {
    images: `${minImageCount} ${maxImageCount ? `to ${maxImageCount}` : "or more"}` +
      (extraImages ? `; creates ${extraImages} more than asked for` : ""),
    extent: describeExtent(platform),
    modes: platform.presentModes.join(", "),
    formats: [...new Set(platform.formats.map(({ format }) => format))].join(", ") +
      (colorSpaces.size > 1 ? ` (${platform.formats.length} pairs in ${colorSpaces.size} colour spaces)` : ""),
    alpha: platform.compositeAlpha.join(", "),
    resized: describeReactions(platform.onResize),
    ...platform.transforms.length > 1 && { rotated: describeReactions(platform.onRotate) },
    hidden: HIDE_WORDS[platform.onHide] + (platform.onHide === "throttle" ? ` ${platform.throttledPeriodMs} ms` : "") +
      (platform.zeroExtentWhenMinimized ? "; 0x0 when minimised" : ""),
  };
  return [
    `${number}. ${[platform.name, platform.description].filter(Boolean).join(": ")}`,
    ...Object.entries(rows).map(([label, text]) => `   ${label.padEnd(8)} ${text}`),
  ].map(printable).join("\n");
}

/** Adds the command to `program`. */
export function register(program: Command): void {
  program.command("platforms")
    .summary("list the presets, or the surfaces of a vulkaninfo dump or gpuinfo.org report")
    .description(
      "List the preset platforms, or the surfaces of a vulkaninfo dump, gpuinfo.org report or platform file.",
    )
    .argument("[file]", "a dump, a report, a platform file, a preset's name, or - for standard input")
    .option("--json", "print a platform file, with every field")
    .addHelpText(
      "after",
      `
Examples:
  swapchain-core platforms
  swapchain-core platforms vulkaninfo.txt
  vulkaninfo | swapchain-core platforms - --json > my-machine.json
  swapchain-core platforms android --json > phone.json`,
    )
    .action((file: string = "all", { json }: { json?: boolean }) => {
      const platforms = resolvePlatforms(file);
      const describeAll = (): string => platforms.map((each, index) => describePlatform(each, index + 1)).join("\n\n");
      console.log(json ? stringifyPlatforms(platforms) : describeAll());
    });
}

/** Platforms in files: the package's own JSON, or the report of another tool. */
import { type Platform, readPlatform } from "../api/platform.ts";
import { arrayOf, optional, type Reader, refuse } from "../core/options.ts";
import { importForeignJson } from "./importers/foreign_json.ts";
import { MAX_SURFACES, type ParsedPlatforms } from "./importers/reported.ts";
import { importVulkaninfo } from "./importers/vulkaninfo/import.ts";
import { checkPlatform } from "./platform_check.ts";
import { presets, readPresetName } from "./presets.ts";
import { decodeFile, FILE_VERSION, parseJson, readVersion, toJson, withoutComments } from "./user_file.ts";
import { presetOfVersion1 } from "./version_1_presets.ts";
import { inferWindowSystem } from "./window_system.ts";

export type { ParsedPlatforms };

const readEntry: Reader<Platform> = (value, path) => {
  if (typeof value !== "object" || value === null || Array.isArray(value)) refuse(path, value, "an object");
  const { version, extends: base, ...changes } = value as Record<string, unknown>;
  const isVersion1 = readVersion(version, `${path}.version`) === 1;
  const name = optional(readPresetName)(base, `${path}.extends`);
  const preset = name && (isVersion1 ? presetOfVersion1(name) : presets[name]);
  // A reaction to a size that differs is no reaction to a resize, so it is not inherited across this change.
  const onResize = changes.extent === "swapchain" ? undefined : preset?.onResize;
  const fields = preset ? { ...preset, name: "custom", description: "", onResize, ...changes } : changes;
  const platform = readPlatform(fields, path);
  return checkPlatform(
    "windowSystem" in fields ? platform : { ...platform, windowSystem: inferWindowSystem(platform) },
    path,
  );
};

function readPlatformFile(json: unknown): readonly Platform[] {
  if (!Array.isArray(json)) return [readEntry(json, "platform")];
  if (!json.length) refuse("platforms.length", 0, "at least 1", true);
  return arrayOf(readEntry, MAX_SURFACES)(json, "platforms");
}

/**
 * Reads a platform file, a gpuinfo.org report, or `vulkaninfo`'s text, HTML or JSON, in UTF-8 or UTF-16.
 *
 * @param content The file, of at most 32 MiB and 256 surfaces.
 * @throws {Error} If it holds no surface or a faulty one. The message says where and why.
 * @example
 * ```ts
 * import { parsePlatforms } from "swapchain-core/platforms";
 *
 * const { platforms } = parsePlatforms(`{ "version": 2, "extends": "android", "maxImageCount": 3 }`);
 * console.log(platforms[0].maxImageCount); // 3
 * ```
 */
export function parsePlatforms(content: string | Uint8Array): ParsedPlatforms {
  const text = decodeFile(content);
  // A log line before a dump may start with a bracket too, as in "[Loader Message]".
  if (!/^\s*(\{|\[\s*[{\]])/.test(withoutComments(text))) return importVulkaninfo(text);
  return importForeignJson(text) ?? { platforms: readPlatformFile(parseJson(text)), warnings: [] };
}

/** The text of a platform file that holds `platforms`, which {@linkcode parsePlatforms} reads back. */
export function stringifyPlatforms(platforms: readonly Partial<Platform>[]): string {
  const entries = arrayOf(readPlatform, MAX_SURFACES)(platforms, "platforms");
  return toJson(entries.map((platform) => ({ version: FILE_VERSION, ...platform })), 2);
}

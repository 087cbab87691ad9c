/** Platforms in files: the package's own JSON, or the report of another tool. */
import { type Platform, readPlatform } from "../api/platform.ts";
import { arrayOf, optional, type Reader, refuse } from "../core/options.ts";
import { migrateFields, PLATFORM_FILE_VERSION, presetOfVersion } from "./file_versions.ts";
import { importForeignJson } from "./importers/foreign_json.ts";
import { MAX_SURFACES, type ParsedPlatforms } from "./importers/reported.ts";
import { importVulkaninfo } from "./importers/vulkaninfo/import.ts";
import { checkPlatform } from "./platform_check.ts";
import { readPresetName } from "./presets.ts";
import { decodeFile, isObject, parseJson, toJson, versionReader, withoutComments } from "./user_file.ts";
import { inferWindowSystem } from "./window_system.ts";

export type { ParsedPlatforms };

const readVersion = versionReader(PLATFORM_FILE_VERSION);

function readEntry(value: unknown, path: string, warnings: string[]): Required<Platform> {
  if (!isObject(value)) refuse(path, value, "an object");
  const { version: givenVersion, extends: base, ...given } = value;
  const version = readVersion(givenVersion, `${path}.version`);
  const changes = migrateFields(version, given, path, warnings);
  const name = optional(readPresetName)(base, `${path}.extends`);
  const preset = name && presetOfVersion(version, name);
  // A reaction to a size that differs is no reaction to a resize, so it is not inherited across this change.
  const onResize = changes.extent === "swapchain" ? undefined : preset?.onResize;
  const fields = preset ? { ...preset, name: "custom", description: "", onResize, ...changes } : changes;
  const platform = readPlatform(fields, path);
  return checkPlatform(
    "windowSystem" in fields ? platform : { ...platform, windowSystem: inferWindowSystem(platform) },
    path,
  );
}

function readPlatformFile(json: unknown): ParsedPlatforms {
  const warnings: string[] = [];
  const read: Reader<Required<Platform>> = (value, path) => readEntry(value, path, warnings);
  if (!Array.isArray(json)) return { platforms: [read(json, "platform")], warnings };
  if (!json.length) refuse("platforms.length", 0, "at least 1", true);
  return { platforms: arrayOf(read, MAX_SURFACES)(json, "platforms"), warnings };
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
 * const { platforms } = parsePlatforms(`{ "version": 3, "extends": "android", "maxImageCount": 3 }`);
 * console.log(platforms[0].maxImageCount); // 3
 * ```
 */
export function parsePlatforms(content: string | Uint8Array): ParsedPlatforms {
  const text = decodeFile(content);
  // A log line before a dump may start with a bracket too, as in "[Loader Message]".
  if (!/^\s*(\{|\[\s*[{\]])/.test(withoutComments(text))) return importVulkaninfo(text);
  return importForeignJson(text) ?? readPlatformFile(parseJson(text));
}

/** The text of a platform file that holds `platforms`, which {@linkcode parsePlatforms} reads back. */
export function stringifyPlatforms(platforms: readonly Partial<Platform>[]): string {
  const entries = arrayOf(readPlatform, MAX_SURFACES)(platforms, "platforms");
  return toJson(entries.map((platform) => ({ version: PLATFORM_FILE_VERSION, ...platform })), 2);
}

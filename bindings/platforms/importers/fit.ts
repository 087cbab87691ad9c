/** Mends the ways in which real drivers go beyond the specification or the core's limits. */
import type { Platform, SurfaceFormat } from "../../api/platform.ts";
import type { Format } from "../../core/generated/unions.ts";
import { checkPlatform, findViolations, MAX_SIDE } from "../platform_check.ts";

/** The UNORM form of an SRGB format, and the reverse. */
const twinOf = (format: Format): Format =>
  format.replace(/unorm|srgb/, (kind) => kind === "srgb" ? "unorm" : "srgb") as Format;

/** The formats that the core misses, where a driver lists only one of a pair. */
function missingTwins(platform: Required<Platform>): SurfaceFormat[] {
  const faulted = findViolations(platform).filter(({ field }) => field.startsWith("formats[")).map(({ value }) =>
    value
  );
  const lonely = platform.formats.map(({ format }) => format)
    .filter((format) => faulted.includes(format) && twinOf(format) !== format);
  return [...new Set(lonely)].map((format) => ({ format: twinOf(format), colorSpace: "srgb-nonlinear" }));
}

/** `platform` as the core accepts it, with a warning for each change. Throws if that is not enough. */
export function fitToCore(platform: Required<Platform>, warn: (message: string) => void): Required<Platform> {
  const { width, height } = platform.maxImageExtent;
  const maxImageExtent = { width: Math.min(width, MAX_SIDE), height: Math.min(height, MAX_SIDE) };
  if (Math.max(width, height) > MAX_SIDE) warn(`maxImageExtent ${width}x${height} is cut to the core's ${MAX_SIDE}.`);
  const twins = missingTwins(platform);
  for (const { format } of twins) warn(`added ${format}, which the specification pairs with ${twinOf(format)}.`);
  return checkPlatform({ ...platform, maxImageExtent, formats: [...platform.formats, ...twins] }, "surface");
}

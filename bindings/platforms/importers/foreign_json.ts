/** Tells the JSON of other tools from a platform file, and reads it or says what to ask for in its place. */
import { parseJson } from "../user_file.ts";
import { importGpuinfo, isGpuinfoReport } from "./gpuinfo.ts";
import { ASK_FOR_REPORT, ASK_FOR_TEXT, MAX_SURFACES, type ParsedPlatforms } from "./reported.ts";
import { importVulkaninfo } from "./vulkaninfo/import.ts";

/** More than the largest platform file has. Parsing ten times as many takes seconds and a gigabyte. */
const MAX_OBJECTS = 1_100_000;

/** Formats that describe a device but none of its surfaces, by a key that only they have. */
const WITHOUT_SURFACES: readonly (readonly [key: RegExp, message: string])[] = [
  [
    /"(deviceGroups|devices)"\s*:\s*\[/,
    `This is the output of Android's vkjson, which lists no surfaces. ${ASK_FOR_REPORT}`,
  ],
  [
    /"(\$schema|VkPhysicalDeviceProperties)"\s*:/,
    `This is a Vulkan profile, the JSON form of vulkaninfo --json, which lists no surfaces. ${ASK_FOR_TEXT}`,
  ],
];

function checkObjectCount(text: string): void {
  const opening = /[[{]/g;
  for (let count = 0; opening.test(text);) {
    if (++count <= MAX_OBJECTS) continue;
    throw new RangeError(
      `The file has more than ${MAX_OBJECTS} objects and arrays. A platform file has at most ${MAX_SURFACES} platforms.`,
    );
  }
}

/** The platforms in `text`, or undefined if it is to be read as a platform file. */
export function importForeignJson(text: string): ParsedPlatforms | undefined {
  checkObjectCount(text);
  if (/"(Presentable Surfaces|Instance Extensions)"\s*:/.test(text)) return importVulkaninfo(text, "json");
  if (/"(surfacecapabilit\w+|environment)"\s*:/i.test(text)) {
    // The names in a report are its submitter's, in whatever encoding that system had.
    const json = parseJson(text.replaceAll("\ufffd", "\\ufffd"));
    if (isGpuinfoReport(json)) return importGpuinfo(json);
  }
  const [, message] = WITHOUT_SURFACES.find(([key]) => key.test(text)) ?? [];
  if (message) throw new Error(message);
  return undefined;
}

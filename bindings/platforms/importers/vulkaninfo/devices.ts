/** Reads the part of `vulkaninfo`'s text that describes each GPU. */
import type { Gpu } from "../../../api/platform.ts";
import type { ReportedDevice } from "../reported_device.ts";
import type { DumpLine } from "./lines.ts";

/** One GPU of a dump. */
export interface DumpedDevice extends ReportedDevice {
  readonly type: Gpu["type"] | "other";
  /** Whether some queue family can present, and none that can draw does. */
  readonly presentsApart: boolean;
}

const DEVICE_HEADING = /^GPU ?(\d+) ?:?$/;
const EXTENSION = /^(VK_\w+) ?:(?: ?extension revision \d+)?$/;

/** The extensions under the heading `title`, unless there are fewer or more of them than it announces. */
function extensionsUnder(title: string, lines: readonly string[]): string[] | undefined {
  const heading = new RegExp(`^${title} ?:? ?count ?= ?(\\d+)$`);
  const start = lines.findIndex((line) => heading.test(line));
  if (start < 0) return undefined;
  const names: string[] = [];
  for (let at = start + 1; at < lines.length; at++) {
    const name = EXTENSION.exec(lines[at])?.[1];
    if (name) names.push(name);
    else if (!/^[-=]*$/.test(lines[at])) break;
  }
  return names.length === Number(heading.exec(lines[start])![1]) ? names : undefined;
}

function featuresIn(lines: readonly string[]): ReportedDevice["features"] {
  let isInFeatures = false;
  return lines.flatMap((line) => {
    if (/^Vk\w+ ?:$/.test(line)) isInFeatures = /^VkPhysicalDevice\w*Features/.test(line);
    const [, name, value] = isInFeatures && /^(\w+) ?= ?(true|false|[01])$/.exec(line) || [];
    return name ? [[name, value === "true" || value === "1"] as const] : [];
  });
}

function presentsApart(lines: readonly string[]): boolean {
  let canDraw = false;
  const presenters = lines.flatMap((line) => {
    if (line.startsWith("queueFlags")) canDraw = line.includes("GRAPHICS");
    return /^(present support|VK_\w+_surface) ?= ?true$/.test(line) ? [canDraw] : [];
  });
  return presenters.length > 0 && !presenters.includes(true);
}

function readDevice(lines: readonly string[], instanceExtensions?: string[]): DumpedDevice {
  const valueOf = (key: string): string => lines.find((line) => line.startsWith(key)) ?? "";
  const minor = /\b1\.(\d+)\.\d+/.exec(valueOf("apiVersion"))?.[1];
  const type = /(DISCRETE|INTEGRATED)_GPU/.exec(valueOf("deviceType"))?.[1].toLowerCase() as Gpu["type"] | undefined;
  return {
    type: type ?? "other",
    minorVersion: minor === undefined ? undefined : Number(minor),
    deviceExtensions: extensionsUnder("Device Extensions", lines),
    instanceExtensions,
    features: featuresIn(lines),
    presentsApart: presentsApart(lines),
  };
}

/** The GPUs that a dump describes, by their numbers in it. */
export function scanDevices(dump: readonly DumpLine[]): Map<string, DumpedDevice> {
  const lines = dump.map(({ text }) => text);
  const instanceExtensions = extensionsUnder("Instance Extensions", lines);
  const sections = new Map<string, string[]>();
  let section: string[] | undefined;
  for (const line of lines.slice(lines.findIndex((line) => line.startsWith("Device Properties and Ext")))) {
    const index = DEVICE_HEADING.exec(line)?.[1];
    if (index) sections.set(index, section = []);
    section?.push(line);
  }
  return new Map([...sections].map(([index, own]) => [index, readDevice(own, instanceExtensions)]));
}

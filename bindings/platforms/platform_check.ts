/** Asks the core whether a platform keeps Vulkan's promises, so that a file is refused when read and not when used. */
import type { Platform } from "../api/platform.ts";
import { SimulatedWindow } from "../api/window.ts";
import { OwnBackend } from "../core/backend.ts";
import { Core } from "../core/core.ts";
import { enumName } from "../core/enums.ts";
import { ValidationError, type Violation } from "../core/errors.ts";
import { checkDeviceNames } from "./device.ts";

/** The core's limit on the sides of windows and images. */
export const MAX_SIDE = 32768;
/** The core's limits on a refresh rate. */
export const REFRESH_HZ_RANGE = [0.01, 100_000] as const;

let core: Core | undefined;

/** The rules that `platform` breaks. */
export function findViolations(platform: Required<Platform>): readonly Violation[] {
  core ??= Object.assign(new Core(new OwnBackend()), { nameOf: enumName });
  try {
    new SimulatedWindow(core, { platform }).destroy();
    return [];
  } catch (error) {
    if (error instanceof ValidationError) return error.violations;
    throw error;
  }
}

/** Returns `platform`, or throws for the first rule that it breaks. `path` names it in the error. */
export function checkPlatform(platform: Required<Platform>, path: string): Required<Platform> {
  checkDeviceNames(platform, path);
  const [violation] = findViolations(platform);
  if (!violation) return platform;
  const { field, value, allowed } = violation;
  throw new RangeError(`${path}.${field}${value && ` is ${value}`}; it must be ${allowed}.`);
}

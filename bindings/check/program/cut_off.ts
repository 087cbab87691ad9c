/** What can be said of a run whose thread had to be ended, from the memory that it shared. */
import type { CallLog } from "../call_log.ts";
import { placeStop } from "../findings.ts";
import type { StopName } from "../ids.ts";
import type { Observation } from "../observation.ts";
import type { Policy } from "../policy.ts";
import type { Journal } from "./journal.ts";

export function observeCutOff(
  name: StopName,
  message: string,
  log: CallLog,
  journal: Journal,
  policy: Policy,
): Observation {
  const findings = journal.findings.filter(({ kind }) => policy.needsFrames || kind === "violation");
  const stop = { ...placeStop(name, message, log, log.latestNs), events: journal.events };
  return { frames: log.frameCount, findings, warnings: [], remarks: [], stop };
}

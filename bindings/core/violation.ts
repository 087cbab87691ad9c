/** Words a report of the core. */
import type { Violation } from "./errors.ts";
import { tellHappening } from "./rules/happenings.ts";
import { ownerOf, urlOf, vuidOf } from "./rules/table.ts";
import { type Showing, showValue, typeOfHandle } from "./show_value.ts";

const [WARNING, CARRIED_OUT, LAYER_ERROR] = [0, 2, 3];
const NULL_HANDLE_ID = "UNASSIGNED-GeneralParameterError-RequiredHandle";
const BARE_FIELD = /(^|[.>])p(p|fn)?[A-Z]\w*$|(usage|[fF]lags|Masks?(\[\d+\])?|array)$/;

/** The numbers that the core reports. An index is -1 where there is none. */
export interface Report {
  readonly command: number;
  readonly rule: number;
  /** The core's `Gravity`. */
  readonly gravity: number;
  readonly structIndex: number;
  readonly elementIndex: number;
  readonly value: bigint;
  /** Whether that is the handle of an object which exists. */
  readonly isLive?: boolean;
  readonly firstLimit: bigint;
  readonly secondLimit: bigint;
}

/** The struct index fills the first `[]`. The element index fills the next, or else goes at the end. */
function fieldPath(
  id: string,
  field: string,
  { command, structIndex, elementIndex }: Report,
  { build }: Showing,
): string {
  const owner = ownerOf(id);
  const known = build.structPaths[`${build.commandNames[command]} ${owner}`] ?? build.structPaths[owner];
  const start = known?.replace("<>", `<${owner}>`) ?? "";
  const indices = [structIndex, elementIndex].filter((index) => index >= 0);
  const template = field.startsWith("/") ? field.slice(1) : start + field;
  const path = template.replace(/\[\]/g, () => indices.length ? `[${indices.shift()}]` : "");
  // Where a phrase stands for the path, the index may be that of an array in it.
  const isOwnIndex = !start.startsWith("A ") || /^p(?!Next)[A-Z]/.test(field);
  return elementIndex >= 0 && indices.length && isOwnIndex ? `${path}[${elementIndex}]` : path;
}

/** What a report says without any wording. */
export function identifyViolation(
  { rule, command, gravity }: Report,
  { build }: Showing,
): Pick<Violation, "vuid" | "severity" | "command" | "isCarriedOut"> {
  const severity = gravity === WARNING || gravity === LAYER_ERROR ? "warning" : "error";
  const outcome = gravity === CARRIED_OUT && { isCarriedOut: true };
  return { vuid: vuidOf(build.rules()[rule][0]), severity, command: build.commandNames[command], ...outcome };
}

export function wordViolation(report: Report, showing: Showing): Violation {
  const [id, fieldText, allowedText, hintText, ownTypes] = showing.build.rules()[report.rule];
  const numbers: Record<string, bigint> = { v: report.value, a: report.firstLimit, b: report.secondLimit };
  const show = (value: bigint, type: string): string =>
    ownTypes?.[type]?.(value, show) ?? showValue(value, type, showing);
  const fill = (text: string): string =>
    text.replace(/\{([vab]):?(\w*)\}/g, (_, name, type) => show(numbers[name], type));
  const [, name, type = ""] = /^(.*?)(?::(\w*))?$/.exec(fieldText)!;
  const field = fieldPath(id, fill(name), report, showing);
  // A pointer or a mask may look like a handle.
  const isBare = type === "hex" && BARE_FIELD.test(field);
  const shown = type === "none" ? "" : showValue(report.value, isBare ? "bare" : type, showing);
  const value = type === "hex" ? showValue(report.value, "bare", showing) : shown;
  const [ofWhole, ofElement = ofWhole] = allowedText.split(" || ");
  const allowed = fill(report.elementIndex < 0 ? ofWhole : ofElement).replace(/^from (\S+) to \1(?![\dx.])/, "$1");
  const hint = fill(hintText);
  const { vuid, severity, command, ...outcome } = identifyViolation(report, showing);
  const url = urlOf(id);
  const goneType = type === "hex" && !isBare && !report.isLive ? typeOfHandle(report.value, showing.build) : undefined;
  const happening = tellHappening({ id, field, allowed, secondLimit: report.secondLimit, goneType }, hintText);
  const text = happening ? fill(happening) : `${field}${shown && ` is ${shown}; it`} must be ${allowed}. ${hint}`;
  const message = `${command}: ${text} [${vuid}] ${url}`;
  return { vuid, severity, command, field, value, allowed, hint, url, message: message.trimEnd(), ...outcome };
}

/**
 * What a messenger hears of a violation. It follows the Khronos layer, so that a program's filters and counts hold: a
 * null handle also has the layer's id, and a count of 0 is told once for each array that it empties.
 */
export function toldToMessenger(violation: Violation, report: Report, { build }: Showing): Violation[] {
  const { kind, arrays = [] } = build.rules()[report.rule][5] ?? {};
  const adding = (text: string): Violation => ({ ...violation, message: `${violation.message} (${text})` });
  if (report.gravity === LAYER_ERROR) return [{ ...violation, severity: "error" }];
  if (kind === "handle" && !report.value) return [adding(`the Khronos layer's ${NULL_HANDLE_ID}`)];
  return arrays.length ? arrays.map((array) => adding(`as the length of ${array}`)) : [violation];
}

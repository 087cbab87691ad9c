/** Words a report of the core. */
import type { Violation } from "./errors.ts";
import { ownerOf, urlOf, vuidOf } from "./rules/table.ts";
import { type Showing, showValue } from "./show_value.ts";

const [WARNING, CARRIED_OUT] = [0, 2];

/** The numbers that the core reports. An index is -1 where there is none. */
export interface Report {
  readonly command: number;
  readonly rule: number;
  /** The core's `Gravity`. */
  readonly gravity: number;
  readonly structIndex: number;
  readonly elementIndex: number;
  readonly value: bigint;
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

export function wordViolation(report: Report, showing: Showing): Violation {
  const [id, fieldText, allowedText, hintText, ownTypes] = showing.build.rules()[report.rule];
  const numbers: Record<string, bigint> = { v: report.value, a: report.firstLimit, b: report.secondLimit };
  const show = (value: bigint, type: string): string =>
    ownTypes?.[type]?.(value, show) ?? showValue(value, type, showing);
  const fill = (text: string): string =>
    text.replace(/\{([vab]):?(\w*)\}/g, (_, name, type) => show(numbers[name], type));
  const [, name, type = ""] = /^(.*?)(?::(\w*))?$/.exec(fieldText)!;
  const field = fieldPath(id, fill(name), report, showing);
  const value = type === "none" ? "" : showValue(report.value, type, showing);
  const allowed = fill(allowedText).replace(/^from (\S+) to \1(?![\dx.])/, "$1");
  const hint = fill(hintText);
  const command = showing.build.commandNames[report.command];
  const vuid = vuidOf(id);
  const url = urlOf(id);
  const message = `${command}: ${field}${value && ` is ${value}; it`} must be ${allowed}. ${hint} [${vuid}] ${url}`;
  const severity = report.gravity === WARNING ? "warning" : "error";
  const outcome = report.gravity === CARRIED_OUT && { isCarriedOut: true };
  return { vuid, severity, command, field, value, allowed, hint, url, message: message.trimEnd(), ...outcome };
}

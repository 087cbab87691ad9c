/** Test results in the JUnit XML that CI services read. */

/** `message` is one line, and `details` any number. */
interface JUnitProblem {
  readonly type: string;
  readonly message: string;
  readonly details?: string;
}

/** One test. It passed unless it has `failure`, `error` or `skipped`. */
export interface JUnitCase {
  readonly name: string;
  readonly failure?: JUnitProblem;
  /** Why it could neither pass nor fail. */
  readonly error?: JUnitProblem;
  /** Why it was not run. */
  readonly skipped?: string;
  /** Remarks, which become its `system-out`. */
  readonly output?: string;
  /** In real time. */
  readonly durationMs?: number;
}

/** A group of tests. Its name is also their class name. */
export interface JUnitSuite {
  readonly name: string;
  readonly cases: readonly JUnitCase[];
}

/** XML 1.0 has no way to write most control characters, lone surrogates, U+FFFE or U+FFFF. */
function escapeText(text: string): string {
  return text.replace(/(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  const quote = (text: string): string => escapeText(text).replace(/["\t\n]/g, (one) => `&#${one.charCodeAt(0)};`);
  return Object.entries(values).map(([name, value]) => ` ${name}="${quote(String(value))}"`).join("");
}

const inSeconds = (durationMs: number = 0): string => (durationMs / 1000).toFixed(3);

/** Jenkins' schema allows a count of skipped tests only for a suite. */
function totals(name: string, cases: readonly JUnitCase[], isSuite: boolean): string {
  const count = (key: keyof JUnitCase): number => cases.filter((one) => one[key] !== undefined).length;
  const time = inSeconds(cases.reduce((sum, { durationMs = 0 }) => sum + durationMs, 0));
  const counts = { tests: cases.length, failures: count("failure"), errors: count("error") };
  return attributes({ name, ...counts, ...isSuite && { skipped: count("skipped") }, time });
}

function caseLines({ name, failure, error, skipped, output, durationMs }: JUnitCase, classname: string): string[] {
  const children = [];
  for (const [tag, problem] of Object.entries({ failure, error })) {
    if (!problem) continue;
    const { type, message, details = message } = problem;
    children.push(`<${tag}${attributes({ type, message })}>${escapeText(details)}</${tag}>`);
  }
  if (skipped !== undefined) children.push(`<skipped${attributes({ message: skipped })}/>`);
  if (output) children.push(`<system-out>${escapeText(output)}</system-out>`);
  const start = `    <testcase${attributes({ classname, name, time: inSeconds(durationMs) })}`;
  return children.length
    ? [`${start}>`, ...children.map((child) => `      ${child}`), "    </testcase>"]
    : [`${start}/>`];
}

/** A whole JUnit file. */
export function formatJUnit(name: string, suites: readonly JUnitSuite[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals(name, suites.flatMap(({ cases }) => cases), false)}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite${totals(name, cases, true)}>`,
      ...cases.flatMap((one) => caseLines(one, name)),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

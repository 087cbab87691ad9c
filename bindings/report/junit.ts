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

function totals(name: string, cases: readonly JUnitCase[]): string {
  const failures = cases.filter(({ failure }) => failure).length;
  const errors = cases.filter(({ error }) => error).length;
  const skipped = cases.filter(({ skipped }) => skipped !== undefined).length;
  return attributes({ name, tests: cases.length, failures, errors, skipped });
}

function caseLines({ name, failure, error, skipped, output }: JUnitCase, classname: string): string[] {
  const children = [];
  for (const [tag, problem] of Object.entries({ failure, error })) {
    if (!problem) continue;
    const { type, message, details = message } = problem;
    children.push(`<${tag}${attributes({ type, message })}>${escapeText(details)}</${tag}>`);
  }
  if (skipped !== undefined) children.push(`<skipped${attributes({ message: skipped })}/>`);
  if (output) children.push(`<system-out>${escapeText(output)}</system-out>`);
  const start = `    <testcase${attributes({ classname, name })}`;
  return children.length
    ? [`${start}>`, ...children.map((child) => `      ${child}`), "    </testcase>"]
    : [`${start}/>`];
}

/** A whole JUnit file. It has no times, so that the same run gives the same file. */
export function formatJUnit(name: string, suites: readonly JUnitSuite[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${totals(name, suites.flatMap(({ cases }) => cases))}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite${totals(name, cases)}>`,
      ...cases.flatMap((one) => caseLines(one, name)),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

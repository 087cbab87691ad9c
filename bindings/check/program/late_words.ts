/** A mistake that is made in every frame is only counted, and to word it would cost more than the frame does. */
import type { Violation } from "../../core/errors.ts";
import type { Showing } from "../../core/show_value.ts";
import { identifyViolation, type Report, wordViolation } from "../../core/violation.ts";

/** Its words come from the core's memory, so whoever wants them must ask while hearing of it. A copy has none. */
class Unworded {
  #worded: Violation | undefined;

  constructor(private readonly report: Report, private readonly showing: Showing) {}

  static {
    for (const name of ["field", "value", "allowed", "hint", "url", "message"] as const) {
      Object.defineProperty(this.prototype, name, {
        get(this: Unworded): string {
          return (this.#worded ??= wordViolation(this.report, this.showing))[name];
        },
      });
    }
  }
}

/** Words the first `count` reports of each rule at once, and later ones only if they are read. */
export function wordingFirst(count: number): typeof wordViolation {
  const counts = new Map<number, number>();
  return (report, showing) => {
    const earlierCount = counts.get(report.rule) ?? 0;
    counts.set(report.rule, earlierCount + 1);
    // Mentions are heard before the report.
    if (earlierCount < count || showing.onMention) return wordViolation(report, showing);
    return Object.assign(new Unworded(report, showing), identifyViolation(report, showing)) as Unworded & Violation;
  };
}

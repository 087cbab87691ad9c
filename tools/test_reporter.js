// A reporter for Node's test runner that prints only failures, skips with their reasons, and the counts.
import { inspect } from "node:util";

export default async function* report(events) {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for await (const { type, data } of events) {
    if (type === "test:stdout" || type === "test:stderr") yield data.message;
    if (type === "test:pass" && data.skip) {
      counts.skipped++;
      yield `SKIP ${data.name}: ${data.skip}\n`;
    } else if (type === "test:pass" && data.details.type !== "suite") counts.passed++;
    else if (type === "test:fail" && data.details.error.failureType !== "subtestsFailed") {
      counts.failed++;
      yield `FAIL ${data.name}\n${inspect(data.details.error.cause ?? data.details.error)}\n\n`;
    }
  }
  for (const [name, count] of Object.entries(counts)) yield `${name}: ${count}\n`;
}

// Reads the manual, whose examples the tests run.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

/** A page of docs/, or only the part of it under one second-level heading. */
export function readManual(page, heading) {
  const text = readFileSync(`docs/${page}.md`, "utf8");
  if (!heading) return text;
  const section = text.split(/^## /m).find((part) => part.startsWith(`${heading}\n`));
  assert.ok(section, `docs/${page}.md has no section "${heading}".`);
  return section;
}

// What holds for the wording of every report so far. Import it after the cases.
import assert from "node:assert/strict";
import { test } from "node:test";
import { heard } from "./watch.ts";

export const distinct = (texts) => [...new Set(texts)];

test("every message is well formed", () => {
  const isMalformed = ({ message, field, allowed, hint, vuid }) =>
    /\bundefined\b(?<!neither undefined)|NaN|[{}%]|\[\]|<>|\[-1\]| {2}| [,.;]|\[object/.test(message) ||
    ![field, allowed, hint].every((part) => part && (message.includes(part) || !message.includes(" must be "))) ||
    !message.includes(`. [${vuid}]`) || !/^[A-Z].*\.$/.test(hint);
  assert.deepEqual(distinct(heard.filter(isMalformed).map(({ message }) => message)), []);
});

test("every VUID links to its own anchor", () => {
  const unlinked = heard.filter(({ vuid, url }) => vuid.startsWith("VUID-") && !url.endsWith(`.html#${vuid}`));
  assert.deepEqual(distinct(unlinked.map(({ vuid }) => vuid)), []);
});

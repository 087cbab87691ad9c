import assert from "node:assert/strict";
import { test } from "node:test";
import {
  acceptingKnown,
  findGone,
  parseBaseline,
  stringifyBaseline,
  updateBaseline,
} from "../../bindings/report/baseline.ts";

const at = (line, more = {}, id = "VUID-a-b") => ({
  id,
  subject: "vkQueueSubmit",
  site: { function: "draw", file: "/home/one/src/app.c", line, code: "  vkQueueSubmit(queue);", ...more },
});
const cell = (platform, scenario, ...findings) => ({
  platform,
  scenario,
  findings,
  outcome: findings.length ? "failed" : "passed",
});
const read = (text) => parseBaseline(new TextEncoder().encode(text));
const stored = (...cells) => read(stringifyBaseline(updateBaseline([], cells)));
const news = (entries, one) => one.findings.filter((finding) => !acceptingKnown(entries)(one, finding, one.findings));

test("an entry survives lines that move, another checkout, and source that is not at hand", () => {
  const entries = stored(cell("wayland", "resize", at(10)));
  for (
    const moved of [
      at(99),
      at(10, { file: "/ci/work/src/app.c" }),
      at(10, { code: undefined }),
      at(10, { code: "vkQueueSubmit(queue);" }),
    ]
  ) {
    assert.deepEqual(news(entries, cell("wayland", "resize", moved)), []);
  }
});

test("another rule, place, platform or scenario is new", () => {
  const entries = stored(cell("wayland", "resize", at(10)), cell("android", "steady", at(10)));
  const others = [
    cell("wayland", "resize", at(10, {}, "VUID-a-c")),
    cell("wayland", "resize", at(10, { function: "upload" })),
    cell("wayland", "resize", at(11, { code: "vkQueueSubmit(other);" })),
    cell("wayland", "resize", at(10), at(20)),
    cell("macos", "resize", at(10)),
    cell("wayland", "steady", at(10)),
  ];
  assert.deepEqual(others.map((one) => news(entries, one).length), [1, 1, 1, 1, 1, 1]);
  const twins = cell("wayland", "resize", at(10), at(20));
  assert.deepEqual(news(stored(twins), twins), []);
});

test("an entry that was recorded without its source accepts only as many places as it counts", () => {
  const entries = stored(cell("wayland", "resize", at(10, { code: undefined })));
  const both = cell("wayland", "resize", at(10), at(11, { code: "vkQueueSubmit(other);" }));
  assert.equal(news(entries, both).length, 1);
  assert.deepEqual(news(updateBaseline(entries, [both]), both), []);
});

test("the file is the same in whatever order things were found", () => {
  const cells = [cell("wayland", "resize", at(1), at(2, { function: "acquire" })), cell("android", "resize", at(1))];
  const reversed = cells.toReversed().map((one) => ({ ...one, findings: one.findings.toReversed() }));
  const text = stringifyBaseline(updateBaseline([], cells));
  assert.equal(stringifyBaseline(updateBaseline([], reversed)), text);
  assert.match(
    text,
    /"version": 1[^]*"acquire"[^]*"draw"[^]*\n +\{"platforms":\["android","wayland"\],"scenarios":\["resize"\]\}\n/,
  );
});

test("an update keeps reasons and the cells that were not judged, and drops what is mended", () => {
  const entries = stored(cell("wayland", "resize", at(1)), cell("android", "resize", at(1))).map((one) => ({
    ...one,
    reason: "Soon.",
  }));
  const mended = cell("wayland", "resize");
  const [kept] = updateBaseline(entries, [mended, { ...cell("android", "resize"), outcome: "inconclusive" }]);
  assert.deepEqual([kept.reason, kept.cells], ["Soon.", [{ platforms: ["android"], scenarios: ["resize"] }]]);
  assert.deepEqual(updateBaseline(entries, [mended, cell("android", "resize")]), []);
  assert.deepEqual([findGone(entries, [mended]).length, findGone(entries, [cell("macos", "resize")]).length], [1, 0]);
});

test("a faulty baseline is refused with its field", () => {
  assert.throws(() => read('{"version":2,"findings":[]}'), /baseline.version is 2; it must be 1/);
  assert.throws(() => read('{"version":1,"findings":[{"id":"a"}]}'), /findings\[0\].cells/);
});

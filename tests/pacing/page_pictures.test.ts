import assert from "node:assert/strict";
import { test } from "node:test";
import { countAstray, findMotion, PICTURE_SIZE } from "../../bindings/programs/page/pictures.ts";

/** A white square of 4 by 4 pixels on black. */
function squareAt(x) {
  const { width, height } = PICTURE_SIZE;
  const picture = new Uint8Array(width * height * 4);
  for (let row = 10; row < 14; row++) picture.fill(255, (row * width + x) * 4, (row * width + x + 4) * 4);
  return picture;
}

test("a square between two that the faster rate drew is not astray, and one beyond them is", () => {
  const around = [20, 26, 32].map(squareAt);
  const count = (x) => countAstray(squareAt(x), around, findMotion([...around, squareAt(x)]));
  assert.deepEqual([23, 29, 35, 60].map(count), [0, 0, 8, 16]);
});

// The build's jump threading, on random conditions. JavaScript evaluates the same condition for the right answer.
import binaryen from "assemblyscript/binaryen";
import fc from "fast-check";
import assert from "node:assert/strict";
import { test } from "node:test";
import { threadJumps } from "../../tools/thread_jumps.js";

const BITS = 4;

const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 4 },
    fc.tuple(fc.constant("bit"), fc.nat(BITS - 1)),
    fc.tuple(fc.constant("constant"), fc.nat(2)),
    fc.tuple(fc.constant("not"), tie("condition")),
    fc.tuple(fc.constantFrom("choose", "leave", "leave-if"), tie("condition"), tie("condition"), tie("condition")),
  ),
}));

/** Each look at a bit goes into `trace`, so that a part that is skipped, repeated or moved shows. */
function evaluate([kind, first, second, third], input, trace) {
  const part = (one) => evaluate(one, input, trace);
  if (kind === "constant") return first;
  if (kind === "not") return Number(!part(first));
  if (kind === "bit") return trace.push(first), input & 1 << first;
  if (kind !== "leave-if") return part(first) ? part(second) : part(third);
  const early = part(second);
  return part(first) ? early : part(third);
}

function write([kind, ...parts], path = "$at") {
  if (kind === "constant") return `(i32.const ${parts[0]})`;
  if (kind === "bit") return `(call $look (local.get 0) (i32.const ${parts[0]}))`;
  const [first, second, third] = parts.map((part, index) => write(part, path + index));
  if (kind === "not") return `(i32.eqz ${first})`;
  if (kind === "choose") return `(if (result i32) ${first} (then ${second}) (else ${third}))`;
  if (kind === "leave") return `(block ${path} (result i32) (if ${first} (then (br ${path} ${second}))) ${third})`;
  return `(block ${path} (result i32) (drop (br_if ${path} ${second} ${first})) ${third})`;
}

const USES = {
  "an if with a value": (test) => `(if (result i32) ${test} (then (i32.const 7)) (else (i32.const 9)))`,
  "an if with no else": (test) => `(if ${test} (then (return (i32.const 7)))) (i32.const 9)`,
  "a br_if": (test) => `(block $out (br_if $out ${test}) (return (i32.const 9))) (i32.const 7)`,
};

const moduleOf = (body) =>
  `(module (import "host" "look" (func $look (param i32 i32) (result i32)))
    (func $run (param i32) (result i32) ${body}) (export "run" (func $run)))`;

for (const [name, use] of Object.entries(USES)) {
  test(`threading keeps the result and the order of effects of ${name}`, () => {
    const property = fc.property(condition, (tree) => {
      const module = binaryen.parseText(threadJumps(moduleOf(use(write(tree))), () => true));
      const trace = [];
      const look = (input, bit) => (trace.push(bit), input & 1 << bit);
      const { run } = new WebAssembly.Instance(new WebAssembly.Module(module.emitBinary()), { host: { look } }).exports;
      module.dispose();
      for (let input = 0; input < 1 << BITS; input++) {
        const expected = [];
        assert.equal(run(input), evaluate(tree, input, expected) ? 7 : 9);
        assert.deepEqual(trace.splice(0), expected);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
}

test("a wanted function is left with no condition that yields a value, and another is left alone", () => {
  const text = moduleOf(USES["a br_if"](write(["choose", ["bit", 0], ["bit", 1], ["constant", 0]])));
  assert.doesNotMatch(threadJumps(text, (name) => name === "run"), /\(if /);
  assert.match(threadJumps(text, (name) => name === "other"), /\(if \(result i32\)/);
});

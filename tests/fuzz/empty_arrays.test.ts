// The pointer of an array with no elements may be anything, even where a count of 0 is a mistake that is carried out.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { argumentsFor } from "../support/vulkan_full_calls.ts";
import { COMMANDS } from "../support/vulkan_types.ts";
import { programFor, validArguments } from "../support/vulkan_valid_calls.ts";

const PAST_MEMORY = 0xfffffff0;

/** A call that has every array, and for each of those its slot and its count's. */
function prepare(command) {
  const program = programFor(command);
  program.scConfigure({ pConfiguration: { carriesOn: true } });
  const call = program.prepare(command, { ...validArguments(program, command), ...argumentsFor(command, true) });
  const arrays = call.slots.flatMap((slot, at) => {
    const isCount = ({ owner, field }) => owner === slot.owner && field.name === slot.field.counter && !field.depth;
    const count = !slot.isElement && call.slots.slice(0, at).findLast(isCount);
    return count ? [{ array: slot, count }] : [];
  });
  return { program, call, arrays };
}

test("no command follows the pointer of an empty array", () => {
  const tried = Object.keys(COMMANDS).flatMap((command) =>
    prepare(command).arrays.map((_, at) => {
      const { program, call, arrays: { [at]: { array, count } } } = prepare(command);
      const place = `${command} ${array.field.name}`;
      count.set(0);
      array.set(PAST_MEMORY);
      assert.doesNotThrow(() => program.invoke(call), place);
      return place;
    })
  );
  assert.ok(tried.includes("vkCreateDescriptorUpdateTemplate pDescriptorUpdateEntries"));
});

// The two rules that a destroy command is given the allocation callbacks that its object was created with.
import { TestAllocator } from "../support/vulkan_allocator.ts";
import { at, boundaries } from "./boundaries.ts";

/** `subject` is the word in the rules' ids, where that is not the name of the destroyed `field`. */
export function sameAllocatorCases([creator, destroyer, field, missing, extra, subject = field]) {
  const createAndDestroy = (p, { atCreation, atDestruction }) => {
    const { callbacks } = new TestAllocator(p);
    const choices = { own: callbacks, copy: { ...callbacks }, other: new TestAllocator(p, 7).callbacks };
    const handle = p[creator]({ pAllocator: choices[atCreation] });
    p[destroyer]({ [field]: handle, pAllocator: choices[atDestruction] });
  };
  boundaries(destroyer, createAndDestroy, [
    [`${subject}-${missing}`, ...at("atDestruction", "own", "none"), { atCreation: "own" }],
    [`${subject}-${missing}`, ...at("atDestruction", "copy", "other"), { atCreation: "own" }],
    [`${subject}-${extra}`, ...at("atDestruction", "none", "own")],
  ]);
}

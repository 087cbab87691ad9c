import { SC_MEMORY_HOST } from "../generated/constants";
import { planAllocationFault } from "./blocks";
import { closeHandle, find, findAny, Handled, Kind, openHandle, reserveHandles, slotCount } from "./handles";

function open(kind: Kind): Handled {
  const object = changetype<Handled>(heap.alloc(offsetof<Handled>()));
  expect(reserveHandles(1)).toBe(true);
  openHandle(object, kind);
  return object;
}

describe("handles", () => {
  it("find their object only under its kind, and only until closed", () => {
    const fence = open(Kind.VkFence);
    expect(find<usize>(fence.handle, Kind.VkFence)).toBe(changetype<usize>(fence));
    expect(find<usize>(fence.handle, Kind.VkSemaphore)).toBe(0);
    closeHandle(fence);
    expect(findAny(fence.handle)).toBe(0);
    open(Kind.VkFence);
    expect(findAny(fence.handle)).toBe(0);
  });

  it("find nothing if null, or wrong in any one bit", () => {
    const handle = open(Kind.VkImage).handle;
    expect(findAny(0)).toBe(0);
    expect(findAny(u64.MAX_VALUE)).toBe(0);
    for (let bit: u64 = 0; bit < 64; bit++) expect(findAny(handle ^ 1 << bit)).toBe(0);
  });

  it("of dispatchable objects fit 32 bits, and leave a slot to the others before its generation wraps", () => {
    const before = slotCount;
    let previous: u64 = 0;
    for (let i = 0; i < 5000; i++) {
      const device = open(Kind.VkDevice);
      expect(device.handle >> 29).toBe(Kind.VkDevice);
      expect(findAny(previous)).toBe(0);
      previous = device.handle;
      closeHandle(device);
    }
    // A slot serves 2047 of them.
    expect(slotCount - before).toBe(3);
    for (let i = 0; i < 3; i++) open(Kind.VkFence);
    expect(slotCount - before).toBe(3);
  });

  it("survive a growth of the table, and one that fails", () => {
    const fence = open(Kind.VkFence);
    planAllocationFault(SC_MEMORY_HOST, 0);
    expect(reserveHandles(1000)).toBe(false);
    expect(reserveHandles(1000)).toBe(true);
    expect(reserveHandles(1 << 18)).toBe(false);
    expect(findAny(fence.handle)).toBe(changetype<usize>(fence));
  });
});

// VkAllocationCallbacks that keep books.
import assert from "node:assert/strict";

export class TestAllocator {
  /** Every call of pfnAllocation. */
  requests = [];
  /** Sizes by address. */
  live = new Map();
  /** The position in `requests` of the one that fails. */
  failsAt = -1;
  /** Runs inside each callback. */
  onCall = () => {};

  constructor({ backend }, pUserData = 0x1234) {
    /** Plain data for a `pAllocator`. */
    this.callbacks = {
      pUserData,
      pfnAllocation: (userData, size, alignment, scope) => {
        this.onCall();
        if (this.requests.push({ userData, size, alignment, scope }) - 1 === this.failsAt) return 0;
        const block = backend.allocate(size);
        if (block) this.live.set(block, size);
        return block;
      },
      pfnReallocation: () => 0,
      pfnFree: (userData, block) => {
        this.onCall();
        assert.equal(userData, pUserData);
        assert.ok(this.live.has(block), "pfnFree was given a block of another allocator.");
        backend.free(block, this.live.get(block));
        this.live.delete(block);
      },
    };
  }
}

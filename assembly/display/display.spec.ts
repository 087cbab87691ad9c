import { areaOf, fitsIn, heightOf, isRectWithin, isSpanWithin, overlap, readExtent, widthOf } from "../base/extent";
import { none, pair, structAt } from "../base/pointers";
import { insertTimer, removeTimer, Timer } from "../base/timer";
import { turnExtent } from "../base/transform";
import { VkRect2D } from "../generated/structs";
import { Damage, DAMAGE_SIZE, MAX_DAMAGE_RECTS } from "./damage";
import { Refresh } from "./refresh";

const MS: u64 = 1000000;

function zeroed<T>(size: usize): T {
  const block = heap.alloc(size);
  memory.fill(block, 0, size);
  return changetype<T>(block);
}

function refreshAt(hz: f64, minHz: f64 = 0, compensates: bool = false): Refresh {
  const refresh = zeroed<Refresh>(offsetof<Refresh>());
  refresh.configure(0, hz, minHz, compensates);
  return refresh;
}

describe("a fixed refresh", () => {
  it("rounds each vblank to the nearest nanosecond", () => {
    const refresh = refreshAt(60);
    expect(refresh.nextSlotNs(1)).toBe(16666667);
    expect(refresh.nextSlotNs(16666667)).toBe(16666667);
    expect(refresh.nextSlotNs(16666668)).toBe(33333333);
    expect(refresh.nextSlotNs(33333334)).toBe(50 * MS);
  });

  it("agrees with whole-number arithmetic on both sides of a vblank, asked in any order", () => {
    const refresh = refreshAt(60000.0 / 1001);
    for (let i: u64 = 1; i <= 500; i++) {
      // Every third vblank falls on a whole nanosecond.
      const count = 3 * (i * 7919 * 7919 % 1726000 + 1);
      const timeNs = count / 3 * 50050000;
      expect(refresh.countAt(timeNs)).toBe(count);
      expect(refresh.countAt(timeNs - 1)).toBe(count - 1);
      expect(refresh.startAt(timeNs + 16 * MS)).toBe(timeNs);
    }
  });

  it("keeps its count across a change of rate", () => {
    const refresh = refreshAt(100);
    refresh.configure(35 * MS, 50, 0, false);
    expect(refresh.countAt(54 * MS)).toBe(3);
    expect(refresh.countAt(55 * MS)).toBe(4);
    expect(refresh.nextSlotNs(35 * MS)).toBe(55 * MS);
  });
});

describe("a variable refresh", () => {
  it("is fixed if its range is empty", () => {
    expect(refreshAt(100, 100).nextSlotNs(13 * MS)).toBe(20 * MS);
  });

  it("takes an image at any time but during a scan", () => {
    const refresh = refreshAt(100, 40);
    expect(refresh.nextSlotNs(3 * MS)).toBe(10 * MS);
    expect(refresh.nextSlotNs(13 * MS)).toBe(13 * MS);
    expect(refresh.nextSlotNs(25 * MS)).toBe(25 * MS);
    expect(refresh.nextSlotNs(25 * MS + 1)).toBe(35 * MS);
  });

  it("spaces repeats evenly when it compensates, and at the longest interval when not", () => {
    const even = refreshAt(100, 40, true);
    const plain = refreshAt(100, 40, false);
    even.restart(60 * MS, 60 * MS);
    plain.restart(60 * MS, 60 * MS);
    expect(even.countAt(60 * MS)).toBe(3);
    expect(even.startAt(119 * MS)).toBe(100 * MS);
    expect(even.startAt(130 * MS)).toBe(125 * MS);
    expect(plain.startAt(119 * MS)).toBe(110 * MS);
  });

  it("cannot compensate in a range too narrow for two scans", () => {
    const refresh = refreshAt(100, 80, true);
    refresh.restart(13 * MS, 13 * MS);
    expect(refresh.startAt(25 * MS)).toBe(13 * MS);
  });
});

function timerAt(dueNs: u64): Timer {
  const timer = zeroed<Timer>(offsetof<Timer>());
  timer.dueNs = dueNs;
  return timer;
}

describe("the timer list", () => {
  it("gives timers back sorted, and those of one time in the order of insertion", () => {
    const timers = zeroed<usize>(100 * 16);
    let first = none<Timer>();
    for (let i: u32 = 0; i < 100; i++) {
      structAt<Timer>(timers, i, 16).dueNs = (i * 7 + 5) % 10;
      first = insertTimer(first, structAt<Timer>(timers, i, 16));
    }
    for (let i: u32 = 0; i < 100; i++) {
      expect(first.dueNs).toBe(i / 10);
      expect(<u32> (changetype<usize>(first) - timers) / 160).toBe(i % 10);
      first = removeTimer(first, first);
    }
    expect(changetype<usize>(first)).toBe(0);
  });

  it("closes the gap that a timer leaves, and marks it as out of the list", () => {
    const middle = timerAt(2);
    const first = removeTimer(
      insertTimer(insertTimer(insertTimer(none<Timer>(), timerAt(3)), timerAt(1)), middle),
      middle,
    );
    expect(first.dueNs).toBe(1);
    expect(first.later.dueNs).toBe(3);
    expect(first.later.earlier.dueNs).toBe(1);
    expect(changetype<usize>(middle.later)).toBe(0);
  });
});

function emptyDamage(): Damage {
  const damage = zeroed<Damage>(DAMAGE_SIZE);
  damage.clear();
  return damage;
}

describe("damage", () => {
  it("grows its last rectangle to cover those that do not fit", () => {
    const damage = emptyDamage();
    for (let i: u32 = 0; i < MAX_DAMAGE_RECTS; i++) damage.add(10, 10, 2, 2);
    damage.add(4, 11, 1, 9);
    damage.add(11, 3, 6, 1);
    const last = structAt<VkRect2D>(damage.rects, MAX_DAMAGE_RECTS - 1, VkRect2D.SIZE);
    expect(damage.count).toBe(MAX_DAMAGE_RECTS);
    expect(pair(last.offset.x, last.offset.y)).toBe(pair(4, 3));
    expect(readExtent(last.extent)).toBe(pair(13, 17));
    expect(readExtent(changetype<VkRect2D>(damage.rects).extent)).toBe(pair(2, 2));
  });

  it("stays whole once anything whole is merged", () => {
    const damage = emptyDamage();
    const part = emptyDamage();
    part.add(1, 2, 3, 4);
    damage.merge(part);
    expect(damage.isPartial && damage.count == 1).toBe(true);
    damage.merge(zeroed<Damage>(DAMAGE_SIZE));
    damage.merge(part);
    expect(damage.isPartial).toBe(false);
  });
});

function rectOf(x: i32, y: i32, width: u32, height: u32): VkRect2D {
  const damage = emptyDamage();
  damage.add(x, y, width, height);
  return changetype<VkRect2D>(damage.rects);
}

describe("extents", () => {
  it("hold all 32 bits of each side", () => {
    const extent = pair(u32.MAX_VALUE, 3);
    expect(widthOf(extent)).toBe(u32.MAX_VALUE);
    expect(heightOf(extent)).toBe(3);
    expect(areaOf(extent)).toBe(12884901885);
  });

  it("fit only if both sides do", () => {
    expect(fitsIn(pair(4, 3), pair(4, 3))).toBe(true);
    expect(fitsIn(pair(5, 1), pair(4, 3))).toBe(false);
    expect(fitsIn(pair(1, 4), pair(4, 3))).toBe(false);
  });

  it("hold no span that is negative or wraps", () => {
    expect(isSpanWithin(-1, 2, 4)).toBe(false);
    expect(isSpanWithin(2, u32.MAX_VALUE, 4)).toBe(false);
    expect(isRectWithin(rectOf(1, 1, 3, 2), pair(4, 3))).toBe(true);
    expect(isRectWithin(rectOf(1, 1, 2, 3), pair(4, 3))).toBe(false);
  });

  it("overlap only with a pixel in common", () => {
    expect(overlap(rectOf(0, 0, 2, 2), rectOf(1, 1, 2, 2))).toBe(true);
    expect(overlap(rectOf(0, 0, 2, 2), rectOf(2, 1, 2, 2))).toBe(false);
    expect(overlap(rectOf(0, 0, 2, 2), rectOf(1, 2, 2, 2))).toBe(false);
  });

  it("swap sides under every second transform: the turns by 90 and 270 degrees", () => {
    for (let bit: u32 = 0; bit < 9; bit++) {
      expect(turnExtent(pair(4, 3), 1 << bit)).toBe(bit & 1 ? pair(3, 4) : pair(4, 3));
    }
  });
});

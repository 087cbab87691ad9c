// Random calls of the window libraries and of WASI. FUZZ_EPISODES makes the search longer.
import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import fc from "fast-check";
import { OwnBackend } from "../../../bindings/core/backend.ts";
import { EngineCrash } from "../../../bindings/host/endings.ts";
import { bytesAt } from "../../../bindings/host/engine_memory.ts";
import { toFolder } from "../../../bindings/host/folder.ts";
import { EngineHost } from "../../../bindings/programs/host.ts";
import { createWasi } from "../../../bindings/programs/wasi/wasi.ts";
import { finish, stepsOf } from "../../../bindings/windowing/guest.ts";
import { WINDOW_LIBRARIES } from "../../../bindings/windowing/libraries.ts";
import { Windowing } from "../../../bindings/windowing/windowing.ts";
import { presets } from "../../../bindings/platforms/mod.ts";

const settings = { seed: 5, numRuns: Number(process.env.FUZZ_EPISODES ?? 30), endOnFailure: true };

/** The calls get pointers into the first half of this. Nothing may write in the second, but to a block of its own. */
const [ARGUMENTS_END, MEMORY_BYTES] = [1 << 15, 1 << 16];
const INTEGERS = [
  0,
  1,
  2,
  3,
  4,
  5,
  32,
  -1,
  300,
  0x20,
  0x100,
  0x800,
  0x10000020,
  0x20003,
  0x22001,
  0x200000,
  2 ** 31 - 1,
];
const REALS = [0, 0.01, -1, 1e300, NaN, Infinity];
const POINTERS = [0, 1024, 2049, 4096, 0xfffffff0];
const CHANGES = [
  (window) => window.resize(77, 55),
  (window) => window.resize(120, 0),
  (window) => window.minimize(),
  (window) => window.hide(),
  (window) => window.restore(),
  (window) => window.setScaleFactor(1.5),
];
/** What starts each library and opens a window, so that the random calls have something to work on. */
const OPENINGS = {
  glfw: [["glfwInit"], ["glfwCreateWindow", 300, 200]],
  sdl2: [["SDL_CreateWindow", 0, 0, 0, 300, 200, 0x10000020]],
  sdl3: [["SDL_CreateWindow", 0, 300, 200, 0x10000020n]],
  xcb: [["xcb_create_window", 0, 0, 0x200000, 0, 0, 0, 300, 200]],
};

class StillWaiting extends Error {}

function createProgram(platform, pointerBytes) {
  const heap = new OwnBackend();
  const host = new EngineHost(heap.memory, { platform: presets[platform] });
  host.connect({ malloc: (size) => heap.allocate(size), free() {}, functionAt() {}, pointerTo: () => 8, log() {} });
  const memory = new WebAssembly.Memory({ initial: 16 });
  const blocks = [[0, ARGUMENTS_END]];
  let top = MEMORY_BYTES;
  const guest = {
    pointerBytes,
    read: (address, length) => bytesAt(memory, address, length),
    write(address, bytes) {
      const target = bytesAt(memory, address, bytes.length);
      assert.ok(
        blocks.some(([start, end]) => address >= start && address + bytes.length <= end),
        `wrote at ${address}`,
      );
      target.set(bytes);
    },
    allocate(size) {
      if (top + size > memory.buffer.byteLength) return 0;
      blocks.push([top, top + size]);
      top += size + 64;
      return blocks.at(-1)[0];
    },
    free() {},
    pointerTo: () => 8,
    getInstanceProcAddr: () => 0,
    createSurface: () => 0,
  };
  return { host, windowing: new Windowing(guest, host) };
}

for (const [library, opening] of Object.entries(OPENINGS)) {
  test(`random calls of ${library} return, wait or are the program's crash`, () => {
    const { functions } = WINDOW_LIBRARIES[library];
    const call = fc.tuple(
      fc.constantFrom(...Object.keys(functions)),
      fc.array(fc.nat(), { minLength: 14, maxLength: 14 }),
    );
    const calls = fc.array(call, { minLength: 300, maxLength: 300 });
    const called = new Set();
    fc.assert(
      fc.property(fc.constantFrom(...Object.keys(presets)), fc.constantFrom(4, 8), calls, (platform, width, steps) => {
        const { host, windowing } = createProgram(platform, width);
        const run = (name, ...args) => {
          let requestCount = 0;
          return finish(stepsOf(() => windowing.begin(library, name, args)), (request) => {
            if (++requestCount > 200) throw new StillWaiting();
            if (request.kind === "call") return requestCount % 3;
            const durationNs = request.durationNs ?? request.timeoutNs;
            assert.ok(durationNs >= 0, `${name} waits for ${durationNs}`);
            host.engineClock.sleep(Math.min(durationNs, 1e7));
          });
        };
        const window = opening.map(([name, ...args]) => run(name, ...args)).at(-1);
        for (const [name, dice] of steps) {
          const pick = (values, index) => values[dice[index] % values.length];
          const [result, ...parameters] = functions[name][0];
          const args = (result === "I" ? ["p", ...parameters] : parameters).map((letter, index) => {
            if (letter === "F") return "text";
            if (letter === "j") return BigInt(pick(INTEGERS, index));
            if (letter === "z") return pick([0, 1, 100, 2 ** 32 - 1], index);
            if (letter !== "p") return pick("fd".includes(letter) ? REALS : INTEGERS, index);
            const takesWindow = /^glfw.*(Window|Callback|Input|CursorPos|Framebuffer)|Window|Drawable|CreateSurface/
              .test(name);
            const isWindow = library !== "xcb" && takesWindow && index === (name === "glfwCreateWindowSurface" ? 1 : 0);
            return isWindow && dice[index] % 8 ? window : pick(POINTERS, index);
          });
          if (dice[13] % 10 === 0) CHANGES[dice[12] % CHANGES.length](host.windows[0]);
          if (dice[13] % 400 === 1) host.requestClose();
          try {
            assert.equal(typeof run(name, ...args), result === "j" ? "bigint" : "number", name);
            called.add(name);
          } catch (error) {
            if (!(error instanceof EngineCrash || error instanceof StillWaiting)) throw error;
          }
        }
      }),
      settings,
    );
    assert.ok(called.size > 0.95 * Object.keys(functions).length, `only ${called.size} functions ever returned`);
  });
}

/** Each call's parameters: a descriptor, an integer, a 64-bit one, a pointer, a path and its length, and buffers. */
const SYSTEM_CALLS = {
  fd_read: "dvp",
  fd_write: "dvp",
  fd_pread: "dvjp",
  fd_pwrite: "dvjp",
  fd_seek: "djip",
  fd_tell: "dp",
  fd_close: "d",
  fd_renumber: "dd",
  fd_allocate: "djj",
  fd_fdstat_get: "dp",
  fd_fdstat_set_flags: "di",
  fd_filestat_get: "dp",
  fd_filestat_set_size: "dj",
  fd_prestat_get: "dp",
  fd_prestat_dir_name: "dpi",
  fd_readdir: "dpijp",
  path_open: "diSijjip",
  path_filestat_get: "diSp",
  path_create_directory: "dS",
  path_remove_directory: "dS",
  path_unlink_file: "dS",
  path_rename: "dSdS",
  path_readlink: "dSpip",
  poll_oneoff: "ppip",
};
const PATHS = [
  "a",
  "d",
  "d/b",
  "d/n",
  "n",
  "n/n",
  ".",
  "..",
  "d/..",
  "d/../..",
  "/a",
  "",
  "a/",
  "a\0",
  "__proto__",
  "x".repeat(300),
];

test("random system calls give an error number, and write only where they are told to", () => {
  const call = fc.tuple(
    fc.oneof(fc.constantFrom(...Object.keys(SYSTEM_CALLS)), fc.constantFrom("path_open", "path_rename")),
    fc.array(fc.nat(), { minLength: 9, maxLength: 9 }),
  );
  const succeeded = new Set();
  fc.assert(
    fc.property(fc.array(call, { minLength: 600, maxLength: 600 }), (steps) => {
      const memory = new WebAssembly.Memory({ initial: 1 });
      const bytes = new Uint8Array(memory.buffer).fill(0x5a, ARGUMENTS_END);
      const files = { "a": Uint8Array.of(1, 2, 3), "d/b": "text" };
      const clock = { read: () => 0, sleep: (durationNs) => assert.ok(durationNs >= 0) };
      const quiet = { args: [], env: {}, seed: 0, onStdout() {}, onStderr() {} };
      const wasi = createWasi({ ...quiet, memory: () => memory, clock, folder: toFolder(files) });
      for (const [name, dice] of steps) {
        const args = [...SYSTEM_CALLS[name]].flatMap((letter, index) => {
          const pick = (...values) => values[dice[index] % values.length];
          const place = 20_000 + index * 400;
          if (letter === "d") {
            return /close|renumber/.test(name) ? pick(1, 4, 5, 99) : pick(3, 3, 3, 4, 4, 5, 6, 0, 1, -1);
          }
          if (letter === "i") return pick(0, 1, 2, 5, 8, 9, 64, -1);
          if (letter === "j") return pick(0n, 2n, 66n, 66n, -1n, 2n ** 40n, 2n ** 63n - 1n, -(2n ** 63n));
          if (letter === "p") return pick(...POINTERS);
          if (letter === "S") {
            return [place, new TextEncoder().encodeInto(pick(...PATHS), bytes.subarray(place)).written];
          }
          new Int32Array(memory.buffer, place).set([pick(...POINTERS), pick(0, 5, 100, -1)]);
          return [place, pick(1, 1, 1, 0, -1, 2 ** 29, 1)];
        });
        const errno = wasi(name)(...args);
        assert.ok(Number.isInteger(errno) && errno >= 0 && errno <= 76, `${name} returned ${errno}`);
        if (!errno) succeeded.add(name);
      }
      assert.ok(bytes.subarray(ARGUMENTS_END).every((byte) => byte === 0x5a));
      assert.deepEqual([...files.a], [1, 2, 3]);
    }),
    settings,
  );
  assert.deepEqual(Object.keys(SYSTEM_CALLS).filter((name) => !succeeded.has(name)), ["path_readlink"]);
});

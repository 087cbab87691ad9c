// One fuzzing episode: a program in a valid state, and a run of calls that may hold anything.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { COMMAND_NAMES } from "../../bindings/core/generated/commands.ts";
import { TESTED } from "../support/tested_build.ts";
import { CallError, isRefusal, REFUSED, VALUE_COMMANDS } from "../support/vulkan.ts";
import { GUARD_BYTE, HEAP_END, STACK_END } from "../support/vulkan_backend.ts";
import { argumentsFor } from "../support/vulkan_full_calls.ts";
import { RECIPES } from "../support/vulkan_objects.ts";
import { coerce, COMMANDS, SCALARS } from "../support/vulkan_types.ts";
import { busyProgram, programFor, validArguments } from "../support/vulkan_valid_calls.ts";
import { Random } from "./random.ts";
import { Values } from "./values.ts";
import { writableRanges } from "./writable.ts";

/** Exports that check the arguments of another, and write nothing. */
const DRY_RUNS = { scCheckSwapchain: "vkCreateSwapchainKHR", scCheckPresent: "vkQueuePresentKHR" };

const STORAGES = { i: "u32", j: "u64", f: "f32", d: "f64" };
const NOISE_BYTES = 512;
/** Fuzzed pointers also aim at this many bytes before the end of memory. */
const TAIL_BYTES = 4096;

const COPIES = [new Uint8Array(STACK_END), new Uint8Array(TAIL_BYTES)];

const PIXELS = { source: 0, format: 44, width: 4, height: 4, target: 256, preTransform: 2, compositeAlpha: 1 };

/** Valid steps between the fuzzed calls, which keep work and presents in flight. */
const STEPS = [
  (p) => p.present(),
  (p) => p.show(),
  (p) => p.slowDown(),
  (p) => p.acquire(),
  (p) => p.transition("GENERAL"),
  (p) => p.objects.swapchain = p.retire(),
  (p) => {
    p.vkEndCommandBuffer();
    p.submit({ pCommandBuffers: ["recorder"] });
    delete p.objects.recorder;
  },
];

const { isWholeDevice } = TESTED.build;
if (isWholeDevice) {
  const end = (p, recorder, command) => {
    p[command]();
    p.vkEndCommandBuffer({ commandBuffer: recorder });
    p.submit({ pCommandBuffers: [recorder] });
    delete p.objects[recorder];
  };
  STEPS.push(
    (p) => end(p, "passRecorder", "vkCmdEndRenderPass"),
    (p) => end(p, "renderingRecorder", "vkCmdEndRendering"),
    (p) => p.vkUpdateDescriptorSets(),
    (p) => p.vkCmdBindDescriptorSets(),
  );
}

/** The core's commands have valid calls that were written by hand. The registry gives those of the others. */
function argumentsOf(program, command, random) {
  const values = validArguments(program, command);
  return isWholeDevice && (!COMMAND_NAMES.includes(command) || random.oneIn(4))
    ? { ...values, ...argumentsFor(command, random.oneIn(4)) }
    : values;
}

function platformOf(random) {
  const some = (type) => random.pick(Object.values(SCALARS[type].values));
  const enums = { waitIn: some("ScWaitPlace"), onHide: some("ScHideEffect"), extentRule: some("ScExtentRule") };
  return { ScWindowInfo: { ...enums, acquireOnResize: some("ScReaction"), presentOnResize: some("ScReaction") } };
}

export class Episode {
  /** What became of the calls so far. */
  counts = { accepted: 0, refused: 0, skipped: 0 };

  /** The program is ready for `command`, or else in the middle of its work. */
  constructor(seed, command = undefined) {
    this.random = new Random(seed);
    const platform = platformOf(this.random);
    const model = DRY_RUNS[command] ?? command;
    this.program = model in COMMANDS ? programFor(model, platform) : busyProgram(platform);
    if (isWholeDevice) this.program.scConfigure({ pConfiguration: { carriesOn: this.random.oneIn(2) } });
    this.values = new Values(this.random, this.program);
  }

  /** Valid calls may fail once fuzzed ones have had their effect. */
  #tolerating(step) {
    try {
      this.program.withStack(step);
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      // Objects are made anew where a step found them gone.
      delete this.program.objects[this.random.pick(Object.keys(RECIPES).slice(5))];
    }
  }

  step() {
    this.#tolerating(() => this.random.pick(STEPS)(this.program));
  }

  /** The valid call of `command` with a few fields changed. */
  mutate(command) {
    const { program, random, values } = this;
    const model = DRY_RUNS[command] ?? command;
    if (!(model in COMMANDS)) return this.scramble(command);
    this.#tolerating(() => {
      const near = program.push(0);
      const call = program.prepare(model, argumentsOf(program, model, random));
      const length = program.push(0) - near;
      for (let count = random.below(4); count > 0; count--) {
        const slot = random.pick(call.slots);
        if (random.oneIn(8)) program.core.memory.bytes[near + random.below(length)] = random.word();
        else slot.set(values.like(slot, near));
      }
      if (random.oneIn(4)) this.#overlap(call);
      this.#check({ command, args: call.args });
    });
  }

  /** Lays an output over another of the call's fields, so that writing it spoils what was checked. */
  #overlap({ slots }) {
    const output = this.random.pick(slots.filter(({ field, isElement }) => field.isOutput && !isElement));
    const victim = this.random.pick(slots.filter(({ address }) => address));
    if (output && victim) output.set(victim.address - this.random.below(4) * 4);
  }

  /** A call made of noise. Its first handle is mostly good, or nothing behind it would be read. */
  scramble(command) {
    const { program, random, values } = this;
    this.#tolerating(() => {
      const [first] = COMMANDS[command] ?? [];
      const isDispatched = first && !first.depth && SCALARS[first.type].category === "handle" && !random.oneIn(8);
      const dispatcher = isDispatched && program.usualHandle(first.type);
      const near = program.push(NOISE_BYTES);
      const isRaw = random.oneIn(3);
      for (let at = near; at < near + NOISE_BYTES; at += 4) {
        program.core.memory.words[at / 4] = isRaw ? random.word() : values.word(near);
      }
      const args = [...TESTED.signatures[command].slice(1)].map((letter, index) => {
        const storage = STORAGES[letter];
        const isPointer = COMMANDS[command]?.[index].depth && !random.oneIn(4);
        return coerce(storage, isPointer ? near + random.below(32) * 8 : values.any(storage, near));
      });
      if (dispatcher) args[0] = dispatcher;
      if (command === "scConvertPixels") this.#nearlyValidPixels(args, near);
      this.#check({ command, args });
    });
  }

  #nearlyValidPixels(args, near) {
    const valid = [...Object.values({ ...PIXELS, source: near, target: near + PIXELS.target }), 0, 1, 1, 3, 3];
    valid.forEach((value, index) => args[index] = this.random.oneIn(10) ? args[index] : value);
  }

  #callerBytes() {
    const { bytes } = this.program.core.memory;
    return [0, bytes.length - TAIL_BYTES].map((start, index) => {
      COPIES[index].set(bytes.subarray(start, start + COPIES[index].length));
      return { start, bytes: COPIES[index] };
    });
  }

  #check(call) {
    const { program } = this;
    const { memory } = program.core;
    const { command, args } = call;
    const ranges = writableRanges(memory, command, args);
    // No library can defend its own blocks against an output that points into them.
    if (ranges.some(([start, end]) => start < HEAP_END && end > STACK_END)) return void this.counts.skipped++;
    this.lastCall = `${command}(${args.join(", ")})`;
    const before = this.#callerBytes();
    const { result, reports } = program.invoke(call);
    const isRefused = reports.some(isRefusal);
    if (isRefused && result !== undefined) assert.equal(Number(result), VALUE_COMMANDS.includes(command) ? 0 : REFUSED);
    this.counts[isRefused || result === REFUSED ? "refused" : "accepted"]++;
    for (const { start, bytes } of before) {
      const now = memory.bytes.subarray(start, start + bytes.length);
      for (const [from, to] of isRefused ? [] : ranges) {
        const first = Math.max(from - start, 0);
        if (first < bytes.length && to > start) bytes.set(now.subarray(first, to - start), first);
      }
      if (Buffer.compare(bytes, now) === 0) continue;
      assert.fail(`It wrote to ${start + bytes.findIndex((byte, index) => byte !== now[index])}.`);
    }
    // The harness keeps the stack above its top clear, and an output may have pointed there.
    memory.bytes.fill(GUARD_BYTE, program.push(0), STACK_END);
  }
}

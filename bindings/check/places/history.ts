/** Remembers where a program made, ended, submitted and recorded things. It is slow, and kept only in a second run. */
import type { Core, CoreFunction } from "../../core/core.ts";
import { vulkanName } from "../../core/enums.ts";
import { VK_SUBOPTIMAL_KHR } from "../../core/generated/constants.ts";
import { RESULT_TYPES } from "../../core/generated/whole_device/commands.ts";
import { VkDebugUtilsObjectNameInfoEXT } from "../../core/generated/structs.ts";
import { describe } from "../../core/options.ts";
import { type Mention, typeOfHandle } from "../../core/show_value.ts";
import type { Stack } from "../../host/places.ts";
import type { CallLog } from "../call_log.ts";
import type { Finding } from "../cell.ts";
import type { Clue } from "../observation.ts";
import { Arguments, readEnded, readImages, readMade, readUsed } from "./call_facts.ts";

/** One call of the program. */
interface PastCall {
  readonly name: string;
  /** Counted from 1, as in messages. */
  readonly frame: number;
  readonly stack: Stack;
}

interface Life {
  readonly made: PastCall;
  readonly parent?: bigint;
  /** The core forgets it when the object ends. */
  debugName?: string;
  ended?: PastCall;
  lastUse?: PastCall;
}

/** The core counts frames for each device. */
type QueueCall = PastCall & { readonly used: readonly bigint[]; readonly deviceFrame: number };
type RecordedCall = PastCall & { readonly images?: readonly bigint[] };

/** No report names these as an earlier command, and they are most of what is recorded. */
const STATE_COMMAND = /^vkCmd(Set(?!Event)|Bind|Push)/;
/** How many calls of one command are kept for each command buffer, and how many calls of queues in all. */
const [MAX_RECORDED, MAX_QUEUE_CALLS] = [256, 1024];
/** The most places that are given for one role. */
const MAX_PLACES = 4;
const THREAD_RULE = "UNASSIGNED-Threading";
const SURFACE_IN_USE = "VUID-vkDestroySurfaceKHR-surface-01266";

const clue = (role: string, { stack }: PastCall): Clue => ({ role, stack: stack() });

/** The first few that differ in their role or stack. */
function distinct(clues: readonly Clue[], count: number = MAX_PLACES): Clue[] {
  return [...new Map(clues.map((one) => [JSON.stringify(one), one])).values()].slice(0, count);
}

export class History {
  readonly #lives = new Map<bigint, Life>();
  readonly #queueCalls: QueueCall[] = [];
  /** By command buffer, and then by command. */
  readonly #recordings = new Map<bigint, Map<string, RecordedCall[]>>();
  /** By thread, where it made its latest call. */
  readonly #threadStacks = new Map<number, Stack>();
  #setback: PastCall & { readonly result: number } | undefined;
  #current: { readonly name: string; readonly args: Arguments } | undefined;
  /** The values that the report which is being made has named. */
  #mentions: Mention[] = [];
  #isRefused = false;
  #framesBeforeDevice = 0;

  constructor(private readonly core: Core, private readonly log: CallLog, private readonly takeStack: () => Stack) {
    core.onMention = (mention) => this.#mentions.push(mention);
    core.onThreadCall = (thread) => this.#threadStacks.set(thread, takeStack());
  }

  /** Makes a call of the program, and remembers it. */
  follow(name: string, call: CoreFunction, values: never[]): unknown {
    if (STATE_COMMAND.test(name)) return call(...values);
    const args = new Arguments(this.core.memory, values);
    this.#current = { name, args };
    this.#isRefused = false;
    const returned = call(...values);
    this.#current = undefined;
    // The pointers of a call that was refused may be bad.
    if (!this.#isRefused) this.#remember(name, args, RESULT_TYPES[name] === "VkResult" ? Number(returned) : 0);
    return returned;
  }

  /** Call it after each report, once its clues have been taken. */
  endReport(isRefused: boolean): void {
    this.#isRefused ||= isRefused;
    this.#mentions = [];
  }

  #remember(name: string, args: Arguments, result: number): void {
    let taken: PastCall | undefined;
    const take = (): PastCall => taken ??= { name, frame: this.log.frameCount + 1, stack: this.takeStack() };
    if (name.startsWith("vkCmd")) {
      const recording = this.#recordings.get(args.handle(0));
      const calls = recording?.get(name) ?? recording?.set(name, []).get(name);
      if (calls && calls.length < MAX_RECORDED) calls.push({ ...take(), images: readImages(name, args) });
      return;
    }
    if (result < 0 || result === VK_SUBOPTIMAL_KHR) this.#setback = { ...take(), result };
    const used = result < 0 ? [] : readUsed(name, args);
    if (/^vk(Queue(?!WaitIdle)|AcquireNext)/.test(name)) {
      if (
        this.#queueCalls.push({ ...take(), used, deviceFrame: take().frame - this.#framesBeforeDevice }) >
          MAX_QUEUE_CALLS
      ) this.#queueCalls.shift();
    }
    if (result < 0) return;
    if (name === "vkCreateDevice") this.#framesBeforeDevice = this.log.frameCount;
    if (name === "vkBeginCommandBuffer") this.#recordings.set(args.handle(0), new Map());
    if (name === "vkSetDebugUtilsObjectNameEXT") {
      const [{ objectHandle, pObjectName }] = args.structs(VkDebugUtilsObjectNameInfoEXT, args.number(1));
      for (const life of this.#livesOf([objectHandle])) {
        life.debugName = pObjectName ? this.core.memory.text(pObjectName) : "";
      }
    }
    const { handles, parent } = readMade(name, args);
    for (const handle of handles) if (!this.#lives.has(handle)) this.#lives.set(handle, { made: take(), parent });
    for (const life of this.#livesOf(used)) life.lastUse = take();
    for (const life of this.#livesOf(readEnded(name, args))) life.ended = take();
  }

  #livesOf(handles: readonly bigint[]): Life[] {
    return handles.flatMap((handle) => this.#lives.get(handle) ?? []);
  }

  #typeOf(handle: bigint): string {
    return typeOfHandle(handle, this.core.build) ?? "object";
  }

  /** The places that bear on a finding that is being made now. */
  cluesFor({ kind, id }: Pick<Finding, "kind" | "id">): Clue[] {
    if (kind === "leak") return this.#describeLiving(/./);
    if (id === SURFACE_IN_USE) return [...this.#describeMentions(), ...this.#describeLiving(/Swapchain/)];
    if (id.startsWith(THREAD_RULE)) return [...this.#describeOpenCall(), ...this.#describeMentions()];
    const setback = this.#setback && clue(
      `${this.#setback.name} last returned ${vulkanName("VkResult", this.#setback.result)}`,
      this.#setback,
    );
    if (kind === "violation") return this.#describeMentions();
    if (kind === "deadlock") return [...this.#describeAwaited(), ...setback ? [setback] : []];
    if (kind === "exit") return setback ? [setback] : [];
    const swapchain = [...this.#lives].findLast(([handle]) => this.#typeOf(handle) === "VkSwapchainKHR")?.[1];
    return [setback, swapchain && clue("the latest VkSwapchainKHR was made", swapchain.made)].flatMap((one) =>
      one ?? []
    );
  }

  #describeMentions(): Clue[] {
    const mentions = [...new Map(this.#mentions.map((one) => [`${one.type} ${one.text}`, one])).values()];
    const objects = mentions.filter(({ type }) => type === "hex").map(({ value }) => value);
    return mentions.flatMap(({ type, value, text }) => {
      if (type === "hex") return this.#describeObject(value, text);
      if (type === "kinds") return this.#describeLiving(new RegExp(`^(${text.replaceAll(", ", "|")})$`));
      if (type === "command") return this.#describeRecorded(text, objects);
      return type === "use" ? this.#describeUse(value, text, objects) : [];
    });
  }

  /** The call that another thread is inside. */
  #describeOpenCall(): Clue[] {
    const [name, thread] = ["command", "thread"].map((one) => this.#mentions.find(({ type }) => type === one)?.text);
    const stack = this.#threadStacks.get(Number(thread));
    return stack ? [{ role: `the other thread is inside ${name}`, stack: stack() }] : [];
  }

  #describeObject(handle: bigint, shownAs: string): Clue[] {
    const life = this.#lives.get(handle);
    if (!life) return [];
    const name = `${this.#typeOf(handle)}${life.debugName ? ` ${describe(life.debugName)}` : ""}`;
    const end = life.ended ?? this.#lives.get(life.parent!)?.ended;
    const latest = end ?? life.lastUse;
    const fate = end
      ? `${end.name.startsWith("vkFree") ? "freed" : "destroyed"}${life.ended ? "" : ` by ${end.name}`}`
      : `last passed to ${latest?.name}`;
    return [
      { ...clue(`the ${name} was made`, life.made), made: { shownAs, name } },
      ...latest ? [clue(`the ${name} was ${fate}, in frame ${latest.frame}`, latest)] : [],
    ];
  }

  #describeLiving(types: RegExp): Clue[] {
    const dying = this.#current ? readEnded(this.#current.name, this.#current.args) : [];
    const living = [...this.#lives].filter(([handle, { ended, parent }]) =>
      !ended && !parent && !dying.includes(handle) && types.test(this.#typeOf(handle))
    );
    const clues = living.map(([handle, { made }]) => clue(`a ${this.#typeOf(handle)} that is left was made`, made));
    return distinct(clues, 2 * MAX_PLACES);
  }

  #describeAwaited(): Clue[] {
    if (this.#current?.name !== "vkWaitForFences") return [];
    const { args } = this.#current;
    const fences = args.handles(args.number(2), Math.min(args.number(1), MAX_PLACES));
    return fences.flatMap((fence) => this.#describeObject(fence, "")).map(({ role, stack }) => ({ role, stack }));
  }

  /** A use is a command and a frame. Of several such calls, those that name one of `objects` are meant. */
  #describeUse(use: bigint, text: string, objects: readonly bigint[]): Clue[] {
    const name = this.core.build.commandNames[Number(use >> 32n)];
    const calls = this.#queueCalls.filter((call) =>
      call.name === name && call.deviceFrame === Number(use & 0xffffffffn)
    );
    const naming = calls.filter(({ used }) => used.some((handle) => objects.includes(handle)));
    return this.#oneOf(naming.length ? naming : calls, `${text} was called`, `a ${text} was called`);
  }

  /** The core names only the command. It is in the work that is being submitted, or else in the latest that has one. */
  #describeRecorded(name: string, objects: readonly bigint[]): Clue[] {
    const submissions = [...this.#queueCalls.map(({ used }) => used), this.#readCurrent()].reverse();
    // Last come the secondary command buffers, which no submission names.
    for (const buffers of [...submissions, [...this.#recordings.keys()]]) {
      const calls = buffers.flatMap((buffer) => this.#recordings.get(buffer)?.get(name) ?? [])
        .filter(({ images }) => !images || images.some((image) => objects.includes(image)));
      if (calls.length) {
        return this.#oneOf(calls, `the ${name} was recorded`, `a ${name} that may be meant was recorded`);
      }
    }
    return [];
  }

  /** The core has read the same arrays before it reports what is in their command buffers. */
  #readCurrent(): bigint[] {
    const { name, args } = this.#current ?? {};
    if (!name || !args) return [];
    return name.startsWith("vkCmd") ? [args.handle(0)] : readUsed(name, args);
  }

  #oneOf(calls: readonly PastCall[], role: string, roleAmongOthers: string): Clue[] {
    const clues = distinct(calls.map((call) => clue(role, call)));
    return clues.length > 1 ? clues.map((one) => ({ ...one, role: roleAmongOthers })) : clues;
  }
}

/** Follows a program that handles events and draws nothing, to tell one that draws on demand from one that is dead. */
import type { Step } from "../../scenarios/step.ts";
import type { Finding } from "../cell.ts";
import { placeVerdict } from "../findings.ts";
import { explainMissedRedraw, explainSilence } from "./causes.ts";
import type { Player } from "./player.ts";
import { GRACE_FRAMES } from "./recovery.ts";
import type { Witness } from "./witness.ts";

/** A program that has drawn is quiet once it has handled events for so long without a frame. */
const QUIET_NS = 2e9;
/** One that may be loading gets this long. */
const PATIENCE_NS = 30e9;
/** One that drew steadily until an event, and not since, gets this long, unless it pauses without events too. */
const STRUCK_NS = 5e9;

/** Something that was done to a quiet program to make it draw. */
interface Prompt {
  /** The frames that it had tried. */
  readonly frame: number;
  readonly timeNs: number;
  /** The finding for a frame that it owed at the time, if it turns out to draw on demand. */
  readonly debt?: Finding;
  /** For a prompt that is no step of the scenario: how long to wait for an answer, and whether one is owed. */
  readonly nudge?: { readonly patienceNs: number; readonly needsAnswer: boolean };
}

export class Silence {
  /** Whether there is nothing more to wait for. */
  isOver: boolean = false;
  /** Whether it was left open if the program could still draw. */
  isUnexplained: boolean = false;
  /** The key of the finding that it has stopped drawing, once there is one. */
  deathKey: string | undefined;
  /** Whether that was found after the short wait. */
  wasHasty: boolean = false;
  /** Whether it has drawn again long after a nudge, as a program does that loads behind its first frames. */
  hasPaused: boolean = false;
  readonly #witness: Witness;
  readonly #player: Player;
  readonly #prompts: boolean;
  readonly #isPatient: boolean;
  /** How things stood when the silence began. */
  #since: { frame: number; next?: Step; timeNs: number } = { frame: 0, timeNs: 0 };
  #prompt: Prompt | undefined;

  /** Unless it `prompts`, it only waits. */
  constructor(witness: Witness, player: Player, prompts: boolean, isPatient: boolean = false) {
    this.#witness = witness;
    this.#player = player;
    this.#prompts = prompts;
    this.#isPatient = isPatient;
  }

  /** For how long the program has handled events with no frame and no step of the scenario. */
  get durationNs(): number {
    return this.#witness.now() - this.#since.timeNs;
  }

  /** When something is to be done, if the program stays silent. */
  get deadlineNs(): number {
    if (this.#player.dueNs !== Infinity || !this.#player.start.hasCome) return Infinity;
    const frame = this.#witness.triedFrameCount;
    const awaited = this.#prompt?.frame === frame ? this.#prompt.nudge : undefined;
    return this.#since.timeNs +
      (this.#prompts && frame && !this.isOver ? awaited?.patienceNs ?? QUIET_NS : PATIENCE_NS);
  }

  /** Forgets what it has seen, since another scenario starts. */
  restart(): void {
    this.isOver = this.isUnexplained = false;
    this.#prompt = undefined;
    this.#since.timeNs = this.#witness.now();
  }

  /** Call it whenever the program handles events. Time before its first such call after a frame or a step is its own. */
  update(): void {
    const { triedFrameCount: frame, now } = this.#witness;
    const { next, start } = this.#player;
    if (frame !== this.#since.frame || next !== this.#since.next || !start.hasCome) {
      this.hasPaused ||= this.#prompt?.frame === this.#since.frame && this.durationNs >= QUIET_NS &&
        frame !== this.#since.frame;
      // A later step may need a nudge of its own.
      if (next !== this.#since.next && this.#prompt?.nudge) this.#prompt = undefined;
      this.#since = { frame, next, timeNs: now() };
    }
    if (this.isOver || now() < this.deadlineNs) return;
    this.#witness.pictures.noteIdleness();
    this.isOver = !this.#prompts || !frame || this.#witness.recovery.isOverdue || !this.#promptAgain();
    this.isUnexplained ||= !this.#prompts && frame > 0;
    this.#since.timeNs = now();
  }

  /** Judges the answer to the last prompt, and gives another if there is a reason to. */
  #promptAgain(): boolean {
    const witness = this.#witness;
    const { triedFrameCount: frame, recovery, setbacks, log, now } = witness;
    const last = this.#prompt;
    const answerCount = frame - (last?.frame ?? frame);
    const isOnDemand = answerCount > 0 && answerCount < GRACE_FRAMES &&
      this.#since.timeNs - last!.timeNs < QUIET_NS / 2;
    if (last?.debt && isOnDemand) witness.findings.add(last.debt);
    const debt = recovery.owesFrame ? placeVerdict(explainMissedRedraw(witness), log, now()) : undefined;
    const prompt = { frame, timeNs: now(), debt: (answerCount ? undefined : last?.debt) ?? debt };
    if (last?.nudge && answerCount < GRACE_FRAMES) {
      // A call that failed was an answer too.
      if (answerCount || setbacks.sinceEvent) debt && witness.findings.add(debt);
      else if (last.nudge.needsAnswer) this.deathKey = witness.find(explainSilence(witness));
      else this.isUnexplained = true;
      this.wasHasty = !!this.deathKey && last.nudge.patienceNs < PATIENCE_NS;
      return false;
    }
    this.#prompt = prompt;
    if (this.#player.hurry()) return true;
    if (recovery.isOutOfSight) return false;
    const { isStruck } = witness;
    const needsAnswer = this.#player.nudge() || isStruck || setbacks.open !== undefined;
    const patienceNs = isStruck && !this.#isPatient ? STRUCK_NS : PATIENCE_NS;
    this.#prompt = { ...prompt, nudge: { patienceNs, needsAnswer } };
    return true;
  }
}

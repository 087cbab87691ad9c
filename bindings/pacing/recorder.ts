/** Listens to what the core says of a window's presents, and of blocking calls, and keeps a tally of it. */
import type { SimulatedWindow } from "../api/window.ts";
import type { FrameNote } from "./batch.ts";
import { drainQueue } from "./drain.ts";
import type { PacingRun, RecordingOptions } from "./run.ts";
import { readOutset, type RunClosing, Tally, waitReasons } from "./tally.ts";
import type { WaitLog } from "./wait_log.ts";

/** Records one window. */
export class Recorder {
  private readonly tally: Tally;
  private readonly stops: (() => void)[];
  /** When the loop ended. A simulation has no end of its own, only a last frame. */
  private endNs: number | undefined;
  /** Where the loop's waits go. */
  readonly waits: WaitLog;
  /** Whether a wait that ends now is this loop's, and not that of another on the same clock. */
  isOwnWait: () => boolean = () => true;
  /** Brings `waits` up to date, for a loop that logs them elsewhere first. */
  collectWaits: () => void = () => {};

  /** @param simulated Given for a `SimulatedLoop`, which writes to `waits` itself. */
  constructor(
    private readonly subject: SimulatedWindow,
    options: RecordingOptions,
    simulated?: { worksBeforeAcquire: boolean },
  ) {
    const { core, core: { memory } } = subject;
    const tally = this.tally = new Tally(readOutset(subject), options, simulated);
    tally.collectWaits = () => this.collectWaits();
    this.waits = tally.waits;
    if (simulated) this.endNs = NaN;
    this.stops = [
      core.observeFrames(subject.handle, (event) => tally.addFrame(memory.doubles, memory.words, event >>> 3)),
    ];
    if (simulated) return;
    const reasons = waitReasons(core.build.commandNames);
    this.stops.push(
      core.observeWaits((command, startNs, endNs) => {
        if (this.isOwnWait()) this.waits.add(reasons[command], startNs, endNs);
      }),
    );
  }

  /** Takes what the loop says of its next present. */
  note(note: FrameNote): void {
    this.tally.note(this.subject.rawState().presentCount, note);
  }

  /** The loop has ended. Time that passes from now on is not held against it. */
  endLoop(): void {
    this.endNs ??= this.subject.core.exports.scGetTime();
  }

  /** Ends the loop, and lets the frames that are still queued be shown. */
  drain(): void {
    this.endLoop();
    drainQueue(this.subject);
  }

  /** Stops recording. Frames that are still queued are left out. */
  finish(ending?: RunClosing): PacingRun {
    for (const stop of this.stops) stop();
    this.endLoop();
    return this.tally.finish(this.endNs!, ending);
  }
}

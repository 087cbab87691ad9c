/** Decides whether a page draws the same at equal virtual times, whatever the refresh rate. */
import type { Browser } from "playwright-core";
import type { PictureComparison, Still } from "../../pacing/comparison.ts";
import { Camera, develop } from "./camera.ts";
import type { PageSettings } from "./options.ts";
import { countAstray, findMotion, type Picture } from "./pictures.ts";

/** Early moments show an easing that is soon over, and late ones a small error of speed. */
const MOMENTS_MS = [125, 250, 500, 1000, 2000, 4000, 8000];
/** A page may be this many refreshes of the slowest rate ahead or behind, as one that counts from its first frame is. */
const SLACK_REFRESHES = 3;
/** A picture differs if this many of its pixels are astray, and this share of those that move in the run. */
const LEAST_PIXELS = 3;
const LEAST_SHARE = 0.01;

export class Comparer {
  /** The rate that the others are held against. */
  private readonly fastestHz: number;
  private readonly momentsMs: readonly number[];
  private readonly slackMs: number;
  private readonly cameras: ReadonlyMap<number, Camera>;

  constructor(private readonly browser: Browser, { rates, web }: PageSettings) {
    this.fastestHz = Math.max(...rates);
    const slackMs = this.slackMs = SLACK_REFRESHES * 1000 / Math.min(...rates);
    const endMs = Math.min(web.durationMs, ...web.events.map(({ atMs }) => atMs));
    this.momentsMs = MOMENTS_MS.filter((timeMs) => timeMs + slackMs < endMs);
    this.cameras = new Map(rates.map((rate) => [rate, this.createCamera(rate === this.fastestHz ? slackMs : 0)]));
  }

  cameraFor(refreshHz: number): Camera {
    return this.cameras.get(refreshHz)!;
  }

  /** A difference counts only if the fastest rate, run again with other random numbers, does not show it too. */
  async judge(
    runAgain: (refreshHz: number, durationMs: number, camera: Camera, hasNewSeed: boolean) => Promise<unknown>,
  ): Promise<PictureComparison> {
    const { browser, fastestHz, momentsMs } = this;
    if (!momentsMs.length) {
      return { outcome: "inconclusive", message: "The run is too short to compare its pictures.", stills: [] };
    }
    const around = await develop(browser, this.cameraFor(fastestHz).shots);
    const others = [...this.cameras.keys()].filter((rate) => rate !== fastestHz);
    const findings = [];
    for (const rate of others) findings.push({ rate, ...await this.compare(this.cameraFor(rate), around) });
    const conclude = (outcome: PictureComparison["outcome"], message: string, rate: number, at: number) => (
      { outcome, message, stills: [rate, fastestHz].map((one) => this.stillOf(one, at)) }
    );
    const suspect = findings.find(({ differing }) => differing.length);
    if (!suspect) {
      const last = momentsMs.length - 1;
      return findings.some(({ hasMotion }) => hasMotion)
        ? conclude(
          "same",
          `The page draws the same at every rate, at ${this.listMoments([...momentsMs.keys()])}.`,
          others[0],
          last,
        )
        : conclude("inconclusive", STILL, others[0], last);
    }
    const repeat = async (rate: number, moments: readonly number[], hasNewSeed: boolean): Promise<number[]> => {
      const camera = this.createCamera(0);
      await runAgain(rate, momentsMs[Math.max(...moments)] + this.slackMs, camera, hasNewSeed);
      return (await this.compare(camera, around)).differing;
    };
    const anyway = await repeat(fastestHz, findings.flatMap(({ differing }) => differing), true);
    const proven = [];
    for (const { rate, differing } of findings) {
      const left = differing.filter((at) => !anyway.includes(at));
      // One picture may be an accident of the real browser.
      const again = left.length === 1 ? await repeat(rate, left, false) : left;
      const moments = left.filter((at) => again.includes(at));
      if (moments.length) proven.push({ rate, moments });
    }
    if (!proven.length) return conclude("inconclusive", UNREPEATABLE, suspect.rate, suspect.differing[0]);
    const lines = proven.map(({ rate, moments }) =>
      `The page draws differently at ${rate} Hz and at ${fastestHz} Hz, at ${this.listMoments(moments)}.`
    );
    return conclude("different", [...lines, ADVICE].join("\n"), proven[0].rate, proven[0].moments[0]);
  }

  private createCamera(slackMs: number): Camera {
    return new Camera(this.momentsMs.map((timeMs) => [timeMs - slackMs, timeMs + slackMs]));
  }

  /** What stands still in both runs, such as a display of the frame rate, is left out. */
  private async compare(camera: Camera, around: Picture[][]): Promise<{ differing: number[]; hasMotion: boolean }> {
    const pictures = (await develop(this.browser, camera.shots)).flat();
    const own = findMotion(pictures);
    const moves = findMotion(around.flat()).map((isMoving, at) => isMoving | own[at]);
    const movingCount = moves.reduce((sum, isMoving) => sum + isMoving, 0);
    const least = Math.max(LEAST_PIXELS, LEAST_SHARE * movingCount);
    const differing = [...pictures.keys()].filter((at) => countAstray(pictures[at], around[at], moves) >= least);
    return { differing, hasMotion: movingCount >= LEAST_PIXELS };
  }

  private stillOf(rate: number, at: number): Still {
    const shots = this.cameraFor(rate).shots[at];
    return { caption: `${rate} Hz, at ${this.momentsMs[at]} ms`, png: shots[shots.length >> 1] };
  }

  private listMoments(positions: readonly number[]): string {
    return `${positions.map((at) => this.momentsMs[at]).join(", ").replace(/, (\d+)$/, " and $1")} ms`;
  }
}

const ADVICE = "  Its speed or its easing depends on the refresh rate: look for a value that changes by the frame, " +
  "and not by the time that has passed.";
const STILL =
  "Nothing moves in the page, so its pictures say nothing about its speed. If it waits for a click, start " +
  "it with a ready expression.";
const UNREPEATABLE = "The page's pictures differ between rates, but they also do at one rate, or with other random " +
  "numbers, so they say nothing about its speed. Give a reader.";

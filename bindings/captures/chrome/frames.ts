/** Turns a compositor's reporters into frames. */
import { type FrameStream, MAX_CAPTURED_MS, Reading } from "../frames.ts";
import { CaptureError } from "../source.ts";
import { median, stepsOf } from "../statistics.ts";
import { MARKS, type TraceEvent } from "./events.ts";
import { findDrops, findPictures, type Reporter, type TracedCompositor } from "./reporters.ts";

const NS_PER_US = 1000;

/** What a recording of ours says of itself. */
interface Marks {
  readonly startUs: number;
  readonly endUs: number;
  readonly animation: readonly { readonly atUs: number; readonly timeMs: number }[];
}

function readMarks(events: readonly TraceEvent[], processId: number): Marks {
  const stamps = events.filter(({ name, pid }) => name === "TimeStamp" && pid === processId)
    .map(({ ts, args }) => ({ atUs: ts, message: String(args?.data?.message) }));
  const timeOf = (mark: string): number | undefined => stamps.find(({ message }) => message === mark)?.atUs;
  const animation = stamps.filter(({ message }) => message.startsWith(MARKS.animation))
    .map(({ atUs, message }) => ({ atUs, timeMs: Number(message.slice(MARKS.animation.length)) }));
  return { startUs: timeOf(MARKS.start) ?? -Infinity, endUs: timeOf(MARKS.end) ?? Infinity, animation };
}

/** The animation's time in each picture in which it has moved. The others count as not drawn, as in a web loop. */
function dateAnimation(pictures: readonly Reporter[], { animation }: Marks): Map<Reporter, number | undefined> {
  if (!animation.length) return new Map(pictures.map((picture) => [picture, undefined]));
  const dated = new Map<Reporter, number>();
  let next = 0;
  for (const picture of pictures) {
    const first = next;
    while (animation[next]?.atUs <= picture.commitUs!) next++;
    if (next > first) dated.set(picture, animation[next - 1].timeMs);
  }
  return dated;
}

/** Reporters begin at refreshes, so the shortest step that is common between them is the display's period. */
function findPeriodUs(reporters: readonly Reporter[]): number {
  const steps = stepsOf([...new Set(reporters.map(({ beginUs }) => beginUs))].sort((a, b) => a - b)).sort((a, b) =>
    a - b
  );
  const shortUs = steps[Math.floor(steps.length / 10)];
  const single = steps.filter((stepUs) => Math.abs(stepUs / shortUs - 1) < 0.25);
  return single.reduce((sum, stepUs) => sum + stepUs, 0) / single.length;
}

/** Adds the compositor's presented and dropped frames to `stream`. */
export function addFrames(
  stream: FrameStream,
  { processId, reporters }: TracedCompositor,
  events: readonly TraceEvent[],
): void {
  const marks = readMarks(events, processId);
  const allPictures = findPictures(reporters);
  const pictures = dateAnimation(allPictures, marks);
  const drops = findDrops(reporters, allPictures);
  const frames = [...pictures.keys(), ...drops].filter(({ beginUs }) =>
    beginUs >= marks.startUs && beginUs <= marks.endUs
  )
    .sort((a, b) => a.endUs - b.endUs);
  if (reporters.at(-1)!.endUs - reporters[0].beginUs > MAX_CAPTURED_MS * 1000) {
    throw new CaptureError("it lasts over a day.");
  }
  const periodUs = findPeriodUs(reporters);
  const usualLatencyUs = median([...pictures.keys()].map(({ beginUs, endUs }) => endUs - beginUs));
  const reading = new Reading();
  let [previous, rowUs, dropCount]: [Reporter | undefined, number, number] = [undefined, NaN, 0];
  let [refresh, vblank] = [0, 0];
  for (const frame of frames) {
    const { beginUs, endUs } = frame;
    const isShown = pictures.has(frame);
    const submitUs = isShown ? frame.submitUs ?? beginUs : endUs;
    const toNs = (durationUs: number): number => isShown ? Math.round(durationUs * NS_PER_US) : NaN;
    reading.isShown = isShown;
    reading.stepNs = (submitUs - rowUs) * NS_PER_US;
    reading.cpuNs = toNs(submitUs - beginUs);
    reading.untilDisplayedNs = toNs(endUs - submitUs);
    reading.frameTimeNs = toNs(previous ? Math.max(submitUs - (previous.submitUs ?? previous.beginUs), 0) : NaN);
    reading.note = undefined;
    rowUs = submitUs;
    if (isShown) {
      const refreshes = (fromUs: number, untilUs: number): number => Math.round((untilUs - fromUs) / periodUs);
      refresh += previous ? refreshes(previous.beginUs, beginUs) : 0;
      // A browser with no screen presents at any moment, so a picture is late only against the usual delay.
      reading.vblank = vblank = Math.max(
        refresh + refreshes(beginUs + usualLatencyUs, endUs),
        previous ? vblank : -Infinity,
      );
      // Refreshes in which the last frame was still being made, or whose frames were dropped, were not let pass.
      const freeUs = Math.max(previous?.beginUs ?? NaN, (previous?.commitUs ?? 0) - periodUs / 2);
      const idleRefreshes = Math.max(refreshes(freeUs, beginUs) - 1 - dropCount, 0) || 0;
      reading.note = { animationTimeMs: pictures.get(frame), idleRefreshes };
      previous = frame;
    }
    dropCount = isShown ? 0 : dropCount + 1;
    stream.add(reading);
  }
  stream.syncedCount = stream.frameCount;
  stream.refreshHz = 1e6 / periodUs || undefined;
  stream.hasVblanks = !!stream.refreshHz;
  if (marks.endUs < Infinity && previous) stream.endGapNs = (marks.endUs - previous.endUs) * NS_PER_US;
}

/**
 * A compositor traces each refresh in which it had work as a `PipelineReporter`, from the refresh's time until the frame
 * was presented or given up, with its stages inside. Chromium's cc/metrics/compositor_frame_reporter.cc writes them.
 */
import { COMMIT_STAGE, MAIN_STAGE, REPORTER, type ReporterArguments, SCREEN_STAGE, type TraceEvent } from "./events.ts";

/** One reporter. Times are microseconds. */
export interface Reporter {
  readonly about: ReporterArguments;
  readonly beginUs: number;
  /** When the main thread handed over new content, if it did. */
  commitUs?: number;
  submitUs?: number;
  endUs: number;
}

/** What draws one page, or one of its frames from another site. */
export interface TracedCompositor {
  readonly processId: number;
  /** Old traces do not say. */
  readonly layerTreeId: number | undefined;
  readonly reporters: Reporter[];
}

/** Every compositor, with the reporters that ended within the trace. */
export function findCompositors(events: readonly TraceEvent[]): TracedCompositor[] {
  const compositors = new Map<string, TracedCompositor>();
  // A track is used again, and its next reporter may begin in the microsecond in which the last one ends.
  const tracks = new Map<string, Reporter[]>();
  for (const { name, ph, pid, ts, id, id2, args } of events) {
    const track = `${pid} ${id2?.local ?? id2?.global ?? id}`;
    const open = tracks.get(track) ?? [];
    const about = args?.frame_reporter ?? args?.chrome_frame_reporter;
    if (name === REPORTER && ph === "b" && about) {
      tracks.set(track, [...open.slice(-1), { about, beginUs: ts, endUs: NaN }]);
    } else if (!open.length) continue;
    else if (name === REPORTER && ph === "e") {
      const reporter = Object.assign(open.shift()!, { endUs: ts });
      const layerTreeId = reporter.about.layer_tree_host_id;
      const key = `${pid} ${layerTreeId}`;
      if (!compositors.has(key)) compositors.set(key, { processId: pid, layerTreeId, reporters: [] });
      compositors.get(key)!.reporters.push(reporter);
    } else if (ph === "b" && name === SCREEN_STAGE) open.at(-1)!.submitUs = ts;
    else if (ph === "b" && (name === COMMIT_STAGE || name === MAIN_STAGE)) open.at(-1)!.commitUs ??= ts;
  }
  return [...compositors.values()];
}

/**
 * The reporters that brought a new picture, in order. While the main thread is late, the compositor presents what it
 * has as a partial frame. That is the old picture, unless the compositor itself scrolls or animates.
 */
export function findPictures(reporters: readonly Reporter[]): Reporter[] {
  const byEnd = new Map<number, Reporter>();
  for (const reporter of reporters) {
    const { about: { state, has_compositor_animation, scroll_state }, commitUs, endUs } = reporter;
    const hasNews = commitUs !== undefined || has_compositor_animation || scroll_state === "SCROLL_COMPOSITOR_THREAD";
    if (state !== "STATE_PRESENTED_ALL" && !(state === "STATE_PRESENTED_PARTIAL" && hasNews)) continue;
    // One picture may end the reporters of several refreshes.
    if (!byEnd.has(endUs) || commitUs !== undefined) byEnd.set(endUs, reporter);
  }
  return [...byEnd.values()];
}

/** One reporter for each refresh whose frame an animation needed and that never came, as DevTools marks them. */
export function findDrops(reporters: readonly Reporter[], pictures: readonly Reporter[]): Reporter[] {
  const shown = new Set(pictures.map(({ beginUs }) => beginUs));
  const drops = reporters.filter(({ about, beginUs }) =>
    (about.affects_smoothness ?? about.state === "STATE_DROPPED") && !shown.has(beginUs)
  );
  return [...new Map(drops.map((reporter) => [reporter.beginUs, reporter])).values()];
}

/** Reads Chrome's performance trace, as DevTools, Puppeteer and Playwright save it. */
import { type CaptureRequest, type Found, type FrameSink, FrameStream, nameOfFile } from "../frames.ts";
import { CaptureError, locate } from "../source.ts";
import { readEvents, REPORTER, type TraceEvent } from "./events.ts";
import { addFrames } from "./frames.ts";
import { findCompositors, findPictures, type TracedCompositor } from "./reporters.ts";

const MAX_ADDRESS_LENGTH = 80;
const MAX_LISTED = 10;

/** The trace has no frames of the page that was asked for. */
export class EmptyTraceError extends CaptureError {}

/** What a compositor draws, as far as the trace says. */
interface Subject extends TracedCompositor {
  readonly address: string | undefined;
  /** Whether it is the traced page, and no frame inside it, other tab or part of the browser. */
  readonly isPage: boolean;
}

function identify(compositors: readonly TracedCompositor[], events: readonly TraceEvent[]): Subject[] {
  const dataOf = (name: string) =>
    events.filter((event) => event.name === name && event.args?.data)
      .map(({ pid, args }) => ({ pid, ...args!.data }));
  const frames = [
    ...dataOf("TracingStartedInBrowser").flatMap(({ frames }) => Array.isArray(frames) ? frames.filter(Boolean) : []),
    ...dataOf("FrameCommittedInBrowser"),
  ];
  const mainId = frames.find(({ parent, isInPrimaryMainFrame }) => !parent && isInPrimaryMainFrame !== false)?.frame;
  const trees = dataOf("SetLayerTreeId");
  const processNames = new Map(
    events.filter(({ name }) => name === "process_name").map(({ pid, args }) => [pid, args?.name]),
  );
  return compositors.map((compositor) => {
    const { processId, layerTreeId } = compositor;
    const inProcess = trees.filter(({ pid }) => pid === processId);
    const own = inProcess.filter((tree) => tree.layerTreeId === (layerTreeId ?? tree.layerTreeId)).map(({ frame }) =>
      frame
    );
    // A page that only the compositor moves never names its tree, and is known by its process alone.
    const candidates = frames.filter(({ frame, processId: id }) =>
      own.length ? own.includes(frame) : id === processId && !inProcess.some((tree) => tree.frame === frame)
    );
    const main = candidates.findLast(({ frame }) => frame === mainId);
    const isPage = mainId === undefined ? (processNames.get(processId) ?? "Renderer") === "Renderer" : !!main;
    const address = (main ?? candidates.at(-1))?.url;
    return { ...compositor, isPage, address: address ? String(address).slice(0, MAX_ADDRESS_LENGTH) : undefined };
  });
}

function listSubjects(subjects: readonly Subject[]): string {
  return subjects.slice(0, MAX_LISTED).map(({ processId, address }) =>
    `process ${processId}${address ? ` (${address})` : ""}`
  )
    .join(", ");
}

/** The frames of the traced page's compositor, or of those that `request` names. */
export function readTrace<Sink extends FrameSink>(
  pieces: Iterable<string>,
  request: CaptureRequest<Sink>,
): Found<Sink> {
  const { fileName, app, swapchain, warn } = request;
  const events = locate(() => fileName, () => readEvents(pieces, warn));
  const subjects = identify(findCompositors(events), events).filter(({ reporters }) => findPictures(reporters).length);
  if (!subjects.length) {
    throw new EmptyTraceError(
      `${fileName} has no presented frame. A trace must be made while the page draws, with the category ` +
        "disabled-by-default-devtools.timeline.frame, as DevTools' Performance panel and Puppeteer do by default.",
    );
  }
  const isWanted = ({ isPage, processId, address, layerTreeId }: Subject): boolean =>
    (app === undefined ? isPage || swapchain !== undefined : app === `${processId}` || !!address?.includes(app)) &&
    (swapchain === undefined || swapchain === `${layerTreeId}`);
  const wanted = subjects.filter(isWanted);
  if (!wanted.length) {
    const what = app ?? swapchain ?? "the page itself";
    throw new EmptyTraceError(
      `${fileName} has no frames of ${what}; it has ${listSubjects(subjects)}. Choose one with --app.`,
    );
  }
  const embedded = subjects.filter((subject) => subject.address && !isWanted(subject));
  if (embedded.length && app === undefined) {
    warn(`it also has frames of ${listSubjects(embedded)}. Choose one with --app.`);
  }
  const streams = wanted.map((subject) => {
    const { address = nameOfFile(request), processId, layerTreeId } = subject;
    const identity = {
      application: address,
      processId,
      swapchain: layerTreeId === undefined ? null : `${layerTreeId}`,
    };
    const stream = new FrameStream(identity, request.makeSink());
    locate(() => fileName, () => addFrames(stream, subject, events));
    return stream;
  });
  return { format: "chrome", columns: [REPORTER], streams };
}

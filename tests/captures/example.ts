// One made-up capture, written in each of PresentMon's layouts from the same absolute times.
import { analyzeCapture } from "../../bindings/captures/mod.ts";

/**
 * The game works for 9.5 ms and spends 0.5 ms in present, so it presents every 10 ms. Every third frame is dropped,
 * and the others are shown 15 ms apart: frame 0 at 20 ms, frame 1 at 35, frame 3 at 50, frame 4 at 65.
 */
const GAME = Array.from({ length: 12 }, (_, at) => ({
  id: ["game.exe", "40", "1A2B"],
  start: at * 10,
  busy: 9.5,
  gpu: 4.25,
  shown: at % 3 === 2 ? null : 20 + Math.floor(at / 3) * 30 + at % 3 * 15,
}));
const COMPOSITOR = Array.from(
  { length: 20 },
  (_, at) => ({ id: ["dwm.exe", "1200", "F0"], start: at * 15, busy: 14.5, gpu: 1, shown: 30 + at * 15 }),
);

function rowsOf(frames) {
  const pictures = frames.filter((frame) => frame.shown !== null);
  return frames.map((frame) => {
    const previous = pictures[pictures.indexOf(frame) - 1];
    const interval = frame.shown === null ? null : 15;
    const error = previous ? frame.start - previous.start - interval : null;
    return { ...frame, interval, error, untilShown: frame.shown && frame.shown - frame.start - frame.busy };
  });
}

const ms = (value) => value === null ? "NA" : value.toFixed(4);
const identity = (digits) => ({
  Application: (row) => row.id[0],
  ProcessID: (row) => row.id[1],
  SwapChainAddress: (row) => `0x${row.id[2].padStart(digits, "0")}`,
  PresentMode: () => "Composed: Flip",
});

const LAYOUTS = {
  current: {
    ...identity(0),
    MsBetweenPresents: (row) => ms(row.busy + 0.5),
    MsBetweenDisplayChange: (row) => ms(row.interval),
    MsInPresentAPI: () => ms(0.5),
    MsRenderPresentLatency: (row) => ms(row.gpu),
    MsUntilDisplayed: (row) => ms(row.untilShown),
    MsBetweenAppStart: (row) => ms(row.busy + 0.5),
    MsCPUBusy: (row) => ms(row.busy),
    MsCPUWait: () => ms(0.5),
    MsGPUBusy: (row) => ms(row.gpu),
    MsAnimationError: (row) => ms(row.error),
  },
  v1: {
    ...identity(16),
    Dropped: (row) => String(Number(row.shown === null)),
    msInPresentAPI: () => ms(0.5),
    msBetweenPresents: (row) => ms(row.busy + 0.5),
    msUntilRenderComplete: (row) => ms(row.gpu),
    msUntilDisplayed: (row) => ms(row.untilShown ?? 0),
    msBetweenDisplayChange: (row) => ms(row.interval ?? 0),
    msGPUActive: (row) => ms(row.gpu),
  },
  v2: {
    ...identity(0),
    FrameTime: (row) => ms(row.busy + 0.5),
    CPUBusy: (row) => ms(row.busy),
    CPUWait: () => ms(0.5),
    GPULatency: (row) => ms(row.busy),
    GPUTime: (row) => ms(row.gpu),
    GPUBusy: (row) => ms(row.gpu),
    DisplayLatency: (row) => ms(row.shown && row.shown - row.start),
    DisplayedTime: (row) => ms(row.interval),
    AnimationError: (row) => ms(row.error),
  },
};

export const LAYOUT_NAMES = Object.keys(LAYOUTS);

/** The capture as rows of cells, the header first. */
export function exampleCells(layout = "current") {
  const rows = [...rowsOf(GAME), ...rowsOf(COMPOSITOR)].sort((a, b) => a.start - b.start);
  return [Object.keys(LAYOUTS[layout]), ...rows.map((row) => Object.values(LAYOUTS[layout]).map((cell) => cell(row)))];
}

export const toCsv = (cells, delimiter = ",") => cells.map((row) => row.join(delimiter) + "\n").join("");

/** `content`, as text or bytes, in chunks of `size`. */
export function chunksOf(content, size = 1 << 16) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
}

/** Each swapchain's identity, figures and run, by process id. `warn` hears the notes. */
export function analyze(content, { size, warn = () => {}, ...options } = {}) {
  const { swapchains, notes } = analyzeCapture(chunksOf(content, size), { fileName: "file.csv", ...options });
  notes.forEach((note) => warn(note));
  return swapchains.map(({ run, ...rest }) => ({ ...rest, ...run })).sort((a, b) => a.processId - b.processId);
}

/** Animation frames, which a timer stands in for in a runtime with no display, such as Deno. */

const FRAME_MS = 1000 / 60;

/** Calls `callback` at the next animation frame, and returns the function that cancels that. */
export function requestFrame(callback: (timeMs: number) => void): () => void {
  if (globalThis.requestAnimationFrame as unknown) {
    const request = requestAnimationFrame(callback);
    return () => cancelAnimationFrame(request);
  }
  // A timer may fire a little early, and must not be given the same frame again.
  const nowMs = performance.now();
  const dueMs = Math.ceil((nowMs + FRAME_MS / 4) / FRAME_MS) * FRAME_MS;
  const timer = setTimeout(callback, dueMs - nowMs, dueMs);
  return () => clearTimeout(timer);
}

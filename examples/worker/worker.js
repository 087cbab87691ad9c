// Answers pacing questions at the edge: /?mode=mailbox&gpuMs=9 gives a summary, /timeline the frames, /report a page.
import { formatReport, simulate } from "swapchain-core/pacing";

// Fixed, so that no request can use up the worker's CPU time.
const FRAMES = 600;

function run(query) {
  const number = (name) => query.has(name) ? Number(query.get(name) || NaN) : undefined;
  return simulate({
    frames: FRAMES,
    presentMode: query.get("mode") ?? "fifo",
    refreshHz: number("refreshHz"),
    workload: { cpuMs: number("cpuMs"), gpuMs: number("gpuMs"), jitterMs: number("jitterMs"), seed: number("seed") },
  });
}

export default {
  fetch(request) {
    const { pathname, searchParams } = new URL(request.url);
    try {
      if (pathname === "/") return Response.json(run(searchParams).summary);
      if (pathname === "/timeline") return Response.json(run(searchParams).timeline);
      if (pathname !== "/report") return new Response("Try /, /timeline or /report.\n", { status: 404 });
      const page = formatReport({ [searchParams.get("mode") ?? "fifo"]: run(searchParams) });
      return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
    } catch (error) {
      return new Response(`${error.message}\n`, { status: 400 });
    }
  },
};

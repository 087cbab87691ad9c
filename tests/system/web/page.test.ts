// Whole pages in Chromium, through the library and the command.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { measurePage } from "../../../bindings/programs/page/mod.ts";
import { openSite } from "../../../bindings/programs/page/site.ts";
import { needsChromium, serve } from "../../support/browser.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";

const folder = scratchFolder();

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** A ball that `move` moves in each frame, in which `timeMs` and `stepMs` are known. */
const ballPage = (move) =>
  `<canvas id="c" width="900" height="700"></canvas><script>
    const ball = { x: 0, y: 50 }, context = c.getContext("2d");
    let lastMs = 0;
    requestAnimationFrame(function draw(timeMs) {
      const stepMs = timeMs - lastMs;
      lastMs = timeMs;
      ${move};
      context.clearRect(0, 0, 900, 700);
      context.fillRect(ball.x, ball.y, 30, 30);
      requestAnimationFrame(draw);
    });
  </script>`;

test("the command names a speed that is tied to the refresh rate", needsChromium, () => {
  const [junit, page] = [join(folder, "tied.xml"), write("tied.html", ballPage("ball.x += 6"))];
  const { status, stdout, stderr } = runCli([
    ...["page", page, "--refresh-hz", "50", "--refresh-hz", "100", "--duration-ms", "300", "--json", "--junit", junit],
    ...["--position", "ball.x", "--units-per-second", "300", "--max-speed-error", "0.02"],
  ]);
  assert.deepEqual([status, ...JSON.parse(stdout).map(({ animationSpeed }) => animationSpeed)], [1, 1, 2]);
  assert.match(stderr, /100 Hz: The animation runs at 2 times.*\n.*speed tied to the refresh rate/);
  assert.equal(readFileSync(junit, "utf8").match(/<failure/g).length, 1);
});

test("with no reader, the pictures show whether motion depends on the rate", needsChromium, async () => {
  const compare = async (content) =>
    (await measurePage(write("pictures.html", content), { refreshHz: [30, 60], durationMs: 360 })).comparison.outcome;
  // The keyframes come first: Chromium never starts the animation if it styles the element before any style sheet.
  const css =
    '<style>@keyframes m { to { translate: 900px } }</style><p style="background: red; width: 30px; animation: m 1s">.';
  assert.equal(await compare(css + ballPage("ball.x += stepMs")), "same");
  assert.equal(await compare(ballPage("ball.x += (800 - ball.x) * 0.08")), "different");
  assert.equal(
    await compare(
      ballPage("if (timeMs > 70) ball.x = Math.random() * 800, ball.y = timeMs * 37 * Math.random() % 600"),
    ),
    "inconclusive",
  );
  assert.equal(await compare(ballPage("")), "inconclusive");
});

test("modules, images and WebAssembly load before time starts, and frames share the clock", needsChromium, async () => {
  const inner = await serve({
    // A request that blocks, since a message to the parent would take real time.
    "/": `<script>document.onvisibilitychange = () => {
      const request = new XMLHttpRequest();
      request.open("GET", "?" + document.visibilityState + Date.now() % 1e4, false);
      request.send();
    }</script>`,
  });
  const server = await serve({
    "/": `<iframe src="${inner.url}"></iframe><script type="module" src="main.js"></script>`,
    "/empty.wasm": Buffer.from("0061736d01000000", "hex"),
    "/late.js": "export const speed = 1;",
    "/main.js": `
      const { speed } = await import("./late.js");
      await WebAssembly.instantiateStreaming(fetch("empty.wasm"));
      const image = new Image();
      image.src = document.createElement("canvas").toDataURL();
      await new Promise((resolve) => image.onload = resolve);
      requestAnimationFrame(function draw(timeMs) {
        window.timeMs = timeMs * speed;
        requestAnimationFrame(draw);
      });`,
  });
  try {
    const scenario = [{ atMs: 70, hideForMs: 100 }];
    const { runs } = await measurePage(server.url, {
      refreshHz: 50,
      timerJitterMs: 0,
      durationMs: 300,
      scenario,
      animationTimeMs: "timeMs",
    });
    assert.deepEqual(runs["50 Hz"].timeline.map(({ animationTimeMs }) => animationTimeMs), [
      20,
      40,
      60,
      180,
      200,
      220,
      240,
      260,
      280,
    ]);
    assert.deepEqual(inner.requested.filter((url) => url.includes("?")).slice(0, 2), ["/?hidden70", "/?visible170"]);
  } finally {
    for (const one of [server, inner]) one.close();
  }
});

test("a page's own error is shown as such, with the files that did not load", needsChromium, () => {
  const page = write("broken.html", `<script src="gone.js"></script>${ballPage("if (timeMs > 40) missing()")}`);
  const { status, stderr } = runCli(["page", page]);
  assert.equal(status, 1);
  assert.match(
    stderr,
    /^The page threw an error 50 ms into the run at 60 Hz:\n.*missing is not defined\n.*broken.html:7/,
  );
  assert.match(stderr, /gone.js did not load: status 404/);
});

test("a script in UTF-8 is read so, and one that does not parse is named with its line", needsChromium, async () => {
  write("greek.js", "const ε = 1;\nε.toFixed();");
  write("typo.js", "\n\nconst = ;");
  const page = write("scripts.html", '<script src="greek.js"></script><script src="typo.js"></script>');
  await assert.rejects(measurePage(page), /SyntaxError.*\n +at typo.js:3:7/);
});

test("a recording in real time is a trace that analyze reads, gzipped too", needsChromium, async () => {
  const page = write("real.html", ballPage("ball.x = timeMs % 800"));
  const { runs, chromeTrace } = await measurePage(page, {
    realTime: true,
    durationMs: 2000,
    animationTimeMs: "lastMs",
  });
  const [read] = JSON.parse(runCli(["analyze", write("trace.json.gz", gzipSync(chromeTrace)), "--json"]).stdout);
  assert.deepEqual([read.format, read.frames], ["chrome", runs["real time"].summary.frames]);
  assert.match(read.application, /real.html$/);
});

test("a page that draws nothing does not pass", needsChromium, () => {
  const { status, stderr } = runCli([
    "page",
    write("still.html", "Press start<script>(function wait() { requestAnimationFrame(wait) })()</script>"),
    "--refresh-hz",
    "60",
    "--duration-ms",
    "100",
  ]);
  assert.deepEqual([status, /cannot be judged: the page drew nothing/.test(stderr)], [1, true], stderr);
});

test("bad input is refused before a browser starts", async () => {
  const page = write("any.html", "");
  await assert.rejects(measurePage(page, { realTime: true, seed: 2 }), /options.seed .* left out in real time/);
  for (
    const [args, message] of [
      [["nowhere.html"], /no such page/],
      [[page, "--browser", join(folder, "none")], /There is no browser at/],
      [[page, "--animation-time-ms", "game.("], /one JavaScript expression/],
      [[page, "--max-speed-error", "0.02"], /needs --position/],
    ]
  ) {
    const { status, stderr } = runCli(["page", ...args]);
    assert.deepEqual([status, message.test(stderr)], [2, true], stderr);
  }
});

test("a file's server gives the page its own folder, and nothing hidden or above the root", async () => {
  mkdirSync(join(folder, "site/game"), { recursive: true });
  for (const name of ["secret", "site/.env", "site/lib.js", "site/game/app.js", "site/game/index.html"]) {
    write(name, "");
  }
  const site = await openSite(join(folder, "site/game"), join(folder, "site"));
  const paths = ["../lib.js", "/app.js", "/.env", "/..%2fsecret", "/%"];
  const statuses = await Promise.all(paths.map(async (path) => (await fetch(new URL(path, site.url))).status));
  site.close();
  assert.deepEqual(statuses, [200, 200, 404, 404, 404]);
});

/**
 * The playground. The application that it shows runs on the virtual clock, so that time can be slowed and any
 * platform chosen. The page itself is paced by a second swapchain, on the canvas.
 */
import { createCanvasSurface, realTimeClock } from "../../bindings/canvas/mod.ts";
import { createInstance } from "../../mod.ts";
import { byId, element } from "./dom.ts";
import { drawImageBoard } from "./image_board.ts";
import { addModeCards, updateModeCards } from "./mode_cards.ts";
import { Monitor } from "./monitor.ts";
import { ballX, SCENE_WIDTH } from "./scene.ts";
import { CHOICES, LOADS, readQuery, type Settings, toCommand, toQuery } from "./settings.ts";
import { Simulation } from "./simulation.ts";
import { drawTimeline } from "./timeline.ts";

const SLIDERS = ["cpuMs", "gpuMs", "hitchMs", "imageCount"] as const;
const MENUS = ["platform", "refreshHz"] as const;
const SWITCHES = ["variableRefresh", "presentWait"] as const;
/** Safari throws if the address changes too often, as it would under a slider. */
const ADDRESS_DELAY_MS = 200;
/** Enough to fill the queue and the timeline before anything is shown. */
const HEAD_START_MS = 160;
const NARROW_WIDTH = 420;
const LONGEST_STEP_MS = 50;
/** At full speed the diagrams would be a blur, so they show a still this often. */
const STILL_MS = 700;
const MESSAGE_LIMIT = 40;

const settings = readQuery(location.search, (text) => addMessage("validation", text));
let addressTimer: ReturnType<typeof setTimeout> | undefined;
let simulation: Simulation;
let monitor: Monitor;
let viewMs = 0;
let nextStillMs = 0;

function addMessage(kind: string, text: string): void {
  const list = byId("messages");
  // The link that ends a validation message is too long to be read as text.
  const [, words, url] = /^(.*?)(?: (https:\S+))?$/s.exec(text)!;
  const link = url ? [" ", Object.assign(element("a", "", "specification"), { href: url, target: "_blank" })] : [];
  list.append(element("li", kind, words, ...link));
  if (list.children.length > MESSAGE_LIMIT) list.firstElementChild!.remove();
  list.scrollTop = list.scrollHeight;
}

function restart(): void {
  simulation?.destroy();
  monitor = new Monitor(settings);
  simulation = new Simulation(settings, {
    onMessage: addMessage,
    onScreen: (atMs, screen) => monitor.show(atMs, screen),
  });
  const { presentMode, images, format } = simulation.swapchain;
  addMessage("result", `New swapchain: ${presentMode}, ${images.length} images, ${format}.`);
  viewMs = HEAD_START_MS;
  nextStillMs = 0;
  showSettings();
}

function showSettings(): void {
  for (const name of SLIDERS) {
    byId<HTMLInputElement>(name).valueAsNumber = settings[name];
    byId(name).nextElementSibling!.textContent = `${settings[name]}${name.endsWith("Ms") ? " ms" : ""}`;
  }
  for (const [name, load] of Object.entries(LOADS)) {
    byId(name).ariaPressed = String(
      Object.entries(load).every(([key, value]) => settings[key as keyof Settings] === value),
    );
  }
  for (const name of MENUS) byId<HTMLSelectElement>(name).value = String(settings[name]);
  for (const name of SWITCHES) byId<HTMLInputElement>(name).checked = settings[name];
  document.querySelector<HTMLInputElement>(`[name=speed][value="${settings.speed}"]`)!.checked = true;
  const { swapchain: { presentMode }, minImageCount } = simulation;
  byId("command").textContent = toCommand(settings, presentMode, minImageCount);
  updateModeCards(settings, presentMode);
}

function change(changes: Partial<Settings>, apply: () => void = restart): void {
  Object.assign(settings, changes);
  apply();
  clearTimeout(addressTimer);
  const query = toQuery(settings);
  addressTimer = setTimeout(
    () => history.replaceState(null, "", query ? `?${query}` : location.pathname),
    ADDRESS_DELAY_MS,
  );
}

function connectControls(): void {
  addModeCards((mode) => change({ mode }));
  for (const [name, load] of Object.entries(LOADS)) byId(name).onclick = () => change(load);
  for (const name of SLIDERS) {
    const slider = byId<HTMLInputElement>(name);
    Object.assign(slider, { min: CHOICES[name][0], max: CHOICES[name].at(-1) });
    slider.oninput = () => change({ [name]: slider.valueAsNumber }, name === "imageCount" ? restart : showSettings);
  }
  for (const name of MENUS) {
    const menu = byId<HTMLSelectElement>(name);
    for (const choice of CHOICES[name]) {
      menu.add(new Option(name === "refreshHz" ? `${choice} Hz` : `${choice}`, `${choice}`));
    }
    menu.onchange = () => change({ [name]: CHOICES[name][menu.selectedIndex] });
  }
  for (const name of SWITCHES) byId(name).onchange = () => change({ [name]: byId<HTMLInputElement>(name).checked });
  byId("speed").onchange = (event) => change({ speed: Number((event.target as HTMLInputElement).value) }, showSettings);

  byId("resize").onclick = () => {
    const { window, swapchain: { extent } } = simulation;
    const isWide = (window.state.width || extent.width) === SCENE_WIDTH;
    window.resize(isWide ? NARROW_WIDTH : SCENE_WIDTH, extent.height);
  };
  byId("minimize").onclick = () => {
    const { window } = simulation;
    if (window.state.visibility === "visible") window.minimize();
    else window.restore();
  };
  byId("lose").onclick = () => simulation.window.loseSurfaces();
  byId("break").onclick = () => simulation.breakRules();
}

/** Moves the application on by `elapsedMs` of the viewer's time, and draws what its monitor shows. */
function step(elapsedMs: number, pixels: Uint8Array): void {
  const { speed } = settings;
  byId("scan-line").style.top = `${monitor.scanPosition * 100}%`;
  byId("scan-line").classList.toggle("low", monitor.scanPosition > 0.85);
  simulation.runUntil(viewMs += Math.min(elapsedMs, LONGEST_STEP_MS) * speed);
  const { visibility, width } = simulation.window.state;
  const isVisible = visibility === "visible";
  monitor.scanUntil(viewMs, isVisible);
  document.body.classList.toggle("full-speed", speed === 1);
  document.body.classList.toggle("minimized", !isVisible);
  byId("minimize").textContent = isVisible ? "Minimise" : "Restore";
  byId("ring").style.left = `${ballX(viewMs, width || SCENE_WIDTH) / SCENE_WIDTH * 100}%`;
  if (speed < 1 || performance.now() >= nextStillMs) {
    nextStillMs = performance.now() + STILL_MS;
    drawImageBoard(simulation);
    drawTimeline(byId("timeline"), simulation.frames, simulation.swapchain.images.length, viewMs, settings);
  }
  pixels.set(speed === 1 ? monitor.lastRefresh : monitor.panel);
}

connectControls();
restart();

// Offscreen, the canvas keeps the scene's size whatever the layout.
const instance = createInstance({ clock: realTimeClock() });
const surface = await createCanvasSurface(instance, byId<HTMLCanvasElement>("screen").transferControlToOffscreen());
const swapchain = instance.createDevice().createSwapchain({ surface, minImageCount: 2 });
for (let previousMs = instance.clock.nowMs;;) {
  const frame = await swapchain.acquire();
  if (!frame.ok) throw new Error(`The page's own swapchain is ${frame.status}.`);
  const { nowMs } = instance.clock;
  step(nowMs - previousMs, frame.pixels);
  frame.present();
  previousMs = nowMs;
}

// The calls that a random program can make. Each is made on the real thing and on the model, and takes small random
// numbers that it reads as it likes. It returns false if it found nothing to call.
import assert from "node:assert/strict";
import { assertFails, assertRefused } from "../support/rig.ts";

export const MODES = ["fifo", "fifo-relaxed", "mailbox", "immediate", "fifo-latest-ready"];
/** The default platform's minImageCount. */
const ENGINE_IMAGES = 2;
const MEMORIES = ["host", "device"];

const pick = (list, number) => list[number % list.length];
const isSuccess = (status) => status === "success" || status === "suboptimal";
const living = (model) => model.swapchains.filter((swapchain) => !swapchain.isDestroyed);
const heldImages = (model) =>
  living(model).flatMap((one) => one.images.filter(({ isHeld }) => isHeld).map((image) => [one, image]));
const countPresents = (swapchain) => swapchain.images.reduce((sum, { presents }) => sum + presents.length, 0);
const hasFreeImage = (model, swapchain) => swapchain.images.some((image) => model.stateOf(image) === "free");

/** Makes a call during which one allocation may fail, and says whether it got through. */
function survives({ instance, call }, memory, skipCount, action) {
  instance.failAllocation(memory, skipCount);
  try {
    action();
    return true;
  } catch (error) {
    if (error.result !== `VK_ERROR_OUT_OF_${memory.toUpperCase()}_MEMORY`) throw error;
    return false;
  } finally {
    call("scFailAllocation", MEMORIES.indexOf(memory), -1);
  }
}

function create(run, modeNumber, countNumber, fault = undefined) {
  const { model, device, surface } = run;
  if (living(model).length > 3) return false;
  const [presentMode, minImageCount, old] = [pick(MODES, modeNumber), 2 + countNumber % 4, model.current];
  let real;
  const attempt = () => {
    real = device.createSwapchain({
      surface,
      presentMode,
      presentModes: MODES,
      minImageCount,
      oldSwapchain: old?.real,
    });
  };
  if (model.isDeviceLost) assertFails(attempt, "VK_ERROR_DEVICE_LOST");
  else if (!fault) attempt();
  else if (survives(run, ...fault, attempt)) assert.ok(fault[1] >= minImageCount);
  else if (fault[0] === "device") assert.ok(fault[1] < minImageCount);
  if (old) old.isRetired = true;
  if (real) model.addSwapchain(presentMode, minImageCount).real = real;
}

function take(swapchain, frame, status) {
  assert.equal(frame.status, status);
  const image = swapchain.images[frame.image.index];
  assert.equal(image.isHeld, false);
  return Object.assign(image, { isHeld: true, frame });
}

/** Where the GPU waits, acquire may promise an image that a later present is sure to push off the screen. */
function acquireEarly({ model, clock }, swapchain, status) {
  clock.advance(0);
  model.advance(0);
  if (hasFreeImage(model, swapchain)) return;
  const candidates = swapchain.images.filter(({ isHeld, presents }) => !isHeld && !presents.at(-1).isPromised);
  const frame = swapchain.real.acquireSync({ timeoutMs: 0 });
  if (!frame.ok) return assert.ok(candidates.length < 2 || countPresents(swapchain) > 16, "an image could be promised");
  const leaving = take(swapchain, frame, status).presents.at(-1);
  assert.ok(model.queue.length && model.queue.at(-1) !== leaving && !leaving.isPromised, "nothing will free the image");
  leaving.isPromised = true;
}

function acquire(run, timeoutNumber) {
  const { model } = run;
  const swapchain = model.current ?? living(model).at(-1);
  if (!swapchain) return false;
  const timeoutMs = pick([Infinity, Infinity, 0, 3, 25], timeoutNumber);
  const attempt = () => swapchain.real.acquireSync({ timeoutMs });
  if (!model.isDeviceLost) {
    if (swapchain.isRetired) return assertRefused(attempt, "01285");
    const unheldCount = swapchain.images.filter(({ isHeld }) => !isHeld).length;
    if (timeoutMs === Infinity && unheldCount < ENGINE_IMAGES) return assertRefused(attempt, "07783");
  }
  const status = model.statusOf(swapchain, "acquire");
  if (!isSuccess(status)) return assert.equal(attempt().status, status);
  if (model.platform.waitIn === "gpu" && !hasFreeImage(model, swapchain)) return acquireEarly(run, swapchain, status);
  const ending = model.waitUntil(() => hasFreeImage(model, swapchain), timeoutMs);
  if (ending === "deadlock") assertRefused(attempt, "deadlock");
  else if (ending === "timeout") assert.equal(attempt().status, timeoutMs ? "timeout" : "not-ready");
  else {
    const lowest = swapchain.images.find((image) => model.stateOf(image) === "free");
    const image = take(swapchain, attempt(), status);
    if (model.platform.acquireOrder === "lowest") assert.equal(image, lowest);
    // To leave any steady cycle, this order may let an endless acquire wait for the next image that comes free.
    const mayLinger = model.platform.acquireOrder === "newest" && timeoutMs === Infinity;
    if (mayLinger) model.waitUntil(() => !image.presents.length, Infinity);
    assert.equal(image.presents.length, 0, "the image is in use");
  }
}

function present({ model }, which, workNumber, modeNumber) {
  const [swapchain, image] = pick(heldImages(model), which) ?? [];
  if (!image) return false;
  // Asking for the pixels of an image that was only promised would wait for it.
  if (!image.presents.length && !model.isDeviceLost) {
    image.frame.pixels.fill(image.shade = 1 + model.presentCount % 255);
  }
  const gpuMs = pick([0, 0, 0, 1, 2, 3, 5, 7, 10, 13, 24], workNumber);
  const presentMode = MODES[modeNumber % 64];
  const attempt = () => image.frame.present(presentMode ? { gpuMs, presentMode } : gpuMs ? { gpuMs } : undefined);
  const status = model.statusOf(swapchain, "present");
  if (model.isDeviceLost) return assert.equal(attempt(), status);
  swapchain.mode = presentMode ?? swapchain.mode;
  model.present(swapchain, image, gpuMs, isSuccess(status));
  const waits = model.platform.waitIn === "present" && isSuccess(status) && !swapchain.isRetired;
  const depth = model.platform.maxQueuedPresents;
  const isEarlierFifo = (queued) => queued.swapchain === swapchain && queued.mode.startsWith("fifo");
  const canGoOn = () =>
    !waits ||
    (depth
      ? model.queue.slice(0, -1).filter(isEarlierFifo).length < depth
      : hasFreeImage(model, swapchain) || countPresents(swapchain) < 2);
  if (model.waitUntil(canGoOn, Infinity) === "deadlock") assertRefused(attempt, "deadlock");
  else assert.equal(attempt(), status);
}

function release({ model }, which) {
  const [, image] = pick(heldImages(model), which) ?? [];
  if (!image) return false;
  image.frame.release();
  image.isHeld = false;
}

function destroy({ model }, which) {
  const swapchain = which % 4 ? living(model).find((one) => one !== model.current) : model.current;
  if (!swapchain) return false;
  const attempt = () => swapchain.real.destroy();
  const rendering = model.rendering.filter((present) => present.swapchain === swapchain);
  if (rendering.some(({ workMs }) => workMs)) return assertRefused(attempt, "01282");
  // A later fence may vouch for a present that has no work of its own, and the model does not follow fences.
  if (rendering.length) return false;
  attempt();
  model.destroySwapchain(swapchain);
}

/** Calls that must be refused. The comparison after each step shows that they changed nothing. */
function misuse({ model, device, surface, instance, semaphore }, which, swapchainNumber, imageIndex) {
  const swapchain = pick(model.swapchains, swapchainNumber);
  if (!swapchain || model.isDeviceLost) return false;
  const { real, isDestroyed } = swapchain;
  const present = (options) => () =>
    device.queue.present({ images: [{ swapchain: real, imageIndex: imageIndex % 8 }], ...options });
  const createWith = (options) => () => device.createSwapchain({ surface, ...options });
  const [action, rule] = pick([
    [swapchain.images[imageIndex % 8]?.isHeld ? undefined : present(), isDestroyed ? "-parameter" : "01430"],
    [present({ waitSemaphores: [semaphore] }), isDestroyed ? "-parameter" : "03268"],
    [() => real.acquireNextImage({ timeoutMs: 5 }), isDestroyed ? "-parameter" : "01780"],
    [() => device.queue.submit({ gpuMs: 5, waitSemaphores: [semaphore] }), "03238"],
    [createWith({ minImageCount: 17, oldSwapchain: model.current?.real }), "01272"],
    [swapchain.isRetired ? createWith({ oldSwapchain: real }) : undefined, isDestroyed ? "-parameter" : "01933"],
    [isDestroyed ? undefined : () => real.surface.destroy(), "01266"],
    [() => device.destroy(), "05137"],
    [() => instance.destroy(), "00629"],
    [model.current && createWith({}), undefined],
  ], which);
  if (!action) return false;
  if (rule) assertRefused(action, rule);
  else assertFails(action, "VK_ERROR_NATIVE_WINDOW_IN_USE_KHR");
}

/** A present that runs out of memory must leave its image acquired. */
function presentWithFault(run, which) {
  const [swapchain, image] = pick(heldImages(run.model), which) ?? [];
  if (!image || run.model.isDeviceLost || run.model.platform.waitIn === "present") return false;
  let status;
  if (!survives(run, "host", 0, () => status = image.frame.present())) return;
  assert.equal(status, run.model.statusOf(swapchain, "present"));
  run.model.present(swapchain, image, 0, isSuccess(status));
}

/** Each step, and how often it is chosen. */
export const STEPS = {
  acquire: [60, acquire],
  present: [60, present],
  advance: [24, ({ model, clock }, number) => {
    clock.advance(number % 16);
    model.advance(number % 16);
  }],
  look: [8, ({ model, window }) => assert.equal(window.readScreen()?.pixels[0], model.onScreen?.image.shade)],
  release: [4, release],
  misuse: [6, misuse],
  create: [3, (run, mode, count) => create(run, mode, count)],
  recover: [
    12,
    (run, mode, count) => (!run.model.current || !!run.model.current.isOutOfDate) && create(run, mode, count),
  ],
  createWithFault: [
    2,
    (run, mode, count, fault) => create(run, mode, count, [pick(MEMORIES, fault), (fault >> 1) % 10]),
  ],
  presentWithFault: [2, presentWithFault],
  destroy: [8, destroy],
  resize: [2, ({ model, window }, number) => window.resize(model.width = 1 + number % 2, 1)],
  hide: [3, ({ model, window }, number) => {
    model.isHidden = number % 3 === 0;
    window[model.isHidden ? "hide" : "restore"]();
    model.settle();
  }],
  loseSurface: [1, (run) => {
    run.window.loseSurfaces();
    run.model.loseSurface();
    run.surface = run.instance.createSurface({ window: run.window });
  }],
  loseDevice: [1, ({ model, device }, number) => {
    if (number % 8 !== 7) return false;
    device.lose();
    model.loseDevice();
  }],
};

// A second, much simpler account of a window and its swapchains. Where the core jumps from event to event, this
// steps through every millisecond. It leaves out the shared modes, target times and variable refresh.

export const PERIOD_MS = 10;

const last = (list) => list[list.length - 1];

export class Model {
  nowMs = 0;
  width = 1;
  isHidden = false;
  isDeviceLost = false;
  /** Every swapchain that is alive or still holds memory. */
  swapchains = [];
  /** Presents whose work is not done, accepted or not. */
  rendering = [];
  /** Accepted presents that have been neither shown nor dropped. */
  queue = [];
  onScreen = undefined;
  lastUpdateMs = 0;
  presentCount = 0;
  /** What became of presents, as `[serial, outcome, time]`. */
  events = [];

  constructor(platform) {
    this.platform = platform;
  }

  /** The swapchain that has the window. */
  get current() {
    return this.swapchains.find((swapchain) => !swapchain.isRetired && !swapchain.isLost);
  }

  addSwapchain(mode, imageCount) {
    const images = Array.from({ length: imageCount }, () => ({ isHeld: false, presents: [], shade: 0 }));
    this.swapchains.push({ mode, images, width: this.width });
    return last(this.swapchains);
  }

  destroySwapchain(swapchain) {
    swapchain.isRetired = swapchain.isDestroyed = true;
    for (const image of swapchain.images) image.isHeld = false;
    for (const present of this.queue) if (present.swapchain === swapchain) present.mode = "mailbox";
    this.settle();
  }

  loseSurface() {
    for (const swapchain of this.swapchains) swapchain.isLost = true;
    while (this.queue.length) this.#dequeue("discarded");
    if (this.onScreen) this.#release(this.onScreen);
    this.onScreen = undefined;
    this.settle();
  }

  loseDevice() {
    this.isDeviceLost = true;
    for (const present of this.rendering) Object.assign(present, { isSpoiled: true, workMs: 0, after: undefined });
    this.settle();
  }

  /** What `call`, which is "acquire" or "present", returns at this moment. */
  statusOf(swapchain, call) {
    if (this.isDeviceLost) return "device-lost";
    if (swapchain.isLost) return "surface-lost";
    const reaction = swapchain.width === this.width ? "success" : this.platform.onResize[call];
    swapchain.isOutOfDate ||= reaction === "out-of-date";
    return swapchain.isOutOfDate ? "out-of-date" : reaction;
  }

  stateOf(image) {
    const present = last(image.presents);
    if (image.isHeld) return "acquired";
    if (!present) return "free";
    return present === this.onScreen ? "on-screen" : present.isReady ? "queued" : "rendering";
  }

  /** The widths of all images that have memory, added up. */
  get columnCount() {
    let count = 0;
    for (const { images, isRetired, width } of this.swapchains) {
      for (const image of images) if (!isRetired || this.stateOf(image) !== "free") count += width;
    }
    return count;
  }

  present(swapchain, image, workMs, isAccepted) {
    const present = { swapchain, image, workMs, mode: swapchain.mode, after: last(image.presents), isReady: false };
    image.isHeld = false;
    image.presents.push(present);
    this.rendering.push(present);
    if (isAccepted) this.queue.push(Object.assign(present, { serial: this.presentCount++ }));
    this.settle();
  }

  #release(present) {
    present.image.presents = present.image.presents.filter((other) => other !== present);
    present.isReleased = true;
  }

  #dequeue(outcome) {
    const present = this.queue.shift();
    const isOrphan = outcome === "dropped" && present.swapchain.isDestroyed;
    this.events.push([present.serial, isOrphan ? "discarded" : outcome, this.nowMs]);
    if (outcome === "shown") {
      if (this.onScreen) this.#release(this.onScreen);
      this.onScreen = present;
      this.lastUpdateMs = this.nowMs;
    } else if (present.isReady) this.#release(present);
  }

  get #hasVblanks() {
    return !this.isHidden || this.platform.onHide !== "block";
  }

  #canShow(position) {
    return this.queue[position]?.isReady && !this.queue[position].isSpoiled;
  }

  /** What happens to the first present without a vblank, if anything. */
  #outcomeNow() {
    const [first] = this.queue;
    if (!first?.isReady) return undefined;
    if (first.isSpoiled) return "discarded";
    if (first.mode === "mailbox" && this.#canShow(1)) return "dropped";
    const missedVblank = this.#hasVblanks && this.nowMs - this.nowMs % PERIOD_MS > this.lastUpdateMs;
    return first.mode === "immediate" || (first.mode === "fifo-relaxed" && missedVblank) ? "shown" : undefined;
  }

  /** Nothing touches an image before its previous present has let it go. */
  #hasImage(present) {
    return !present.after || present.after.isReleased || present.swapchain.isDestroyed;
  }

  /** Does all that takes no time. */
  settle() {
    for (;;) {
      for (let outcome; (outcome = this.#outcomeNow());) this.#dequeue(outcome);
      const [present] = this.rendering;
      if (!present || present.workMs || !this.#hasImage(present)) return;
      this.rendering.shift().isReady = true;
      if (!this.queue.includes(present)) this.#release(present);
    }
  }

  /** Uses this moment's vblank, if there is one that is unused. Says whether it did. */
  tryVblank() {
    const isDue = this.#hasVblanks && this.nowMs % PERIOD_MS === 0 && this.lastUpdateMs < this.nowMs;
    if (!isDue || !this.#canShow(0)) return false;
    // After a switch to mailbox or immediate, the last present of the FIFO queue is still shown.
    const isOvertaken = () => this.#canShow(1) && this.queue[1].mode.startsWith("fifo");
    while (this.queue[0].mode === "fifo-latest-ready" && isOvertaken()) this.#dequeue("dropped");
    this.#dequeue("shown");
    this.settle();
    return true;
  }

  get #running() {
    const present = this.rendering.find(({ workMs }) => workMs);
    return present && this.#hasImage(present) ? present : undefined;
  }

  #tick() {
    const running = this.#running;
    if (running) running.workMs--;
    this.nowMs++;
    if (running && !running.workMs) this.settle();
    this.tryVblank();
  }

  advance(durationMs) {
    this.tryVblank();
    while (durationMs--) this.#tick();
  }

  /** Lets time pass until `isDone`. Returns "done", "timeout" or "deadlock". */
  waitUntil(isDone, timeoutMs) {
    const endMs = this.nowMs + timeoutMs;
    while (!isDone()) {
      if (this.tryVblank()) continue;
      if (this.nowMs === endMs) return "timeout";
      if (timeoutMs === Infinity && !this.#running && !(this.#hasVblanks && this.#canShow(0))) return "deadlock";
      this.#tick();
    }
    return "done";
  }
}

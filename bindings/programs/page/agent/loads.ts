/** Follows the work that a browser does in real time beside the page's script, so that virtual time can wait for it. */

/** Returns a function that waits until no such work is left. It gives up on a kind that takes `longestMs`. */
export function watchLoads(longestMs: number): () => Promise<void> {
  type Method = (this: EventTarget, ...args: unknown[]) => unknown;
  const [realTimeout, realClear] = [setTimeout.bind(globalThis), clearTimeout.bind(globalThis)];
  const pending = new Map<Promise<unknown>, string>();
  const endless = new Set<string>();

  function track(kind: string, work: Promise<unknown>): void {
    if (endless.has(kind)) return;
    const end = (): boolean => pending.delete(ended);
    const ended: Promise<unknown> = work.then(end, end);
    pending.set(ended, kind);
  }
  const nextEvent = (target: EventTarget, ...types: string[]): Promise<unknown> =>
    new Promise((resolve) => types.forEach((type) => target.addEventListener(type, resolve, { once: true })));

  /** A method's work ends with the promise that it returns, or else with the event `loadend`. */
  function wrap(owner: object | undefined, ...names: string[]): void {
    for (const name of names) {
      const real: Method | undefined = owner && Reflect.get(owner, name);
      if (!real) continue;
      Reflect.set(owner!, name, function (this: EventTarget, ...args: unknown[]): unknown {
        const result = real.apply(this, args);
        if (!(result instanceof Promise)) return track(name, nextEvent(this, "loadend")), result;
        track(name, result);
        // A promise of the page's own, so that a failure that it ignores is still reported.
        return result.then((value) => value);
      });
    }
  }
  const prototypeOf = (name: string): object | undefined => Reflect.get(globalThis, name)?.prototype;
  wrap(globalThis, "fetch", "createImageBitmap");
  wrap(WebAssembly, "compile", "compileStreaming", "instantiate", "instantiateStreaming");
  for (const name of ["Response", "Blob"]) wrap(prototypeOf(name), "arrayBuffer", "blob", "bytes", "json", "text");
  wrap(prototypeOf("FileReader"), "readAsArrayBuffer", "readAsDataURL", "readAsText");
  wrap(prototypeOf("HTMLImageElement"), "decode");
  wrap(prototypeOf("BaseAudioContext"), "decodeAudioData");
  for (const name of ["FontFace", "FontFaceSet"]) wrap(prototypeOf(name), "load");
  wrap(prototypeOf("GPU"), "requestAdapter");
  wrap(prototypeOf("GPUAdapter"), "requestDevice");
  wrap(prototypeOf("GPUDevice"), "createRenderPipelineAsync", "createComputePipelineAsync");

  // A `data:` or `blob:` address loads with no request that the browser would tell of.
  const source = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, "src")!;
  Object.defineProperty(HTMLImageElement.prototype, "src", {
    ...source,
    set(this: HTMLImageElement, address: string): void {
      source.set!.call(this, address);
      if (address && this.loading !== "lazy") track("image", nextEvent(this, "load", "error"));
    },
  });
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body): void {
    send.call(this, body);
    if (this.readyState !== this.DONE) track("send", nextEvent(this, "loadend"));
  };

  const { port1, port2 } = new MessageChannel();
  return async () => {
    for (let hasWaited = true; hasWaited;) {
      // A task of the browser's, after which every promise chain and posted message has had its turn.
      await new Promise((resolve) => (port1.onmessage = resolve, port2.postMessage(0)));
      hasWaited = pending.size > 0;
      if (!hasWaited) break;
      await new Promise<void>((resolve) => {
        const timer = realTimeout(() => {
          for (const kind of pending.values()) endless.add(kind);
          pending.clear();
          resolve();
        }, longestMs);
        Promise.all(pending.keys()).then(() => (realClear(timer), resolve()));
      });
    }
  };
}

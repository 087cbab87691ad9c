/** Notices when a page draws, for a run that has no reader. */

/** Returns a function that gives a number, which rises when a canvas is drawn on or the document changes. */
export function watchDraws(): () => number {
  const DRAWING =
    /^(clear(Rect)?|draw(Arrays|Elements|RangeElements|Image).*|(fill|stroke)(Rect|Text)?|putImageData|submit|transferFromImageBitmap)$/;
  const CONTEXTS = [
    "CanvasRenderingContext2D",
    "WebGLRenderingContext",
    "WebGL2RenderingContext",
    "ImageBitmapRenderingContext",
    "GPUQueue",
  ];
  let count = 0;
  for (const type of CONTEXTS) {
    const prototype = Reflect.get(globalThis, type)?.prototype ?? {};
    for (const name of Object.getOwnPropertyNames(prototype).filter((name) => DRAWING.test(name))) {
      const real = prototype[name];
      prototype[name] = function (this: unknown, ...args: unknown[]): unknown {
        count++;
        return real.apply(this, args);
      };
    }
  }
  new MutationObserver(() => count++)
    .observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  return () => count += Number(document.getAnimations().some(({ playState }) => playState === "running"));
}

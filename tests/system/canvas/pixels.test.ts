import assert from "node:assert/strict";
import { test } from "node:test";
import { ALPHA_MODES, convertSlowly, FORMATS, noise, TRANSFORMS } from "../../pixels/reference.ts";
import { needsChromium } from "../../support/browser.ts";
import { sharedBrowser } from "./harness.ts";

const withTestPage = sharedBrowser();
const inPage = (run, argument) => withTestPage((page) => page.evaluate(run, argument));

const OFFERED = [
  "r8g8b8a8-unorm",
  "r8g8b8a8-srgb",
  "b8g8r8a8-unorm",
  "b8g8r8a8-srgb",
  "r5g6b5-unorm-pack16",
  "a2b10g10r10-unorm-pack32",
  "r16g16b16a16-sfloat",
];

/** A canvas keeps premultiplied bytes, so only those can be compared, and its own rounding may differ by one. */
function assertLooksLike(straight, expected, label) {
  assert.equal(straight.length, expected.length, label);
  straight.forEach((byte, at) => {
    const alpha = expected[at | 3];
    const [seen, wanted] = at % 4 === 3 ? [byte, alpha] : [byte * alpha / 255, Math.min(expected[at], alpha)];
    const tolerance = at % 4 === 3 || alpha === 255 ? 0 : 1.5;
    assert.ok(Math.abs(seen - wanted) <= tolerance, `${label}: byte ${at} is ${seen}, not ${wanted}`);
  });
}

test("a canvas shows every format, transform and alpha mode that it offers", needsChromium, async () => {
  const [width, height] = [13, 7];
  const byFormat = await inPage((names) =>
    Promise.all(names.map(async (format) => {
      const { canvas, surface, device } = await openCanvas(addCanvas("width: 13px; height: 7px"));
      const { supportedTransforms, supportedCompositeAlpha } = surface.getCapabilities();
      const swapchain = device.createSwapchain({ surface, format });
      const shown = [];
      for (const preTransform of supportedTransforms) {
        for (const compositeAlpha of supportedCompositeAlpha) {
          swapchain.recreate({ preTransform, compositeAlpha, extent: { width: 13, height: 7 } });
          await show(swapchain, ({ pixels }) => pixels.set(noise(pixels.length, shown.length)));
          shown.push({
            transform: preTransform,
            alpha: compositeAlpha,
            across: canvas.width,
            bytes: readCanvas(canvas),
          });
        }
      }
      return { offered: surface.getFormats().map((one) => one.format), shown };
    })), OFFERED);

  byFormat.forEach(({ offered, shown }, index) => {
    assert.deepEqual(offered, OFFERED);
    const modes = TRANSFORMS.slice(0, 8).flatMap((transform) =>
      ALPHA_MODES.slice(0, 3).map((alpha) => [transform, alpha])
    );
    assert.deepEqual(shown.map(({ transform, alpha }) => [transform, alpha]), modes);
    const format = FORMATS.find(({ name }) => name === OFFERED[index].toUpperCase().replaceAll("-", "_"));
    shown.forEach(({ transform, alpha, across, bytes }, seed) => {
      const job = { format, width, height, transform, alpha, isStraight: false };
      const expected = convertSlowly(
        noise(width * height * format.bytes, seed),
        new Uint8Array(width * height * 4),
        job,
      );
      assert.equal(across, /90|270/.test(transform) ? height : width);
      assertLooksLike(bytes, expected, `${format.name} ${transform} ${alpha}`);
    });
  });
});

test("an image that fits the canvas is handed over as it is, and any other is converted", needsChromium, async () => {
  const isSame = await inPage(async () => {
    const { surface, device } = await openCanvas(addCanvas());
    const swapchain = device.createSwapchain({ surface });
    const { putImageData } = CanvasRenderingContext2D.prototype;
    let drawn, put;
    CanvasRenderingContext2D.prototype.putImageData = function (image, ...rest) {
      put = image.data;
      putImageData.call(this, image, ...rest);
    };
    const isHandedOver = async (format, compositeAlpha, alpha) => {
      swapchain.recreate({ format, compositeAlpha });
      await show(swapchain, (frame) => fillWith([1, 2, 3, alpha])({ pixels: drawn = frame.pixels }));
      return put.buffer === drawn.buffer && put.byteOffset === drawn.byteOffset;
    };
    return [
      await isHandedOver("r8g8b8a8-unorm", "opaque", 255),
      await isHandedOver("r8g8b8a8-srgb", "post-multiplied", 9),
      await isHandedOver("r8g8b8a8-unorm", "opaque", 9),
      await isHandedOver("b8g8r8a8-unorm", "opaque", 255),
    ];
  });
  assert.deepEqual(isSame, [true, true, false, false]);
});

test("only damaged rectangles reach the canvas, those of dropped frames included", needsChromium, async () => {
  const greens = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas("width: 6px; height: 2px"));
    const swapchain = device.createSwapchain({ surface, format: "b8g8r8a8-unorm", presentMode: "mailbox" });
    await show(swapchain, fillWith([0, 10, 0, 0]));
    // Changing more than is declared is wrong in an application, and shows here what was left alone.
    for (const rect of [{ x: 1, y: 0, width: 2, height: 1 }, { x: 5, y: 1, width: 1, height: 1 }]) {
      const frame = swapchain.acquireSync();
      fillWith([0, 90 + rect.x, 0, 0])(frame);
      frame.present({ damage: [rect] });
    }
    await drain(surface);
    return readCanvas(canvas).filter((_, at) => at % 4 === 1);
  });
  assert.deepEqual(greens, [10, 95, 95, 10, 10, 10, 10, 10, 10, 10, 10, 95]);
});

test("an image that was never drawn to is black", needsChromium, async () => {
  const pixel = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas());
    const swapchain = device.createSwapchain({ surface });
    await show(swapchain, fillWith([9, 9, 9, 255]));
    await show(swapchain, () => {});
    return readCanvas(canvas).slice(0, 4);
  });
  assert.deepEqual(pixel, [0, 0, 0, 255]);
});

test("a Display P3 surface keeps colours that sRGB lacks, and shows sRGB too", needsChromium, async () => {
  const result = await inPage(async () => {
    const { canvas, surface, device } = await openCanvas(addCanvas(), { colorSpace: "display-p3-nonlinear" });
    const swapchain = device.createSwapchain({ surface });
    await show(swapchain, fillWith([0, 255, 0, 255]));
    const { colorSpace, data } = canvas.getContext("2d").getImageData(0, 0, 1, 1);
    const wide = [swapchain.colorSpace, colorSpace, ...data];
    swapchain.recreate({ colorSpace: "srgb-nonlinear" });
    await show(swapchain, fillWith([0, 255, 0, 255]));
    return { wide, narrow: [...canvas.getContext("2d").getImageData(0, 0, 1, 1).data] };
  });
  assert.deepEqual(result.wide, ["display-p3-nonlinear", "display-p3", 0, 255, 0, 255]);
  // sRGB's green is (0.1775, 0.9668, 0.0724) in linear Display P3.
  [117, 251, 76, 255].forEach((byte, at) => assert.ok(Math.abs(result.narrow[at] - byte) <= 1, `${result.narrow}`));
});

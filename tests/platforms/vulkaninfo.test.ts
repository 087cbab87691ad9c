import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parsePlatforms, presets } from "../../bindings/platforms/mod.ts";
import { toHtml } from "./other_forms.ts";
import { needsShared, sharedPath } from "../support/environment.ts";

const dump = readFileSync("tests/fixtures/vulkaninfo/two-gpus.txt", "utf8");
const oldDump = readFileSync("tests/fixtures/vulkaninfo/old-layout.txt", "utf8");
const srgb = (format) => ({ format, colorSpace: "srgb-nonlinear" });
const assertHas = (actual, expected) => assert.deepEqual(actual, { ...actual, ...expected });

test("a dump gives each surface's own values, and the closest preset's behaviour", () => {
  const { platforms, warnings } = parsePlatforms(dump);
  assert.deepEqual([platforms.length, warnings], [2, []]);
  assertHas(platforms[0], {
    name: "Example GeForce (rev 2) (xcb, xlib)",
    minImageCount: 2,
    maxImageCount: 7,
    minImageCountByMode: { mailbox: 5 },
    extent: "window",
    maxImageArrayLayers: 3,
    formats: [
      srgb("b8g8r8a8-unorm"),
      srgb("b8g8r8a8-srgb"),
      { format: "a2b10g10r10-unorm-pack32", colorSpace: "hdr10-st2084" },
    ],
    presentModes: ["fifo", "mailbox"],
    usage: ["transfer-dst", "color-attachment"],
    features: ["protected"],
    onResize: presets["x11-nvidia"].onResize,
  });
  assert.match(platforms[0].description, /behaviour of x11-nvidia/);
  assertHas(platforms[1], {
    extent: "swapchain",
    maxImageExtent: { width: 8192, height: 4096 },
    formats: [srgb("r5g6b5-unorm-pack16")],
    presentModes: ["fifo"],
    compositeAlpha: ["pre-multiplied"],
    onHide: "block",
  });
});

test("the layout of 2018 is read", () => {
  const { platforms: [platform], warnings } = parsePlatforms(oldDump);
  assert.deepEqual(warnings, []);
  assertHas(platform, {
    minImageCount: 1,
    maxImageCount: 5,
    extent: "range",
    formats: [srgb("r8g8b8a8-srgb"), srgb("r8g8b8a8-unorm")],
    presentModes: ["immediate", "fifo"],
    transforms: ["identity", "rotate-90"],
    features: ["full-screen-exclusive", "vblank-counter"],
  });
  assert.match(platform.description, /windows-amd/);
});

const PASTES = {
  "UTF-16 with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "spaces for tabs": (text) => text.replaceAll("\t", "    "),
  "no-break spaces for tabs": (text) => text.replaceAll("\t", "\u00a0\u00a0"),
  "no indentation": (text) => text.replaceAll("\t", ""),
  "a Markdown fence": (text) => `It crashes. Formats: see below\n\n\`\`\`text\n${text.trim()}\`\`\`\nTHANKS\n`,
  "a quotation": (text) => text.replace(/^/gm, "> "),
  "a warning after every line": (text) => text.replaceAll("\n", "\nMESA-INTEL: warning: slow\nerror: no socket\n"),
  "a bracket first": (text) => `[Loader Message] hello\n${text}`,
  "only the surfaces": (text) => text.slice(text.search(/^GPU id +:/m)),
  "a CI log's times": (text) => text.split("\n").map((line, at) => `2025-03-01T10:00:${at}.12Z ${line}`).join("\n"),
  "a job's name and a colour": (text) => text.replace(/^/gm, "test (linux)\tRun\t\x1b[36m[ 1.5]\x1b[0m "),
  "the prefix of CTest": (text) => text.replace(/^/gm, "12: "),
  "the prefix of logcat": (text) => text.replace(/^/gm, "01-02 03:04:05.678  912  934 I vkinfo  : "),
  "the markup of --html": toHtml,
  "signed sizes": (text) => text.replaceAll("4294967295", "-1"),
};

for (const [name, paste] of Object.entries(PASTES)) {
  test(`a dump reads the same with ${name}`, () => {
    for (const text of [dump, oldDump]) assert.deepEqual(parsePlatforms(paste(text)), parsePlatforms(text));
  });
}

test("a value that vulkaninfo had no name for is read by its number", () => {
  const numbered = dump.replace("PRESENT_MODE_MAILBOX_KHR", "UNKNOWN_VkPresentModeKHR_value1000361000");
  assert.deepEqual(parsePlatforms(numbered).platforms[0].presentModes, ["fifo", "fifo-latest-ready"]);
});

test("every unknown enum is named in a warning", () => {
  const known = ["FORMAT_A2B10G10R10_UNORM_PACK32", "COLOR_SPACE_HDR10_ST2084_EXT", "PRESENT_MODE_MAILBOX_KHR"];
  for (const word of [...known, "IMAGE_USAGE_TRANSFER_DST_BIT"]) {
    const { platforms, warnings } = parsePlatforms(dump.replace(word, `${word}_FUTURE`));
    assert.equal(platforms.length, 2);
    assert.ok(warnings.some((warning) => warning.includes(`${word}_FUTURE`)), word);
  }
});

test("a list shorter than announced gives a warning", () => {
  const { warnings } = parsePlatforms(dump.replace("\t\t\tIMAGE_USAGE_TRANSFER_DST_BIT\n", ""));
  assert.match(warnings.join(), /announces 2 values, but only 1 follow/);
});

test("a surface that is cut short is named, and the others load", () => {
  const { platforms, warnings } = parsePlatforms(dump.slice(0, dump.indexOf("minImageCount = 4")));
  assert.equal(platforms.length, 1);
  assert.match(warnings[0], /line 81 cannot be used: it has no minImageCount/);
  assert.throws(() => parsePlatforms(oldDump.slice(0, oldDump.indexOf("Present Modes"))), /no list of present modes/);
});

test("a dump that is cut before or among the blocks of its modes says what was lost", () => {
  const cutAt = (text) => parsePlatforms(dump.slice(0, dump.indexOf(text))).warnings.join();
  assert.match(
    cutAt("\tVK_EXT_surface_maintenance"),
    /cut off.*minImageCountByMode.* of fifo, mailbox;.*later surface/,
  );
  assert.match(cutAt("PRESENT_MODE_MAILBOX_KHR:"), /compatible modes of mailbox;/);
});

test("two modes that each suit a third are not taken to suit each other", () => {
  const block = (...modes) =>
    [`PRESENT_MODE_${modes[0]}_KHR:`, "pPresentModes:", ...modes.map((mode) => `PRESENT_MODE_${mode}_KHR`), ""].join(
      "\n",
    );
  const blocks = block("FIFO", "IMMEDIATE", "MAILBOX") + block("IMMEDIATE", "FIFO") + block("MAILBOX", "FIFO");
  const [{ compatibleModes }] = parsePlatforms(oldDump + blocks).platforms;
  assert.deepEqual(compatibleModes, [["fifo", "immediate"], ["fifo", "mailbox"]]);
});

test("a faulty number names its line", () => {
  assert.throws(() => parsePlatforms(oldDump.replace("= 5", "= five")), /on line 17 is "five"/);
});

test("a file without surfaces says why", () => {
  assert.throws(() => parsePlatforms(dump.slice(0, dump.indexOf("GPU id : 0"))), /without a display.*--summary/);
  assert.throws(() => parsePlatforms(" \n"), /empty/);
  assert.throws(() => parsePlatforms("a,b\n1,2\n"), /neither a platform file/);
  assert.throws(() => parsePlatforms('{ "$schema": "profiles", "capabilities": {} }'), /JSON form of vulkaninfo/);
});

// Counts read from the dumps' own "count =" lines: formats, modes, then the least and most images.
const SAMPLES = {
  "macos-moltenvk-1.3.296.txt": [[60, 2, 2, 3]],
  "windows-amd-1.3.224.txt": [[25, 3, 1, 16]],
  "windows-intel-1.3.204-utf16.txt": [[6, 2, 2, 64]],
  "windows-nvidia-amd-1.4.328.txt": [[5, 5, 2, 8], [5, 3, 2, 16]],
  "x11-mesa-intel-1.2.141.txt": [[2, 3, 3, 0]],
  "x11-nvidia-1.1.73.txt": [[2, 3, 2, 8]],
  "x11-wayland-mesa-1.3.204.txt": [[2, 4, 3, 0], [2, 4, 3, 0], [7, 2, 4, 0], [8, 2, 4, 0]],
};
const loadSample = (name) => parsePlatforms(readFileSync(sharedPath(`samples/vulkaninfo/${name}`)));

test("real dumps load whole", needsShared("samples/vulkaninfo"), () => {
  for (const [name, expected] of Object.entries(SAMPLES)) {
    const { platforms, warnings } = loadSample(name);
    const counts = platforms.map((p) => [p.formats.length, p.presentModes.length, p.minImageCount, p.maxImageCount]);
    assert.deepEqual([counts, warnings], [expected, []], name);
  }
});

test("presets report what their drivers' dumps do", needsShared("samples/vulkaninfo"), () => {
  const sources = [
    ["windows-nvidia", "windows-nvidia-amd-1.4.328.txt", 0],
    ["windows-amd", "windows-nvidia-amd-1.4.328.txt", 1],
    ["windows-intel", "windows-intel-1.3.204-utf16.txt", 0],
    ["x11-mesa", "x11-wayland-mesa-1.3.204.txt", 0],
    ["x11-nvidia", "x11-nvidia-1.1.73.txt", 0],
    ["wayland", "x11-wayland-mesa-1.3.204.txt", 2],
    ["macos", "macos-moltenvk-1.3.296.txt", 0],
  ];
  for (const [preset, file, index] of sources) {
    // The samples end before the GPUs are described, and that of MoltenVK is older than the second present wait.
    const isUnseen = ([key]) =>
      /^(name|description|minImageCountByMode|gpus|apiVersion|missing\w+|hasPresentWait2)$/.test(key);
    const unseen = Object.fromEntries(Object.entries(presets[preset]).filter(isUnseen));
    const imported = loadSample(file).platforms[index];
    // These two dumps were made with HDR off.
    const isHdrOff = preset === "windows-nvidia" || preset === "windows-amd";
    const formats = presets[preset].formats.filter(({ colorSpace }) => !isHdrOff || colorSpace === "srgb-nonlinear");
    assert.deepEqual({ ...imported, ...unseen }, { ...presets[preset], formats });
  }
});

test("a driver that lists half of a UNORM and SRGB pair gets the other half, with a warning", () => {
  const { platforms, warnings } = parsePlatforms(oldDump.replace("R8G8B8A8_UNORM", "B8G8R8A8_UNORM"));
  const expected = ["r8g8b8a8-srgb", "b8g8r8a8-unorm", "r8g8b8a8-unorm", "b8g8r8a8-srgb"];
  assert.deepEqual(platforms[0].formats, expected.map(srgb));
  assert.match(warnings.join("\n"), /added r8g8b8a8-unorm.*\n.*added b8g8r8a8-srgb/);
});

test("an extent limit beyond the core's is cut, with a warning", () => {
  const { platforms, warnings } = parsePlatforms(oldDump.replaceAll("2048", "4294967295"));
  assert.deepEqual(platforms[0].maxImageExtent, { width: 32768, height: 32768 });
  assert.match(warnings[0], /4294967295x4294967295 is cut/);
});

// Holds every built-in that browser code names against MDN's compatibility data, at the versions in docs/canvas.md.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { STYLE } from "../../../bindings/pacing/report/style.ts";

const data = JSON.parse(readFileSync("node_modules/@mdn/browser-compat-data/data.json", "utf8"));
const manual = readFileSync("docs/canvas.md", "utf8");
const oldest = (name) => Number(new RegExp(`^\\| ${name}\\b[^|]*\\| ([\\d.]+)`, "m").exec(manual)[1]);
const OLDEST = {
  chrome: oldest("Chrome"),
  firefox: oldest("Firefox"),
  safari: oldest("Safari"),
  safari_ios: oldest("Safari"),
};

/** What may be missing, because the code looks first or the manual says so. */
const OPTIONAL = [
  /^api\.GPU|^api\.Navigator\.gpu$/,
  /^javascript\.builtins\.Symbol\.dispose$/,
  /^api\.ResizeObserverEntry\.devicePixelContentBoxSize$/,
  /[pP]ointerLock/,
  /^api\.ImageData\.colorSpace$/,
  /^api\.CanvasRenderingContext2D\.getContextAttributes$/,
  // Without it the playground's row of modes has a scroll bar, and its sliders the browser's own colour.
  /^css\.properties\.(scrollbar-width|accent-color)$/,
];

const lookUp = (path) => path.split(".").reduce((node, key) => node?.[key], data)?.__compat;

/** The browsers whose oldest supported version lacks the feature at `path`. Partial support that was completed counts. */
function lacking(path) {
  return Object.entries(OLDEST).filter(([browser, version]) =>
    ![lookUp(path).support[browser]].flat().some((entry) =>
      !entry.flags && !entry.prefix && !entry.alternative_name &&
      (!entry.version_removed || entry.partial_implementation) &&
      parseFloat(String(entry.version_added).replace("≤", "")) <= version
    )
  ).map(([browser]) => browser);
}

function assertSupported(paths) {
  const needed = [...paths].filter((path) => !OPTIONAL.some((pattern) => pattern.test(path)));
  assert.deepEqual(needed.flatMap((path) => lacking(path).map((browser) => `${path} in ${browser}`)), []);
}

/** Where MDN may keep `owner.member`, under the names that TypeScript's libraries use. */
function pathsOf(owner, member) {
  if (!owner) {
    return [`api.Window.${member}`, `api.${member}`, `javascript.builtins.${member}`, `webassembly.api.${member}`];
  }
  const type = owner.replace(/^Readonly|Constructor$/g, "");
  const family = /^\w+\d+(Clamped)?Array$/.test(type) ? "TypedArray" : type;
  const names = [member, `${member}_static`, `${member.replace(/^on/, "")}_event`];
  return [`api.${type}`, `javascript.builtins.${family}`, `webassembly.api.${type}`].flatMap((base) =>
    names.map((name) => `${base}.${name}`)
  );
}

function findBuiltIns() {
  const { options } = ts.parseJsonConfigFileContent(JSON.parse(readFileSync("tsconfig.json", "utf8")), ts.sys, ".");
  const roots = Object.values(JSON.parse(readFileSync("deno.json", "utf8")).exports);
  const program = ts.createProgram([...roots, "examples/playground/main.ts"], options);
  const checker = program.getTypeChecker();
  const found = new Set();
  const note = (symbol, receiver) => {
    const declaration = symbol?.declarations?.[0];
    if (!declaration || !/^lib\.|^index\.d\.ts$/.test(basename(declaration.getSourceFile().fileName))) return;
    // A mixin's members are listed under the classes that have it.
    const types = receiver
      ? [checker.getNonNullableType(checker.getTypeAtLocation(receiver))].flatMap((type) => type.types ?? [type])
      : [];
    const owners = ts.isInterfaceDeclaration(declaration.parent) || ts.isTypeLiteralNode(declaration.parent)
      ? [
        declaration.parent.name?.text ?? declaration.parent.parent.name?.text,
        ...types.map((type) => type.symbol?.name),
        "HTMLElement",
        "Element",
      ].filter(Boolean)
      : [undefined];
    const path = owners.flatMap((owner) => pathsOf(owner, symbol.name)).find(lookUp);
    if (path) found.add(path);
  };
  const visit = (node) => {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if (ts.isIdentifier(node)) {
      const { parent } = node;
      const isMember = ts.isPropertyAccessExpression(parent) && parent.name === node;
      const isBound = ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent);
      const symbol = isBound
        ? checker.getTypeAtLocation(parent.parent).getProperty(node.text)
        : checker.getSymbolAtLocation(node);
      note(symbol, isMember ? parent.expression : isBound && parent.parent);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);
  return found;
}

test("the oldest supported browsers have every built-in that the library and the playground use", () => {
  const found = findBuiltIns();
  const samples = [
    "api.OffscreenCanvas",
    "api.CanvasRenderingContext2D.fillRect",
    "javascript.builtins.Array.findLast",
    "api.ResizeObserverEntry.devicePixelContentBoxSize",
    "javascript.builtins.Object.hasOwn",
  ];
  assert.deepEqual(samples.filter((path) => !found.has(path)), [], "The search has gone blind.");
  assert.deepEqual(lacking("javascript.builtins.Symbol.dispose").includes("safari"), true);
  assertSupported(found);
});

test("they have the features that no name in the source shows", () => {
  assertSupported([
    "webassembly.fixed-width-SIMD",
    "webassembly.bulk-memory-operations",
    "webassembly.sign-extension-operations",
    "webassembly.non-trapping-float-to-int-conversions",
    "webassembly.BigInt-to-i64-integration",
    "javascript.classes.private_class_methods",
    "javascript.classes.static.initialization_blocks",
    "javascript.operators.await.top_level",
    "api.OffscreenCanvas.getContext.2d_context",
    "api.OffscreenCanvas.getContext.webgl2_context",
    "api.EventTarget.addEventListener.options_parameter.options_signal_parameter",
    "css.properties.contain-intrinsic-size",
    "css.selectors.has",
  ]);
});

test("they have every CSS property of the report and the playground", () => {
  const css = STYLE + readFileSync("examples/playground/style.css", "utf8");
  const paths = [...css.matchAll(/[{;]\s*([a-z][a-z-]*):\s/g)].map(([, name]) => `css.properties.${name}`);
  assert.ok(paths.length > 200);
  assertSupported(new Set(paths));
});

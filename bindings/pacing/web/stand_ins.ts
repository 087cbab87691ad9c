/** What a runtime with no DOM gets in its place: enough for a library to find that there is nothing in the page. */
import type { PageDocument } from "./page.ts";

const ignore = (): void => {};
const NO_EVENTS = { addEventListener: ignore, removeEventListener: ignore };
const NO_CHILDREN = { querySelector: () => null, querySelectorAll: () => [], getElementsByTagName: () => [] };

/** Libraries that see a `window` ask whether what they animate is one of these. Nothing is. */
const CLASS_NAMES = ["Node", "Element", "HTMLElement", "SVGElement", "NodeList", "HTMLCollection"];

/** Libraries make an element as they load, to see which styles the browser knows. */
function createElement(): object {
  const pass = (child: unknown): unknown => child;
  const tree = { appendChild: pass, removeChild: pass, ...NO_CHILDREN };
  return { style: {}, setAttribute: ignore, getAttribute: () => null, getContext: () => null, ...tree, ...NO_EVENTS };
}

/** The globals of an empty page, by name. */
export function createStandIns(pageDocument: PageDocument): Record<string, unknown> {
  const document = Object.assign(pageDocument, {
    ...NO_CHILDREN,
    readyState: "complete",
    documentElement: createElement(),
    body: createElement(),
    getElementById: () => null,
    createElement,
    createElementNS: createElement,
  });
  const missing = CLASS_NAMES.filter((name) => !(name in globalThis));
  return { document, onblur: null, onfocus: null, ...Object.fromEntries(missing.map((name) => [name, class {}])) };
}

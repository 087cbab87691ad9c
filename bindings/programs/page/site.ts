/** Gives a page an address. A file is served on loopback, since modules and WebAssembly do not load from `file:`. */
import { isAscii, isUtf8 } from "node:buffer";
import { once } from "node:events";
import { createReadStream, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join, relative, resolve, sep } from "node:path";
import { isInside } from "../paths.ts";
import { fileURLToPath } from "node:url";

export interface Site {
  readonly url: string;
  /** `text` without the part of each address that changes from run to run. */
  shorten(text: string): string;
  close(): void;
}

/** The kinds that a browser does not recognise by their content. */
const CONTENT_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".htm": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** Text in UTF-8 is marked so, as development servers mark it. The encoding of any other is left to the page. */
function contentTypeOf(file: string): string | undefined {
  const type = CONTENT_TYPES[extname(file).toLowerCase()];
  if (!type?.startsWith("text/")) return type;
  try {
    const bytes = readFileSync(file);
    return isUtf8(bytes) && !isAscii(bytes) ? `${type}; charset=utf-8` : type;
  } catch {
    return type;
  }
}

/** The file at `path`, or its index if it is a folder. */
function findFile(path: string): string | undefined {
  try {
    const found = statSync(path).isDirectory() ? join(path, "index.html") : path;
    return statSync(found).isFile() ? found : undefined;
  } catch {
    return undefined;
  }
}

/** A page that was built to stand at the top of a site asks for `/assets`, so its own folder is tried as well. */
function locate(url: string, root: string, page: string): string | undefined {
  let names: string[];
  try {
    names = decodeURIComponent(url.split("?")[0]).split(/[/\\]/);
  } catch {
    return undefined;
  }
  // Hidden files such as `.env` are no part of a page, and neither is anything above the root.
  const ownNames = relative(root, page).split(sep);
  if (names.some((name) => name.startsWith(".") && !ownNames.includes(name))) return undefined;
  return findFile(join(root, ...names)) ?? findFile(join(dirname(page), ...names));
}

/** `page` is an address, or the path of a file or folder, which may end in a query. */
export async function openSite(page: string, givenRoot: string | undefined): Promise<Site> {
  if (/^https?:\/\//i.test(page)) return { url: page, shorten: (text) => text, close: () => {} };
  const [, name, query = ""] = findFile(page) ? ["", page] : /^([^?#]*)(.*)$/s.exec(page)!;
  const path = findFile(resolve(name.startsWith("file:") ? fileURLToPath(name) : name));
  if (!path) throw new Error(`${page}: There is no such page. Give an HTML file, or an address that starts with http.`);
  if (!/\.(html?|svg)$/i.test(path)) throw new Error(`${page} is no page; give the HTML file that loads it.`);
  const root = resolve(givenRoot ?? (isInside(".", path) ? "." : dirname(path)));
  if (!isInside(root, path)) throw new Error(`The root is ${givenRoot}; it must be a folder that holds ${name}.`);

  const server = createServer((request, response) => {
    const file = request.headers.host === host && locate(request.url!, root, path);
    if (!file) return void response.writeHead(404).end();
    const type = contentTypeOf(file);
    response.writeHead(200, { "content-length": statSync(file).size, ...type && { "content-type": type } });
    createReadStream(file).on("error", () => response.destroy()).pipe(response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: `http://${host}/${relative(root, path).split(sep).map(encodeURIComponent).join("/")}${query}`,
    shorten: (text) => text.replaceAll(`http://${host}/`, ""),
    close: () => server.close().closeAllConnections(),
  };
}

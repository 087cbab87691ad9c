/** The protocol tables of the real window servers. A table whose XML is not installed is left as it is. */
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { WAYLAND_FILES, waylandProtocol } from "./wayland.ts";
import { x11Protocol } from "./x11.ts";

/** Debian's Wayland XML is older than the versions that are served, so `.ci/run` installs conda-forge's. */
const WAYLAND_SHARE = process.env.WAYLAND_SHARE ?? "build/wayland/share";

const TABLES = [
  { server: "x11", make: x11Protocol, paths: ["/usr/share/xcb/xproto.xml", "/usr/share/xcb/xtest.xml"] },
  { server: "wayland", make: waylandProtocol, paths: WAYLAND_FILES.map((file) => `${WAYLAND_SHARE}/${file}`) },
];

/** Each file's text, by its path. */
export function serverFiles(): Record<string, string> {
  return Object.fromEntries(TABLES.flatMap(({ server, make, paths }) => {
    const missing = paths.find((path) => !existsSync(path));
    if (missing) return console.error(`Skipped the tables of ${server}: there is no ${missing}.`), [];
    const text = make(paths.map((path) => readFileSync(path, "utf8")));
    return [[`bindings/windowing/servers/${server}/generated/protocol.ts`, text]];
  }));
}

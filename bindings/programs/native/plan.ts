/** Works out which libraries and variables put a program's windows with the stand-ins, or on a real server. */
import process from "node:process";
import type { LibraryName } from "../../windowing/libraries.ts";
import { findXvfb, INSTALL_XVFB } from "../../windowing/servers/x11/xvfb.ts";
import type { LaunchSettings } from "../program.ts";
import type { Binary } from "./binary.ts";
import type { Redirection } from "./static_libraries.ts";
import { LIBRARY_NAMES, LOADER, type Toolkit } from "./toolkit.ts";
import { fileNameOf, findWindowNeeds, SERVED_FILES, type WindowNeeds } from "./window_needs.ts";

type Variables = Readonly<Record<string, string | undefined>>;

/** All that it takes to start a native program. */
export interface RunPlan {
  readonly path: string;
  readonly toolkit: Toolkit;
  /** The libraries to load before the program's own. */
  readonly preloads: readonly string[];
  readonly env: Variables;
  readonly redirections: readonly Redirection[];
  /** Given if its windows go on real servers. */
  readonly servers?: { readonly xvfbPath: string | undefined; readonly isWaylandOnly: boolean };
}

/** What differs between the stand-ins and a server. `replacements` are given to `dlopen` in place of real libraries. */
interface Arrangement extends Pick<RunPlan, "preloads" | "env" | "redirections" | "servers"> {
  readonly replacements: readonly (readonly [fileName: string, path: string])[];
}

/** Programs want a display to be named. These values keep the real libraries from reaching any. */
const NO_DISPLAY = { DISPLAY: ":swapchain-core", WAYLAND_DISPLAY: undefined, WAYLAND_SOCKET: "none" };
const DEFAULTS = { SDL_AUDIODRIVER: "dummy", SDL_AUDIO_DRIVER: "dummy" };

/** What `c/dlopen.c` reads: the start of each name that a library goes by, and its replacement. */
function listStandIns(paths: Arrangement["replacements"]): string {
  return paths.flatMap(([fileName, path]) => {
    const start = fileName.replace(/\.so.*/, ".so");
    return [...new Set([start, start.replace(/-[\d.]+\.so/, ".so")])].map((name) => `${name}=${path} `);
  }).join("");
}

const findMissing = ({ found }: WindowNeeds, served: readonly string[]): string[] =>
  [...found].filter(([name, path]) => !path && !served.includes(name)).map(([name]) => name);

function checkFound(needs: WindowNeeds, served: readonly string[]): void {
  const missing = findMissing(needs, served).join(", ");
  if (!missing) return;
  throw new Error(
    `It needs ${missing}, which cannot be found. Install that, or give its folder with --env LD_LIBRARY_PATH=...`,
  );
}

function withStandIns(needs: WindowNeeds, toolkit: Toolkit, given: Variables): Arrangement {
  const { found, copies, standIns, unserved } = needs;
  checkFound(needs, SERVED_FILES);
  const { refusal } = copies.find((copy) => copy.refusal) ?? {};
  if (refusal) throw new Error(refusal);
  const pathOf = (library: LibraryName): string =>
    toolkit.standInPath(library, found.has(fileNameOf(library)) && !found.get(fileNameOf(library)));
  const remedy = findXvfb() ? "Run it with --windows real." : `It needs a real window server, Xvfb. ${INSTALL_XVFB}`;
  return {
    preloads: [...standIns.map(pathOf), ...unserved.size ? [toolkit.refusalsPath(unserved, remedy)] : []],
    env: { ...NO_DISPLAY, ...given, ...Object.fromEntries(copies.flatMap((copy) => Object.entries(copy.env ?? {}))) },
    replacements: LIBRARY_NAMES.map((library) => [fileNameOf(library), pathOf(library)]),
    redirections: copies.flatMap(({ redirections }) => redirections),
  };
}

function withServers(needs: WindowNeeds, toolkit: Toolkit): Arrangement {
  checkFound(needs, [LOADER]);
  const servers = { xvfbPath: findXvfb(), isWaylandOnly: needs.isWaylandOnly };
  return { preloads: [toolkit.connectionsPath()], env: {}, replacements: [], redirections: [], servers };
}

/** Where a server cannot be had, the stand-ins get their chance: a run may never reach what they lack. */
function wantsServer(needs: WindowNeeds): boolean {
  if (needs.standInsServe !== "some") return needs.standInsServe === "nothing";
  return !!findXvfb() && !findMissing(needs, [LOADER]).length;
}

/** Plans runs of `binary`, with `env` added to this process's variables. Throws if it cannot be served. */
export function planRuns(binary: Binary, toolkit: Toolkit, { env: given = {}, windows }: LaunchSettings): RunPlan {
  const env: NodeJS.ProcessEnv = { ...DEFAULTS, ...process.env, ...given };
  const needs = findWindowNeeds(binary, env);
  const isReal = windows ? windows === "real" : wantsServer(needs);
  const { replacements, ...chosen } = isReal ? withServers(needs, toolkit) : withStandIns(needs, toolkit, given);
  return {
    ...chosen,
    path: binary.path,
    toolkit,
    preloads: [toolkit.loaderPath, ...chosen.preloads, env.LD_PRELOAD ?? ""],
    env: {
      ...env,
      ...chosen.env,
      LD_PRELOAD: undefined,
      SWAPCHAIN_CORE_STAND_INS: listStandIns([[LOADER, toolkit.loaderPath], ...replacements]),
      // AddressSanitizer would refuse to come after a preloaded library, and take the stand-ins' blocks for leaks.
      ASAN_OPTIONS: `verify_asan_link_order=0:detect_leaks=0:${env.ASAN_OPTIONS ?? ""}`,
    },
  };
}

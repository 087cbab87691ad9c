/** Finds the user's Chrome or Chromium, and starts it. */
import { statSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import type { Browser } from "playwright-core";
import type { PageSettings } from "./options.ts";

const PROGRAM_NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "chrome"];

/** Nobody is there to click before a sound, and a machine with no GPU still needs WebGL. */
const FLAGS = ["--autoplay-policy=no-user-gesture-required", "--mute-audio", "--enable-unsafe-swiftshader"];
/** A screenshot must show what the page's script last did, and nothing that the compositor makes of it in real time. */
const VIRTUAL_FLAGS = ["--disable-threaded-animation", "--disable-checker-imaging"];

const isFile = (path: string): boolean => !!statSync(path, { throwIfNoEntry: false })?.isFile();

function findBrowser(given: string | undefined): string {
  const { PATH = "", CHROME_PATH, PROGRAMFILES, LOCALAPPDATA } = process.env;
  const onPath = (name: string): string[] => PATH.split(delimiter).filter(Boolean).map((folder) => join(folder, name));
  const chosen = given ?? (CHROME_PATH || undefined);
  const places = chosen !== undefined ? [chosen, ...onPath(chosen)] : [
    ...PROGRAM_NAMES.flatMap(onPath),
    ...["Google Chrome", "Chromium"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...[PROGRAMFILES, process.env["PROGRAMFILES(X86)"], LOCALAPPDATA]
      .flatMap((folder) => folder ? join(folder, "Google/Chrome/Application/chrome.exe") : []),
  ];
  const found = places.find(isFile);
  if (found) return found;
  throw new Error(
    chosen === undefined
      ? "A page needs Chrome or Chromium, and neither was found. Install one, or give its path with --browser or CHROME_PATH."
      : `There is no browser at ${chosen}. Give the path of Chrome's or Chromium's program with --browser or CHROME_PATH.`,
  );
}

/** Starts the browser with a new, empty profile. */
export async function launchBrowser({ browser, headed, realTime }: PageSettings): Promise<Browser> {
  const executablePath = findBrowser(browser);
  const { chromium } = await import("playwright-core").catch((cause) => {
    throw new Error("A page needs the optional package playwright-core. Run: npm install playwright-core", { cause });
  });
  return await chromium.launch({
    executablePath,
    headless: !headed,
    // Chromium refuses to run its sandbox as root, and a container may have none.
    chromiumSandbox: process.getuid?.() !== 0 && !process.env.CHROME_NO_SANDBOX,
    args: [...FLAGS, ...realTime ? [] : VIRTUAL_FLAGS],
  }).catch((cause: Error) => {
    const hint = /sandboxing failed|No usable sandbox/i.test(cause.message)
      ? "Its sandbox does not work here. For a page that you trust, set CHROME_NO_SANDBOX=1."
      : headed && /X ?server|\$DISPLAY/i.test(cause.message)
      ? "There is no display for its window."
      : cause.message.split("\n")[0];
    throw new Error(`${executablePath} did not start as Chrome does. ${hint}`, { cause });
  });
}

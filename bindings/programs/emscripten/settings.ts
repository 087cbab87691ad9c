/** The settings that a program was linked with, and which of them cannot be served. */

/** By Emscripten's names. Those that are off are absent. */
export type LinkSettings = Readonly<Record<string, string | undefined>>;

/** `emscripten_library.js` writes this text into the script. */
const SETTINGS_TEXT = /swapchainCore settings: (VERSION=[^"'`]*)/;

/** What a run sets in the program's `Module` object. */
const MODULE_NAMES = "arguments noInitialRun onAbort onExit print printErr thisProgram wasmBinary wasmMemory";

const UNSERVED = [
  "AUDIO_WORKLET",
  "NODERAWFS",
  "PROXY_TO_WORKER",
  "SOURCE_PHASE_IMPORTS",
  "SPLIT_MODULE",
  "WASM_WORKERS",
];

/** The first version whose JSPI is the one that became the standard. */
const FIRST_WITH_JSPI = "3.1.61";

/** The settings in `text`. A script that was built with the first release's flags has none. */
export function readLinkSettings(text: string): LinkSettings | undefined {
  const pairs = SETTINGS_TEXT.exec(text)?.[1].split(" ");
  return pairs && Object.fromEntries(pairs.map((pair) => pair.split("=")));
}

/** The error for a build with `setting`. */
export function refusal(setting: string, advice: string = "Build it without."): Error {
  return new WebAssembly.LinkError(`The program was built with ${setting}, which cannot be run here. ${advice}`);
}

/** Throws unless this runtime can suspend a program that asks for that. */
export function checkJspi({ JSPI, VERSION = "" }: LinkSettings): void {
  if (!JSPI) return;
  if (VERSION.localeCompare(FIRST_WITH_JSPI, "en", { numeric: true }) < 0) {
    throw refusal(`-sJSPI by Emscripten ${VERSION}`, `Use Emscripten ${FIRST_WITH_JSPI} or later, or -sASYNCIFY.`);
  }
  if ("Suspending" in WebAssembly) return;
  throw refusal("-sJSPI", "This runtime has no JSPI: use Deno or a current Node, or build with -sASYNCIFY.");
}

/** Throws unless a program with these settings can run in our page. */
export function checkRunnable(settings: LinkSettings): void {
  const { ENVIRONMENT = "web", INCOMING_MODULE_JS_API = "", MAIN_MODULE, MODULARIZE, PTHREADS, WASM } = settings;
  const unserved = UNSERVED.find((name) => settings[name]);
  if (unserved) throw refusal(`-s${unserved}`);
  if (!WASM) throw refusal("-sWASM=0");
  if (MODULARIZE) throw refusal(`-sMODULARIZE=${MODULARIZE}`, "Use plain -sMODULARIZE.");
  if (MAIN_MODULE && PTHREADS) throw refusal("-sMAIN_MODULE and -pthread", "Leave one of them out.");
  if (!ENVIRONMENT.includes("web")) throw refusal(`-sENVIRONMENT=${ENVIRONMENT}`, "Add web to that list.");
  const lacking = MODULE_NAMES.split(" ").filter((name) => !INCOMING_MODULE_JS_API.split(",").includes(name));
  if (lacking.length) {
    throw refusal("-sSTRICT or a short -sINCOMING_MODULE_JS_API", `Add ${lacking.join(",")} to that list.`);
  }
  checkJspi(settings);
}

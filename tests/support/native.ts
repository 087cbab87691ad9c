// Native Vulkan with no GPU: the drivers and the Khronos validation layer that ship with Chromium.
// CHROMIUM_LIBRARIES names their folder where it cannot be found from the executable on PATH.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, realpathSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { needs, scratchFolder } from "./environment.ts";

const DRIVERS = { swiftshader: "libvk_swiftshader.so", mock: "libVkICD_mock_icd.so" };
const LAYER_LIBRARY = "libVkLayer_khronos_validation.so";
const LAYER_NAME = "VK_LAYER_KHRONOS_validation";

/** The libraries are beside the executable, or in lib/ where the one on PATH is only a launcher script. */
function foldersOfExecutable(name) {
  return (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)).filter(existsSync)
    .map((path) => dirname(realpathSync(path))).flatMap((folder) => [folder, join(folder, "../lib", name)]);
}

const setting = process.env.CHROMIUM_LIBRARIES;
const libraries = (setting ? [setting] : ["chromium", "chromium-browser"].flatMap(foldersOfExecutable))
  .find((folder) => [LAYER_LIBRARY, ...Object.values(DRIVERS)].every((name) => existsSync(join(folder, name))));

/** Test options that skip where Chromium's Vulkan libraries are missing. */
export const needsNativeVulkan = () => needs("Chromium's Vulkan drivers and layer", libraries, "chromium");

let scratch;
/** A path in a folder of its own, since the loader reads every manifest in a layer's folder. */
const newPath = (name) => join(mkdtempSync(join(scratch ??= scratchFolder(), "native-")), name);

/** Compiles C files for this machine, against the Vulkan loader. Returns the executable's path. */
export function buildNative(paths, flags = []) {
  const output = newPath("native");
  execFileSync("clang", [...flags, ...paths, "-lvulkan", "-o", output]);
  return output;
}

function writeManifest(contents) {
  const path = newPath("manifest.json");
  writeFileSync(path, JSON.stringify({ file_format_version: "1.0.0", ...contents }));
  return path;
}

/** The environment in which a program sees `driver` ("swiftshader" or "mock") alone, with or without the layer. */
export function nativeEnvironment(driver, { hasLayer, checksHazards = false }) {
  const layer = {
    name: LAYER_NAME,
    type: "GLOBAL",
    library_path: join(libraries, LAYER_LIBRARY),
    api_version: "1.3.0",
    implementation_version: "1",
    description: "Khronos validation",
  };
  return {
    VK_ICD_FILENAMES: writeManifest({ ICD: { library_path: join(libraries, DRIVERS[driver]), api_version: "1.3.0" } }),
    VK_LOADER_LAYERS_DISABLE: "~implicit~",
    ...hasLayer && {
      VK_LAYER_PATH: dirname(writeManifest({ layer })),
      VK_INSTANCE_LAYERS: LAYER_NAME,
      // Or else the layer prints to standard output, and keeps a cache file in the user's folder.
      VK_KHRONOS_VALIDATION_DEBUG_ACTION: "VK_DBG_LAYER_ACTION_IGNORE",
      VK_KHRONOS_VALIDATION_CHECK_SHADERS_CACHING: "false",
      ...checksHazards && {
        VK_KHRONOS_VALIDATION_VALIDATE_SYNC: "true",
        VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC: "true",
        // By default the layer falls silent after ten reports of one rule.
        VK_KHRONOS_VALIDATION_ENABLE_MESSAGE_LIMIT: "false",
      },
    },
  };
}

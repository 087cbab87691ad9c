/** Builds `dist/` for npm: JavaScript by esbuild and, unless `--no-types` is given, declarations by tsc. */
import { build, type BuildOptions, type Plugin, stop } from "esbuild";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { areModulesStale, buildModules, MODULES, readModule } from "./modules.ts";
import { run } from "./run.ts";

// deno.json lists the entry points once, for both packages.
const entryPoints = Object.entries<string>(JSON.parse(readFileSync("deno.json", "utf8")).exports)
  .map(([name, path]) => ({ in: path, out: name === "." ? "mod" : name.slice(2) }))
  .filter((entry) => existsSync(entry.in));

/** It needs Node and a browser's driver, so it is in npm's package alone. */
const pageEntry = { in: "bindings/programs/page/mod.ts", out: "page" };

const importedWasm: Plugin = {
  name: "imported-wasm",
  setup(plugin): void {
    plugin.onResolve({ filter: /^\.[\w./]*\/(whole_)?module\.ts$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.replace(/\.ts$/, "_workerd.js")),
    }));
  },
};

/** Every thread of a command loads the whole device, and a file is quicker to read than a string is to decode. */
const wasmFromFile: Plugin = {
  name: "wasm-from-file",
  setup(plugin): void {
    plugin.onResolve({ filter: /^\.\/whole_module\.ts$/ }, () => ({ path: resolve("bindings/cli/whole_module.ts") }));
  },
};

/** What the declarations name beyond a project's default `lib`. */
const LIBRARIES = '/// <reference lib="es2022" />\n/// <reference lib="esnext.disposable" />\n';

const library: BuildOptions = { bundle: true, splitting: true, format: "esm", target: "es2022", entryPoints };

if (areModulesStale()) {
  console.error("assembly/ has changed. Compiling the modules again...");
  buildModules();
}
rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({ ...library, outdir: "dist", platform: "neutral" }),
  build({ ...library, entryPoints: [pageEntry], outdir: "dist", platform: "node", packages: "external" }),
  build({ ...library, outdir: "dist/workerd", platform: "neutral", plugins: [importedWasm], external: ["*.wasm"] }),
  build({
    ...library,
    entryPoints: ["bindings/cli/main.ts"],
    outdir: "dist/cli",
    platform: "node",
    packages: "external",
    plugins: [wasmFromFile],
  }),
]);
await stop();
// esbuild also imports chunks for their side effects. They have none, and users' bundlers would warn of each.
for (const folder of ["dist", "dist/workerd"]) {
  for (const path of readdirSync(folder).filter((name) => name.endsWith(".js")).map((name) => join(folder, name))) {
    writeFileSync(path, readFileSync(path, "utf8").replace(/^import "\.\/chunk-\w+\.js";\n/gm, ""));
  }
}
for (const name of MODULES) writeFileSync(`dist/workerd/${name}.wasm`, await readModule(name));

if (!process.argv.includes("--no-types")) {
  run("node", "node_modules/typescript/bin/tsc", "--project", "tsconfig.json");
  const entries = [...entryPoints, pageEntry].map((entry) => join("dist/types", entry.in.replace(/ts$/, "d.ts")));
  for (const name of readdirSync("dist/types", { recursive: true })) {
    const path = join("dist/types", String(name));
    if (!path.endsWith(".d.ts")) continue;
    // tsc leaves the sources' `.ts` specifiers, and `#private` markers that its own default target refuses.
    const text = readFileSync(path, "utf8").replace(/("\.[^"]*)\.ts"/g, '$1.js"').replace(/^ *#private;\n/gm, "");
    writeFileSync(path, (entries.includes(path) ? LIBRARIES : "") + text);
  }
}

// Installs the development dependencies if they are missing, so that `npm start` and `npm test` work on a bare clone.
// Plain JavaScript, because nothing that could run TypeScript is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";

const { dependencies, optionalDependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const names = Object.keys({ ...dependencies, ...optionalDependencies, ...devDependencies });
if (!names.every((name) => existsSync(`node_modules/${name}/package.json`))) {
  console.error("Installing the npm dependencies...");
  const install = "npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error";
  // Standard output is left to the command that follows.
  process.exit(spawnSync(install, { shell: true, stdio: ["ignore", 2, 2] }).status ?? 1);
}

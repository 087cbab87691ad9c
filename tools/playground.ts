/** Serves the playground on loopback, bundling it anew for each load. The argument is a port; by default a free one. */
import { context } from "esbuild";
import process from "node:process";

const [portText] = process.argv.slice(2);
if (portText !== undefined && !(/^\d+$/.test(portText) && Number(portText) <= 65535)) {
  console.error(`The port is ${JSON.stringify(portText)}; it must be a whole number from 0 to 65535.`);
  process.exit(2);
}

const folder = "examples/playground";
const bundler = await context({
  entryPoints: [`${folder}/main.ts`],
  outdir: folder,
  write: false,
  bundle: true,
  format: "esm",
  target: "es2022",
  sourcemap: true,
});
const { port } = await bundler.serve({
  host: "127.0.0.1",
  servedir: folder,
  ...portText && { port: Number(portText) },
});
console.log(`The playground is at http://127.0.0.1:${port}/ (Ctrl+C stops it).`);

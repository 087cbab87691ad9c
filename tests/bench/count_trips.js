// Preloaded into the command, of any version: prints the round trips of each start of a native program.
import { writeSync } from "node:fs";
import process from "node:process";

const { dlopen } = process;
process.dlopen = (module, ...rest) => {
  dlopen(module, ...rest);
  const { pass, stop } = module.exports;
  let count = 0;
  if (!pass) return;
  module.exports.pass = () => (count++, pass());
  module.exports.stop = () => (stop(), writeSync(2, `round trips: ${count}\n`), count = 0);
};

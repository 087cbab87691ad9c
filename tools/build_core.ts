/** Compiles both modules. `--quick` leaves out the optimiser, for use between edits. CI insists on the full build. */
import process from "node:process";
import { buildModules } from "./modules.ts";

buildModules(process.argv.slice(2));

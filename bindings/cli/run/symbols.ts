/** Gives the findings of a job their places. All workers share what has been looked up. */
import type { Observation } from "../../check/observation.ts";
import { hasStacks, placeFindings } from "../../check/places/placing.ts";
import type { Symbols } from "../../host/places.ts";

let symbols: Symbols | undefined;

/** A command runs only one program. A run without findings loads nothing for this. */
export async function withPlaces(observation: Observation, programPath: string): Promise<Observation> {
  if (!hasStacks(observation)) return observation;
  const { FileSymbols } = await import("../../programs/symbols/file_symbols.ts");
  return placeFindings(observation, symbols ??= new FileSymbols(programPath));
}

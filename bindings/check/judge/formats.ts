/** Finds a format that was chosen by its place in the list. Only a comparison of platforms can show that. */
import type { Format } from "../../core/generated/unions.ts";
import type { Remark } from "../cell.ts";
import { remark } from "../ids.ts";
import type { FormatChoice } from "../observation.ts";

const isSrgb = (format: Format): boolean => format.includes("-srgb");

/** Whether a program that chose `own` on one platform and `other` on another could have had both alike. */
function isByPosition(own: FormatChoice, other: FormatChoice): boolean {
  const isOtherKind = (format: Format): boolean => isSrgb(format) !== isSrgb(own.format);
  if (!isOtherKind(other.format) || !own.offered.some(isOtherKind)) return false;
  const place = own.offered.indexOf(own.format);
  const isSamePlace = other.offered[place] === other.format ||
    (own.offered.at(-1) === own.format && other.offered.at(-1) === other.format);
  // Or it wanted the other's format, found that missing, and fell back on the first.
  return isSamePlace || (place === 0 && !own.offered.includes(other.format));
}

/** Whether `other` shows that the program looks for the format `own`, by passing over a first one of the other kind. */
const isSought = (own: FormatChoice, other: FormatChoice): boolean =>
  own.offered[0] === own.format && other.format === own.format && isSrgb(other.offered[0]) !== isSrgb(own.format);

/** What there is to say of the choice `own`, given that of each platform by its name. */
export function compareFormats(own: FormatChoice | undefined, all: ReadonlyMap<string, FormatChoice>): Remark[] {
  if (!own || [...all.values()].some((other) => isSought(own, other))) return [];
  const unlike = [...all].find(([, other]) => isByPosition(own, other));
  if (!unlike) return [];
  const [platform, { format }] = unlike;
  const message = `took ${own.format}, perhaps by its place in the list, and ${format} on ${platform}, so the ` +
    `picture is ${
      isSrgb(own.format) ? "paler" : "darker"
    } here unless it makes up for that (look for a format by name)`;
  return [remark("format-by-position", message)];
}

/** Reads enum values as any version of `vulkaninfo` spells them. */
import { enumName, enumPrefix, type EnumType, enumValue } from "../../core/enums.ts";
import { shortName } from "../../core/short_name.ts";

/** Names that the registry has since replaced. */
const FORMER_NAMES: ReadonlyMap<string, string> = new Map([
  ["dci-p3-linear", "display-p3-linear"],
  ["colorspace-srgb-nonlinear", "srgb-nonlinear"],
]);

/** The string-union name for `word`, or undefined if the core does not know it. */
export function parseEnumWord<Name extends string>(type: EnumType, word: string): Name | undefined {
  // A vulkaninfo older than its driver prints the number of a value that it has no name for.
  const digits = /^(?:UNKNOWN_[a-z]+_value)?(\d+|0x[\da-f]+)$/i.exec(word)?.[1];
  const prefix = new RegExp(`^(VK_)?(${enumPrefix(type).slice("VK_".length)})?`);
  const name = digits ? enumName(type, Number(digits)) : shortName(word.toUpperCase().replace(prefix, ""));
  const current = FORMER_NAMES.get(name) ?? name;
  return enumValue(type, current) === undefined ? undefined : current as Name;
}

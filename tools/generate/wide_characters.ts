/** Writes what get-east-asian-width knows as a pattern, so that Deno can import a bare clone with no dependency. */
import { eastAsianWidth } from "get-east-asian-width";

const LAST_CODE_POINT = 0x10ffff;

export function wideCharacters(): string {
  const isWide = (code: number): boolean => eastAsianWidth(code) === 2;
  let ranges = "";
  for (let code = 1; code < LAST_CODE_POINT; code++) {
    if (!isWide(code)) continue;
    if (!isWide(code - 1)) ranges += `\\u{${code.toString(16)}}`;
    else if (!isWide(code + 1)) ranges += `-\\u{${code.toString(16)}}`;
  }
  return `/** A character that takes two columns of a terminal. */\nexport const WIDE_CHARACTER: RegExp = /[${ranges}]/u;`;
}

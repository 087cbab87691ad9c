/**
 * Counts the rules that are checked against those of the specification.
 * Usage: `deno run -A tools/count_rules.ts FOLDER [--missing]`, where the folder is a checkout of Vulkan-Docs.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { WHOLE_RULES } from "../bindings/core/generated/whole_device/explicit_rules.ts";
import { EXPLICIT_RULES } from "../bindings/core/rules/explicit.ts";
import type { RuleText } from "../bindings/core/rules/rule.ts";
import { vuidOf } from "../bindings/core/rules/table.ts";
import { WHOLE_BUILD } from "../bindings/core/whole_build.ts";

const [folder = "", flag] = process.argv.slice(2);
const chapters = join(folder, "chapters");
const WSI_CHAPTER = "VK_KHR_surface/wsi.adoc";
if (!existsSync(join(chapters, WSI_CHAPTER))) {
  console.error(`There is no ${join(chapters, WSI_CHAPTER)}. Name a checkout of KhronosGroup/Vulkan-Docs.`);
  process.exit(2);
}

/** The numbered rules of a file. Those in `commonvalidity/` take their name from the page that includes them. */
function numberedRulesOf(file: string, page: string = ""): string[] {
  const marks =
    /refpage='(\w+)'|^:refpage: (\w+)|^include::\{chapters\}\/(commonvalidity\/[^[]+)|\[\[(VUID-[^\]]+-\d{5})\]\]/gm;
  return [...readFileSync(join(chapters, file), "utf8").matchAll(marks)].flatMap(
    ([, opened, named, included, vuid]) => {
      page = opened ?? named ?? page;
      return included ? numberedRulesOf(included, page) : vuid?.replace("{refpage}", page) ?? [];
    },
  );
}

/** Some rules have a placeholder for their field, so they are told apart by their owner and number. */
const keyOf = (vuid: string): string => `${vuid.split("-")[1]} ${vuid.slice(-5)}`;
const byKey = (vuids: string[]): Map<string, string> => new Map(vuids.map((vuid) => [keyOf(vuid), vuid]));
const vuidsOf = (rules: readonly RuleText[]): string[] =>
  [...new Set(rules.map(([id]) => vuidOf(id)))].filter((vuid) => vuid.startsWith("VUID-"));

const written = vuidsOf([...EXPLICIT_RULES, ...WHOLE_RULES]);
const generated = vuidsOf(WHOLE_BUILD.rules()).filter((vuid) => !written.includes(vuid));
const numbered = byKey(written.filter((vuid) => /-\d{5}$/.test(vuid)));

const files = readdirSync(chapters, { recursive: true }).map(String)
  .filter((file) => file.endsWith(".adoc") && !file.startsWith("commonvalidity"));
const all = byKey(files.flatMap((file) => numberedRulesOf(file)));
const wsi = [...byKey(numberedRulesOf(WSI_CHAPTER)).values()];
const isChecked = (vuid: string): boolean => numbered.has(keyOf(vuid));

function share(vuids: string[]): string {
  const count = vuids.filter(isChecked).length;
  return `${count} of ${vuids.length} (${Math.round(100 * count / vuids.length)}%)`;
}

console.log(`Written: ${written.length}
Generated: ${generated.length}
Numbered rules of the specification: ${share([...all.values()])}
Numbered rules of its WSI chapter: ${share(wsi)}
Written, with a number that the specification lacks: ${[...numbered.keys()].filter((key) => !all.has(key)).length}`);
if (flag === "--missing") console.log(wsi.filter((vuid) => !isChecked(vuid)).join("\n"));

/** Finds the tables of hand-written rules that only the whole device has. */
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { RuleText } from "../../bindings/core/rules/rule.ts";

const FOLDER = "bindings/core/rules/whole_device";

/** Each file's `RULES`, by the file's name less its ending, in numbering order. */
export async function readWholeTables(): Promise<Map<string, readonly RuleText[]>> {
  const tables = new Map<string, readonly RuleText[]>();
  for (const file of readdirSync(FOLDER).sort()) {
    const { RULES } = await import(pathToFileURL(resolve(FOLDER, file)).href);
    if (RULES) tables.set(file.replace(/\.ts$/, ""), RULES);
  }
  return tables;
}

/** `whole_device/explicit_rules.ts` */
export function scriptWholeTables(names: string[]): string {
  const imports = names.map((name) =>
    `import { RULES as ${name.toUpperCase()} } from "../../rules/whole_device/${name}.ts";`
  );
  return `import type { RuleText } from "../../rules/rule.ts";
${imports.join("\n")}

/** The hand-written rules that only the whole device has, in numbering order. */
export const WHOLE_RULES: readonly RuleText[] = [${names.map((name) => `...${name.toUpperCase()}`).join(", ")}];`;
}

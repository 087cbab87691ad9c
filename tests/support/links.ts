// Follows the relative links of Markdown pages.
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

const proseOf = (page) => readFileSync(page, "utf8").replace(/```[^]*?```/g, "");
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );

/** The links of `page` that lead to no file, or to no heading in it. */
export function brokenLinks(page) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? resolve(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  }).map(([link]) => `${page}: ${link}`);
}

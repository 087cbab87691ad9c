/** Writes what the core knows of versions and extensions. */
import { membershipTest } from "./core_formats.ts";
import { perBuild } from "./per_build.ts";
import { meetsDepends, rewriteDepends } from "./providers.ts";
import type { Builds, Profile } from "./selection.ts";

function kindTest({ registry, providers }: Profile, isDevice: boolean): string {
  const numbers = providers.flatMap((name, index) =>
    registry.extensions.get(name)?.isDevice === isDevice ? [index + 1] : []
  );
  return `return ${membershipTest("extension", numbers)};`;
}

function dependencyTests({ registry, providers }: Profile): string {
  const term = (name: string): string => {
    // An extension that became core is there for whoever asks for that version.
    const version = registry.extensions.get(name)?.promotedTo;
    const choices = [name, ...version?.startsWith("VK_VERSION") ? [version] : []].filter((one) =>
      providers.includes(one)
    );
    const test = choices.map((one) => `isDrafted(${one.slice(3)})`).join(" || ");
    return choices.length > 1 ? `(${test})` : test || String(name === "VK_VERSION_1_0");
  };
  const tests = providers.flatMap((name) => {
    const depends = registry.extensions.get(name)?.depends;
    if (!depends) return [];
    if (!meetsDepends(depends, (other) => term(other) !== "false")) throw new Error(`${name} needs ${depends}.`);
    const test = rewriteDepends(depends, term).replace(/false \|\| | \|\| false\b(?! &&)/g, "");
    return [`if (extension == ${name.slice(3)}) return ${test};`];
  });
  return `${tests.join("\n")}\nreturn true;`;
}

/** `assembly/generated/extensions.ts` */
export function coreExtensions({ core, whole }: Builds): string {
  if (whole.providers.length > 191) throw new Error("The extension draft has no room for so many extensions.");
  const test = (name: string, isDevice: boolean): string =>
    perBuild(`export function ${name}(extension: u32): bool`, kindTest(core, isDevice), kindTest(whole, isDevice));
  return `${whole.providers.map((name, index) => `export const ${name.slice(3)}: u32 = ${index + 1};`).join("\n")}

export const LAST_EXTENSION: u32 = ${whole.providers.length};

${test("isInstanceExtension", false)}

${test("isDeviceExtension", true)}`;
}

/** `assembly/rules/generated/dependencies.ts` */
export function coreDependencies({ core, whole }: Builds): string {
  return `/** Whether the draft holds all that \`extension\` needs. */
${perBuild("export function hasDependencies(extension: u32): bool", dependencyTests(core), dependencyTests(whole))}`;
}

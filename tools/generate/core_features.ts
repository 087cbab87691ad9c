/** Writes the features: their numbers, their places in the feature structs, and which of them each build has. */
import { membershipTest } from "./core_formats.ts";
import { CORE_FEATURES, MISSING_FEATURES } from "./gpu/features.ts";
import { perBuild } from "./per_build.ts";
import { type Builds, extendersOf, type Profile, providersOf } from "./selection.ts";

const HEAD = "VkPhysicalDeviceFeatures2";

/** The feature structs of a build with their members. The structs that gather a version's features come last. */
export function featureStructs(profile: Profile): [struct: string, members: string[]][] {
  const members = (name: string): string[] => profile.registry.structs.get(name)!.fields.map((field) => field.name);
  const chained = extendersOf(profile, HEAD).map(({ name }): [string, string[]] => [name, members(name).slice(2)]);
  const isGathering = (name: string): number => Number(/Vulkan1\d/.test(name));
  chained.sort(([a], [b]) => isGathering(a) - isGathering(b));
  return [[HEAD, members("VkPhysicalDeviceFeatures")], ...chained];
}

/** Whether a build has the feature. */
export function hasFeature({ isWhole }: Profile, feature: string): boolean {
  return isWhole ? !MISSING_FEATURES.some((pattern) => pattern.test(feature)) : CORE_FEATURES.includes(feature);
}

/** Statements that return `numbers[index]`, one for each run of consecutive numbers. */
function returnByIndex(numbers: number[]): string {
  return numbers.flatMap((number, index) => {
    if (numbers[index + 1] === number + 1) return [];
    const sum = `return <i32> index + ${number - index};`;
    return [index === numbers.length - 1 ? sum : `if (index <= ${index}) ${sum}`];
  }).join("\n");
}

/** Every feature's name, at its number. */
const featureNames = (whole: Profile): string[] => [
  "None",
  ...new Set(featureStructs(whole).flatMap(([, members]) => members)),
];

/** The source of the bindings' `FEATURES`. */
export function scriptFeatures(whole: Profile): string {
  const structs = featureStructs(whole);
  const rows = featureNames(whole).flatMap((name, number) => {
    if (!number || !hasFeature(whole, name)) return [];
    const owners = structs.filter(([struct, members]) => struct !== HEAD && members.includes(name));
    return `${name}: [${[number, ...new Set(owners.flatMap(([struct]) => providersOf(whole, struct)))]}],`;
  });
  return `/** The features that the device has, by name. Any of \`providers\` brings one; Vulkan 1.0's need none. */
export const FEATURES: Readonly<Record<string, readonly [number: number, ...providers: number[]]>> = {
${rows.join("\n")}
};`;
}

/** `assembly/generated/features.ts` */
export function coreFeatures({ core, whole }: Builds): string {
  const { registry } = whole;
  const names = featureNames(whole);
  if (names.length > 256) throw new Error("A BitSet has no room for so many features.");
  const places = (profile: Profile): string =>
    featureStructs(profile).map(([struct, members]) => {
      const sType = registry.values.get(registry.structs.get(struct)!.sType!);
      return `if (sType == ${sType}) { // ${struct}\n${returnByIndex(members.map((name) => names.indexOf(name)))}\n}\n`;
    }).join("") + "return Feature.None;";
  const supported = (profile: Profile): string => {
    const numbers = names.flatMap((name, index) => index && hasFeature(profile, name) ? [index] : []);
    return `return ${membershipTest("feature", numbers)};`;
  };
  return `/** A feature that several structs have is the same feature in each. */
export const enum Feature { ${names.join(", ")} }

/** The feature of a struct's VkBool32 number \`index\`. */
${perBuild("export function featureAt(sType: i32, index: u32): Feature", places(core), places(whole))}

${perBuild("export function isSupportedFeature(feature: Feature): bool", supported(core), supported(whole))}`;
}

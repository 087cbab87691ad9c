/** Decides which part of the registry each build has. */
import { CORE_PROVIDERS, meetsDepends, wholeProviders } from "./providers.ts";
import type { Command, Registry, Struct } from "./registry.ts";
import { type Definition, definitionsIn, type Sources, wordsIn } from "./sources.ts";

/** A build, as far as that decides what is available in it. */
export interface Profile {
  registry: Registry;
  isWhole: boolean;
  /** Its versions and extensions. Each one's number is its position, counted from 1. */
  providers: readonly string[];
}

/** The part of the registry that a build uses. */
export interface Selection extends Profile {
  /** Its commands, in the order of their numbers. */
  commands: Command[];
  /** Structs in use, each after the structs that it holds by value. */
  structs: Struct[];
  /** Its commands that are written by hand, which include a few that the registries do not describe. */
  definitions: Map<string, Definition>;
  /** Words in the core's hand-written source. */
  coreWords: Set<string>;
  /** Words in the hand-written TypeScript. */
  scriptWords: Set<string>;
}

/** The two builds of one source. */
export interface Builds {
  core: Selection;
  whole: Selection;
}

/** Whether Vulkan 1.0 itself provides `name`, or the project's own registry does. */
export function isAlwaysAvailable(registry: Registry, name: string): boolean {
  return registry.providers.get(name)?.has("VK_VERSION_1_0") ?? /^sc/i.test(name);
}

/** The numbers of the versions and extensions of which any one makes `name` available. */
export function providersOf({ registry, providers, isWhole }: Profile, name: string): number[] {
  const isPresent = (other: string): boolean => other === "VK_VERSION_1_0" || providers.includes(other);
  // An extension also lists what it adds to others, which the device may not have.
  const isMet = (provider: string): boolean =>
    !isWhole || registry.values.has(registry.resolve(name)) ||
    registry.conditions.get(`${name} ${provider}`)!.some((depends) => !depends || meetsDepends(depends, isPresent));
  return [...registry.providers.get(name) ?? []].filter((provider) => providers.includes(provider) && isMet(provider))
    .map((provider) => providers.indexOf(provider) + 1).sort((a, b) => a - b);
}

/** Those numbers as the core takes them, one in each byte; 0 if `name` is always available. */
export function gateOf(profile: Profile, name: string): bigint {
  const numbers = isAlwaysAvailable(profile.registry, name) ? [] : providersOf(profile, name);
  if (numbers.length > 8) throw new Error(`${name} has more providers than a gate holds.`);
  return numbers.reduceRight((gate, number) => gate << 8n | BigInt(number), 0n);
}

/** Whether some configuration of the build makes `name` available. */
export function isImplemented(profile: Profile, name: string): boolean {
  return isAlwaysAvailable(profile.registry, name) || providersOf(profile, name).length > 0;
}

const extenders = new WeakMap<readonly string[], Map<string, Struct[]>>();

/** The implemented structs that may be in the `pNext` chain of `owner`. */
export function extendersOf(profile: Profile, owner: string): Struct[] {
  if (!extenders.has(profile.providers)) {
    const byOwner = new Map<string, Struct[]>();
    for (const struct of profile.registry.structs.values()) {
      if (!isImplemented(profile, struct.name)) continue;
      for (const name of struct.extends) byOwner.set(name, [...byOwner.get(name) ?? [], struct]);
    }
    extenders.set(profile.providers, byOwner);
  }
  return extenders.get(profile.providers)!.get(owner) ?? [];
}

/** The structs that `commands` reach, those among `names` that the build has, and the project's own. */
function structsFor(profile: Profile, commands: Command[], names: string[]): Struct[] {
  const { registry } = profile;
  const seen = new Set<string>();
  const structs: Struct[] = [];
  const add = (name: string): void => {
    const struct = registry.structs.get(name);
    if (!struct || seen.has(name)) return;
    seen.add(name);
    struct.fields.forEach((field) => add(field.type));
    structs.push(struct);
  };
  commands.forEach((command) => command.parameters.forEach((parameter) => add(parameter.type)));
  names.filter((name) => registry.structs.has(name) && isImplemented(profile, name)).sort().forEach(add);
  for (const name of registry.structs.keys()) if (name.startsWith("Sc")) add(name);
  return structs;
}

/**
 * The core has the commands that `assembly/index.ts` exports. The whole device has those too, with the same numbers,
 * and then all others that are written by hand or that its versions and extensions provide.
 */
export function selectBuilds(registry: Registry, coreSources: Sources, scriptSources: Sources): Builds {
  const words = { coreWords: wordsIn(coreSources), scriptWords: wordsIn(scriptSources) };
  const definitions = definitionsIn(coreSources);
  const exported = new Set(coreSources.get("assembly/index.ts")!.match(/\w+/g));
  const sorted = (names: string[]): Command[] => names.sort().flatMap((name) => registry.commands.get(name) ?? []);
  const core: Profile = { registry, isWhole: false, providers: CORE_PROVIDERS };
  const whole: Profile = { registry, isWhole: true, providers: wholeProviders(registry) };
  const coreCommands = sorted([...definitions.keys()].filter((name) => exported.has(name)));
  const added = [...registry.commands.keys()].filter((name) =>
    !exported.has(name) && (name.startsWith("sc") ? definitions.has(name) : isImplemented(whole, name))
  );
  const commands = [...coreCommands, ...sorted(added)];
  return {
    core: {
      ...core,
      ...words,
      commands: coreCommands,
      structs: structsFor(core, coreCommands, [...words.coreWords, ...words.scriptWords]),
      definitions: new Map([...definitions].filter(([name]) => exported.has(name))),
    },
    whole: {
      ...whole,
      ...words,
      commands,
      structs: structsFor(whole, commands, [...registry.structs.keys()]),
      definitions,
    },
  };
}

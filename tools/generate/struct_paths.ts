/** Works out where each struct sits among a command's parameters, so that reports can give a field path. */
import type { Command, Field } from "./registry.ts";
import { extendersOf, type Selection } from "./selection.ts";

function pathsIn(selection: Selection, command: Command): Map<string, string> {
  const { registry } = selection;
  const paths = new Map<string, string>();
  const step = ({ name, lengths, pointerDepth }: Field): string =>
    name + (lengths[0] ? "[]." : pointerDepth ? "->" : ".");
  const place = (type: string, path: string): void => {
    const struct = registry.structs.get(type);
    // Where one struct is reached through two members, a report cannot tell which.
    if (paths.has(type) && !path.includes("pNext<")) paths.set(type, `A ${type}'s `);
    if (!struct || paths.has(type)) return;
    paths.set(type, path);
    for (const field of struct.fields) place(field.type, path + step(field));
    for (const { name } of extendersOf(selection, type)) place(name, `${path}pNext<${name}>.`);
  };
  for (const parameter of command.parameters) place(parameter.type, step(parameter));
  return paths;
}

/** The rows of `STRUCT_PATHS`, for the structs that `isWanted`. */
export function structPaths(selection: Selection, isWanted: (type: string) => boolean): [key: string, path: string][] {
  const uses = selection.commands.flatMap((command) =>
    [...pathsIn(selection, command)].filter(([type]) => isWanted(type))
      .map(([type, path]) => ({ command: command.name, type, path: path.replace(`<${type}>`, "<>") }))
  );
  return [...Map.groupBy(uses, ({ type }) => type)].flatMap(([type, own]) => {
    const [[usual]] = [...Map.groupBy(own, ({ path }) => path)].sort(([, one], [, other]) => other.length - one.length);
    const exceptions = own.filter(({ path }) => path !== usual);
    return [[type, usual], ...exceptions.map(({ command, path }): [string, string] => [`${command} ${type}`, path])];
  });
}

/** The structs that some command reaches as, or through, an element of an array. */
export function structsInArrays(selection: Selection): Set<string> {
  const { registry, commands, structs } = selection;
  const fields = [...commands.flatMap(({ parameters }) => parameters), ...structs.flatMap((struct) => struct.fields)];
  const found = new Set(fields.filter(({ lengths }) => lengths.length).map(({ type }) => type));
  // The set grows while it is walked.
  for (const name of found) {
    registry.structs.get(name)?.fields.forEach(({ type }) => found.add(type));
    extendersOf(selection, name).forEach((extender) => found.add(extender.name));
  }
  return found;
}

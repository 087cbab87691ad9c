/** Names: those that users type, and those that tell results apart. */

const squeeze = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The one of `names` that `typed` spells, whatever its case, spaces, hyphens and underscores. */
export function findSpelling<Name extends string>(names: readonly Name[], typed: string): Name | undefined {
  return names.find((name) => squeeze(name) === squeeze(typed));
}

/** `items`, with its position added to the name of each that shares one. */
export function numberTwins<T extends { readonly name: string }>(items: readonly T[]): T[] {
  return items.map((item, at) => {
    const isTwin = items.some((other, otherAt) => other.name === item.name && otherAt !== at);
    return isTwin ? { ...item, name: `${item.name} #${at + 1}` } : item;
  });
}

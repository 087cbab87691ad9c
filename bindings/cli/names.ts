/** Names that tell results apart. */

/** `items`, with its position added to the name of each that shares one. */
export function numberTwins<T extends { readonly name: string }>(items: readonly T[]): T[] {
  return items.map((item, at) => {
    const isTwin = items.some((other, otherAt) => other.name === item.name && otherAt !== at);
    return isTwin ? { ...item, name: `${item.name} #${at + 1}` } : item;
  });
}

/** Works through `items` in order, `count` at a time, for as long as `mayGoOn` says. */
export async function inLanes<T>(
  items: readonly T[],
  count: number,
  mayGoOn: () => boolean,
  work: (item: T) => Promise<void>,
): Promise<void> {
  let next = 0;
  await Promise.all(Array.from({ length: count }, async () => {
    while (next < items.length && mayGoOn()) await work(items[next++]);
  }));
}

import type { Sym } from "./terms";

/** Splits `items` into groups that share no atom. Items and groups stay in their order. */
export function groupByAtoms<T>(items: readonly T[], atomsOf: (item: T) => readonly Sym[]): T[][] {
  const parents = items.map((_, index) => index);
  const rootOf = (start: number): number => {
    let index = start;
    while (parents[index] !== index) index = parents[index] = parents[parents[index]!]!;
    return index;
  };
  const firstUse = new Map<Sym, number>();
  items.forEach((item, index) => {
    for (const atom of atomsOf(item)) {
      const earlier = firstUse.get(atom);
      if (earlier === undefined) firstUse.set(atom, index);
      else parents[rootOf(index)] = rootOf(earlier);
    }
  });
  const groups = new Map<number, T[]>();
  items.forEach((item, index) => {
    const group = groups.get(rootOf(index));
    if (group) group.push(item);
    else groups.set(rootOf(index), [item]);
  });
  return [...groups.values()];
}

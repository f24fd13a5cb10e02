import type { Facts } from "./facts";
import { groupByAtoms } from "./groups";
import { collectAtoms } from "./operators";
import type { Sym } from "./terms";

const SEEDS = { le: -1, eq: -2, ne: -3 } as const;

/** A fact that mentions dead atoms, and might yet say something about live ones. */
interface Link {
  readonly hash: number;
  readonly live: readonly Sym[];
  readonly dead: readonly Sym[];
}

/** Facts are hashed one by one and summed, so that their order does not matter. */
export function liveHash(facts: Facts, isLive: (atom: Sym) => boolean): number {
  let total = 0;
  const links: Link[] = [];
  const count = (hash: number, atoms: readonly Sym[]): void => {
    const dead = atoms.filter((atom) => !isLive(atom));
    if (dead.length === 0) total = (total + hash) | 0;
    else links.push({ hash, dead, live: atoms.filter((atom) => !dead.includes(atom)) });
  };
  facts.forEach(({ term, domain, relations }) => {
    if (domain && term.op !== "atom") count(domain.hash(term.id), collectAtoms(term));
    else if (domain && isLive(term)) total = (total + domain.hash(term.id)) | 0;
    for (const { op, form } of relations) {
      if (form.terms[0] !== term) continue;
      count(
        form.hash(SEEDS[op]),
        form.terms.reduce<Sym[]>((atoms, part) => collectAtoms(part, atoms), []),
      );
    }
  });
  if (!links.some((link) => link.live.length > 0)) return total;
  // What dead atoms say about a single live one is in its domain already. They matter where they tie two together.
  for (const group of groupByAtoms(links, (link) => link.dead)) {
    if (new Set(group.flatMap((link) => link.live)).size < 2) continue;
    for (const link of group) total = (total + link.hash) | 0;
  }
  return total;
}

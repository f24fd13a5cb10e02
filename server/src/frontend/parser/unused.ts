/**
 * Most of a unit is declarations from headers that nothing uses. They are passed over: a declaration is read only if a
 * name that it declares occurs in something else that is read. What is kept between saves is this index, which never
 * changes, and not symbols and types, which the main file may complete.
 */
import { intern, type Name, nameCount, spell } from "../../support/names";
import type { Preamble, Preprocessed } from "../preprocessed";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import type { Faults } from "./faults";
import { Skimmer } from "./skim";

/** A declaration that need not be read. It ends before `end`. */
export interface Optional {
  readonly first: Loc;
  readonly end: Loc;
  /** It is in one of the project's own headers, whose errors are reported: it must have been read once. */
  readonly isOwn: boolean;
}

interface Declaring {
  readonly declaration: Optional;
  readonly next: Declaring | undefined;
}

interface Index {
  readonly declarations: readonly Optional[];
  readonly byName: ReadonlyMap<Name, Declaring>;
  readonly end: Loc;
}

const BUILTIN = "__builtin_";
const preambleIndexes = new WeakMap<Preamble, Index>();
const readWithoutErrors = new WeakSet<Preamble>();

/** Indexes the declarations that lie wholly between two places. */
function indexOf({ tokens, sourceMap }: Preprocessed, faults: Faults, start: Loc, limit: Loc): Index {
  const skimmer = new Skimmer(tokens, start);
  const declarations: Optional[] = [];
  const byName = new Map<Name, Declaring>();
  let end = start;
  while (end < limit) {
    const first = end;
    const effect = skimmer.declaration();
    if (skimmer.loc > limit) break;
    end = skimmer.loc;
    if (effect === "other" || sourceMap.isInMainFile(end - 1) || faults.flawWithin(first, end - 1)) continue;
    const isOwn = !sourceMap.isInSystemHeader(first);
    if (isOwn && effect !== "names") continue;
    const declaration = { first, end, isOwn };
    declarations.push(declaration);
    for (const name of skimmer.declared) byName.set(name, { declaration, next: byName.get(name) });
  }
  return { declarations, byName, end };
}

function indexesOf(input: Preprocessed, faults: Faults): Index[] {
  const { preamble, tokens } = input;
  if (!preamble) return [indexOf(input, faults, 0, tokens.count - 1)];
  let kept = preambleIndexes.get(preamble);
  if (!kept) preambleIndexes.set(preamble, (kept = indexOf(input, faults, 0, preamble.tokenCount)));
  return [kept, indexOf(input, faults, kept.end, tokens.count - 1)];
}

/** In the order of the source. */
export function unusedDeclarations(input: Preprocessed, faults: Faults): Optional[] {
  const { kinds, names, count } = input.tokens;
  const indexes = indexesOf(input, faults);
  const trustedEnd = input.preamble && readWithoutErrors.has(input.preamble) ? indexes[0]!.end : 0;
  const optional = indexes
    .flatMap((index) => index.declarations)
    .filter(({ isOwn, end }) => !isOwn || end <= trustedEnd);
  if (optional.length === 0) return optional;

  const seen = new Uint8Array(nameCount());
  const pending: Name[] = [];
  const see = (first: Loc, end: Loc) => {
    for (let loc = first; loc < end; loc++) {
      if (kinds[loc] !== Tok.Identifier || seen[names[loc]!]) continue;
      seen[names[loc]!] = 1;
      pending.push(names[loc]!);
    }
  };
  let from = 0;
  for (const { first, end } of optional) {
    see(from, first);
    from = end;
  }
  see(from, count);

  const used = new Set<Optional>();
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    // A builtin takes its type from the library's function of the same name.
    if (spell(name).startsWith(BUILTIN)) pending.push(intern(spell(name).slice(BUILTIN.length)));
    for (const { byName } of indexes) {
      for (let entry = byName.get(name); entry; entry = entry.next) {
        if (used.has(entry.declaration)) continue;
        used.add(entry.declaration);
        see(entry.declaration.first, entry.declaration.end);
      }
    }
  }
  return optional.filter((declaration) => !used.has(declaration));
}

/** From now on, the project's own declarations in this preamble are optional too, unless one had an error. */
export function notePreambleRead({ preamble }: Preprocessed, faults: Faults): void {
  if (preamble && faults.unread.every(({ first }) => first >= preamble.tokenCount)) readWithoutErrors.add(preamble);
}

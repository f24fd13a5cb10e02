/** A cheap search for values that satisfy assumptions. Nearly every path has some, and then Z3 need not be loaded. */
import { add, compute, type Int, intKind, subtract } from "../../support/int";
import { NO_CONSTRAINTS } from "./constraints";
import { greatest, least, mix } from "./integers";
import { collectAtoms } from "./operators";
import type { Assumption, Constraints, Sym } from "./terms";

export type Verdict = "possible" | "impossible" | "unknown";

/** How many values of each atom are tried, round by round: one bad early choice must not use up the budget. */
const WIDTHS = [1, 4, 16, 128];
/** How many values a round may try, beyond one for each atom. */
const TRIES = 150;
const WIDE = intKind(128, false);

export function searchWitness(assumptions: readonly Assumption[]): Verdict {
  const constraints = assumeAll(NO_CONSTRAINTS, assumptions);
  if (!constraints) return "impossible";
  if (!constraints.approximate) return "possible";
  const atoms = assumptions.reduce<Sym[]>((found, { term }) => collectAtoms(term, found), []);
  // Each assumption is checked as soon as the last of its atoms has a value.
  const checks = atoms.map((): Assumption[] => []);
  for (const assumption of assumptions) {
    checks[Math.max(...collectAtoms(assumption.term).map((atom) => atoms.indexOf(atom)))]!.push(assumption);
  }
  for (const width of WIDTHS) {
    const verdict = new Search(atoms, checks, width).from(0, constraints);
    if (verdict !== "unknown") return verdict;
  }
  return "unknown";
}

function assumeAll(start: Constraints | undefined, assumptions: readonly Assumption[]): Constraints | undefined {
  return assumptions.reduce((known, { term, low, high, inside }) => known?.assumeRange(term, low, high, inside), start);
}

/** Backtracking, with the fast solver narrowing the atoms that are still open. */
class Search {
  private tries: number;

  constructor(
    private readonly atoms: readonly Sym[],
    private readonly checks: readonly (readonly Assumption[])[],
    private readonly width: number,
  ) {
    this.tries = TRIES + atoms.length;
  }

  from(index: number, start: Constraints): Verdict {
    const atom = this.atoms[index];
    if (!atom) return "possible";
    let untried: Constraints | undefined = start;
    let isExhaustive = true;
    for (let attempt = 0; untried; attempt++) {
      if (attempt === this.width || this.tries-- <= 0) return "unknown";
      const value = candidate(untried, atom, attempt, mix(attempt, this.tries));
      const chosen = assumeAll(untried.assumeRange(atom, value, value, true), this.checks[index]!);
      const verdict = chosen ? this.from(index + 1, chosen) : "impossible";
      if (verdict === "possible") return verdict;
      isExhaustive &&= verdict === "impossible";
      untried = untried.assumeRange(atom, value, value, false);
    }
    return isExhaustive ? "impossible" : "unknown";
  }
}

/** In turn: the smallest value that is not negative, a scattered one, the smallest again, and one of the two ends. */
function candidate(constraints: Constraints, atom: Sym, attempt: number, noise: number): Int {
  const min = constraints.min(atom);
  const max = constraints.max(atom);
  if (attempt % 8 === 3) return max;
  if (attempt % 8 === 7) return min;
  let floor = least(greatest(min, 0), max);
  if (attempt % 2 === 1) {
    const scatter = compute("shl", noise >>> 8, noise & 15 ? 0 : 32, WIDE)!;
    floor = add(floor, compute("rem", scatter, add(subtract(max, floor), 1), WIDE)!);
  }
  return constraints.assumeRange(atom, floor, max, true)?.min(atom) ?? min;
}

/** The assumption that makes a path's values wrong. */
import type { Finding } from "../../engine/finding";
import { NO_CONSTRAINTS } from "../../engine/solver/constraints";
import { collectAtoms } from "../../engine/solver/operators";
import { type Constraints, Sym } from "../../engine/solver/terms";
import type { Assumed } from "../../engine/trace";
import { forEachAtom, isComparison, isTerm, POINTER } from "../../engine/values/value";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";

/** The first assumption after which `holds` was true of the path, and stayed so. */
function firstWhere({ assumed }: Finding, holds: (constraints: Constraints) => boolean): Assumed | undefined {
  let first: Assumed | undefined;
  for (let at = assumed; at && holds(at.constraints); at = at.previous) first = at;
  return first;
}

/** The branch at which the path took on the condition that makes this a bug. */
export function decisiveDecision(relevance: Relevance): Node | undefined {
  const { finding, tracked, history } = relevance;
  const { because } = finding.details;
  const zero = tracked
    .map(({ value }) => value)
    .find((value) => value instanceof Sym && finding.constraints.truth(value) === false);
  const condition = because instanceof Sym ? because : zero;
  if (!(condition instanceof Sym)) return because === undefined ? undefined : pinningDecision(relevance);
  const first = firstWhere(finding, (constraints) => constraints.truth(condition) === (condition === because));
  // What held from the start was not decided by the first assumption.
  const isAbout = first && (first.previous !== undefined || sharesAtom(first.term, condition));
  // A checker's assumption, as that an index is in bounds, only narrows what some branch has decided.
  let decided = isAbout ? first : undefined;
  while (decided && !(decided.decision && (decided === first || sharesAtom(decided.term, condition))))
    decided = decided.previous;
  return decided?.decision && history.nodes[decided.decision.time];
}

/** The branch after which the numbers in the tracked values were all known. */
export function pinningDecision({ finding, tracked, history }: Relevance): Node | undefined {
  const atoms = tracked
    .flatMap(({ value }) => (isTerm(value) ? collectAtoms(value) : []))
    .filter(({ flags }) => !(flags & POINTER));
  const first =
    atoms.length > 0
      ? firstWhere(finding, (known) => atoms.every((atom) => known.constant(atom) !== undefined))
      : undefined;
  return first?.decision && history.nodes[first.decision.time];
}

function sharesAtom(a: Sym, b: Sym): boolean {
  let found = false;
  forEachAtom(a, (atom) => forEachAtom(b, (other) => (found ||= atom === other)));
  return found;
}

/** As `if (!p) assert(n == 0);` is, once the assertion has been compiled out. */
function hasEmptyArms({ event: { frame }, block }: Node): boolean {
  const { successors, postDominator } = frame.code.flow;
  const { terminator } = frame.fn.blocks[block]!;
  const isEmpty = (arm: number): boolean =>
    arm === postDominator[block] ||
    (frame.fn.blocks[arm]!.instructions.length === 0 &&
      successors[arm]!.every((next) => next === postDominator[block]) &&
      successors[arm]!.length > 0);
  const { sources } = frame.fn.unit;
  // An arm that is written empty is still the author's word that the case occurs.
  const holdsMacro = [1, 2, 3].some((skip) => sources.isFromMacro(terminator.site.last + skip + 1));
  return holdsMacro && successors[block]!.every(isEmpty);
}

/**
 * The test that made the value bad was not about that value. It tested the result of a callee that happened to hand
 * the value back, or compared it with another unknown, or with a loop's running figure that happens to be known.
 */
export function isIncidental({ history, data, finding, tracked, isAboutSize }: Relevance, decisive: Node): boolean {
  if (hasEmptyArms(decisive)) return true;
  const condition = decisive.value;
  const { because } = finding.details;
  if (
    condition instanceof Sym &&
    isComparison(condition) &&
    !(because instanceof Sym && because.right instanceof Sym)
  ) {
    let before = finding.assumed;
    while (before && before.decision !== decisive.event) before = before.previous;
    const known = before?.previous?.constraints ?? NO_CONSTRAINTS;
    const sides = [condition.left, condition.right];
    const isAboutBoth = tracked.some(
      ({ value }) => value instanceof Sym && sides.every((side) => side instanceof Sym && sharesAtom(side, value)),
    );
    if (!isAboutBoth && sides.every((side) => known.constant(side) === undefined)) return true;
  }
  const tested = new Slice(history, finding.run.objects);
  const test = [...decisive.inputs.values()][0];
  const comparison = test?.event.instruction.op === "compare" && !test.part ? test : undefined;
  for (const operand of comparison ? comparison.inputs.values() : test ? [test] : []) {
    // An unknown that some other test has pinned serves as a figure too.
    const isLimit =
      operand.value instanceof Sym &&
      because instanceof Sym &&
      !(operand.value.flags & POINTER) &&
      !sharesAtom(operand.value, because);
    if (operand.value === undefined || (operand.value instanceof Sym && !isLimit)) {
      tested.addNode(operand);
      continue;
    }
    if (
      comparison?.event.instruction.op === "compare" &&
      comparison.event.instruction.type.kind === "pointer" &&
      operand.event.instruction.op !== "cast"
    )
      return true;
    const figure = new Slice(history, finding.run.objects);
    figure.addNode(operand);
    if (
      [...figure.nodes].some((node) =>
        node.part ? isAboutSize : node.isInLoop && node.event.instruction.op === "move",
      )
    )
      return true;
  }
  return [...tested.direct].some(
    (node) =>
      node.event.instruction.op === "return" &&
      node.value instanceof Sym &&
      (node.value.flags & POINTER) !== 0 &&
      !data.nodes.has(node),
  );
}

/** A use that lies on only some of the ways to a test may be safe: its condition may imply that the pointer is there. */
import { producerOf, variableOf } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { Block, Branch, Instruction, IrFunction } from "../../ir/ir";
import { forEachOperand, targetOf } from "../../ir/steps";
import { type NullTest, nullTestOf } from "./null-uses";
import { cellOf, namesSame, type Place, placeOf } from "./places";
import { between, dominators, reachedFrom } from "./regions";

/** The branches on the ways from `start` to `end` that can turn away from `end`. */
function guardsOf(fn: IrFunction, start: number, end: number): Block[] {
  const ways = between(fn, start, end);
  const turnsAway = (block: number) => block !== end && flowOf(fn).successors[block]!.some((next) => !ways.has(next));
  return [...ways].filter(turnsAway).map((block) => fn.blocks[block]!);
}

/** The variable or member that a branch tests as it stands, or against a constant. */
function subjectOf(fn: IrFunction, { condition }: Branch): Place | undefined {
  const step = producerOf(fn, condition);
  return placeOf(fn, step?.op === "compare" ? step.left : condition);
}

/** Whether it is a variable of which the function asks nothing but its truth, unlike a count or a tag. */
function isSwitchedOn(fn: IrFunction, branch: Branch): boolean {
  const flag = placeOf(fn, branch.condition);
  if (!flag || flag.cells.some(({ owner }) => !owner)) return false;
  if (variableOf(fn, branch.condition)?.isParameter === false) return false;
  let isRead = false;
  for (const { instructions } of fn.blocks) {
    for (const step of instructions)
      forEachOperand(step, (operand) => (isRead ||= placeOf(fn, operand)?.key === flag.key));
  }
  return !isRead;
}

/** Whether null leads straight to a return that the rest of the function does not share. */
function leavesAtOnce(fn: IrFunction, { ifNull, otherwise }: NullTest): boolean {
  return fn.blocks[ifNull]!.terminator.op === "return" && !reachedFrom(fn, [otherwise]).has(ifNull);
}

function assigns(fn: IrFunction, step: Instruction, { variables, cells }: Place): boolean {
  if (step.op !== "store") return variables.includes(targetOf(step));
  return cells.some((cell) => namesSame(cellOf(fn, step), cell));
}

/**
 * Whether the condition of a use in the block `used` is about something else than the pointer: that another pointer is
 * there, or that an option is on where the test then refuses null outright.
 */
export function isUsedRegardless(fn: IrFunction, used: number, tested: number, test: NullTest): boolean {
  const above = [used, ...dominators(fn, used)];
  const fork = dominators(fn, tested).find((block) => above.includes(block));
  if (fork === undefined) return false;
  // The test is about the value that another way gives the pointer.
  const isAssigned = (block: number) =>
    block !== fork && fn.blocks[block]!.instructions.some((step) => assigns(fn, step, test.place));
  if ([...between(fn, fork, tested)].some(isAssigned)) return false;
  const refuses = leavesAtOnce(fn, test);
  const retested = guardsOf(fn, fork, tested).map(
    ({ terminator }) => terminator.op === "branch" && subjectOf(fn, terminator)?.key,
  );
  const ways = between(fn, fork, used);
  const guards = guardsOf(fn, fork, used);
  const isUnrelated = ({ terminator: branch }: Block): boolean => {
    if (branch.op !== "branch" || branch.form === "loop" || retested.includes(subjectOf(fn, branch)?.key)) return false;
    const other = nullTestOf(fn, branch);
    return other ? ways.has(other.otherwise) : refuses && isSwitchedOn(fn, branch);
  };
  // With no guard of its own the use comes first on every way, and some call after it may have changed the pointer.
  return guards.length > 0 && guards.every(isUnrelated);
}

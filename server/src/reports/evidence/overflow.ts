/** The solver lets signed arithmetic wrap, as machines do. A program that is right never does. */
import { Sym, type Term } from "../../engine/solver/terms";
import { isTerm } from "../../engine/values/value";
import type { Operand } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { intKind } from "../../support/int";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";

/** How many operations are tried, from the last one back. */
const MAX_OPERATIONS = 24;

function operandOf(node: Node, operand: Operand): Term | undefined {
  const constant = constantOf(node.event.frame.fn, operand);
  if (constant) return constant.kind === "int" ? constant.value : undefined;
  const value = node.inputs.get(operand)?.value;
  return value !== undefined && isTerm(value) ? value : undefined;
}

/** Whether the path is possible only if a signed sum, difference or product overflows. */
export function needsOverflow({ finding, history }: Relevance): boolean {
  const { terms } = finding.run;
  const seen = new Set<Sym>();
  for (const node of history.nodes.toReversed()) {
    const { instruction: step, value } = node.event;
    if (step.op !== "arithmetic" || step.type.kind !== "int" || !step.type.int.signed || !(value instanceof Sym))
      continue;
    if ((step.operator !== "add" && step.operator !== "sub" && step.operator !== "mul") || seen.has(value)) continue;
    if (seen.add(value).size > MAX_OPERATIONS) break;
    const [left, right] = [operandOf(node, step.left), operandOf(node, step.right)];
    if (left === undefined || right === undefined) continue;
    const { bits, min, max } = step.type.int;
    const wide = intKind(bits * 2, true);
    const exact = terms.arithmetic(step.operator, terms.cast(left, wide), terms.cast(right, wide), wide);
    if (exact !== undefined && !finding.constraints.assumeRange(exact, min, max, true)) return true;
  }
  return false;
}

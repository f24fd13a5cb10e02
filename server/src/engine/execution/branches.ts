/** Terminators that choose. */
import type { VoidType } from "../../frontend/types";
import type { Branch, ComputedJump, Switch, SwitchCase } from "../../ir/ir";
import { intKind, subtract, wrap } from "../../support/int";
import { goTo, noteTest } from "../exploration/loops";
import { NEGATED } from "../solver/operators";
import type { Constraints, Term } from "../solver/terms";
import type { State } from "../state/state";
import { intShape } from "../values/atoms";
import { isTerm, type Value } from "../values/value";
import { relateDistance } from "./distances";
import { notify } from "./notify";
import { computeTerm, nullness } from "./operators";

/** Past this many cases, the default arm does not learn that the value is none of them. */
const MAX_EXCLUDED_CASES = 300;

const VOID: VoidType = { kind: "void", qualifiers: 0, alias: undefined, alignOverride: 0 };

/** With more arms than this, and the budget spent, only those that no path has taken yet are worth a fork. */
const MANY_ARMS = 8;

/** The arms to fork into, of which there is always one. */
function affordable<T>({ run, frame }: State, arms: readonly T[], blockOf: (arm: T) => number): readonly T[] {
  if (arms.length <= MANY_ARMS || run.spent < run.budget) return arms;
  run.statistics.exhausted = true;
  const untaken = arms.filter((arm) => !frame.context.visited[blockOf(arm)]);
  return untaken.length > 0 ? untaken : arms.slice(0, 1);
}

function termOf(state: State, value: Value): Term {
  return isTerm(value) ? value : state.fresh(intShape(state.run.intKind));
}

export function executeBranch(state: State, branch: Branch): void {
  const operand = state.expression(branch.condition, branch.type, branch.site);
  if (!notify(state, state.run.engine.hooks.branch, { instruction: branch, operand })) return;
  const value = termOf(state, operand.value);
  const condition = branch.type.kind === "pointer" ? nullness(state, value) : value;
  const { constraints } = state;
  const known = constraints.truth(condition);
  if (known !== undefined) return take(state, branch, condition, known, constraints, false);
  const ifTrue = constraints.assume(condition, true);
  const ifFalse = constraints.assume(condition, false);
  if (ifTrue && ifFalse) {
    state.forks++;
    take(state.fork(), branch, condition, false, ifFalse, true);
    take(state, branch, condition, true, ifTrue, true);
  } else if (ifTrue || ifFalse) {
    take(state, branch, condition, !ifFalse, (ifTrue ?? ifFalse)!, false);
  } else {
    state.finish("dropped");
  }
}

function take(
  state: State,
  branch: Branch,
  condition: Term,
  truth: boolean,
  constraints: Constraints,
  assumed: boolean,
) {
  const to = truth ? branch.ifTrue : branch.ifFalse;
  const decision = state.record(condition, undefined, { kind: "decision", to, assumed, chosen: undefined });
  state.adopt(constraints, condition, 0, 0, !truth, decision);
  if (assumed) relateDistance(state, condition);
  if (!state.isAlive) return;
  const loop = state.loops?.loop;
  if (loop && loop.contains(branch.ifTrue) !== loop.contains(branch.ifFalse)) {
    noteTest(state, branch, to, assumed, assumed ? undefined : gapOf(state, branch, truth));
  }
  goTo(state, to);
}

/** How far the tested value is from the one at which the test turns, if both are known. */
function gapOf(state: State, { condition }: Branch, truth: boolean): number | undefined {
  const comparison = state.trace?.previous?.instruction;
  const tested = state.value(condition);
  if (comparison?.op !== "compare" || comparison.target !== condition)
    return typeof tested === "number" ? tested : undefined;
  const [left, right] = state.run.compared;
  if (!isTerm(left) || !isTerm(right) || comparison.type.kind === "float") return undefined;
  const { constraints, run } = state;
  let gap;
  if (comparison.type.kind === "pointer") {
    const distance = constraints.constant(computeTerm(state, "sub", right, left, run.pointerKind));
    gap = distance === undefined ? undefined : wrap(distance, intKind(run.pointerKind.bits, true));
  } else {
    const [a, b] = [constraints.constant(left), constraints.constant(right)];
    gap = a === undefined || b === undefined ? undefined : subtract(b, a);
  }
  const held = truth ? comparison.operator : NEGATED[comparison.operator];
  const slack = held === "le" ? 1 : held === "ge" ? -1 : 0;
  return gap === undefined ? undefined : Number(gap) + slack;
}

export function executeSwitch(state: State, instruction: Switch): void {
  const { cases, otherwise, type } = instruction;
  const operand = state.expression(instruction.value, type, instruction.site);
  if (!notify(state, state.run.engine.hooks.branch, { instruction, operand })) return;
  const value = isTerm(operand.value) ? operand.value : state.fresh(intShape(type.int));
  const { constraints } = state;
  const [min, max] = [constraints.min(value), constraints.max(value)];
  const arms: { chosen: SwitchCase; constraints: Constraints }[] = [];
  for (const chosen of cases) {
    const narrowed =
      chosen.high < min || chosen.low > max ? undefined : constraints.assumeRange(value, chosen.low, chosen.high, true);
    if (narrowed) arms.push({ chosen, constraints: narrowed });
  }
  const exclusions: typeof arms = [];
  let rest: Constraints | undefined = instruction.coversEnum && arms.length > 0 ? undefined : constraints;
  for (const { chosen } of arms.length > MAX_EXCLUDED_CASES ? [] : arms) {
    rest = rest?.assumeRange(value, chosen.low, chosen.high, false);
    if (rest) exclusions.push({ chosen, constraints: rest });
  }
  const assumed = arms.length + (rest ? 1 : 0) > 1;
  if (assumed) state.forks++;
  const enter = (path: State, chosen: SwitchCase | undefined, learnt: typeof arms): void => {
    const to = chosen?.to ?? otherwise;
    const decision = path.record(value, undefined, { kind: "decision", to, assumed, chosen });
    for (const fact of learnt)
      path.adopt(fact.constraints, value, fact.chosen.low, fact.chosen.high, !!chosen, decision);
    goTo(path, to);
  };
  const last = rest ? undefined : arms.pop();
  for (const arm of affordable(state, arms, ({ chosen }) => chosen.to)) enter(state.fork(), arm.chosen, [arm]);
  if (last) enter(state, last.chosen, [last]);
  else if (rest) enter(state, undefined, exclusions);
  else state.finish("dropped");
}

export function executeComputedJump(state: State, instruction: ComputedJump): void {
  const { run } = state;
  const address = state.value(instruction.address);
  const operand = state.expression(instruction.address, run.pointerTo(VOID), instruction.site);
  if (!notify(state, run.engine.hooks.branch, { instruction, operand })) return;
  const storage = isTerm(address) ? run.objects.locate(address).object.storage : undefined;
  const isKnown = storage?.kind === "label" && instruction.targets.includes(storage.block);
  const targets = isKnown ? [storage.block] : state.frame.code.flow.successors[state.block]!;
  const assumed = targets.length > 1;
  if (assumed) state.forks++;
  for (const to of affordable(state, targets, (block) => block)) {
    const path = state.fork();
    path.record(address, undefined, { kind: "decision", to, assumed, chosen: undefined });
    goTo(path, to);
  }
  state.finish("dropped");
}

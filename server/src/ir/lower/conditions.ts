/** Expressions that choose: conditions, `&&`, `||` and `?:`. An operand that a constant rules out is not lowered. */
import type { Expression } from "../../frontend/ast";
import type { Branch, Operand } from "../ir";
import type { Draft } from "./blocks";
import { UNNUMBERED } from "./builder";
import { withoutHint } from "./calls";
import type { Disuse, Lowering, Node } from "./context";
import { compareWithZero, convert, type Term } from "./operators";

type Form = Branch["form"];

export function branch(lowering: Lowering, term: Term, ifTrue: Draft, ifFalse: Draft, form: Form): void {
  const { builder } = lowering;
  const { site } = term;
  const isDirect = term.type.kind === "int" || term.type.kind === "pointer";
  const type = isDirect ? term.type : lowering.symbols.intType;
  const condition = isDirect ? term.value : compareWithZero(lowering, term, "truth", lowering.symbols.intType, site);
  const constant = builder.constantOf(condition);
  if (constant?.kind === "int") return builder.jump(constant.value === 0 ? ifFalse : ifTrue, site);
  if (constant?.kind === "string") return builder.jump(ifTrue, site);
  ifTrue.isTarget = ifFalse.isTarget = true;
  builder.end({
    op: "branch",
    id: UNNUMBERED,
    site,
    condition,
    type,
    ifTrue: ifTrue.index,
    ifFalse: ifFalse.index,
    form,
  });
}

function isTruthValue({ kind }: Expression): boolean {
  return kind === "and" || kind === "or" || kind === "not" || kind === "compare";
}

/** An operand that is zero exactly when the expression is. What else the expression does is lowered here. */
function sameTruth(lowering: Lowering, expression: Expression): Expression | undefined {
  switch (expression.kind) {
    case "call":
      return withoutHint(lowering, expression);
    case "comma":
      lowering.effect(expression.left);
      return expression.right;
    case "cast": {
      const { type, operand } = expression;
      if (type.kind !== "int") return undefined;
      const widens = operand.type.kind === "int" && operand.type.int.bits <= type.int.bits;
      return widens || type.rank === "bool" || isTruthValue(operand) ? operand : undefined;
    }
    case "compare": {
      const { operator, left, right } = expression;
      return operator === "ne" && right.kind === "integer" && right.value === 0 && isTruthValue(left)
        ? left
        : undefined;
    }
    default:
      return undefined;
  }
}

export function lowerCondition(lowering: Lowering, expression: Expression, ifTrue: Draft, ifFalse: Draft, form: Form) {
  const { builder } = lowering;
  // The right operands that wait for their left ones, so that a long chain needs no recursion.
  const waiting: { start: Draft; operand: Expression; ifTrue: Draft; ifFalse: Draft }[] = [];
  for (;;) {
    if (expression.kind === "and" || expression.kind === "or") {
      const start = builder.draft();
      waiting.push({ start, operand: expression.right, ifTrue, ifFalse });
      if (expression.kind === "and") ifTrue = start;
      else ifFalse = start;
      expression = expression.left;
      continue;
    }
    if (expression.kind === "not") {
      [expression, ifTrue, ifFalse] = [expression.operand, ifFalse, ifTrue];
      continue;
    }
    const inner = sameTruth(lowering, expression);
    if (inner) {
      expression = inner;
      continue;
    }
    branch(
      lowering,
      { value: lowering.value(expression), type: expression.type, site: expression },
      ifTrue,
      ifFalse,
      form,
    );
    let next = waiting.pop();
    while (next && !next.start.isTarget) next = waiting.pop();
    if (!next) return;
    builder.start(next.start);
    ({ operand: expression, ifTrue, ifFalse } = next);
  }
}

/** Gathers the arms of a choice. With only one there is nothing to join, and its value is the result as it is. */
class Arms {
  private readonly ends: { readonly draft: Draft; readonly value: Operand; readonly site: Expression }[] = [];

  constructor(
    private readonly lowering: Lowering,
    private readonly whole: Expression,
    private readonly isUsed: boolean,
  ) {}

  add(start: Draft, site: Expression, lower: () => Operand): void {
    if (!start.isTarget) return;
    const { builder } = this.lowering;
    builder.start(start);
    const value = lower();
    this.ends.push({ draft: builder.current, value, site });
  }

  join(): Operand {
    const { ends, whole } = this;
    const { builder } = this.lowering;
    if (ends.length === 1) return ends[0]!.value;
    const result = this.isUsed ? builder.temporary() : builder.integer(0);
    const after = builder.draft();
    for (const { draft, value, site } of ends) {
      builder.current = draft;
      if (this.isUsed) builder.move(result, value, whole.type, "internal", whole, site);
      builder.jump(after, whole);
    }
    builder.start(after);
    return result;
  }
}

export function lowerLogical(lowering: Lowering, expression: Node<"and" | "or">, disuse?: Disuse): Operand {
  const { builder } = lowering;
  const [ifTrue, ifFalse] = [builder.draft(), builder.draft()];
  const arms = new Arms(lowering, expression, !disuse);
  lowerCondition(lowering, disuse ? expression.left : expression, ifTrue, ifFalse, "logical");
  const arm = (truth: boolean) => () => {
    if (disuse && truth === (expression.kind === "and")) lowering.effect(expression.right, disuse);
    return builder.integer(truth ? 1 : 0);
  };
  arms.add(ifTrue, expression, arm(true));
  arms.add(ifFalse, expression, arm(false));
  return arms.join();
}

export function lowerConditional(lowering: Lowering, whole: Node<"conditional">, disuse?: Disuse): Operand {
  const { builder } = lowering;
  const isUsed = !disuse && whole.type.kind !== "void";
  const arms = new Arms(lowering, whole, isUsed);
  const evaluate = (arm: Expression) => () => {
    if (isUsed) return lowering.value(arm);
    lowering.effect(arm, disuse);
    return builder.integer(0);
  };
  for (let choice = whole; ;) {
    const { condition, then, otherwise } = choice;
    const [ifTrue, ifFalse] = [builder.draft(), builder.draft()];
    if (then) {
      lowerCondition(lowering, condition, ifTrue, ifFalse, "conditional");
      arms.add(ifTrue, then, evaluate(then));
    } else {
      const tested = { value: lowering.value(condition), type: condition.type, site: condition };
      branch(lowering, tested, ifTrue, ifFalse, "conditional");
      arms.add(ifTrue, condition, () => (isUsed ? convert(lowering, tested, whole.type) : tested.value));
    }
    if (otherwise.kind !== "conditional" || !ifFalse.isTarget) {
      arms.add(ifFalse, otherwise, evaluate(otherwise));
      return arms.join();
    }
    builder.start(ifFalse);
    choice = otherwise;
  }
}

/** The entry to the lowering. */
import type { Expression, FunctionBody, FunctionDefinition, Label, Statement, Variable } from "../../frontend/ast";
import { isScalar, VOLATILE } from "../../frontend/types";
import type { Branch, Constant, IrFunction, Local, Operand } from "../ir";
import { usesInBody } from "../variable-uses";
import type { Draft } from "./blocks";
import { Builder } from "./builder";
import { lowerCondition } from "./conditions";
import type { Disuse, Lowering } from "./context";
import { lowerBounds, lowerEffect, lowerValue } from "./expressions";
import { Scopes } from "./scopes";
import { Statements } from "./statements";
import type { Owner, Symbols } from "./symbols";

class Lowerer implements Lowering {
  readonly builder = new Builder();
  readonly scopes: Scopes = new Scopes(this);
  readonly locals = new Map<Variable, Local>();
  readonly lengths = new Map<number, Operand>();
  readonly statements: Statements;

  constructor(
    readonly symbols: Symbols,
    readonly owner: Owner,
    readonly isStatic: boolean,
    addressedLabels: readonly Label[],
  ) {
    this.statements = new Statements(this, addressedLabels);
  }

  value(expression: Expression): Operand {
    return lowerValue(this, expression);
  }

  effect(expression: Expression, disuse: Disuse = "discarded"): void {
    lowerEffect(this, expression, disuse);
  }

  condition(expression: Expression, ifTrue: Draft, ifFalse: Draft, form: Branch["form"]): void {
    lowerCondition(this, expression, ifTrue, ifFalse, form);
  }

  statement(statement: Statement): void {
    this.statements.lower(statement);
  }

  labelAddress(label: Label): Operand {
    const block = this.isStatic ? (this.owner.labelBlocks.get(label) ?? -1) : this.builder.draftOf(label).index;
    return this.builder.constant({ kind: "label", block }, label);
  }
}

export function lowerFunction(symbols: Symbols, definition: FunctionDefinition, body: FunctionBody): IrFunction {
  const ref = symbols.functionRef(definition.symbol);
  const owner: Owner = { key: ref.key, labelBlocks: new Map() };
  const uses = usesInBody(body);
  const lowering = new Lowerer(symbols, owner, false, [...uses.addressedLabels]);
  const { builder } = lowering;
  const addLocal = (variable: Variable, isParameter: boolean): Local => {
    const { type } = variable;
    const inRegister = isScalar(type) && !(type.qualifiers & VOLATILE) && !uses.addressed.has(variable);
    const local = builder.local(variable, { inRegister, isParameter });
    lowering.locals.set(variable, local);
    return local;
  };
  const parameters = body.parameters.map((variable) => addLocal(variable, true));
  for (const variable of uses.automatic) addLocal(variable, false);

  lowerBounds(lowering, body.bounds);
  // C17 5.1.2.2.3: reaching the end of `main` returns 0.
  const returnsZero = ref.name === "main" && ref.type.returns.kind === "int";
  lowering.statements.lowerBody(body.block, returnsZero ? builder.integer(0) : undefined);

  const { blocks, instructionCount, constants, labelBlocks } = builder.finish();
  for (const [label, block] of labelBlocks) owner.labelBlocks.set(label, block);
  const { locals, registerLocals, registerCount } = builder;
  const { unit } = symbols;
  const site = definition.span;
  return {
    ref,
    unit,
    site,
    syntax: body,
    parameters,
    locals,
    blocks,
    constants,
    registerLocals,
    registerCount,
    instructionCount,
  };
}

/** Evaluates the expressions of a static initializer. */
export function staticEvaluator(symbols: Symbols, owner: Owner): (expression: Expression) => Constant | undefined {
  const lowering = new Lowerer(symbols, owner, true, []);
  return (expression) => lowering.builder.constantOf(lowering.value(expression));
}

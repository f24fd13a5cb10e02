import type { Expression, Label, Statement, Variable } from "../../frontend/ast";
import type { Branch, Call, Local, Operand } from "../ir";
import type { Draft } from "./blocks";
import type { Builder } from "./builder";
import type { Scopes } from "./scopes";
import type { Owner, Symbols } from "./symbols";

/** How an expression's value goes unused. */
export type Disuse = Exclude<Call["result"], "used">;

/** The state of one lowering. Its methods are the ways in which the parts of the lowering call each other. */
export interface Lowering {
  readonly builder: Builder;
  readonly symbols: Symbols;
  readonly scopes: Scopes;
  readonly owner: Owner;
  /** In a static initializer all that can be is folded, and any instruction means that the value is unknown. */
  readonly isStatic: boolean;
  readonly locals: ReadonlyMap<Variable, Local>;
  /** The lengths of variable-length array types, as `size_t`, by the ids of their bounds. */
  readonly lengths: Map<number, Operand>;

  /** That of a void expression means nothing. */
  value(expression: Expression): Operand;
  effect(expression: Expression, disuse?: Disuse): void;
  /** Ends the current block. */
  condition(expression: Expression, ifTrue: Draft, ifFalse: Draft, form: Branch["form"]): void;
  statement(statement: Statement): void;
  labelAddress(label: Label): Operand;
}

export type Node<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
export type StatementNode<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };

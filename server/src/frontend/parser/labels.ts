import { type Name, spell } from "../../support/names";
import { fail, spanAt } from "../semantics/source-error";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import type { FunctionContext, LabelState, Parser } from "./parser";

export function enclosingFunction(p: Parser): FunctionContext {
  return p.function ?? fail("This is valid only inside a function", spanAt(p.loc));
}

export function newLabel(context: FunctionContext, name: Name, firstUse: Loc): LabelState {
  const state = { label: { name: spell(name) }, firstUse, isDefined: false };
  context.labels.set(name, state);
  return state;
}

/** Reads the name of a label, which may be defined later. */
export function labelName(p: Parser): LabelState {
  const context = enclosingFunction(p);
  const at = p.expect(Tok.Identifier);
  const state = context.labels.get(p.names[at]!) ?? newLabel(context, p.names[at]!, at);
  context.allLabels.push(state);
  return state;
}

export function checkLabels({ allLabels }: FunctionContext): void {
  const missing = allLabels.find(({ isDefined }) => !isDefined);
  if (missing) fail(`The label '${missing.label.name}' is not defined`, spanAt(missing.firstUse));
}

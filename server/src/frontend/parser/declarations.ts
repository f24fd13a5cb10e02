import { intern, spell } from "../../support/names";
import type { FunctionSymbol, Statement, Variable } from "../ast";
import { convertAsAssigned, decay } from "../semantics/conversions";
import { requireComplete } from "../semantics/operators";
import type { Open } from "../semantics/scopes";
import { fail, failUnknown, SourceError, spanAt } from "../semantics/source-error";
import { newVariable } from "../semantics/symbols";
import { isVariablySized, qualified, unqualified } from "../semantics/target-types";
import { hasAttribute, requestedAlign } from "../semantics/type-attributes";
import { Tok } from "../tokens";
import type { Attribute, FunctionType } from "../types";
import { type Declarator, declarator } from "./declarators";
import { initializer } from "./initializers";
import { NONE, type Parser } from "./parser";
import { type Specifiers, specifiers } from "./specifiers";

/** declaration, in a block: specifiers ( declarator ( = initializer )? ),* ; */
export function localDeclaration(p: Parser, leading: readonly Attribute[], out: Statement[]): void {
  const mark = p.bounds.length;
  const own = specifiers(p);
  const common = leading.length === 0 ? own : { ...own, attributes: [...leading, ...own.attributes] };
  if (p.accept(Tok.Semicolon)) return;
  do {
    const declared = declarator(p, common, "named");
    const { at, parameters } = declared;
    if (parameters && p.kind === Tok.LeftBrace) {
      throw new SourceError(
        "A function inside a function is not supported; a '}' may be missing before it",
        spanAt(at),
        "unsupported",
      );
    }
    const bounds = p.takeBounds(mark);
    const variable = declare(p, common, declared);
    const isLocal = variable?.linkage === "none";
    if (isLocal || bounds.length > 0) {
      out.push({
        kind: "declaration",
        first: at,
        last: p.loc - 1,
        at,
        variable: isLocal ? variable : undefined,
        bounds,
      });
    }
  } while (p.accept(Tok.Comma));
  p.expect(Tok.Semicolon);
}

/** Enters one declarator into the current scope, and reads its initializer. Gives the variable, if it is one. */
export function declare(p: Parser, common: Specifiers, declared: Declarator): Variable | undefined {
  if (common.storage === "typedef") declareTypedef(p, declared);
  else if (declared.type.kind === "function") declareFunction(p, common, declared, declared.type);
  else return common.isInferred ? declareInferred(p, common, declared) : declareVariable(p, common, declared);
  return undefined;
}

function declareTypedef(p: Parser, { name, at, type, attributes }: Declarator): void {
  const span = spanAt(at);
  const alias = spell(name);
  if (type.kind === "record") {
    const { record } = type;
    if (record.tag === undefined && p.records.has(record)) p.records.set(record, p.records.get(record) ?? alias);
    if (hasAttribute(attributes, "transparent_union")) p.symbols.transparentUnions.add(record);
  }
  p.symbols.declareTypedef(
    name,
    { ...type, alias, alignOverride: requestedAlign(p.types, attributes, span) || type.alignOverride },
    span,
  );
}

export function declareFunction(
  p: Parser,
  common: Specifiers,
  declared: Declarator,
  type: FunctionType,
): Open<FunctionSymbol> {
  const variables = declared.parameters?.variables ?? NONE;
  let { attributes } = declared;
  for (let index = 0; index < variables.length; index++) {
    if (hasAttribute(variables[index]!.attributes, "nonnull"))
      attributes = [...attributes, { name: "nonnull", args: [index + 1] }];
  }
  if (type.noreturn && !hasAttribute(attributes, "noreturn"))
    attributes = [...attributes, { name: "noreturn", args: NONE }];
  const symbol = p.symbols.declareFunction(
    declared.name,
    type,
    common.storage === "static",
    attributes,
    spanAt(declared.at),
  );
  if (!symbol.definition && variables.some(({ name }) => name !== ""))
    symbol.parameterNames = variables.map(({ name }) => name || undefined);
  if (p.ordinary.depth === 0 && (!common.isInline || common.storage === "extern"))
    p.symbols.declaredExternal.add(symbol);
  return symbol;
}

function declareVariable(p: Parser, common: Specifiers, declared: Declarator): Variable {
  const variable = enter(p, common, declared);
  const span = spanAt(declared.at);
  if (p.accept(Tok.Assign)) {
    if (variable.initializer) fail(`'${variable.name}' is defined twice`, span);
    if (common.storage === "extern" && p.ordinary.depth > 0) fail("An 'extern' in a block cannot be initialized", span);
    const { value, type } = initializer(p, variable.type);
    variable.type = type;
    variable.initializer = value;
    variable.isDefined = true;
    variable.span = span;
    if (variable.linkage !== "none" && p.faults.flawWithin(declared.at, p.loc - 1))
      fail("This initializer is not whole", p.span(declared.at));
  } else if (variable.linkage === "none") requireComplete(variable.type, span);
  else if (common.storage !== "extern" && !variable.isDefined && !hasAttribute(declared.attributes, "alias")) {
    variable.isDefined = true;
    variable.span = span;
  }
  return variable;
}

/** `__auto_type` and C23's `auto`. The name is not in scope in its own initializer. */
function declareInferred(p: Parser, common: Specifiers, declared: Declarator): Variable {
  p.expect(Tok.Assign);
  const value = decay(p.types, p.grammar.assignment(p));
  const type = qualified(unqualified(value.type), declared.type.qualifiers);
  const variable = enter(p, common, { ...declared, type });
  variable.initializer = convertAsAssigned(p.types, value, type);
  variable.isDefined = true;
  return variable;
}

function enter(p: Parser, { storage }: Specifiers, { name, at, type, attributes }: Declarator): Open<Variable> {
  const span = spanAt(at);
  if (type.kind === "void" && storage !== "extern") fail("A variable cannot have type 'void'", span);
  if (storage && isVariablySized(type)) fail("An array of variable length must be automatic", span);
  if (p.ordinary.depth === 0 || storage === "extern")
    return p.symbols.declareLinkedVariable(name, type, storage === "static", attributes, span);
  const variable = newVariable(
    spell(name),
    type,
    "none",
    storage === "static" ? "static" : "automatic",
    attributes,
    span,
  );
  for (const attribute of attributes) {
    if (attribute.name !== "cleanup") continue;
    const word = String(attribute.args[0]);
    const meaning = p.ordinary.find(intern(word));
    variable.cleanup =
      meaning?.kind === "function" ? meaning : failUnknown(`The function '${word}' is not declared`, span, word);
  }
  p.symbols.declareOnce(name, variable, span);
  return variable;
}

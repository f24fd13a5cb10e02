import { intern, type Name, spell } from "../../support/names";
import type { FunctionSymbol, Linkage, Variable } from "../ast";
import type { Span } from "../source-map";
import { spellType } from "../type-spelling";
import type { Attribute, CType, FunctionType, RecordDefinition } from "../types";
import { builtinTypedefs, knownFunction } from "./builtins";
import { compatibleUnqualified, composite } from "./compatibility";
import type { Meaning, Open, Scopes } from "./scopes";
import { fail } from "./source-error";
import { functionOf, type TargetTypes } from "./target-types";

export function newVariable(
  name: string,
  type: CType,
  linkage: Linkage,
  storage: Variable["storage"],
  attributes: readonly Attribute[],
  span: Span,
): Open<Variable> {
  return {
    kind: "variable",
    name,
    type,
    linkage,
    storage,
    attributes,
    cleanup: undefined,
    span,
    isDefined: linkage === "none",
    initializer: undefined,
  };
}

function newFunction(
  name: string,
  type: FunctionType,
  attributes: readonly Attribute[],
  span: Span,
  isBuiltin: boolean,
): Open<FunctionSymbol> {
  return {
    kind: "function",
    name,
    type,
    linkage: "external",
    attributes,
    parameterNames: [],
    span,
    isBuiltin,
    definition: undefined,
  };
}

function joined(earlier: readonly Attribute[], later: readonly Attribute[]): readonly Attribute[] {
  if (earlier.length === 0 || later.length === 0) return earlier.length === 0 ? later : earlier;
  const isNew = ({ name, args }: Attribute) =>
    !earlier.some((other) => other.name === name && other.args.join() === args.join());
  return [...earlier, ...later.filter(isNew)];
}

/** Enters declarations into their scopes, and joins those that name one thing (C17 6.2.2). */
export class Symbols {
  /** All that has linkage, whether or not a declaration of it is visible. */
  private readonly linked = new Map<Name, Open<Variable> | Open<FunctionSymbol>>();
  private readonly undeclared = new Set<FunctionSymbol>();
  readonly variables: Open<Variable>[] = [];
  readonly transparentUnions = new Set<RecordDefinition>();
  /** The functions with a declaration at file scope that is not `inline`, or is `extern` (C17 6.7.4p7). */
  readonly declaredExternal = new Set<FunctionSymbol>();

  constructor(
    private readonly scopes: Scopes<Meaning>,
    private readonly types: TargetTypes,
  ) {
    for (const [name, type] of builtinTypedefs(types)) scopes.declare(intern(name), { kind: "typedef", type });
  }

  declareOnce(name: Name, meaning: Meaning, span: Span): void {
    const earlier = this.scopes.findHere(name);
    const repeats = earlier?.kind === "enumerator" && meaning.kind === "enumerator" && earlier.value === meaning.value;
    if (earlier && !repeats) fail(`'${spell(name)}' is already declared in this scope`, span);
    this.scopes.declare(name, meaning);
  }

  declareTypedef(name: Name, type: CType, span: Span): void {
    const meaning = { kind: "typedef", type } as const;
    if (this.scopes.findHere(name)?.kind === "typedef") this.scopes.declare(name, meaning);
    else this.declareOnce(name, meaning, span);
  }

  private bind(name: Name, symbol: Open<Variable> | Open<FunctionSymbol>, span: Span): void {
    if (this.scopes.findHere(name) !== symbol) this.declareOnce(name, symbol, span);
  }

  /** Types that conflict are let pass, the later one holding: each call has been typed by what it saw. */
  declareFunction(
    name: Name,
    type: FunctionType,
    isStatic: boolean,
    attributes: readonly Attribute[],
    span: Span,
  ): Open<FunctionSymbol> {
    let symbol = this.linked.get(name);
    if (!symbol) this.linked.set(name, (symbol = newFunction(spell(name), type, attributes, span, false)));
    else if (symbol.kind !== "function") fail(`'${spell(name)}' was declared as a variable`, span);
    else {
      const isFirst = this.undeclared.delete(symbol);
      if (isFirst) symbol.span = span;
      if (isFirst || !symbol.definition || compatibleUnqualified(symbol.type, type)) {
        symbol.type = isFirst ? type : (composite(symbol.type, type) as FunctionType);
      }
      symbol.attributes = isFirst ? attributes : joined(symbol.attributes, attributes);
    }
    if (isStatic) symbol.linkage = "internal";
    this.bind(name, symbol, span);
    return symbol;
  }

  declareLinkedVariable(
    name: Name,
    type: CType,
    isStatic: boolean,
    attributes: readonly Attribute[],
    span: Span,
  ): Open<Variable> {
    let variable = this.linked.get(name);
    if (!variable) {
      variable = newVariable(spell(name), type, isStatic ? "internal" : "external", "static", attributes, span);
      this.linked.set(name, variable);
      this.variables.push(variable);
    } else if (variable.kind !== "variable" || !compatibleUnqualified(variable.type, type)) {
      fail(`'${spell(name)}' was declared with the type '${spellType(variable.type)}'`, span);
    } else {
      variable.type = composite(variable.type, type);
      variable.attributes = joined(variable.attributes, attributes);
      if (isStatic) variable.linkage = "internal";
    }
    this.bind(name, variable, span);
    return variable;
  }

  /** What a name that is not in scope calls, if a declaration elsewhere, the compiler or the C library says. */
  knownFunction(name: Name, span: Span): FunctionSymbol | undefined {
    const linked = this.linked.get(name);
    if (linked) return linked.kind === "function" && !this.isGuessed(linked) ? linked : undefined;
    const spelling = spell(name);
    const isBuiltin = /^__(builtin|atomic|sync|c11_atomic)_/.test(spelling);
    const twin = spelling.startsWith("__builtin_")
      ? this.linked.get(intern(spelling.slice("__builtin_".length)))
      : undefined;
    const type = knownFunction(this.types, spelling) ?? (twin?.kind === "function" ? twin.type : undefined);
    return type || isBuiltin ? this.declareUndeclared(name, type, span, isBuiltin) : undefined;
  }

  isUndeclared(symbol: FunctionSymbol): boolean {
    return this.undeclared.has(symbol);
  }

  private isGuessed(symbol: FunctionSymbol): boolean {
    return this.undeclared.has(symbol) && !symbol.isBuiltin && !symbol.type.prototyped;
  }

  /** C89 3.3.2.2: a name that is called is taken for `int name()`. */
  implicitFunction(name: Name, span: Span): FunctionSymbol {
    const linked = this.linked.get(name);
    if (linked?.kind === "variable") fail(`'${spell(name)}' is not declared here`, span);
    return linked ?? this.declareUndeclared(name, undefined, span, false);
  }

  private declareUndeclared(
    name: Name,
    known: FunctionType | undefined,
    span: Span,
    isBuiltin: boolean,
  ): FunctionSymbol {
    // A machine's own builtin may give an address or a whole register, of which no bits should be lost.
    const type =
      known ?? functionOf(isBuiltin ? this.types.integer("long long", true) : this.types.int, [], false, false);
    const symbol = newFunction(
      spell(name),
      type,
      type.noreturn ? [{ name: "noreturn", args: [] }] : [],
      span,
      isBuiltin,
    );
    this.linked.set(name, symbol);
    this.undeclared.add(symbol);
    return symbol;
  }

  /** A function that has been called, whether or not it was declared. */
  calledFunction(name: Name): FunctionSymbol | undefined {
    const linked = this.linked.get(name);
    return linked?.kind === "function" ? linked : undefined;
  }
}

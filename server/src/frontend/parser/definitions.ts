import type { FunctionBody, FunctionDefinition, FunctionSymbol } from "../ast";
import { requireComplete } from "../semantics/operators";
import type { Open } from "../semantics/scopes";
import { fail, SourceError, spanAt } from "../semantics/source-error";
import { hasAttribute } from "../semantics/type-attributes";
import type { Loc, SourceMap, Span } from "../source-map";
import { Tok } from "../tokens";
import type { FunctionType } from "../types";
import { declareFunction } from "./declarations";
import { adjusted, type Declarator, declarator, type Parameters } from "./declarators";
import { checkLabels } from "./labels";
import { closingBracket, type Parser } from "./parser";
import { asSourceError, damageFrom, resetToFileScope } from "./recovery";
import { type Specifiers, specifiers } from "./specifiers";
import { blockInScope } from "./statements";

export class Definition implements FunctionDefinition {
  private state: FunctionBody | SourceError | "unread" | "lost" = "unread";

  constructor(
    private readonly p: Parser,
    readonly symbol: Open<FunctionSymbol>,
    public span: Span,
    private readonly common: Specifiers,
    private readonly parameters: Parameters,
    private readonly open: Loc,
  ) {}

  get isInlineOnly(): boolean {
    const { p, symbol, common } = this;
    if (!common.isInline || symbol.linkage === "internal") return false;
    const isGnu = p.dialect.gnuInline || hasAttribute(symbol.attributes, "gnu_inline");
    return isGnu ? common.storage === "extern" : !p.symbols.declaredExternal.has(symbol);
  }

  body(): FunctionBody | undefined {
    if (this.state === "unread") this.state = this.read();
    if (this.state instanceof SourceError) this.lose(this.state, this.span.last);
    return typeof this.state === "object" ? (this.state as FunctionBody) : undefined;
  }

  /** Reads the body now. Its errors are not yet reported, since the caller may find that it ends elsewhere. */
  hasErrors(): boolean {
    return (this.state = this.read()) instanceof SourceError;
  }

  lose(error: SourceError, last: Loc): void {
    const { faults } = this.p;
    this.state = "lost";
    faults.loseFunction(faults.report(error, this.open, last), this.symbol.name);
  }

  private read(): FunctionBody | SourceError {
    const { p, symbol, parameters, open } = this;
    const { name, type } = symbol;
    p.moveTo(open);
    p.enterScope();
    for (const { name, meaning } of parameters.ordinary) p.ordinary.declare(name, meaning);
    for (const { name, meaning } of parameters.tags) p.tags.declare(name, meaning);
    p.function = { name, returns: type.returns, labels: new Map(), allLabels: [], loops: 0, switch: undefined };
    try {
      for (const variable of parameters.variables) requireComplete(variable.type, variable.span);
      requireComplete(type.returns, spanAt(this.span.at));
      const block = blockInScope(p);
      if (p.faults.flawWithin(this.span.first, block.last)) fail("This function is not whole", block);
      checkLabels(p.function);
      return { parameters: parameters.variables, bounds: parameters.bounds, block };
    } catch (error) {
      return asSourceError(error, p);
    } finally {
      resetToFileScope(p);
    }
  }
}

/** function-definition, after its declarator: declaration* block. Only the main file's bodies are read at once. */
export function functionDefinition(
  p: Parser,
  sources: SourceMap,
  first: Loc,
  common: Specifiers,
  declared: Declarator,
): Definition {
  const parameters = p.kind === Tok.LeftBrace ? declared.parameters! : parameterDeclarations(p, declared.parameters!);
  const { at } = declared;
  const earlier = p.symbols.calledFunction(declared.name)?.definition;
  if (earlier && !earlier.isInlineOnly) fail(`'${earlier.symbol.name}' is defined twice`, spanAt(at));
  const symbol = declareFunction(p, common, declared, declared.type as FunctionType);
  symbol.parameterNames = parameters.variables.map(({ name }) => name || undefined);
  const open = p.loc;
  const close = closingBracket(p.kinds, open);
  const definition = new Definition(p, symbol, { first, last: close, at }, common, parameters, open);
  symbol.definition = definition;
  const isDue = p.kinds[close] === Tok.End || sources.isInMainFile(at) || sources.isInMainFile(close);
  if (isDue && definition.hasErrors()) {
    definition.span = { first, last: Math.max(open, damageFrom(p, sources, open).end - 1), at };
    definition.body();
  }
  p.moveTo(definition.span.last + 1);
  return definition;
}

/** The declarations between the `)` and the `{` of a K&R definition. */
function parameterDeclarations(p: Parser, listed: Parameters): Parameters {
  const depth = p.enterScope();
  const mark = p.bounds.length;
  for (const { name, meaning } of listed.ordinary) p.ordinary.declare(name, meaning);
  while (p.kind !== Tok.LeftBrace) {
    const common = specifiers(p);
    do {
      const { name, at, type, attributes } = declarator(p, common, "parameter");
      const variable = p.ordinary.findHere(name);
      if (variable?.kind !== "variable" || type.kind === "void")
        fail("This is not one of the function's parameters", spanAt(at));
      Object.assign(variable, { type: adjusted(p, type), attributes, span: spanAt(at) });
    } while (p.accept(Tok.Comma));
    p.expect(Tok.Semicolon);
  }
  const parameters = { ...listed, bounds: p.takeBounds(mark), ordinary: p.ordinary.here(), tags: p.tags.here() };
  p.leaveScopes(depth);
  return parameters;
}

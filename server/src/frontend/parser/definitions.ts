import type { FunctionBody, FunctionDefinition, FunctionSymbol } from "../ast";
import { requireComplete } from "../semantics/operators";
import type { Open } from "../semantics/scopes";
import { fail, SourceError, spanAt } from "../semantics/source-error";
import { hasAttribute } from "../semantics/type-attributes";
import type { Loc, Span } from "../source-map";
import { Tok } from "../tokens";
import type { FunctionType } from "../types";
import { declareFunction } from "./declarations";
import { adjusted, type Declarator, declarator, type Parameters } from "./declarators";
import { checkLabels } from "./labels";
import { closingBracket, type Parser } from "./parser";
import { asSourceError, type Recovery, resetToFileScope } from "./recovery";
import { type Specifiers, specifiers } from "./specifiers";
import { blockInScope } from "./statements";

export class Definition implements FunctionDefinition {
  private state: FunctionBody | "unread" | "lost" = "unread";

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
    if (this.state === "unread") {
      const result = this.read();
      if (result instanceof SourceError) this.lose(result, this.span.last);
      else this.state = result;
    }
    return typeof this.state === "object" ? this.state : undefined;
  }

  /** Reads the body now, and so learns where it ends. */
  readAtOnce(recovery: Recovery): void {
    const { open } = this;
    const result = this.read();
    if (result instanceof SourceError) {
      const end = recovery.endOfBody(open);
      this.lose(result.span.at < end ? result : new SourceError("This '{' is never closed", spanAt(open)), end - 1);
      return;
    }
    const { last } = result.block;
    const stray = recovery.strayBraceOf(open, last);
    if (stray !== undefined)
      this.lose(new SourceError("This '}' closes nothing; a '{' may be missing before it", spanAt(stray)), stray);
    else {
      this.state = result;
      this.span = { first: this.span.first, last, at: this.span.at };
    }
  }

  private lose(error: SourceError, last: Loc): void {
    const { faults } = this.p;
    const { first, at } = this.span;
    this.state = "lost";
    this.span = { first, last, at };
    faults.loseFunction(faults.report(error, first, last), this.symbol.name);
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
  recovery: Recovery,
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
  const { sources } = recovery;
  const close = sources.isInMainFile(at) ? undefined : closingBracket(p.kinds, open);
  const definition = new Definition(p, symbol, { first, last: close ?? open, at }, common, parameters, open);
  symbol.definition = definition;
  if (close === undefined || p.kinds[close] === Tok.End || sources.isInMainFile(close)) definition.readAtOnce(recovery);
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

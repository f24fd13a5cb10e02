import { spell } from "../../support/names";
import { arrayOf } from "../semantics/target-types";
import type { Loc } from "../source-map";
import { Tok } from "../tokens";
import { declare } from "./declarations";
import { declarator } from "./declarators";
import { type Definition, functionDefinition } from "./definitions";
import type { Parser } from "./parser";
import { asSourceError, type Recovery, resetToFileScope } from "./recovery";
import { specifiers } from "./specifiers";
import { staticAssertion } from "./tags";

/** Reads external declarations. An error costs the declaration that it is in. */
export class FileScope {
  readonly definitions: Definition[] = [];

  constructor(
    private readonly p: Parser,
    private readonly recovery: Recovery,
  ) {}

  readOne(): void {
    const { p } = this;
    const first = p.loc;
    try {
      this.externalDeclaration(first);
    } catch (error) {
      this.recover(error, first);
    }
    p.closeSuppressions(first);
  }

  /** external-declaration: function-definition | declaration | static-assertion | asm "(" string ")" ; | ; */
  private externalDeclaration(first: Loc): void {
    const { p } = this;
    while (p.accept(Tok.Extension));
    if (p.accept(Tok.Semicolon)) return;
    if (p.is(Tok.StaticAssert)) return staticAssertion(p);
    if (p.accept(Tok.Asm)) {
      p.accept(Tok.Volatile);
      if (!p.is(Tok.LeftParen)) p.expected("'('");
      return p.skipBrackets();
    }
    const common = specifiers(p);
    if (p.loc === first && !p.is(Tok.Identifier) && !p.is(Tok.Star) && !p.is(Tok.LeftParen))
      p.expected("a declaration");
    if (p.accept(Tok.Semicolon)) return;
    let declared = declarator(p, common, "named");
    const { parameters } = declared;
    const declaresParameters =
      parameters && !parameters.prototyped && parameters.variables.length > 0 && p.startsSpecifiers(p.loc);
    if (parameters && common.storage !== "typedef" && (p.is(Tok.LeftBrace) || declaresParameters)) {
      this.definitions.push(functionDefinition(p, this.recovery, first, common, declared));
      return;
    }
    for (;;) {
      declare(p, common, declared);
      if (!p.accept(Tok.Comma)) break;
      declared = declarator(p, common, "named");
    }
    p.expect(Tok.Semicolon);
  }

  private recover(thrown: unknown, first: Loc): void {
    const { p } = this;
    const error = asSourceError(thrown, p);
    resetToFileScope(p);
    const { end, body, name } = this.recovery.damageFrom(first, error.span.at);
    const fault = p.faults.report(error, first, end - 1);
    p.faults.loseWords(fault, first, (body ?? end) - 1);
    if (name !== undefined) p.faults.loseFunction(fault, spell(p.names[name]!));
    // A variable whose initializer was lost must not pass for one that is zero.
    for (let loc = first; loc < (body ?? end); loc++) {
      const meaning = p.kinds[loc] === Tok.Identifier ? p.ordinary.find(p.names[loc]!) : undefined;
      if (meaning?.kind !== "variable" || (meaning.span.at < first && meaning.initializer)) continue;
      p.faults.leaveIncomplete(fault, meaning.type);
      meaning.isDefined = false;
      meaning.initializer = undefined;
    }
    p.moveTo(end);
  }

  /** C17 6.9.2p5: a tentative array that is never given a length has one element. */
  finish(): void {
    for (const variable of this.p.symbols.variables) {
      const { type, isDefined } = variable;
      if (isDefined && type.kind === "array" && type.length === undefined) variable.type = arrayOf(type.element, 1);
    }
  }
}

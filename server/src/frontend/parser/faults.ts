import type { Problem } from "../../../../shared/report";
import { countLeading } from "../../support/int-list";
import { spell } from "../../support/names";
import { isBundledPath } from "../headers/folders";
import type { SourceError, Unknown } from "../semantics/source-error";
import type { Loc, SourceMap } from "../source-map";
import { Tok, type Tokens } from "../tokens";

type Fault = Omit<Problem, "skipped"> & { skipped?: string[] };

/** The problems of one unit. An error that an earlier fault explains is charged to that fault, and not told again. */
export class Faults {
  readonly problems: Fault[] = [];
  readonly unread: { first: Loc; last: Loc }[] = [];
  private readonly flaws: { readonly loc: Loc; readonly fault: Fault }[] = [];
  private readonly missingHeader: { readonly loc: Loc; readonly fault: Fault } | undefined;
  /** The words of declarations that could not be read, any of which they may have declared. */
  private readonly lostWords = new Map<Unknown, Fault>();

  constructor(
    private readonly tokens: Tokens,
    private readonly sources: SourceMap,
  ) {
    for (const { loc, problem } of tokens.flaws) {
      const fault = { ...problem } as Fault;
      this.problems.push(fault);
      if (fault.kind !== "warning") this.flaws.push({ loc, fault });
    }
    this.missingHeader = this.flaws.find(({ fault }) => fault.kind !== "syntax");
  }

  /** The first flaw that lies between two tokens. */
  flawWithin(first: Loc, last: Loc): Fault | undefined {
    const flaw = this.flaws[countLeading(this.flaws.length, (index) => this.flaws[index]!.loc <= first)];
    return flaw && flaw.loc <= last ? flaw.fault : undefined;
  }

  /** The fault that may have swallowed the declaration of a name that is used at `loc`. */
  causeOfUnknown(name: Unknown, loc: Loc): Fault | undefined {
    const { missingHeader } = this;
    const lost =
      this.lostWords.get(name) ??
      (typeof name !== "string" && "tag" in name ? this.lostWords.get(name.tag ?? "") : undefined);
    return lost ?? (missingHeader && missingHeader.loc <= loc ? missingHeader.fault : undefined);
  }

  /** Records an error in the stretch from `first` to `last`, which is given up. */
  report(error: SourceError, first: Loc, last: Loc): Fault {
    const { kind, message, span, unknown } = error;
    const cause =
      this.flawWithin(first, last + 1) ?? (unknown === undefined ? undefined : this.causeOfUnknown(unknown, span.at));
    this.unread.push({ first, last });
    if (cause && (unknown !== undefined || cause === this.flawWithin(first, span.last + 1))) return cause;
    const place = this.sources.place(span);
    // No editor can open a bundled file, so the error is shown at the end of the main one.
    const end = this.tokens.count - 1;
    const shown = isBundledPath(place.file) ? this.sources.place({ first: end, last: end, at: end }) : place;
    const note = shown === place ? "" : ` (in ${place.file}, line ${place.start.line})`;
    const fault = { kind, message: message + note, range: { file: shown.file, start: shown.start, end: shown.end } };
    this.problems.push(fault);
    return fault;
  }

  loseFunction(fault: Fault, name: string): void {
    (fault.skipped ??= []).push(name);
  }

  leaveIncomplete(fault: Fault, type: Unknown): void {
    this.lostWords.set(type, fault);
  }

  loseWords(fault: Fault, first: Loc, last: Loc): void {
    const { kinds, names } = this.tokens;
    for (let loc = first; loc <= last; loc++) {
      if (kinds[loc] === Tok.Identifier && !this.lostWords.has(spell(names[loc]!)))
        this.lostWords.set(spell(names[loc]!), fault);
    }
  }
}

import type { Place } from "../../../../shared/report";
import { countLeading, IntList } from "../../support/int-list";
import type { Name } from "../../support/names";
import { nameOf } from "../lexer/words";
import { LimitExceeded, LIMITS } from "./limits";
import type { ScannedFile } from "./scanned-file";

/** A token as it is written: the `base` of an inclusion plus the token's index in that file. */
export type Site = number;

/** The expansion whose macro's body a token was copied from, or `IN_FILE`. An argument keeps its own context. */
export type Context = number;
export const IN_FILE: Context = 0;

/** One reading of a file. */
export interface Inclusion {
  readonly file: ScannedFile;
  readonly base: Site;
  isSystem: boolean;
}

/** Smaller numbers are free to mean something else. */
const FIRST_SITE: Site = 2;
/** The main file's sites lie apart from the others, so that a preamble holds for a main file of any length. */
export const MAIN_BASE: Site = 1 << 29;

/** The numbers that are kept for an expansion. */
const enum Field {
  /** The macro's name in its definition. */
  Definition,
  /** The macro's name where it was called. */
  CallSite,
  CallContext,
  /** The least stretch of a file's own text that holds the call, or the call that led to it. */
  WrittenFirst,
  WrittenLast,
  Count,
}

/** Where a unit's tokens come from: the files that were entered, and the macros that were expanded. */
export class Origins {
  constructor(
    readonly main: Inclusion,
    private readonly inclusions: Inclusion[] = [],
    private readonly expansions = new IntList(),
  ) {}

  copy(main: Inclusion): Origins {
    return new Origins(main, [...this.inclusions], this.expansions.copy());
  }

  include(file: ScannedFile, isSystem: boolean): Inclusion {
    const last = this.inclusions.at(-1);
    const base = last ? last.base + last.file.words.length : FIRST_SITE;
    if (base > LIMITS.unitTokens) throw new LimitExceeded("The number of tokens in headers", LIMITS.unitTokens);
    if (this.inclusions.length >= LIMITS.inclusions) {
      throw new LimitExceeded("The number of included files", LIMITS.inclusions);
    }
    const inclusion = { file, base, isSystem };
    this.inclusions.push(inclusion);
    return inclusion;
  }

  inclusionAt(site: Site): Inclusion {
    if (site >= MAIN_BASE) return this.main;
    const { inclusions } = this;
    return inclusions[countLeading(inclusions.length, (index) => inclusions[index]!.base <= site) - 1]!;
  }

  nameAt(site: Site): Name {
    const { file, base } = this.inclusionAt(site);
    return nameOf(file.words[site - base]!);
  }

  /** A stretch that leaves the file of its `caret` is cut short at the caret. */
  place(first: Site, last: Site, caret = first): Place {
    const { file, base } = this.inclusionAt(caret);
    const indexOf = (site: Site) => (site >= base && site < base + file.words.length ? site : caret) - base;
    return {
      file: file.source.path,
      start: file.startOf(Math.min(indexOf(first), caret - base)),
      end: file.endOf(Math.max(indexOf(last), caret - base)),
      caret: file.startOf(caret - base),
    };
  }

  /** Records a call that runs from the macro's name to its `)`, or is the name alone. */
  expand(definition: Site, name: Site, nameContext: Context, close: Site, closeContext: Context): Context {
    const { expansions } = this;
    expansions.push(definition);
    expansions.push(name);
    expansions.push(nameContext);
    expansions.push(Math.min(this.writtenFirst(name, nameContext), this.writtenFirst(close, closeContext)));
    expansions.push(Math.max(this.writtenLast(name, nameContext), this.writtenLast(close, closeContext)));
    return expansions.length;
  }

  /** These two bound what stands for a token in a file's own text: itself, or the call of a macro. */
  writtenFirst(site: Site, context: Context): Site {
    return context === IN_FILE ? site : this.field(context, Field.WrittenFirst);
  }

  writtenLast(site: Site, context: Context): Site {
    return context === IN_FILE ? site : this.field(context, Field.WrittenLast);
  }

  callOf(context: Context): { readonly macro: Name; readonly site: Site; readonly context: Context } {
    return {
      macro: this.nameAt(this.field(context, Field.Definition)),
      site: this.field(context, Field.CallSite),
      context: this.field(context, Field.CallContext),
    };
  }

  /** A context is the end of its expansion's fields, so that none is zero. */
  private field(context: Context, field: Field): number {
    return this.expansions.at(context - Field.Count + field);
  }
}

import type { Problem } from "../../../../shared/report";
import { countLeading, IntList } from "../../support/int-list";
import type { Word } from "../lexer/words";
import type { Loc } from "../source-map";
import type { Context, Site } from "./origins";

/** The use of a macro in a file's own text: it is written from `first` to `last`, and gave the tokens `from`..`to`. */
export interface MacroUse {
  readonly from: Loc;
  readonly to: Loc;
  readonly first: Site;
  readonly last: Site;
}
const USE_FIELDS = 4;

/** A flaw that is not yet tied to one version of the main file's text. */
export interface Complaint {
  readonly loc: Loc;
  readonly kind: Problem["kind"];
  readonly message: string;
  readonly first: Site;
  readonly last: Site;
}

/** The tokens that have been put out so far. */
export class Output {
  constructor(
    readonly words = new IntList(4096),
    readonly sites = new IntList(4096),
    readonly contexts = new IntList(4096),
    private readonly uses = new IntList(),
    readonly complaints: Complaint[] = [],
  ) {}

  copy(): Output {
    const { words, sites, contexts, uses, complaints } = this;
    return new Output(words.copy(), sites.copy(), contexts.copy(), uses.copy(), [...complaints]);
  }

  get count(): number {
    return this.words.length;
  }

  push(word: Word, site: Site, context: Context): void {
    this.words.push(word);
    this.sites.push(site);
    this.contexts.push(context);
  }

  /** Takes back the tokens from `loc` on. */
  truncate(loc: Loc): void {
    const { words, sites, contexts, uses, complaints } = this;
    words.length = sites.length = contexts.length = loc;
    while (uses.length > 0 && uses.at(uses.length - USE_FIELDS) >= loc) uses.length -= USE_FIELDS;
    for (let index = complaints.length - 1; index >= 0 && complaints[index]!.loc > loc; index--) {
      complaints[index] = { ...complaints[index]!, loc };
    }
  }

  /** Notes that the tokens from `from` on came of one use of a macro. */
  closeUse(from: Loc, first: Site, last: Site): void {
    if (from === this.count) return;
    this.uses.push(from);
    this.uses.push(this.count - 1);
    this.uses.push(first);
    this.uses.push(last);
  }

  useAt(loc: Loc): MacroUse | undefined {
    const { uses } = this;
    const at = (countLeading(uses.length / USE_FIELDS, (use) => uses.at(use * USE_FIELDS) <= loc) - 1) * USE_FIELDS;
    if (at < 0 || uses.at(at + 1) < loc) return undefined;
    return { from: uses.at(at), to: uses.at(at + 1), first: uses.at(at + 2), last: uses.at(at + 3) };
  }

  complain(kind: Problem["kind"], message: string, first: Site, last = first): void {
    const previous = this.complaints.at(-1);
    if (previous?.loc === this.count && previous.first === first) return;
    this.complaints.push({ loc: this.count, kind, message, first, last });
  }
}

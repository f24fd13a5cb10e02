/** Prints a summary in the words that read-summary.ts reads. */
import { remember } from "../../support/remember";
import type { Datum, Width } from "../datum";
import { MALLOC, type ResourceKind } from "../resource-kinds";
import type { Effects, NewResource, Outcome, Reach, Stretch, Summary } from "../summary";
import { familyKind } from "../user-kinds";
import { Remarked, type Wording } from "../wording";
import { effectsOfOutcomes, RESULT_ID, usualHandleWidth, usualRange } from "./defaults";
import { widthOf } from "./operators";
import { type Namer, ValuePrinter } from "./print-values";
import { printRange, printStretch } from "./ranges";
import { quoted } from "./scanner";

/** What the source tells of the function. */
export interface Spelling {
  readonly resultWidth: Width | undefined;
  isPointer(position: number): boolean;
  /** The key of a variable as the settings write it. */
  global(key: string): string;
  /** In C: an argument, or with `stretch` the members there. An empty stretch is the address of one. */
  spell(datum: Datum, stretch: Stretch | undefined, outcome: Outcome | undefined): readonly string[];
}

type WordMap = Record<string, Wording | undefined>;

const present = (map: WordMap): Wording =>
  Object.fromEntries(Object.entries(map).filter((entry): entry is [string, Wording] => entry[1] !== undefined));

const oneOrMore = (items: readonly Wording[]): Wording | undefined => (items.length > 1 ? items : items[0]);

class SummaryPrinter implements Namer {
  private readonly values = new ValuePrinter(this);
  private readonly names = new Map<string, string>();
  private mentioned: string[] = [];
  private outcome: Outcome | undefined;
  private lastPosition = 0;

  constructor(
    private readonly name: string,
    private readonly kinds: (name: string) => ResourceKind | undefined,
    private readonly spelling: Spelling,
  ) {}

  resource(id: string): string {
    return id === RESULT_ID ? "new" : remember(this.names, id, () => `new${this.names.size + 1}`);
  }

  global(key: string): string {
    return this.spelling.global(key);
  }

  isPointer(position: number): boolean {
    return this.spelling.isPointer(position);
  }

  mention(datum: Datum, stretch?: Stretch): void {
    if (datum.op === "argument") this.lastPosition = Math.max(this.lastPosition, datum.position);
    const spelled = this.spelling.spell(datum, stretch, this.outcome);
    // A member takes the place of the pointer that it is reached through.
    const [pointer] = stretch && spelled.length > 0 ? this.spelling.spell(datum, undefined, this.outcome) : [];
    if (pointer !== undefined && this.mentioned.at(-1) === pointer) this.mentioned.pop();
    this.mentioned.push(...spelled);
  }

  print({ outcomes, effects, counts, isComplete, parameterCount }: Summary): Wording {
    const printed = outcomes.map((outcome) => this.printOutcome(outcome, outcomes.length > 1, effects));
    this.outcome = undefined;
    const counted = this.each(counts, ({ action, position, offset }) => {
      return `${action}s ${this.values.place({ op: "argument", position }, offset, "pointer")}`;
    });
    const may = this.printEffects(effects);
    const isImplied = JSON.stringify(may) === JSON.stringify(this.printEffects(effectsOfOutcomes(outcomes, "none")));
    return present({
      parameters: parameterCount === this.lastPosition ? undefined : parameterCount,
      complete: isComplete ? undefined : false,
      purity: effects.purity === "none" ? undefined : effects.purity,
      counts: counted,
      outcomes: printed,
      may: isImplied ? undefined : may,
    });
  }

  /** The words, with the C spelling of what they name beside them. */
  private line(print: () => string): Wording {
    this.mentioned = [];
    const text = print();
    const words = text === "null" ? null : String(Number(text)) === text && text.length < 16 ? Number(text) : text;
    return this.mentioned.length > 0 ? new Remarked(words, [...new Set(this.mentioned)].join(", ")) : words;
  }

  private each<T>(items: readonly T[], print: (item: T) => string): Wording | undefined {
    return oneOrMore(items.map((item) => this.line(() => print(item))));
  }

  /** A kind that no setting declares, as one from an attribute, is known by its family. */
  private kind({ name, family }: ResourceKind): string {
    if (name.startsWith(familyKind(""))) return `family(${quoted(name.slice(familyKind("").length))})`;
    return this.kinds(name) ? name : `family(${quoted(family)})`;
  }

  private bytes(at: Datum, stretch: Stretch): string {
    const text = this.values.value(at) + printStretch(stretch);
    this.mention(at, stretch);
    return text;
  }

  private printOutcome(outcome: Outcome, hasRivals: boolean, { callsUnknown }: Effects): Wording {
    const { values } = this;
    const { cases, returns, range, acquires, isBalanced } = (this.outcome = outcome);
    const isPlain = !hasRivals && cases.every(({ when, basis }) => when.length === 0 && basis === "condition");
    const isNull = returns?.op === "number" && returns.value === 0 && this.spelling.resultWidth === "pointer";
    const resultWidth = returns && widthOf(returns);
    const as = (kind: ResourceKind, usual: string) => (kind.name === usual ? "" : ` as ${this.kind(kind)}`);
    const resources = acquires.map((made) => [this.resource(made.id), this.printResource(made)] as const);
    return present({
      when: isPlain ? undefined : this.each(cases, (it) => values.case(it)),
      returns: returns && this.line(() => (isNull ? "null" : values.value(returns))),
      range:
        String(range) === String(usualRange(outcome)) ? undefined : range ? this.range(range, resultWidth) : "none",
      needs: this.each(outcome.needs, (it) => values.value(it)),
      acquires: resources.length > 0 ? Object.fromEntries(resources) : undefined,
      stores: this.each(
        outcome.stores,
        ({ at, offset, width, value }) => `${values.place(at, offset, width)} = ${values.value(value, width)}`,
      ),
      writes: this.each(outcome.writes, (it) => this.bytes(it.at, it.stretch) + (it.isInput ? " with input" : "")),
      strings: this.each(outcome.strings, ({ at, length, unitSize }) => {
        return `${values.value(at)} has length ${values.value(length)}${unitSize > 1 ? ` in units of ${unitSize}` : ""}`;
      }),
      releases: this.each(outcome.releases, ({ what, kind, by }) => {
        return values.value(what) + as(kind, MALLOC.name) + (by === this.name ? "" : ` by ${quoted(by)}`);
      }),
      keeps: this.each(outcome.keeps, (it) => values.value(it)),
      holds: this.each(
        outcome.holds,
        ({ action, what, kind }) => `${action}s ${values.value(what)}${as(kind, "lock")}`,
      ),
      balanced: isBalanced === !callsUnknown ? undefined : isBalanced,
    });
  }

  private range(range: NonNullable<Outcome["range"]>, width: Width | undefined): string {
    const text = printRange(range, width);
    return text === "positive" && this.spelling.resultWidth === "pointer" ? "address" : text;
  }

  private printResource({ kind, by, width, size, content, absence, heirOf }: NewResource): Wording {
    return present({
      kind: this.kind(kind),
      by: by === this.name ? undefined : by,
      width: width === usualHandleWidth(kind) ? undefined : width,
      size: size && this.line(() => this.values.value(size)),
      content: content === "unknown" ? undefined : content,
      absence,
      replaces: heirOf && this.line(() => this.values.value(heirOf)),
    });
  }

  private printEffects({ reaches, callsUnknown, touchesHolds }: Effects): Wording[] {
    return [
      ...reaches.flatMap((reach) => this.printReach(reach)),
      ...(callsUnknown ? ["callUnknown"] : []),
      ...(touchesHolds ? ["changeHolds"] : []),
    ];
  }

  private printReach({ root, writes, beneath, isKept, isReleased, isReturned, returnsBeneath }: Reach): Wording[] {
    const { values } = this;
    const at: Datum = typeof root === "number" ? { op: "argument", position: root } : { op: "global", key: root };
    const plain = (verb: string) => this.line(() => `${verb} ${values.value(at)}`);
    const flags = { keep: isKept, release: isReleased, return: isReturned, "return beneath": returnsBeneath };
    const lines = [
      ...writes.map((stretch) => this.line(() => `write ${this.bytes(at, stretch)}`)),
      ...Object.entries(flags).flatMap(([verb, isSet]) => (isSet ? [plain(verb)] : [])),
      ...beneath.map(([offset, isHeld]) => {
        const verb = `${isHeld ? "keep" : "write"} beneath`;
        return offset === "any" ? plain(verb) : this.line(() => `${verb} ${values.place(at, offset, "pointer")}`);
      }),
    ];
    return lines.length > 0 ? lines : [plain("read")];
  }
}

/** `kinds` gives the kinds of resource that the settings know by name. */
export function printSummary(
  name: string,
  summary: Summary,
  kinds: (name: string) => ResourceKind | undefined,
  spelling: Spelling,
): Wording {
  return new SummaryPrinter(name, kinds, spelling).print(summary);
}

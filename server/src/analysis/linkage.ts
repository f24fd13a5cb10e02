/** What a whole program tells of itself, as the plain data that a worker is sent. */
import { type Habit, verdictsOn } from "../models/habits";
import { type CallTarget, type Summary, UNKNOWN_SUMMARY } from "../models/summary";
import { remember } from "../support/remember";
import type { Carelessness } from "./carelessness";
import { digestOf } from "./digest";
import type { Knowledge } from "./knowledge";
import { type Definition, keyCalledFrom, type ProgramIndex } from "./program-index";

export interface ProgramData {
  readonly index: ProgramIndex;
  readonly targets: ReadonlyMap<string, readonly CallTarget[]>;
  readonly habits: ReadonlyMap<string, Habit>;
  readonly summaries: ReadonlyMap<string, Summary>;
  /** The first allocation that is not tested, if the program as a rule tests none. */
  readonly carelessness: Carelessness | undefined;
}

/**
 * A letter and a key: `d` for a definition, `s` a summary, `S` a summary with its stories, `t` the targets of a slot,
 * `h` a habit, `c` carelessness.
 */
export type Link = string;

const versions = new WeakMap<Summary, string>();

/** Unlike its digest, it also differs when the steps of its stories move. */
export function versionOf(summary: Summary): string {
  return remember(versions, summary, () =>
    digestOf(summary.digest, JSON.stringify(summary.outcomes.map(({ story }) => story))),
  );
}

/** What the program says on a link, in a form to keep and compare. */
export function answerTo(link: Link, program: ProgramData): string {
  const key = link.slice(1);
  switch (link[0]) {
    case "s":
    case "S": {
      const summary = program.summaries.get(key);
      if (!summary) return String(program.index.get(key)?.isFunction);
      return link[0] === "S" ? versionOf(summary) : summary.digest;
    }
    case "t":
      return JSON.stringify(program.targets.get(key) ?? null);
    case "h":
      return verdictsOn(program.habits.get(key));
    case "c":
      return JSON.stringify(program.carelessness ?? null);
    default:
      return JSON.stringify(program.index.get(key) ?? null);
  }
}

/** Tells `onLink` of each thing that is asked, since a result rests on the answers. */
export class LinkedKnowledge implements Knowledge {
  private readonly asked = new Set<Link>();

  constructor(
    private readonly program: ProgramData,
    private readonly homeId: string,
    readonly load: Knowledge["load"],
    private readonly onLink: (link: Link) => void,
  ) {}

  lookUp(key: string): Definition | undefined {
    return this.program.index.get(this.ask("d", key));
  }

  /** A name with two definitions has none, but for the units that hold one of them. */
  keyOf(key: string): string | undefined {
    return keyCalledFrom(this.homeId, this.ask("d", key), this.program.index);
  }

  isDefined(key: string): boolean {
    return this.keyOf(key) !== undefined;
  }

  summaryOf(key: string): Summary | undefined {
    const find = (it: string) => this.program.summaries.get(this.ask("s", it));
    const found = find(key);
    const called = found ? undefined : this.keyOf(key);
    return called === undefined ? found : (find(called) ?? UNKNOWN_SUMMARY);
  }

  targetsOf(slot: string): readonly CallTarget[] | undefined {
    return this.program.targets.get(this.ask("t", slot));
  }

  habitOf(key: string): Habit | undefined {
    return this.program.habits.get(this.ask("h", key));
  }

  carelessness(): Carelessness | undefined {
    this.ask("c", "");
    return this.program.carelessness;
  }

  private ask(kind: string, key: string): string {
    if (this.asked.size < this.asked.add(kind + key).size) this.onLink(kind + key);
    return key;
  }
}

import type { FunctionFacts } from "../../analysis/code-facts";
import { Conventions, targetsIn } from "../../analysis/conventions";
import { digestOf } from "../../analysis/digest";
import { calleesIn } from "../../analysis/knowledge";
import { indexProgram, keyCalledFrom, plainKey } from "../../analysis/program-index";
import { Habits } from "../../analysis/statistics/habits";
import { verdictsOn } from "../../models/habits";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { Linkage, Outline } from "./workers/jobs";

export interface OutlinedUnit {
  readonly unit: UnitRecipe;
  readonly outline: Outline;
}

/** Some functions of a unit that are to be analyzed. */
export interface Scope {
  readonly unit: UnitRecipe;
  readonly focus: string;
  readonly headerFunctions?: readonly string[];
}

/** The units of one program for one machine, each as it was when it was outlined. */
export class LinkedProgram {
  /** What needs no summaries. */
  readonly linkage: Linkage;
  private readonly members: ReadonlyMap<string, OutlinedUnit>;
  private knownHabits: Habits | undefined;

  /**
   * `isWhole` is false if the program has other parts, which might write any variable. `configuration` numbers the
   * programs of one database, which keep their results apart.
   */
  constructor(
    members: readonly OutlinedUnit[],
    isWhole: boolean,
    readonly configuration = 0,
  ) {
    this.members = new Map(members.map((member) => [member.unit.id, member] as const).sort(byKey));
    const units = [...this.members.values()].map(({ unit, outline }) => ({ ...unit, facts: outline.facts }));
    // A file that is compiled twice shows its habits once.
    const code = [...new Map(units.map(({ file, facts }) => [file, facts.code])).values()].flatMap((it) => it ?? []);
    // So does a function of a header, however many units include it.
    const byHeaderFunction = new Map(units.flatMap(({ facts }) => Object.entries(facts.headerResults ?? {})));
    const ofHeaders = [...byHeaderFunction.values()].map((results) => ({ results, members: {} }));
    const targets = targetsIn(units.flatMap(({ facts }) => facts.code ?? []));
    const { habits, carelessness } = new Conventions([...code, ...ofHeaders], (slot) => targets.get(slot));
    const index = indexProgram(units, isWhole);
    const verdicts = [...habits].map(([key, habit]) => key + verdictsOn(habit));
    this.linkage = {
      id: digestOf(JSON.stringify([[...index], [...targets], verdicts, carelessness, [...this.members.keys()]])),
      ...{ index, targets, habits, carelessness, summaries: new Map() },
      units: new Map([...this.members].map(([id, { unit }]) => [id, unit])),
    };
  }

  get habits(): Habits {
    const members = [...this.members.values()];
    return (this.knownHabits ??= new Habits(members.flatMap(({ outline }) => outline.facts.calls ?? [])));
  }

  outlineOf(id: string): Outline | undefined {
    return this.members.get(id)?.outline;
  }

  /** The id of the unit that has the function's body. */
  unitOf(key: string): string | undefined {
    const definition = this.linkage.index.get(key);
    return definition?.isFunction ? definition.unit : undefined;
  }

  /** The functions with a body that a function calls. */
  calleesOf(key: string): string[] {
    const facts = this.factsOf(key);
    return facts ? this.calleesIn(this.unitOf(key)!, facts) : [];
  }

  /** All functions whose summaries the analysis of these may ask for, through however many calls. */
  reachedFrom(scopes: readonly Scope[]): Set<string> {
    const reached = new Set<string>();
    const add = (id: string, facts: FunctionFacts): void => {
      for (const key of [...this.calleesIn(id, facts), ...this.bodiesOf(id, facts.mentions)]) reached.add(key);
    };
    for (const scope of scopes) for (const facts of this.entriesOf(scope)) add(scope.unit.id, facts);
    for (const [id, { outline }] of this.members)
      for (const key of this.bodiesOf(id, outline.facts.code?.tabled ?? [])) reached.add(key);
    for (const key of reached) add(this.unitOf(key)!, this.factsOf(key)!);
    return reached;
  }

  /** The ids of the units that hold these functions and all that they call. */
  unitsBehind(keys: Iterable<string>): Set<string> {
    const reached = new Set(keys);
    for (const key of reached) for (const callee of this.calleesOf(key)) reached.add(callee);
    return new Set([...reached].flatMap((key) => this.unitOf(key) ?? []));
  }

  private entriesOf({ unit, focus, headerFunctions }: Scope): FunctionFacts[] {
    const { code, weakFunctions = [], headerFunctions: byHeader } = this.outlineOf(unit.id)!.facts;
    const foreign = Object.entries(byHeader).flatMap(([file, entries]) => (file === focus ? [] : entries));
    const names = new Set(headerFunctions ?? foreign.map(({ name }) => name));
    const isEntry = (key: string) => names.has(key.split("@", 1)[0]!) === (headerFunctions !== undefined);
    const entries = Object.entries(code?.functions ?? {}).filter(([key]) => isEntry(key));
    return [...entries.map(([, facts]) => facts), ...weakFunctions];
  }

  private factsOf(key: string): FunctionFacts | undefined {
    return this.outlineOf(this.unitOf(key) ?? "")?.facts.code?.functions[plainKey(key)];
  }

  private bodiesOf(id: string, keys: readonly string[]): string[] {
    return keys.flatMap((key) => keyCalledFrom(id, key, this.linkage.index) ?? []);
  }

  private calleesIn(id: string, facts: FunctionFacts): string[] {
    const { targets } = this.linkage;
    return this.bodiesOf(id, calleesIn(facts, { targetsOf: (slot) => targets.get(slot), isDefined: () => true }));
  }
}

function byKey([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number {
  return a < b ? -1 : 1;
}

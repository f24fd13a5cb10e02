import type { FunctionFacts } from "../../analysis/code-facts";
import { Conventions, targetsIn } from "../../analysis/conventions";
import { digestOf } from "../../analysis/digest";
import { calleesIn } from "../../analysis/knowledge";
import { indexProgram } from "../../analysis/program-index";
import { Habits } from "../../analysis/statistics/habits";
import { verdictsOn } from "../../models/habits";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { Linkage, Outline } from "./workers/jobs";

export interface OutlinedUnit {
  readonly unit: UnitRecipe;
  readonly outline: Outline;
}

/** The units of one program for one machine, each as it was when it was outlined. */
export class LinkedProgram {
  /** What needs no summaries. */
  readonly linkage: Linkage;
  private readonly members: ReadonlyMap<string, OutlinedUnit>;
  private knownHabits: Habits | undefined;

  /** `isWhole` is false if the program has other parts, which might write any variable. */
  constructor(members: readonly OutlinedUnit[], isWhole: boolean) {
    this.members = new Map(members.map((member) => [member.unit.id, member] as const).sort(byKey));
    const units = [...this.members.values()].map(({ unit, outline }) => ({ ...unit, facts: outline.facts }));
    // A file that is compiled twice shows its habits once.
    const code = [...new Map(units.map(({ file, facts }) => [file, facts.code])).values()].flatMap((it) => it ?? []);
    const targets = targetsIn(units.flatMap(({ facts }) => facts.code ?? []));
    const { habits, carelessness } = new Conventions(code, (slot) => targets.get(slot));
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
    return facts ? this.calleesIn(facts) : [];
  }

  /** All functions whose summaries the analysis of these units may ask for, through however many calls. */
  reachedFrom(outlines: readonly Outline[]): Set<string> {
    const reached = new Set<string>();
    const add = (facts: FunctionFacts | undefined): void => {
      for (const key of facts ? [...this.calleesIn(facts), ...facts.mentions] : [])
        if (this.unitOf(key)) reached.add(key);
    };
    for (const { facts } of outlines) Object.values(facts.code?.functions ?? {}).forEach(add);
    for (const { outline } of this.members.values())
      add({ calls: [], slots: [], mentions: outline.facts.code?.tabled ?? [] });
    for (const key of reached) add(this.factsOf(key));
    return reached;
  }

  /** The ids of the units that hold these functions and all that they call. */
  unitsBehind(keys: Iterable<string>): Set<string> {
    const reached = new Set(keys);
    for (const key of reached) for (const callee of this.calleesOf(key)) reached.add(callee);
    return new Set([...reached].flatMap((key) => this.unitOf(key) ?? []));
  }

  private factsOf(key: string): FunctionFacts | undefined {
    return this.outlineOf(this.unitOf(key) ?? "")?.facts.code?.functions[key];
  }

  private calleesIn(facts: FunctionFacts): string[] {
    const { targets } = this.linkage;
    return calleesIn(facts, {
      targetsOf: (slot) => targets.get(slot),
      isDefined: (key) => this.unitOf(key) !== undefined,
    });
  }
}

function byKey([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number {
  return a < b ? -1 : 1;
}

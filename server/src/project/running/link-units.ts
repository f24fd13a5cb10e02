import { digestOf } from "../../analysis/digest";
import { indexProgram } from "../../analysis/program-index";
import { Habits } from "../../analysis/statistics/habits";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { Linkage, Outline } from "./workers/jobs";

export interface OutlinedUnit {
  readonly unit: UnitRecipe;
  readonly outline: Outline;
}

/** The units of one program for one machine, each as it was when it was outlined. */
export class LinkedProgram {
  private readonly members: ReadonlyMap<string, OutlinedUnit>;
  private readonly index: Linkage["index"];
  private knownLinkage: Linkage | undefined;
  private knownHabits: Habits | undefined;

  /** `isWhole` is false if the program has other parts, which might write any variable. */
  constructor(members: readonly OutlinedUnit[], isWhole: boolean) {
    this.members = new Map(members.map((member) => [member.unit.id, member] as const).sort(byKey));
    const units = [...this.members.values()].map(({ unit, outline }) => ({ ...unit, facts: outline.facts }));
    this.index = indexProgram(units, isWhole);
  }

  get linkage(): Linkage {
    return (this.knownLinkage ??= {
      id: digestOf(JSON.stringify([...this.index])),
      index: this.index,
      units: new Map([...this.members].map(([id, { unit }]) => [id, unit])),
    });
  }

  get habits(): Habits {
    const members = [...this.members.values()];
    return (this.knownHabits ??= new Habits(members.flatMap(({ outline }) => outline.facts.calls ?? [])));
  }

  outlineOf(id: string): Outline | undefined {
    return this.members.get(id)?.outline;
  }

  /** What the index says of a name, in a form to keep and compare. */
  answerTo(name: string): string {
    const definition = this.index.get(name);
    return definition ? `${definition.written} ${definition.addressed} ${definition.unit}` : "";
  }

  /** Whether the program knows more of an external name than the unit does alone. */
  tellsMore(name: string, asker: UnitRecipe): boolean {
    const definition = this.index.get(name);
    return definition !== undefined && (definition.unit !== asker.id || definition.addressed === false);
  }
}

function byKey([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number {
  return a < b ? -1 : 1;
}

/** Knows which of the files that were analyzed a change may affect. */
import { digestOf } from "../../analysis/digest";
import type { Priority } from "../workspace-interface";
import type { LinkedProgram, OutlinedUnit } from "./link-units";

/** The units of a database, as one request found them. */
export interface ProgramVersion {
  /** Equal for requests that read the same units for the same facts. */
  readonly key: string;
  /** Differs when a file may be affected that reads none of the changed ones: by a new name, a habit or a hook. */
  readonly stamp: string;
  readonly units: readonly OutlinedUnit[];
}

export function programVersion(
  units: readonly OutlinedUnit[],
  programs: readonly (LinkedProgram | undefined)[],
): ProgramVersion {
  const ids = units.map(({ unit, outline: { facts } }) => `${unit.id} ${!facts.code} ${!facts.calls}`);
  const headers = units.map(
    ({ unit, outline }) => unit.id + Object.values(outline.facts.headerFunctions).flat().length,
  );
  const stamp = digestOf(programs.map((program) => program?.linkage.id).join(), headers.sort().join());
  return { key: digestOf(ids.sort().join()), stamp, units };
}

interface Watched {
  /** The paths at which a change may change its result. */
  readonly paths: readonly string[];
  readonly program: string | undefined;
  /** That of its program when it was analyzed. Undefined once it has been named as outdated. */
  stamp: string | undefined;
  isOpen: boolean;
}

export class Watchlist {
  private readonly watched = new Map<string, Watched>();
  /** By key, the version that was seen last. */
  private readonly programs = new Map<string, ProgramVersion>();

  get files(): string[] {
    return [...this.watched.keys()];
  }

  set(file: string, paths: readonly string[], version: ProgramVersion | undefined, priority: Priority): void {
    const before = this.watched.get(file);
    const isOpen = priority === "interactive" || (before?.isOpen ?? false);
    this.watched.set(file, { paths, program: version?.key, stamp: version?.stamp, isOpen });
    if (version) this.programs.set(version.key, version);
  }

  close(file: string): void {
    const watched = this.watched.get(file);
    if (watched) watched.isOpen = false;
  }

  /** A program that has changed is linked again for some open file of it, which shows whether the others are outdated. */
  affectedBy(changed: ReadonlySet<string>): string[] {
    const all = [...this.watched];
    const affected = all.filter(([, { paths }]) => paths.some((each) => changed.has(each)));
    const programsOf = (some: typeof all) => new Set(some.flatMap(([, it]) => (it.isOpen && it.program) || []));
    const relinked = programsOf(affected);
    const hasChanged = (key: string) =>
      this.programs.get(key)!.units.some(({ outline }) => outline.inputs.some(([file]) => changed.has(file)));
    const others = new Set([...programsOf(all)].filter((key) => !relinked.has(key) && hasChanged(key)));
    const concerned = all.filter(([, { isOpen, program = "" }]) => isOpen && others.has(program));
    return [...affected, ...concerned].map(([file]) => file);
  }

  takeOutdated(): string[] {
    const used = new Set([...this.watched.values()].map(({ program }) => program));
    for (const key of this.programs.keys()) if (!used.has(key)) this.programs.delete(key);
    const outdated = [...this.watched].filter(
      ([, { program = "", stamp }]) => stamp !== undefined && stamp !== this.programs.get(program)!.stamp,
    );
    for (const [, watched] of outdated) watched.stamp = undefined;
    return outdated.map(([file]) => file);
  }
}

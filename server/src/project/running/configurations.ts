/** Tells apart the programs of a database that builds some files in several ways. */
import path from "node:path";
import { remember } from "../../support/remember";
import type { CompileCommand } from "../workspace-interface";
import type { OutlinedUnit } from "./link-units";

/** Each program costs a link of its own. The configurations beyond these make one together. */
const MAX_PROGRAMS = 8;

export interface BuiltUnit extends OutlinedUnit {
  /** Those that come to this unit. */
  readonly commands: readonly CompileCommand[];
}

export interface ProgramUnits {
  readonly members: readonly BuiltUnit[];
  /** The members that are analyzed as part of it. The others are rivals between which nothing decides. */
  readonly settled: readonly BuiltUnit[];
  /** Whether each file has a unit for this machine. */
  readonly hasEveryFile: boolean;
}

/** What a command shows of the configuration that it belongs to. */
interface Traits {
  /** The words in the path of its output, but for the source's name. */
  readonly output: ReadonlySet<string>;
  readonly flags: ReadonlySet<string>;
}

const knownTraits = new WeakMap<CompileCommand, Traits>();

function traitsOf(command: CompileCommand): Traits {
  return remember(knownTraits, command, () => {
    const { file, directory, compiler = "", arguments: words } = command;
    const named = /^(?:-o|[/-]Fo)\n?(.+)$/m.exec(words.join("\n"))?.[1];
    const { dir, name } = path.parse(path.resolve(directory, named ?? command.output ?? file));
    const output = `${dir}/${name.replace(path.parse(file).name, "")}`.split(/[\\/._-]+/);
    return { output: new Set(output), flags: new Set([compiler, ...words.filter((word) => word.startsWith("-"))]) };
  });
}

const sharedBy = (a: ReadonlySet<string>, b: ReadonlySet<string>) => [...a].filter((word) => b.has(word)).length;
const distance = (a: ReadonlySet<string>, b: ReadonlySet<string>) => a.size + b.size - 2 * sharedBy(a, b);

/** The words that the outputs share count most, then the flags that differ, then the words that differ. */
function likeness(command: CompileCommand, { commands }: BuiltUnit): number {
  const a = traitsOf(command);
  const scoreOf = (b: Traits) =>
    sharedBy(a.output, b.output) * 1e8 - distance(a.flags, b.flags) * 1e4 - distance(a.output, b.output);
  return Math.max(...commands.map(traitsOf).map(scoreOf));
}

/** A file that is built again to the same code, or to other names as a template is, leaves one program. */
function areRivals(units: readonly BuiltUnit[]): boolean {
  if (new Set(units.map(({ outline }) => outline.facts.fingerprint)).size === 1) return false;
  const names = units.flatMap(({ outline: { facts } }) => [...new Set([...facts.functions, ...facts.variables])]);
  return new Set(names).size < names.length;
}

function groupedBy(units: readonly BuiltUnit[], keyOf: (unit: BuiltUnit) => string): BuiltUnit[][] {
  const groups = new Map<string, BuiltUnit[]>();
  for (const unit of units) remember(groups, keyOf(unit), () => []).push(unit);
  return [...groups.keys()].sort().map((key) => groups.get(key)!);
}

/** A unit that has no program yet starts one, and each other file adds the unit that is built most like it. */
function configurationsOf(files: readonly BuiltUnit[][]): Omit<ProgramUnits, "hasEveryFile">[] {
  const contested = files.filter(areRivals).sort((a, b) => b.length - a.length);
  const left = new Set(contested.flat());
  const common = files.flat().filter((unit) => !left.has(unit));
  const programs: Omit<ProgramUnits, "hasEveryFile">[] = [];
  for (const seed of left) {
    const isLast = programs.length === MAX_PROGRAMS - 1;
    const choices = contested.map((rivals) => {
      if (isLast && rivals.some((unit) => left.has(unit))) return rivals.filter((unit) => left.has(unit));
      if (rivals.includes(seed)) return [seed];
      const scores = rivals.map((unit) => Math.max(...seed.commands.map((command) => likeness(command, unit))));
      const best = Math.max(...scores);
      return rivals.filter((_, index) => scores[index] === best);
    });
    const settled = choices.flatMap((units) =>
      units.filter((unit) => units.length === 1 || (isLast && left.has(unit))),
    );
    for (const unit of settled) left.delete(unit);
    programs.push({ members: [...common, ...choices.flat()], settled: [...common, ...settled] });
  }
  return programs.length > 0 ? programs : [{ members: common, settled: common }];
}

/** One for each machine and configuration. The order of the units makes no difference. */
export function programsAmong(units: readonly BuiltUnit[]): ProgramUnits[] {
  const sorted = units.toSorted((a, b) => (a.unit.id < b.unit.id ? -1 : 1));
  const fileCount = new Set(units.map(({ unit }) => unit.file)).size;
  return groupedBy(sorted, ({ outline }) => outline.facts.target).flatMap((alike) => {
    const files = groupedBy(alike, ({ unit }) => unit.file);
    return configurationsOf(files).map((program) => ({ ...program, hasEveryFile: files.length === fileCount }));
  });
}

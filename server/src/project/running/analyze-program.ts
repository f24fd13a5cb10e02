/** Analyzes files as parts of one program: first each alone, and then with what the others tell of it. */
import fs from "node:fs";
import { setImmediate as breathe } from "node:timers/promises";
import { needsCalls } from "../../analysis/statistics/checks";
import { remember } from "../../support/remember";
import type { FilePlan, Planner } from "../planning/planner";
import type { BatchRequest, FileResult, Progress } from "../workspace-interface";
import type { FileAnalysis } from "./analyze-file";
import { LinkedProgram, type OutlinedUnit } from "./link-units";
import type { UnitResults } from "./unit-results";
import type { Outline } from "./workers/jobs";

/** A server answers other requests after this many files, even if all of them come from the cache. */
const FILES_PER_BREATH = 32;

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export class ProgramAnalysis {
  constructor(
    private readonly planner: Planner,
    private readonly units: UnitResults,
    private readonly request: BatchRequest,
  ) {}

  /** The results are in the order of `files`. */
  async run(files: readonly FileAnalysis[]): Promise<FileResult[]> {
    const results = new Map<FileAnalysis, FileResult>();
    const finish = async (file: FileAnalysis) => {
      const result = await file.result();
      results.set(file, result);
      this.request.onResult?.(result);
    };
    // Listing a program may walk a whole tree, which must not hold up a file's own reports.
    let programs: Promise<Map<string, Set<string>>> | undefined;
    const waitingFor = new Map<FileAnalysis, ReadonlySet<string>>();
    const needsProgram = async (file: FileAnalysis) => {
      const { plan, request } = file;
      const countsCalls = needsCalls(plan.surroundings.resolved.configuration) && plan.units.length > 0;
      if (request.alone || !(countsCalls || (plan.setup.settings.crossFile && file.usesForeignNames))) return false;
      await file.announce();
      const program = (await (programs ??= this.programsOf(files))).get(homeOf(plan))!;
      if (countsCalls || followsCalls(plan, program)) waitingFor.set(file, program);
      return waitingFor.has(file);
    };

    // The largest go first, so that no thread is left with one of them at the end.
    const sizes = new Map(files.map((file) => [file, sizeOf(file.plan.focus)]));
    const largestFirst = files.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!);
    await this.each("files", largestFirst, nameOf, async (file) => {
      await file.analyzeAlone();
      if (!(await needsProgram(file))) await finish(file);
    });

    for (const [home, program] of (await programs) ?? []) {
      const waiting = largestFirst.filter((file) => waitingFor.get(file) === program);
      if (waiting.length === 0) continue;
      const members = files.filter(({ plan }) => homeOf(plan) === home);
      const programOf = await this.link(members, program);
      await this.each("cross-file", waiting, nameOf, async (file) => {
        await file.analyzeWith(programOf, followsCalls(file.plan, program));
        await finish(file);
      });
    }
    return files.map((file) => results.get(file)!);
  }

  /** The files of each program: those that share a database make one with all that it lists, and the rest make one. */
  private async programsOf(files: readonly FileAnalysis[]): Promise<Map<string, Set<string>>> {
    const others = await Promise.all(this.request.program?.map((file) => this.planner.planOf(file)) ?? []);
    const programs = new Map<string, Set<string>>();
    for (const plan of [...files.map((file) => file.plan), ...others]) {
      const { database } = plan.surroundings;
      const program = remember(programs, homeOf(plan), () => new Set(database && this.planner.filesOf(database)));
      program.add(plan.setup.includer ?? plan.focus);
    }
    return programs;
  }

  /** Outlines the rest of the program, and gives for each unit the part of it that is for the same machine. */
  private async link(analyzed: readonly FileAnalysis[], program: ReadonlySet<string>) {
    const members = analyzed.flatMap((file) => file.outlined);
    const withCalls = analyzed.some(({ plan }) => needsCalls(plan.surroundings.resolved.configuration));
    const outlined = new Set(members.map(({ unit }) => unit.file));
    let isWhole = true;
    const outline = async (file: string) => {
      const { units } = await this.planner.planOf(file);
      const outlines = await Promise.all(units.map((unit) => this.units.outline(unit, withCalls, this.planner.files)));
      const found = units.flatMap((unit, index): OutlinedUnit[] =>
        outlines[index] ? [{ unit, outline: outlines[index] }] : [],
      );
      members.push(...found);
      isWhole &&= found.length > 0 && found.length === units.length;
    };
    const rest = [...program].filter((file) => !outlined.has(file));
    await unlessAborted(this.each("index", rest, String, outline), this.request.signal);

    const byTarget = new Map<string, LinkedProgram>();
    return ({ facts: { target } }: Outline) =>
      remember(byTarget, target, () => {
        const alike = members.filter(({ outline }) => outline.facts.target === target);
        return new LinkedProgram(alike, isWhole && alike.length === members.length);
      });
  }

  private async each<T>(
    phase: Progress["phase"],
    items: readonly T[],
    fileOf: (item: T) => string,
    work: (item: T) => Promise<void>,
  ): Promise<void> {
    let done = 0;
    const run = async (item: T, turn: Promise<unknown>) => {
      await turn;
      this.request.signal?.throwIfAborted();
      await work(item);
      this.request.onProgress?.({ phase, done: ++done, total: items.length, file: fileOf(item) });
    };
    let turn: Promise<unknown> = Promise.resolve();
    await Promise.all(
      items.map((item, index) => {
        if (index > 0 && index % FILES_PER_BREATH === 0) turn = turn.then(() => breathe());
        return run(item, turn);
      }),
    );
  }
}

const nameOf = ({ plan }: FileAnalysis) => plan.setup.file;
const homeOf = ({ surroundings }: FilePlan) => surroundings.database?.file ?? "";

function followsCalls(plan: FilePlan, program: ReadonlySet<string>): boolean {
  return plan.setup.settings.crossFile && program.size > 1;
}

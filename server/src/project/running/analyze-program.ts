/** Analyzes files as parts of one program: with what the others tell of each, and before that alone if someone waits. */
import fs from "node:fs";
import { setImmediate as breathe } from "node:timers/promises";
import { needsCalls } from "../../analysis/statistics/checks";
import { remember } from "../../support/remember";
import type { FilePlan, Planner } from "../planning/planner";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { BatchRequest, FileResult, Progress } from "../workspace-interface";
import type { FileAnalysis, Part } from "./analyze-file";
import type { LinkedProgram, OutlinedUnit } from "./link-units";
import type { ProgramSummaries } from "./program-summaries";
import type { UnitResults } from "./unit-results";
import type { Linkage, Outline } from "./workers/jobs";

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
    const wantsProgram = ({ plan, request }: FileAnalysis) =>
      !request.alone && plan.units.length > 0 && (countsCalls(plan) || plan.setup.settings.crossFile);
    const programOf = async ({ plan }: FileAnalysis) =>
      (await (programs ??= this.programsOf(files))).get(homeOf(plan))!;

    // The largest go first, so that no thread is left with one of them at the end.
    const sizes = new Map(files.map((file) => [file, sizeOf(file.plan.focus)]));
    const largestFirst = files.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!);
    const isLinked = async (file: FileAnalysis) => wantsProgram(file) && followsCalls(file.plan, await programOf(file));
    const early: FileAnalysis[] = [];
    for (const file of largestFirst) {
      if (!file.request.onPartial && (await isLinked(file))) waitingFor.set(file, await programOf(file));
      else early.push(file);
    }
    await this.each("files", early, nameOf, async (file) => {
      await file.analyzeAlone();
      if (wantsProgram(file)) await file.announce();
      const waits = (await isLinked(file)) || (wantsProgram(file) && countsCalls(file.plan));
      if (waits) waitingFor.set(file, await programOf(file));
      else await finish(file);
    });

    for (const [home, program] of (await programs) ?? []) {
      const waiting = largestFirst.filter((file) => waitingFor.get(file) === program);
      if (waiting.length === 0) continue;
      await this.link(home, waiting, program);
      const linkages = await this.summarize(waiting.filter(({ plan }) => followsCalls(plan, program)));
      await this.each("cross-file", waiting, nameOf, async (file) => {
        await Promise.all(file.parts.map((part) => file.analyzeWith(part, linkages.get(part))));
        await finish(file);
      });
    }
    return files.map((file) => results.get(file)!);
  }

  /** Gives the units of the files their programs, as `run` would, and analyzes nothing. */
  async linkOnly(files: readonly FileAnalysis[]): Promise<void> {
    for (const [home, program] of await this.programsOf(files)) {
      const linked = files.filter(({ plan }) => homeOf(plan) === home && followsCalls(plan, program));
      if (linked.length > 0) await this.link(home, linked, program);
    }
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

  /** Outlines the whole program, and gives each unit of `waiting` the part of it that is for the same machine. */
  private async link(home: string, waiting: readonly FileAnalysis[], program: ReadonlySet<string>): Promise<void> {
    const parts = {
      withCalls: waiting.some(({ plan }) => countsCalls(plan)),
      withCode: waiting.some(({ plan }) => followsCalls(plan, program)),
    };
    const members = new Map<string, OutlinedUnit>();
    let isWhole = true;
    const add = (unit: UnitRecipe, outline: Outline | undefined) => {
      if (outline) members.set(unit.id, { unit, outline });
      else isWhole = false;
    };
    const outline = async (file: FileAnalysis | string) => {
      if (typeof file !== "string") {
        await file.outline(parts);
        return file.parts.forEach(({ task, outline }) => add(task.unit, outline));
      }
      const { units } = await this.planner.planOf(file);
      isWhole &&= units.length > 0;
      await Promise.all(
        units.map(async (unit) => add(unit, await this.units.outline(unit, parts, this.planner.files))),
      );
    };
    const own = new Set(waiting.map(({ plan }) => plan.focus));
    const all = [...waiting, ...[...program].filter((file) => !own.has(file))];
    const fileOf = (file: FileAnalysis | string) => (typeof file === "string" ? file : nameOf(file));
    await unlessAborted(this.each("index", all, fileOf, outline), this.request.signal);

    const byTarget = new Map<string, LinkedProgram>();
    for (const part of waiting.flatMap((file) => file.parts)) {
      const target = part.outline?.facts.target;
      if (target === undefined) continue;
      part.program = remember(byTarget, target, () => {
        const alike = [...members.values()].filter(({ outline }) => outline.facts.target === target);
        return this.units.programOf(`${home} ${target}`, alike, isWhole && alike.length === members.size);
      });
    }
  }

  private async summarize(files: readonly FileAnalysis[]): Promise<Map<Part, Linkage>> {
    const groups = new Map<ProgramSummaries, Part[]>();
    for (const part of files.flatMap((file) => file.parts)) {
      if (part.program) remember(groups, this.units.summariesOf(part.program, part.task.resolved), () => []).push(part);
    }
    const { signal, onProgress } = this.request;
    const linkages = new Map<Part, Linkage>();
    for (const [summaries, parts] of groups) {
      const linkage = await summaries.linkageFor(
        parts.map(({ outline }) => outline!),
        {
          files: this.planner.files,
          signal,
          onProgress: (done, total, file) => onProgress?.({ phase: "summaries", done, total, file }),
        },
      );
      for (const part of parts) linkages.set(part, linkage);
    }
    return linkages;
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

const countsCalls = ({ surroundings }: FilePlan) => needsCalls(surroundings.resolved.configuration);

function followsCalls(plan: FilePlan, program: ReadonlySet<string>): boolean {
  return plan.setup.settings.crossFile && program.size > 1;
}

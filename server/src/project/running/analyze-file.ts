/** Takes one file through the phases of its analysis, and puts their results together. */
import type { Problem, Report } from "../../../../shared/report";
import { oneForEachCause } from "../../analysis/causes";
import { type FunctionResult, WHOLE_UNIT } from "../../analysis/function-result";
import { mergeProblems } from "../../reports/identity/merge";
import type { SourceMarks } from "../../reports/review/review";
import { remember } from "../../support/remember";
import type { CurrentTexts } from "../files/current-texts";
import { startOf } from "../files/start-of";
import type { ClangResult } from "../host/clang/clang";
import type { FilePlan } from "../planning/planner";
import { unitRecipe, type UnitRecipe } from "../planning/unit-recipe";
import { review } from "../results/review";
import type { FileRequest, FileResult, PartialResult, Priority } from "../workspace-interface";
import type { LinkedProgram } from "./link-units";
import { stillHolds, summarizedIn } from "./reliance";
import type { OutlineParts, UnitResult, UnitResults, UnitTask } from "./unit-results";
import type { ProgramVersion } from "./watchlist";
import type { Linkage, Outline } from "./workers/jobs";
import { JobFailure } from "./workers/thread";
import type { UnitSupervisor } from "./workers/unit-supervisor";

/** Partial results cost the caller work, so those that hold nothing urgent come no oftener than this. */
const PARTIAL_INTERVAL_MS = 250;

const BY_HABIT = "unix.MissingNullCheck";

/** One of the units that a file is analyzed in, in one of its programs, for its own functions or its headers'. */
export interface Part {
  readonly task: UnitTask;
  /** Undefined if the unit killed its worker. */
  outline: Outline | undefined;
  /** Why it could not be outlined for its program. */
  failure?: JobFailure;
  /** That of the program as a whole, once it is there; before, that of the unit alone, if anyone waits for it. */
  result?: UnitResult;
  program?: LinkedProgram;
  isCached: boolean;
}

export class FileAnalysis {
  readonly parts: Part[] = [];
  /** What went wrong in the rest of the program, and has a bearing on this file. */
  readonly programProblems: Problem[] = [];
  /** Set once its program has been outlined. */
  program: ProgramVersion | undefined;
  private readonly headerTasks = new Map<string, UnitTask>();
  private fromClang: ClangResult | undefined;
  private announced = Promise.resolve();
  private lastPartial = performance.now();

  constructor(
    readonly plan: FilePlan,
    private readonly units: UnitResults,
    private readonly files: CurrentTexts,
    readonly request: FileRequest & { readonly priority: Priority },
    /** Whether anyone will ask which changes may affect it, which takes a walk through all that it calls. */
    private readonly isWatched = false,
  ) {}

  async analyzeAlone(): Promise<void> {
    if (this.plan.setup.language === "c++")
      this.fromClang = await this.units.byClang(this.plan, this.files, this.request);
    await this.findParts((task) => this.alone({ task, outline: undefined, isCached: true }));
  }

  /** Only reads its units, for an analysis that is to see the whole program at once. */
  async outline(parts: OutlineParts): Promise<void> {
    const outlined = async (part: Part) => {
      const found = await this.units.outline(part.task.unit, parts, this.files);
      return Object.assign(part, found instanceof JobFailure ? { failure: found } : { outline: found });
    };
    if (this.parts.length === 0) await this.findParts((task) => outlined({ task, outline: undefined, isCached: true }));
    else for (const part of this.parts) if (part.outline) await outlined(part);
  }

  /** Takes one of its units into a program, or into one more, where it also gets these functions of its headers. */
  join(part: Part, program: LinkedProgram | undefined, headerFunctions: readonly string[] | undefined): void {
    const { task, outline } = part;
    if (!part.program) part.program = program;
    else this.parts.push({ task, outline, program, isCached: true });
    if (!headerFunctions) return;
    const key = [task.unit.id, ...headerFunctions].join();
    if (!program && this.headerTasks.has(key)) return;
    const ofHeaders = remember(this.headerTasks, key, () => ({
      ...task,
      headerFunctions,
      first: [],
      onFunction: undefined,
    }));
    this.parts.push({ task: ofHeaders, outline, program, isCached: true });
  }

  async analyzeWith(part: Part, linkage: Linkage | undefined): Promise<void> {
    const { task, outline, program } = part;
    // What cannot be outlined is analyzed alone, which may say more of what is wrong with it.
    if (!outline || !program || !linkage) return void (part.result ?? (await this.alone(part)));
    // Most of a file that is built once comes out alike in each of its programs.
    const isAlike = ({ task: other, result }: Part) =>
      other === task && result?.reliance && stillHolds(result.reliance, program, linkage);
    part.result =
      this.parts.find(isAlike)?.result ??
      (await this.units.linked({ ...task, onFunction: undefined }, outline, program, linkage));
    part.isCached &&= part.result.cached;
  }

  private async alone(part: Part): Promise<Part> {
    const result = await this.units.alone(part.task);
    return Object.assign(part, { result, outline: result.outline, isCached: result.cached });
  }

  private async findParts(partOf: (task: UnitTask) => Promise<Part>): Promise<void> {
    const { focus, setup, units } = this.plan;
    for (const unit of units) {
      const part = await partOf(this.taskOf(unit));
      // The `#include` that made a file the includer may stand in a branch that is not taken.
      const lacksHeader = setup.includer !== undefined && !part.outline?.files.includes(focus);
      this.parts.push(lacksHeader ? await partOf(this.taskOf(unitRecipe(focus, unit.options))) : part);
    }
  }

  /** Says what is known so far: of a run that is under way, or else of the file alone. */
  announce(underWay?: UnitSupervisor): Promise<void> {
    const { onPartial } = this.request;
    if (!onPartial) return this.announced;
    const [found, pending] = [this.reviewed(underWay), underWay?.pending ?? []];
    // One file does not show the project's habits, and a report that its program withdraws would flash.
    const { setup, surroundings } = this.plan;
    const isSettled = ({ checker }: Report) =>
      checker !== BY_HABIT || !setup.settings.crossFile || !surroundings.database;
    const stage = underWay ? "functions" : "file";
    return (this.announced = this.announced.then(async () => {
      const { reports, problems } = await found;
      onPartial({ stage, reports: reports.filter(isSettled), problems, pending });
    }));
  }

  async result(): Promise<FileResult> {
    const { setup } = this.plan;
    const { reports, problems } = await this.reviewed();
    await this.announced;
    const entries = new Map(
      this.parts.flatMap(({ result }) => result?.entries.map((it) => [it.name, it] as const) ?? []),
    );
    const functionResults = this.functionResults();
    const analyzed = functionResults
      .filter(({ name, problem }) => name !== WHOLE_UNIT && !problem)
      .map(({ name, complete, steps }) => [name, { ...entries.get(name)!, complete, steps }] as const);
    return {
      file: setup.file,
      setup,
      reports,
      problems,
      analyzed: [...new Map(analyzed).values()],
      skipped: [...new Set(problems.flatMap(({ skipped }) => skipped ?? []))],
      dependencies: this.dependencies(),
      debug: functionResults.flatMap(({ debug }) => debug),
      cached: !this.fromClang && this.parts.every(({ isCached }) => isCached),
    };
  }

  /** The paths at which a change, or a new file, may change the result. */
  watchedPaths(): string[] {
    const { resolved, database } = this.plan.surroundings;
    const inputs = [resolved, ...(database ? [database] : []), ...this.outlines()].flatMap(({ inputs }) => inputs);
    return [...new Set([resolved.settings.reviewStatusFile, ...this.dependencies(), ...inputs.map(([file]) => file)])];
  }

  private dependencies(): string[] {
    const read = this.outlines().map(({ files }) => files);
    return [...new Set([this.plan.focus].concat(...read, this.fromClang?.dependencies ?? []))];
  }

  /** Of its own units, and of those that hold its callees; with `isDeep`, their callees too. */
  private outlines(isDeep = this.isWatched): Outline[] {
    const foreign = ({ result, program }: Part) => {
      if (!result?.reliance || !program) return [];
      const keys = summarizedIn(result.reliance);
      const holders = isDeep ? program.unitsBehind(keys) : keys.flatMap((key) => program.unitOf(key) ?? []);
      return [...result.reliance.versions.map(([id]) => id), ...holders].map((id) => program.outlineOf(id));
    };
    return [...new Set(this.parts.flatMap((part) => [part.outline, ...foreign(part)]))].flatMap((it) => it ?? []);
  }

  private taskOf(unit: UnitRecipe): UnitTask {
    const { focus, surroundings } = this.plan;
    const { priority, signal, first, onPartial } = this.request;
    const onFunction = onPartial && this.progress.bind(this);
    return {
      unit,
      focus,
      resolved: surroundings.resolved,
      files: this.files,
      priority,
      signal,
      first,
      onFunction,
    };
  }

  private progress(underWay: UnitSupervisor, { name, reports }: FunctionResult, isFresh: boolean): void {
    const isUrgent = this.request.first?.includes(name) || (isFresh && reports.length > 0);
    if (!isUrgent && performance.now() - this.lastPartial < PARTIAL_INTERVAL_MS) return;
    this.lastPartial = performance.now();
    void this.announce(underWay);
  }

  private functionResults(): FunctionResult[] {
    return [...new Set(this.parts.map(({ result }) => result))].flatMap((result) => result?.functionResults ?? []);
  }

  private habitReports(): Report[] {
    const { focus, setup } = this.plan;
    return this.parts.flatMap(({ outline, program }) => {
      const calls = outline?.facts.calls?.filter(({ place }) => place.file === focus);
      return program && calls ? program.habits.reportsOn(calls, setup.checks, setup.settings) : [];
    });
  }

  private async reviewed(underWay?: UnitSupervisor): Promise<Pick<PartialResult, "reports" | "problems">> {
    const functionResults = [...this.functionResults(), ...(underWay?.functionResults.values() ?? [])];
    const outlines = [...this.parts.map(({ outline }) => outline), underWay?.plan?.outline].flatMap(
      (each) => each ?? [],
    );
    const problems = [
      ...outlines.flatMap((outline) => outline.problems),
      ...this.parts.flatMap(({ result }) => result?.failures ?? []),
      ...this.parts.flatMap(({ failure }) => (failure ? unlinkedProblem(failure, this.plan.focus) : [])),
      ...this.programProblems,
      ...functionResults.flatMap(({ problem }) => problem ?? []),
      ...(this.fromClang?.problems ?? []),
    ];
    const { settings } = this.plan.setup;
    const found = [
      ...functionResults.flatMap(({ reports }) => reports),
      ...this.habitReports(),
      ...(this.fromClang?.reports ?? []),
    ];
    const shown = oneForEachCause(found.filter(({ inSystemHeader }) => !inSystemHeader || settings.systemHeaders));
    const reviewed = await review(
      shown,
      settings,
      (file) => this.files.text(file),
      shown.length > 0 ? marksOf([...outlines, ...this.outlines(false)]) : {},
    );
    return { reports: reviewed.reports, problems: mergeProblems([...problems, ...reviewed.problems]) };
  }
}

export function unlinkedProblem({ kind, message }: JobFailure, file: string): Problem {
  return {
    kind,
    message: `This file was not linked with the rest of its program because ${message}`,
    range: startOf(file),
  };
}

function marksOf(outlines: readonly Outline[]): SourceMarks {
  return {
    ignoredRegions: outlines.flatMap(({ marks }) => marks.ignoredRegions ?? []),
    suppressed: outlines.flatMap(({ marks }) => marks.suppressed ?? []),
    preprocessed: outlines.flatMap(({ files }) => files),
  };
}

/** Takes one file through the phases of its analysis, and puts their results together. */
import type { Report } from "../../../../shared/report";
import { oneForEachCause } from "../../analysis/causes";
import { afterCrossFile, type FunctionResult, WHOLE_UNIT } from "../../analysis/function-result";
import { mergeProblems } from "../../reports/identity/merge";
import type { SourceMarks } from "../../reports/review/review";
import type { CurrentTexts } from "../files/current-texts";
import type { ClangResult } from "../host/clang/clang";
import type { FilePlan } from "../planning/planner";
import { type UnitRecipe, unitRecipe } from "../planning/unit-recipe";
import { review } from "../results/review";
import type { FileRequest, FileResult, PartialResult, Priority } from "../workspace-interface";
import type { LinkedProgram, OutlinedUnit } from "./link-units";
import type { AloneResult, LinkedResult, UnitResults, UnitTask } from "./unit-results";
import type { Outline } from "./workers/jobs";
import type { UnitSupervisor } from "./workers/unit-supervisor";

/** Partial results cost the caller work, so those that hold nothing urgent come no oftener than this. */
const PARTIAL_INTERVAL_MS = 250;

interface Part {
  readonly task: UnitTask;
  readonly alone: AloneResult;
  program?: LinkedProgram;
  linked?: LinkedResult;
}

export class FileAnalysis {
  private readonly parts: Part[] = [];
  private fromClang: ClangResult | undefined;
  private announced = Promise.resolve();
  private lastPartial = performance.now();

  constructor(
    readonly plan: FilePlan,
    private readonly units: UnitResults,
    private readonly files: CurrentTexts,
    readonly request: FileRequest & { readonly priority: Priority },
  ) {}

  get outlined(): OutlinedUnit[] {
    return this.parts.flatMap(({ task, alone }) => (alone.outline ? { unit: task.unit, outline: alone.outline } : []));
  }

  /** Whether another file might tell more of anything that its functions used. */
  get usesForeignNames(): boolean {
    return this.parts.some(({ alone }) => alone.functionResults.some(({ foreign }) => foreign.length > 0));
  }

  async analyzeAlone(): Promise<void> {
    const { focus, setup, units } = this.plan;
    if (setup.language === "c++") this.fromClang = await this.units.byClang(this.plan, this.files, this.request);
    for (const unit of units) {
      const part = await this.partOf(unit);
      // The `#include` that made a file the includer may stand in a branch that is not taken.
      const lacksHeader = setup.includer !== undefined && !part.alone.outline?.files.includes(focus);
      this.parts.push(lacksHeader ? await this.partOf(unitRecipe(focus, unit.options)) : part);
    }
  }

  async analyzeWith(programOf: (outline: Outline) => LinkedProgram, followsCalls: boolean): Promise<void> {
    for (const part of this.parts) {
      if (!part.alone.outline) continue;
      part.program = programOf(part.alone.outline);
      const task = { ...part.task, onFunction: undefined };
      if (followsCalls) part.linked = await this.units.linked(task, part.alone, part.program);
    }
  }

  /** Says what is known so far: of a run that is under way, or else of the file alone. */
  announce(underWay?: UnitSupervisor): Promise<void> {
    const { onPartial } = this.request;
    if (!onPartial) return this.announced;
    const [found, pending] = [this.reviewed(underWay), underWay?.pending ?? []];
    const stage = underWay ? "functions" : "file";
    return (this.announced = this.announced.then(async () => onPartial({ stage, ...(await found), pending })));
  }

  async result(): Promise<FileResult> {
    const { setup } = this.plan;
    const { reports, problems } = await this.reviewed();
    await this.announced;
    const lines = new Map(this.parts.flatMap(({ alone }) => alone.entries.map(({ name, line }) => [name, line])));
    const functionResults = this.functionResults();
    const analyzed = functionResults
      .filter(({ name, problem }) => name !== WHOLE_UNIT && !problem)
      .map(({ name, complete, steps }) => [name, { name, line: lines.get(name) ?? 1, complete, steps }] as const);
    return {
      file: setup.file,
      setup,
      reports,
      problems,
      analyzed: [...new Map(analyzed).values()],
      skipped: [...new Set(problems.flatMap(({ skipped }) => skipped ?? []))],
      dependencies: this.dependencies(),
      debug: functionResults.flatMap(({ debug }) => debug),
      cached: !this.fromClang && this.parts.every(({ alone, linked }) => alone.cached && linked?.cached !== false),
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

  /** Of its own units, and of those into which calls were followed. */
  private outlines(): Outline[] {
    return this.parts
      .flatMap(({ alone, linked, program }) => [
        alone.outline,
        ...(linked?.foreignUnits.map((id) => program?.outlineOf(id)) ?? []),
      ])
      .filter((outline) => outline !== undefined);
  }

  private async partOf(unit: UnitRecipe): Promise<Part> {
    const { focus, surroundings } = this.plan;
    const { priority, signal, first, onPartial } = this.request;
    const onFunction = onPartial && this.progress.bind(this);
    const task = {
      unit,
      focus,
      resolved: surroundings.resolved,
      files: this.files,
      priority,
      signal,
      first,
      onFunction,
    };
    return { task, alone: await this.units.alone(task) };
  }

  private progress(underWay: UnitSupervisor, { name, reports }: FunctionResult, isFresh: boolean): void {
    const isUrgent = this.request.first?.includes(name) || (isFresh && reports.length > 0);
    if (!isUrgent && performance.now() - this.lastPartial < PARTIAL_INTERVAL_MS) return;
    this.lastPartial = performance.now();
    void this.announce(underWay);
  }

  private functionResults(): FunctionResult[] {
    return this.parts.flatMap(({ alone, linked }) => {
      const again = new Map(linked?.functionResults.map((result) => [result.name, result]));
      return alone.functionResults.map((result) => afterCrossFile(result, again.get(result.name)));
    });
  }

  private habitReports(): Report[] {
    const { focus, setup } = this.plan;
    return this.parts.flatMap(({ alone, program }) => {
      const calls = alone.outline?.facts.calls?.filter(({ place }) => place.file === focus);
      return program && calls ? program.habits.reportsOn(calls, setup.checks, setup.settings) : [];
    });
  }

  private async reviewed(underWay?: UnitSupervisor): Promise<Pick<PartialResult, "reports" | "problems">> {
    const functionResults = [...this.functionResults(), ...(underWay?.functionResults.values() ?? [])];
    const outlines = [...this.parts.map(({ alone }) => alone.outline), underWay?.plan?.outline].flatMap(
      (each) => each ?? [],
    );
    const problems = [
      ...outlines.flatMap((outline) => outline.problems),
      ...this.parts.flatMap(({ alone, linked }) => [...alone.failures, ...(linked?.failures ?? [])]),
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
      shown.length > 0 ? marksOf([...outlines, ...this.outlines()]) : {},
    );
    return { reports: reviewed.reports, problems: mergeProblems([...problems, ...reviewed.problems]) };
  }
}

function marksOf(outlines: readonly Outline[]): SourceMarks {
  return {
    ignoredRegions: outlines.flatMap(({ marks }) => marks.ignoredRegions ?? []),
    suppressed: outlines.flatMap(({ marks }) => marks.suppressed ?? []),
    preprocessed: outlines.flatMap(({ files }) => files),
  };
}

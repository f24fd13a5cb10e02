/** Gets outlines and results of units: from the cache where they still hold, and else from the workers. */
import type { Problem } from "../../../../shared/report";
import { digestOf } from "../../analysis/digest";
import type { Entry, FunctionRecord, FunctionResult } from "../../analysis/function-result";
import { needsCalls } from "../../analysis/statistics/checks";
import { summaryConfiguration } from "../../analysis/summaries/infer";
import { remember } from "../../support/remember";
import type { CurrentTexts, Input } from "../files/current-texts";
import type { ClangResult } from "../host/clang/clang";
import { type FilePlan, isRepeatable } from "../planning/planner";
import type { ResolvedSettings } from "../planning/settings/resolve";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { FileRequest, Priority } from "../workspace-interface";
import type { Store } from "./cache/store";
import { LinkedProgram, type OutlinedUnit, type Scope } from "./link-units";
import { ProgramSummaries } from "./program-summaries";
import { type Reliance, relianceOf, stillHolds } from "./reliance";
import { type JobEvent, type Limits, type Linkage, type Outline, viewOf } from "./workers/jobs";
import type { Pool } from "./workers/pool";
import { type JobFailure, runWithin } from "./workers/thread";
import { type SupervisedJob, UnitSupervisor } from "./workers/unit-supervisor";

export interface UnitTask extends Scope {
  readonly resolved: ResolvedSettings;
  readonly files: CurrentTexts;
  readonly priority: Priority;
  readonly signal: AbortSignal | undefined;
  readonly first?: readonly string[];
  readonly onFunction?: SupervisedJob["onFunction"];
}

export interface PhaseResult {
  readonly entries: readonly Entry[];
  readonly functionResults: readonly FunctionResult[];
  /** What dead or stopped workers have cost. A result that has any is not kept. */
  readonly failures: readonly Problem[];
  readonly cached: boolean;
}

export interface UnitResult extends PhaseResult {
  /** Undefined if the unit killed its worker. */
  readonly outline: Outline | undefined;
  /** What it took from the rest of its program. Undefined if it was analyzed alone. */
  readonly reliance?: Reliance;
}

interface StoredPhase extends Pick<PhaseResult, "entries" | "functionResults"> {
  /** From `versionOf`. */
  readonly digest: string;
}

/** The facts of an outline that lower every function, and so are read only when they are needed. */
export interface OutlineParts {
  readonly withCalls: boolean;
  readonly withCode: boolean;
}

function outlineKey(unit: UnitRecipe, { withCalls, withCode }: OutlineParts): string {
  return `outline ${withCalls} ${withCode} ${unit.id}`;
}

function keyOf(phase: string, { unit, focus, headerFunctions, resolved }: UnitTask): string {
  return `${phase} ${resolved.digest} ${unit.id} ${headerFunctions ? "" : focus}`;
}

function versionOf({ digest }: Outline, { headerFunctions = [] }: UnitTask): string {
  return [digest, ...headerFunctions].join();
}

export class UnitResults {
  private readonly outlining = new Map<string, Promise<Outline | JobFailure>>();
  /** By focus: the keys of what is kept in memory only while that file is open. */
  private readonly held = new Map<string, Set<string>>();
  /** Most inputs are headers that many units have in common. */
  private readonly sharedInputs = new Map<string, Input>();
  /** By database and configuration. */
  private readonly programs = new Map<string, { readonly digest: string; readonly program: LinkedProgram }>();
  private readonly summaries = new WeakMap<LinkedProgram, Map<string, ProgramSummaries>>();

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
    private readonly limits: Limits,
  ) {}

  /** Requests share the work, so no one of them can abort it. */
  async outline(unit: UnitRecipe, parts: OutlineParts, files: CurrentTexts): Promise<Outline | JobFailure> {
    const key = outlineKey(unit, parts);
    const underWay = await this.outlining.get(key);
    if (underWay instanceof Error) return underWay;
    return (
      this.store.current<Outline>(key, files) ??
      remember(this.outlining, key, () =>
        this.readOutline(unit, parts, files).finally(() => this.outlining.delete(key)),
      )
    );
  }

  async alone(task: UnitTask): Promise<UnitResult> {
    const { unit, resolved, files } = task;
    const key = keyOf("alone", task);
    const parts = { withCalls: needsCalls(resolved.configuration), withCode: false };
    const known = this.store.current<Outline>(outlineKey(unit, parts), files);
    const stored = known && this.store.get<StoredPhase>(key);
    if (stored && stored.digest === versionOf(known, task))
      return { ...stored, outline: known, failures: [], cached: true };

    const { supervisor, result } = await this.run(task, undefined);
    const outline = supervisor.plan && this.keepOutline(unit, parts, supervisor.plan.outline);
    if (outline) this.keep(key, task, result, { digest: versionOf(outline, task) });
    return { ...result, outline };
  }

  /** The same program, while no unit of it has changed, so that requests share its summaries. */
  programOf(home: string, configuration: number, members: readonly OutlinedUnit[], isWhole: boolean): LinkedProgram {
    const name = `${configuration} ${home}`;
    const versions = members.map(
      ({ unit, outline }) => `${unit.id} ${outline.digest} ${!outline.facts.calls} ${!outline.facts.code}`,
    );
    const digest = digestOf(String(isWhole), versions.sort().join());
    if (this.programs.get(name)?.digest !== digest)
      this.programs.set(name, { digest, program: new LinkedProgram(members, isWhole, configuration) });
    return this.programs.get(name)!.program;
  }

  summariesOf(program: LinkedProgram, { configuration }: ResolvedSettings): ProgramSummaries {
    const modelling = summaryConfiguration(configuration);
    const bySettings = remember(this.summaries, program, () => new Map<string, ProgramSummaries>());
    const { store, pool, limits } = this;
    const key = JSON.stringify(modelling);
    if (bySettings.get(key)?.isSpoiled) bySettings.delete(key);
    return remember(bySettings, key, () => new ProgramSummaries(program, modelling, { store, pool, limits }));
  }

  /** Analyzes the unit with all that the rest of the program can tell. */
  async linked(task: UnitTask, outline: Outline, program: LinkedProgram, linkage: Linkage): Promise<UnitResult> {
    const key = keyOf(`linked ${program.configuration}`, task);
    const stored = this.store.get<StoredPhase & { reliance: Reliance }>(key);
    if (stored?.digest === versionOf(outline, task) && stillHolds(stored.reliance, program, linkage))
      return { ...stored, outline, failures: [], cached: true };

    const { supervisor, result } = await this.run(task, linkage);
    const hasReports = result.functionResults.some(({ reports, debug }) => reports.length + debug.length > 0);
    const reliance = relianceOf(supervisor, linkage, hasReports);
    if (supervisor.plan) this.keep(key, task, result, { digest: versionOf(supervisor.plan.outline, task), reliance });
    return { ...result, outline, reliance };
  }

  /** Clang takes the place of a thread while it runs, so that no more than `jobs` cores are busy. */
  async byClang(
    { setup, surroundings }: FilePlan,
    files: CurrentTexts,
    { signal, priority }: Pick<UnitTask, "priority"> & FileRequest,
  ): Promise<ClangResult> {
    const [{ analyzeWithClang }, { loadChecks }] = await Promise.all([
      import("../host/clang/clang"),
      import("../planning/load-checkers"),
    ]);
    const request = { policy: surroundings.policy, checks: loadChecks([]), signal, timeout: this.limits.timeout };
    return this.pool.use({ urgency: priority, subject: setup.file, signal }, () =>
      analyzeWithClang(setup, { ...request, readText: (file) => files.text(file) }),
    );
  }

  release(focus: string): void {
    for (const key of this.held.get(focus) ?? []) this.store.forget(key);
    this.held.delete(focus);
    for (const thread of this.pool.threads) thread.notify({ kind: "release", file: focus });
  }

  private async run(task: UnitTask, linkage: Linkage | undefined) {
    const { unit, focus, headerFunctions, resolved, files, priority, signal, first = [], onFunction } = task;
    const { configuration, settings } = resolved;
    const { keepsRecords } = this.limits;
    // A save must not wait for another file's second phase.
    const urgency = linkage ? "background" : priority;
    const aloneKey = keyOf("records alone", task);
    const recordsKey = linkage ? keyOf("records linked", task) : aloneKey;
    let records: Map<string, FunctionRecord> | undefined;
    const supervisor = new UnitSupervisor(this.pool, {
      job: {
        ...{ kind: "analysis", unit, focus, view: viewOf(files), first, isLinked: linkage !== undefined, keepsRecords },
        ...{ headerFunctions, configuration, plugins: settings.plugins, withCalls: needsCalls(resolved.configuration) },
      },
      ...{ linkage, priority: urgency, signal, timeout: this.limits.timeout, onFunction },
      records: () => {
        // A function on which the rest of the program has nothing to say keeps what was found of it alone.
        const earlier =
          this.store.get<FunctionRecord[]>(recordsKey) ?? this.store.get<FunctionRecord[]>(aloneKey) ?? [];
        return (records = new Map(earlier.map((record) => [record.result.name, record])));
      },
    });
    try {
      await supervisor.finish();
    } finally {
      const names = supervisor.plan && new Set(supervisor.plan.entries.map(({ name }) => name));
      const living = records && [...records.values()].filter(({ result }) => names?.has(result.name) ?? true);
      if (living) this.hold(recordsKey, task, living, !signal?.aborted);
    }
    const entries = supervisor.plan?.entries.toSorted((a, b) => a.line - b.line || (a.name < b.name ? -1 : 1)) ?? [];
    const functionResults = entries.flatMap(({ name }) => supervisor.functionResults.get(name) ?? []);
    return { supervisor, result: { entries, functionResults, failures: supervisor.failures, cached: false } };
  }

  private keep(key: string, task: UnitTask, { entries, functionResults, failures }: PhaseResult, basis: object): void {
    if (failures.length === 0) this.hold(key, task, { ...basis, entries, functionResults }, true);
  }

  private hold(key: string, { focus, priority, resolved }: UnitTask, value: unknown, onDisk: boolean): void {
    this.store.set(key, value, onDisk && isRepeatable(resolved));
    if (priority === "interactive") remember(this.held, focus, () => new Set()).add(key);
    else if (!this.held.get(focus)?.has(key)) this.store.forget(key);
  }

  private keepOutline(unit: UnitRecipe, parts: OutlineParts, outline: Outline): Outline {
    const inputs = outline.inputs.map((input) => {
      const known = this.sharedInputs.get(input[0]);
      if (known?.[1] === input[1] && known[2] === input[2]) return known;
      this.sharedInputs.set(input[0], input);
      return input;
    });
    const kept = { ...outline, inputs };
    this.store.set(outlineKey(unit, parts), kept, true);
    return kept;
  }

  private async readOutline(unit: UnitRecipe, parts: OutlineParts, files: CurrentTexts): Promise<Outline | JobFailure> {
    let outline: Outline | undefined;
    const onEvent = (event: JobEvent) => {
      if (event.kind === "outline") outline = this.keepOutline(unit, parts, event.outline);
    };
    const job = { kind: "outline", unit, view: viewOf(files), ...parts } as const;
    return this.pool.use({ urgency: "background", subject: unit.id, signal: undefined }, (thread) =>
      runWithin(thread, job, this.limits.timeout, onEvent).then(
        () => outline!,
        (failure: JobFailure) => failure,
      ),
    );
  }
}

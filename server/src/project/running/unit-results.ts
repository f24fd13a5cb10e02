/** Gets outlines and results of units: from the cache where they still hold, and else from the workers. */
import type { Problem } from "../../../../shared/report";
import { crossFileBudget } from "../../analysis/cross-file-budget";
import type { Entry, FunctionRecord, FunctionResult } from "../../analysis/function-result";
import { needsCalls } from "../../analysis/statistics/checks";
import { remember } from "../../support/remember";
import type { CurrentTexts, Input } from "../files/current-texts";
import type { ClangResult } from "../host/clang/clang";
import { type FilePlan, isRepeatable } from "../planning/planner";
import type { ResolvedSettings } from "../planning/settings/resolve";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { FileRequest, Priority } from "../workspace-interface";
import type { Store } from "./cache/store";
import type { LinkedProgram } from "./link-units";
import { type AnalysisJob, type Outline, viewOf } from "./workers/jobs";
import type { Pool } from "./workers/pool";
import { type SupervisedJob, UnitSupervisor } from "./workers/unit-supervisor";

export interface UnitTask {
  readonly unit: UnitRecipe;
  readonly focus: string;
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

export interface AloneResult extends PhaseResult {
  /** Undefined if the unit killed its worker. */
  readonly outline: Outline | undefined;
}

export interface LinkedResult extends PhaseResult {
  /** The ids of the foreign units that were read. */
  readonly foreignUnits: readonly string[];
}

interface StoredPhase extends Pick<PhaseResult, "entries" | "functionResults"> {
  /** That of the outline. */
  readonly digest: string;
}

interface StoredLinks extends StoredPhase {
  readonly answers: readonly (readonly [name: string, answer: string])[];
  readonly versions: readonly (readonly [unit: string, digest: string])[];
}

function outlineKey(unit: UnitRecipe, withCalls: boolean): string {
  return `outline ${withCalls} ${unit.id}`;
}

function keyOf(phase: "alone" | "linked", { unit, focus, resolved }: UnitTask): string {
  return `${phase} ${resolved.digest} ${unit.id} ${focus}`;
}

export class UnitResults {
  private readonly outlining = new Map<string, Promise<Outline | undefined>>();
  /** By focus: the keys of what is kept in memory only while that file is open. */
  private readonly held = new Map<string, Set<string>>();
  /** Most inputs are headers that many units have in common. */
  private readonly sharedInputs = new Map<string, Input>();

  constructor(
    private readonly store: Store,
    private readonly pool: Pool,
    private readonly limits: { readonly timeout: number | undefined; readonly keepsRecords: boolean },
  ) {}

  /** Requests share the work, so no one of them can abort it. */
  async outline(unit: UnitRecipe, withCalls: boolean, files: CurrentTexts): Promise<Outline | undefined> {
    const key = outlineKey(unit, withCalls);
    await this.outlining.get(key);
    return (
      this.store.current<Outline>(key, files) ??
      remember(this.outlining, key, () =>
        this.readOutline(unit, withCalls, files).finally(() => this.outlining.delete(key)),
      )
    );
  }

  async alone(task: UnitTask): Promise<AloneResult> {
    const { unit, resolved, files } = task;
    const key = keyOf("alone", task);
    const known = this.store.current<Outline>(outlineKey(unit, needsCalls(resolved.configuration)), files);
    const stored = known && this.store.get<StoredPhase>(key);
    if (stored && stored.digest === known.digest) return { ...stored, outline: known, failures: [], cached: true };

    const { supervisor, result } = await this.run(key, task, undefined, undefined);
    const outline =
      supervisor.plan && this.keepOutline(unit, needsCalls(resolved.configuration), supervisor.plan.outline);
    if (outline) this.keep(key, task, result, { digest: outline.digest });
    return { ...result, outline };
  }

  /** Looks again at the functions of which the rest of the program can tell more. */
  async linked(task: UnitTask, alone: AloneResult, program: LinkedProgram): Promise<LinkedResult | undefined> {
    const { unit, resolved } = task;
    const wanting = alone.functionResults.filter(({ foreign }) =>
      foreign.some((name) => program.tellsMore(name, unit)),
    );
    if (!alone.outline || wanting.length === 0) return undefined;
    const budgets = new Map(
      wanting.map((each) => [each.name, crossFileBudget(resolved.configuration.analyzerOptions, each)]),
    );

    const key = keyOf("linked", task);
    const stored = this.store.get<StoredLinks>(key);
    const holds =
      stored?.digest === alone.outline.digest &&
      stored.functionResults.length === budgets.size &&
      stored.functionResults.every(({ name }) => budgets.has(name)) &&
      stored.answers.every(([name, answer]) => program.answerTo(name) === answer) &&
      stored.versions.every(([id, digest]) => program.outlineOf(id)?.digest === digest);
    if (holds) return { ...stored, foreignUnits: stored.versions.map(([id]) => id), failures: [], cached: true };

    const { supervisor, result } = await this.run(key, task, program, budgets);
    const answers = [...supervisor.links].map((name) => [name, program.answerTo(name)]);
    if (supervisor.plan)
      this.keep(key, task, result, {
        digest: supervisor.plan.outline.digest,
        answers,
        versions: [...supervisor.foreignUnits],
      });
    return { ...result, foreignUnits: [...supervisor.foreignUnits.keys()] };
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

  private async run(key: string, task: UnitTask, program: LinkedProgram | undefined, budgets: AnalysisJob["budgets"]) {
    const { unit, focus, resolved, files, priority, signal, first = [], onFunction } = task;
    const { configuration, settings } = resolved;
    const { keepsRecords } = this.limits;
    // A save must not wait for another file's second phase.
    const urgency = program ? "background" : priority;
    const recordsKey = `records ${key}`;
    let records: Map<string, FunctionRecord> | undefined;
    const supervisor = new UnitSupervisor(this.pool, {
      job: {
        ...{ kind: "analysis", unit, focus, view: viewOf(files), first, budgets, keepsRecords },
        ...{ configuration, plugins: settings.plugins, withCalls: needsCalls(resolved.configuration) },
      },
      ...{ linkage: program?.linkage, priority: urgency, signal, timeout: this.limits.timeout, onFunction },
      records: () => {
        const earlier = this.store.get<FunctionRecord[]>(recordsKey) ?? [];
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

  private keepOutline(unit: UnitRecipe, withCalls: boolean, outline: Outline): Outline {
    const inputs = outline.inputs.map((input) => {
      const known = this.sharedInputs.get(input[0]);
      if (known?.[1] === input[1] && known[2] === input[2]) return known;
      this.sharedInputs.set(input[0], input);
      return input;
    });
    const kept = { ...outline, inputs };
    this.store.set(outlineKey(unit, withCalls), kept, true);
    return kept;
  }

  /** A unit that cannot be outlined is just left out of the index; its own analysis will say what is wrong. */
  private async readOutline(unit: UnitRecipe, withCalls: boolean, files: CurrentTexts): Promise<Outline | undefined> {
    let outline: Outline | undefined;
    await this.pool
      .use({ urgency: "background", subject: unit.id, signal: undefined }, (thread) =>
        thread.run({ kind: "outline", unit, view: viewOf(files), withCalls }, (event) => {
          if (event.kind === "outline") outline = this.keepOutline(unit, withCalls, event.outline);
        }),
      )
      .catch(() => undefined);
    return outline;
  }
}

import { setMaxListeners } from "node:events";
import os from "node:os";
import path from "node:path";
import type { Position } from "../../../shared/report";
import { PROJECT_SETTINGS_FILE } from "../../../shared/settings";
import type { Check } from "../engine/declaration";
import { remember } from "../support/remember";
import { canonicalPath } from "./files/canonical-path";
import { CurrentTexts } from "./files/current-texts";
import { COMMANDS_FILE, FLAGS_FILE } from "./planning/commands/database";
import { FileAnalysis } from "./running/analyze-file";
import { ProgramAnalysis } from "./running/analyze-program";
import { cacheFolder, DiskCache } from "./running/cache/disk-cache";
import { Store } from "./running/cache/store";
import type * as api from "./workspace-interface";
import { Planner, type PlannerContext } from "./planning/planner";
import { Toolchains } from "./planning/toolchain/toolchains";
import { UnitResults } from "./running/unit-results";
import { Watchlist } from "./running/watchlist";
import { COMMAND_FOOTPRINT, SERVER_FOOTPRINT } from "./running/workers/footprint";
import { viewOf } from "./running/workers/jobs";
import { Pool } from "./running/workers/pool";
import { CallingThread, WorkerThread } from "./running/workers/thread";

/** Each worker has a heap of its own, so beyond this many the user has to ask. */
const MAX_DEFAULT_JOBS = 16;
/** More would shorten the wait for one file little, and an editor pays for their memory all day. */
const RESIDENT_JOBS = 2;
const WRITE_DELAY_MS = 3000;
const PROJECT_FILES = [PROJECT_SETTINGS_FILE, COMMANDS_FILE, FLAGS_FILE];

export function openWorkspace(options: api.WorkspaceOptions): api.Workspace {
  return new OpenWorkspace(options);
}

class OpenWorkspace implements api.Workspace {
  private readonly store: Store;
  private readonly pool: Pool;
  private readonly units: UnitResults;
  private readonly toolchains = new Map<string, Toolchains>();
  /** Replaced and never changed, since requests that are under way hold it. */
  private overlays: ReadonlyMap<string, string> = new Map();
  private readonly watchlist = new Watchlist();
  private onlyPlanner: Planner | undefined;

  constructor(private options: api.WorkspaceOptions) {
    const { cache = true, jobs = Math.min(os.availableParallelism(), MAX_DEFAULT_JOBS), timeout } = options;
    this.store = new Store(cache ? new DiskCache() : undefined, options.oneShot ? 0 : WRITE_DELAY_MS);
    const most = Math.max(jobs, 1);
    const resident = options.oneShot || options.jobs !== undefined ? most : Math.min(most, RESIDENT_JOBS);
    const footprint = options.oneShot ? COMMAND_FOOTPRINT : SERVER_FOOTPRINT;
    this.pool = new Pool(resident, most, () => new (jobs === 0 ? CallingThread : WorkerThread)(footprint));
    this.units = new UnitResults(this.store, this.pool, { timeout, keepsRecords: cache || !options.oneShot });
    // A server is about to be asked for something. A command may find all in the cache.
    if (!options.oneShot) this.pool.warmUp(RESIDENT_JOBS);
  }

  async checks(): Promise<readonly Check[]> {
    const { resolved } = await this.planner().surroundingsOf(this.options.roots[0] ?? os.homedir());
    return (await import("./planning/load-checkers")).loadChecks(resolved.settings.plugins);
  }

  async setupOf(file: string): Promise<api.FileSetup> {
    return (await this.planner().planOf(file)).setup;
  }

  sourceFiles(paths: readonly string[]): Promise<readonly string[]> {
    return this.planner().sourceFiles(paths);
  }

  async analyzeFile(file: string, request: api.FileRequest = {}): Promise<api.FileResult> {
    const [result] = await this.analyze([file], { signal: request.signal }, { priority: "interactive", ...request });
    return result!;
  }

  analyzeFiles(files: readonly string[], request: api.BatchRequest = {}): Promise<readonly api.FileResult[]> {
    return this.pool.duringBatch(() =>
      this.analyze(files, request, { signal: request.signal, priority: "background" }),
    );
  }

  async explain(name: string, files: readonly string[], request: api.ExplainRequest = {}): Promise<api.ExplainResult> {
    const { Explainer } = await import("./explaining/explain-function");
    const explainer = new Explainer(this.planner(), this.units, this.options.roots[0] ?? os.homedir(), name, request);
    return this.pool.duringBatch(() => explainer.run(files));
  }

  async graphAt(file: string, position: Position): Promise<api.FunctionGraph | undefined> {
    const planner = this.planner();
    const { units, focus } = await planner.planOf(file);
    const [unit] = units;
    let graph: api.FunctionGraph | undefined;
    if (!unit) return undefined;
    await this.pool.use({ urgency: "interactive", subject: unit.id, signal: undefined }, (thread) =>
      thread.run({ kind: "graph", unit, view: viewOf(planner.files), file: focus, position }, (event) => {
        if (event.kind === "graph") graph = event.graph;
      }),
    );
    return graph;
  }

  readText(file: string): string | undefined {
    return this.planner().files.text(file);
  }

  setOverlay(file: string, text: string | undefined): void {
    const overlays = new Map(this.overlays);
    if (text === undefined) overlays.delete(canonicalPath(file));
    else overlays.set(canonicalPath(file), text);
    this.overlays = overlays;
  }

  filesChanged(files: readonly string[]): readonly string[] {
    const changed = new Set(files.flatMap((file) => [file, canonicalPath(file)]));
    const concernsAll = files.some((file) => PROJECT_FILES.includes(path.basename(file)));
    return concernsAll ? this.watchlist.files : this.watchlist.affectedBy(changed);
  }

  takeOutdated(): readonly string[] {
    return this.watchlist.takeOutdated();
  }

  configure(changes: Pick<api.WorkspaceOptions, "roots" | "settings" | "flags">): void {
    this.options = { ...this.options, settings: undefined, ...changes };
  }

  release(file: string): void {
    this.watchlist.close(file);
    this.units.release(canonicalPath(file));
  }

  close(): Promise<void> {
    this.store.flush();
    return this.pool.close();
  }

  private async analyze(
    files: readonly string[],
    batch: api.BatchRequest,
    request: api.FileRequest & { priority: api.Priority },
  ): Promise<api.FileResult[]> {
    // Every file that waits for a thread listens to it.
    if (batch.signal) setMaxListeners(0, batch.signal);
    const planner = this.planner();
    const plans = await Promise.all(files.map((file) => planner.planOf(file)));
    const isWatched = !this.options.oneShot;
    const analyses = plans.map((plan) => new FileAnalysis(plan, this.units, planner.files, request, isWatched));
    const watch = (analysis: FileAnalysis) => {
      const { plan, program } = analysis;
      if (isWatched) this.watchlist.set(plan.setup.file, analysis.watchedPaths(), program, request.priority);
    };
    const results = await new ProgramAnalysis(planner, this.units, batch).run(analyses);
    analyses.forEach(watch);
    return results;
  }

  /** Each request looks at the files anew, so that no result rests on being told of a change. */
  private planner(): Planner {
    const { options, overlays } = this;
    if (this.onlyPlanner) return this.onlyPlanner;
    const context: PlannerContext = {
      options,
      store: this.store,
      cacheFolder: options.cache === false ? undefined : cacheFolder(),
      toolchains: (policy) => remember(this.toolchains, JSON.stringify(policy), () => new Toolchains(policy)),
      expectWork: () => this.pool.warmUp(1),
    };
    const planner = new Planner(context, new CurrentTexts(overlays));
    if (options.oneShot) this.onlyPlanner = planner;
    return planner;
  }
}

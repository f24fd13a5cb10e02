/** Gets the summaries of a program's functions, callees first: from the cache where they hold, and else from workers. */
import type { Problem } from "../../../../shared/report";
import type { Configuration } from "../../analysis/configuration";
import { digestOf } from "../../analysis/digest";
import { type Link, versionOf } from "../../analysis/linkage";
import { type Planned, planSummaries } from "../../analysis/summaries/order";
import { type Summary, UNKNOWN_SUMMARY } from "../../models/summary";
import { remember } from "../../support/remember";
import type { CurrentTexts } from "../files/current-texts";
import { startOf } from "../files/start-of";
import type { Store } from "./cache/store";
import type { LinkedProgram, Scope } from "./link-units";
import { type Reliance, relianceOf, stillHolds } from "./reliance";
import { SummarySchedule } from "./summary-schedule";
import { JobControl } from "./workers/control";
import { type JobEvent, type Limits, type Linkage, viewOf } from "./workers/jobs";
import type { Pool } from "./workers/pool";
import { type JobFailure, JobTimeout, runWithin } from "./workers/thread";

/** A unit that has killed this many workers is given up. */
const MAX_LOST_SUMMARIES = 8;

interface StoredSummary {
  readonly summary: Summary;
  /** Stands for the digests of the callees' summaries that it was made from. */
  readonly callees: string;
}

/** The summaries of one unit. They hold while its text, and what else it asked of the program, stay as they were. */
interface StoredSummaries extends Reliance {
  readonly digest: string;
  readonly functions: readonly (readonly [key: string, stored: StoredSummary])[];
}

/** The same while they are added to. */
interface UnitSummaries {
  readonly links: Set<Link>;
  readonly foreignUnits: Map<string, string>;
  readonly functions: Map<string, StoredSummary>;
  /** What dead or stopped workers have cost. */
  readonly problems: Problem[];
  isGivenUp: boolean;
}

export interface SummaryRequest {
  readonly files: CurrentTexts;
  readonly signal: AbortSignal | undefined;
  /** The functions that are wanted, in place of those that the scopes call. */
  readonly keys?: readonly string[];
  readonly onProgress?: (done: number, total: number, file: string) => void;
}

/** For one program, and one set of the settings on which summaries depend. */
export class ProgramSummaries {
  /** Whether some were lost, or made from a text that had changed, so that a later request must start anew. */
  isSpoiled = false;
  private readonly summaries = new Map<string, Summary>();
  private readonly units = new Map<string, UnitSummaries>();
  /** A plan outlives an aborted request, since a cycle that is planned again in part may be entered elsewhere. */
  private readonly planned = new Map<string, Planned>();
  private readonly settingsDigest: string;
  private knownLinkage: Linkage | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly program: LinkedProgram,
    private readonly configuration: Configuration,
    private readonly workers: { readonly store: Store; readonly pool: Pool; readonly limits: Limits },
  ) {
    this.settingsDigest = digestOf(JSON.stringify(configuration));
  }

  /** The program with the summaries that the analysis of these functions can ask for. Requests take turns. */
  linkageFor(scopes: readonly Scope[], request: SummaryRequest): Promise<Linkage> {
    const done = this.turn.then(() => this.complete(scopes, request));
    this.turn = done.catch(() => undefined);
    return done;
  }

  /** What was lost of the summaries of these functions' unit, and of those that their analysis can ask for. */
  problemsFor(scope: Scope): Problem[] {
    if (!this.isSpoiled) return [];
    const holders = [...this.program.reachedFrom([scope])].map((key) => this.program.unitOf(key)!);
    return [...new Set([scope.unit.id, ...holders])].flatMap((id) => this.units.get(id)?.problems ?? []);
  }

  private async complete(scopes: readonly Scope[], request: SummaryRequest): Promise<Linkage> {
    const { program, summaries, planned } = this;
    const calleesOf = (key: string) => program.calleesOf(key);
    for (const each of planSummaries(request.keys ?? program.reachedFrom(scopes), calleesOf, (key) => planned.has(key)))
      planned.set(each.key, each);
    const plan = [...planned.values()].filter(({ key }) => !summaries.has(key));
    if (plan.length > 0) {
      this.knownLinkage = undefined;
      await this.carryOut(plan, request);
    }
    if (this.knownLinkage) return this.knownLinkage;
    const versions = [...summaries].map(([key, summary]) => key + versionOf(summary));
    const id = digestOf(program.linkage.id, versions.sort().join());
    return (this.knownLinkage = { ...program.linkage, id, summaries: new Map(summaries) });
  }

  private async carryOut(plan: readonly Planned[], request: SummaryRequest): Promise<void> {
    const { program, summaries } = this;
    const schedule = new SummarySchedule(plan, (key) => program.unitOf(key)!);
    const changed = new Set<string>();
    const faults: unknown[] = [];
    const run = async (id: string, due: readonly Planned[]) => {
      request.signal?.throwIfAborted();
      const missing = due.filter((planned) => !this.recall(id, planned));
      if (missing.length > 0) {
        changed.add(id);
        await this.visit(id, missing, request);
      }
      schedule.finish(id, (key) => summaries.has(key));
      request.onProgress?.(plan.length - schedule.left, plan.length, program.linkage.units.get(id)!.file);
    };
    // No job may still be under way when the next request takes its turn.
    await new Promise<void>((resolve) => {
      let running = 0;
      const goOn = () => {
        for (const [id, due] of faults.length > 0 ? [] : schedule.take()) {
          running++;
          void run(id, due)
            .catch((fault: unknown) => faults.push(fault))
            .then(() => (running--, goOn()));
        }
        if (running === 0) resolve();
      };
      goOn();
    });
    for (const id of changed) this.keep(id);
    if (faults.length > 0) throw faults[0];
  }

  /** Takes the stored summary, if its callees are as they were. */
  private recall(id: string, planned: Planned): boolean {
    const { functions, isGivenUp } = this.unitOf(id);
    const known = functions.get(planned.key);
    const holds =
      known !== undefined &&
      planned.callees.every((key) => this.summaries.has(key)) &&
      known.callees === this.basisOf(planned);
    if (holds || isGivenUp) this.summaries.set(planned.key, holds ? known.summary : UNKNOWN_SUMMARY);
    return holds || isGivenUp;
  }

  private basisOf({ callees }: Planned): string {
    return digestOf(...callees.map((key) => key + this.summaries.get(key)!.digest));
  }

  private keyOf(id: string, configuration = this.program.configuration): string {
    return `summaries ${this.settingsDigest} ${configuration} ${id}`;
  }

  /** A unit that is in several configurations is mostly as it is in the first. */
  private unitOf(id: string): UnitSummaries {
    return remember(this.units, id, () => {
      const { program } = this;
      const find = (key: string) => {
        const found = this.workers.store.get<StoredSummaries>(key);
        if (found?.digest !== program.outlineOf(id)!.digest || !stillHolds(found, program, program.linkage)) return;
        this.workers.store.set(key, found, false);
        return found;
      };
      const stored = find(this.keyOf(id)) ?? (program.configuration > 0 ? find(this.keyOf(id, 0)) : undefined);
      return {
        links: new Set(stored?.answers.map(([link]) => link)),
        foreignUnits: new Map(stored?.versions),
        functions: new Map(stored?.functions),
        problems: [],
        isGivenUp: false,
      };
    });
  }

  private keep(id: string): void {
    const unit = this.unitOf(id);
    const { digest } = this.program.outlineOf(id)!;
    const stored: StoredSummaries = {
      digest,
      ...relianceOf(unit, this.program.linkage),
      functions: [...unit.functions],
    };
    this.workers.store.set(this.keyOf(id), stored, true);
  }

  /** It may be interrupted, and leaves the rest for the next visit. */
  private async visit(id: string, plan: readonly Planned[], { files, signal }: SummaryRequest): Promise<void> {
    const { program, summaries, configuration } = this;
    const { pool, limits } = this.workers;
    const unit = this.unitOf(id);
    const control = new JobControl();
    const byKey = new Map(plan.map((planned) => [planned.key, planned]));
    const onEvent = (event: JobEvent): void => {
      if (event.kind === "link" && !event.name.startsWith("s")) unit.links.add(event.name);
      else if (event.kind === "foreign-unit") unit.foreignUnits.set(event.id, event.digest);
      if (event.kind !== "summary") return;
      const { key, summary, digest } = event;
      summaries.set(key, summary);
      // The file may have changed since it was outlined.
      if (digest !== program.outlineOf(id)!.digest) this.isSpoiled = true;
      else unit.functions.set(key, { summary, callees: this.basisOf(byKey.get(key)!) });
    };
    const callees = plan.flatMap((planned) => planned.callees).filter((key) => summaries.has(key));
    const known = new Map(callees.map((key) => [key, summaries.get(key)!]));
    const job = {
      ...{ unit: program.linkage.units.get(id)!, view: viewOf(files), configuration, plan, known },
      ...{ control: control.cells, keepsRecords: limits.keepsRecords },
    };
    const stop = () => control.stop();
    signal?.addEventListener("abort", stop);
    await pool
      .use({ urgency: "background", subject: id, signal, interrupt: stop }, async (thread) => {
        thread.link(program.linkage);
        await runWithin(thread, { kind: "summaries", ...job }, limits.timeout, onEvent).catch((failure: JobFailure) =>
          this.blame(id, failure, plan[control.current]?.key),
        );
      })
      .finally(() => signal?.removeEventListener("abort", stop));
  }

  /** Nothing is known of the function that was in hand; after a timeout, of any that the unit has left. */
  private blame(id: string, failure: JobFailure, inHand: string | undefined): void {
    const unit = this.unitOf(id);
    const isAll = failure instanceof JobTimeout || unit.problems.length >= MAX_LOST_SUMMARIES;
    const key = isAll ? undefined : inHand;
    if (key === undefined) unit.isGivenUp = true;
    else this.summaries.set(key, UNKNOWN_SUMMARY);
    const subject =
      key === undefined ? "The functions of this file were not all" : `\`${key.split(/[@\t]/)[0]}\` was not`;
    const message = `${subject} summarized because ${failure.message}, so callers were analyzed in part`;
    unit.problems.push({ kind: failure.kind, message, range: startOf(this.program.linkage.units.get(id)!.file) });
    this.isSpoiled = true;
  }
}

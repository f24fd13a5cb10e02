/** Gets the summaries of a program's functions, callees first: from the cache where they hold, and else from workers. */
import type { Configuration } from "../../analysis/configuration";
import { digestOf } from "../../analysis/digest";
import { type Link, versionOf } from "../../analysis/linkage";
import { type Planned, planSummaries } from "../../analysis/summaries/order";
import { type Summary, UNKNOWN_SUMMARY } from "../../models/summary";
import { remember } from "../../support/remember";
import type { CurrentTexts } from "../files/current-texts";
import type { Store } from "./cache/store";
import type { LinkedProgram } from "./link-units";
import { type Reliance, relianceOf, stillHolds } from "./reliance";
import { JobControl } from "./workers/control";
import { type JobEvent, type Limits, type Linkage, type Outline, viewOf } from "./workers/jobs";
import type { Pool } from "./workers/pool";
import { runWithin } from "./workers/thread";

interface StoredSummary {
  readonly summary: Summary;
  /** Stands for the digests of the callees' summaries that it was made from. */
  readonly callees: string;
}

/** The summaries of one unit. They hold while its text, and what else it asked of the program, stay as they were. */
interface StoredSummaries extends Reliance {
  readonly digest: string;
  readonly functions: Record<string, StoredSummary>;
}

export interface SummaryRequest {
  readonly files: CurrentTexts;
  readonly signal: AbortSignal | undefined;
  /** The functions that are wanted, in place of those that the units call. */
  readonly keys?: readonly string[];
  readonly onProgress?: (done: number, total: number, file: string) => void;
}

/** For one program, and one set of the settings on which summaries depend. */
export class ProgramSummaries {
  private readonly summaries = new Map<string, Summary>();
  private readonly stored = new Map<string, StoredSummaries>();
  private readonly settingsDigest: string;
  private knownLinkage: Linkage | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly program: LinkedProgram,
    private readonly configuration: Configuration,
    private readonly workers: { readonly store: Store; readonly pool: Pool; readonly limits: Limits },
  ) {
    this.settingsDigest = digestOf(JSON.stringify(configuration));
  }

  /** The program with the summaries that the analysis of these units can ask for. Requests take turns. */
  linkageFor(outlines: readonly Outline[], request: SummaryRequest): Promise<Linkage> {
    const done = this.turn.then(() => this.complete(outlines, request));
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async complete(outlines: readonly Outline[], request: SummaryRequest): Promise<Linkage> {
    const { program, summaries } = this;
    let plan = planSummaries(
      request.keys ?? program.reachedFrom(outlines),
      (key) => program.calleesOf(key),
      (key) => summaries.has(key),
    );
    const [total, changed] = [plan.length, new Set<string>()];
    if (total > 0) this.knownLinkage = undefined;
    try {
      while ((plan = plan.filter((planned) => !summaries.has(planned.key) && !this.recall(planned))).length > 0) {
        request.signal?.throwIfAborted();
        const visits = [...this.nextVisits(plan)].map(async ([id, planned]) => {
          changed.add(id);
          await this.visit(id, planned, request);
          request.onProgress?.(
            total - plan.filter(({ key }) => !summaries.has(key)).length,
            total,
            program.linkage.units.get(id)!.file,
          );
        });
        // No job may still be under way when the next request takes its turn.
        await Promise.allSettled(visits);
        await Promise.all(visits);
      }
    } finally {
      for (const id of changed) this.workers.store.set(this.keyOf(id), this.storedOf(id), true);
    }
    return (this.knownLinkage ??= {
      ...program.linkage,
      id: digestOf(
        program.linkage.id,
        [...summaries]
          .map(([key, summary]) => key + versionOf(summary))
          .sort()
          .join(),
      ),
      summaries: new Map(summaries),
    });
  }

  /**
   * A visit may mean reading the unit again. So only the units that hold up the longest chain of calls between units
   * are visited, and those that can be finished; each then does all that is ready.
   */
  private nextVisits(plan: readonly Planned[]): Map<string, Planned[]> {
    const unitOf = (key: string) => this.program.unitOf(key)!;
    const heights = new Map<string, number>();
    for (const { key, callees } of plan.toReversed()) {
      for (const callee of callees) {
        const height = (heights.get(key) ?? 0) + (unitOf(callee) === unitOf(key) ? 0 : 1);
        heights.set(callee, Math.max(heights.get(callee) ?? 0, height));
      }
    }
    const ready = new Map<string, Planned[]>();
    const [isReady, unfinished] = [new Set<string>(), new Set<string>()];
    for (const planned of plan) {
      const id = unitOf(planned.key);
      const isMet = (callee: string) => this.summaries.has(callee) || (isReady.has(callee) && unitOf(callee) === id);
      if (!planned.callees.every(isMet)) unfinished.add(id);
      else remember(ready, id, () => []).push((isReady.add(planned.key), planned));
    }
    const heightOf = (all: readonly Planned[]) =>
      all.reduce((most, { key }) => Math.max(most, heights.get(key) ?? 0), 0);
    const highest = Math.max(...[...ready.values()].map(heightOf));
    return new Map([...ready].filter(([id, all]) => !unfinished.has(id) || heightOf(all) === highest));
  }

  /** Takes the stored summary, if its callees are as they were. */
  private recall(planned: Planned): boolean {
    const known = this.storedOf(this.program.unitOf(planned.key)!).functions[planned.key];
    const holds =
      known !== undefined &&
      planned.callees.every((key) => this.summaries.has(key)) &&
      known.callees === this.basisOf(planned);
    if (holds) this.summaries.set(planned.key, known.summary);
    return holds;
  }

  private basisOf({ callees }: Planned): string {
    return digestOf(...callees.map((key) => key + this.summaries.get(key)!.digest));
  }

  private keyOf(id: string): string {
    return `summaries ${this.settingsDigest} ${id}`;
  }

  private storedOf(id: string): StoredSummaries {
    return remember(this.stored, id, () => {
      const { digest } = this.program.outlineOf(id)!;
      const found = this.workers.store.get<StoredSummaries>(this.keyOf(id));
      const holds = found?.digest === digest && stillHolds(found, this.program, this.program.linkage);
      return holds ? found : { digest, answers: [], versions: [], functions: {} };
    });
  }

  /** It may be interrupted, and leaves the rest for the next visit. What kills a worker gets no summary. */
  private async visit(id: string, plan: readonly Planned[], { files, signal }: SummaryRequest): Promise<void> {
    const { program, summaries, configuration } = this;
    const { pool, limits } = this.workers;
    const { linkage } = program;
    const control = new JobControl();
    const asked = { links: new Set<Link>(), foreignUnits: new Map<string, string>() };
    const made = new Map<string, Summary>();
    let digest: string | undefined;
    const onEvent = (event: JobEvent): void => {
      if (event.kind === "link" && !event.name.startsWith("s")) asked.links.add(event.name);
      else if (event.kind === "foreign-unit") asked.foreignUnits.set(event.id, event.digest);
      else if (event.kind === "summary") made.set(event.key, ((digest = event.digest), event.summary));
    };
    const stop = () => control.stop();
    signal?.addEventListener("abort", stop);
    await pool
      .use({ urgency: "background", subject: id, signal, interrupt: stop }, async (thread) => {
        const known = new Map(
          plan.flatMap(({ callees }) =>
            callees.flatMap((key) => (summaries.has(key) ? [[key, summaries.get(key)!] as const] : [])),
          ),
        );
        const job = {
          unit: linkage.units.get(id)!,
          view: viewOf(files),
          control: control.cells,
          keepsRecords: limits.keepsRecords,
        };
        thread.link(linkage);
        await runWithin(
          thread,
          { kind: "summaries", ...job, configuration, plan, known },
          limits.timeout,
          onEvent,
        ).catch(() => {
          for (const { key } of control.current < 0 || limits.timeout ? plan : [plan[control.current]!])
            summaries.set(key, UNKNOWN_SUMMARY);
        });
      })
      .finally(() => signal?.removeEventListener("abort", stop));

    for (const [key, summary] of made) summaries.set(key, summary);
    const stored = this.storedOf(id);
    // The file may have changed since it was outlined.
    if (digest !== stored.digest) return;
    const functions = { ...stored.functions };
    for (const planned of plan) {
      const summary = made.get(planned.key);
      if (summary) functions[planned.key] = { summary, callees: this.basisOf(planned) };
    }
    const { answers, versions } = relianceOf(asked, linkage);
    this.stored.set(id, {
      digest,
      answers: [...new Map([...stored.answers, ...answers])],
      versions: [...new Map([...stored.versions, ...versions])],
      functions,
    });
  }
}

/** What a thread does with its jobs, and what it keeps between them. */
import type { BodyRecord, KeptBodies } from "../../../analysis/body-facts";
import { createEngine } from "../../../analysis/configuration";
import { digestOf } from "../../../analysis/digest";
import type { Entry } from "../../../analysis/function-result";
import { LinkedKnowledge } from "../../../analysis/linkage";
import { plainKey } from "../../../analysis/program-index";
import { summaryConfiguration, summaryEngine } from "../../../analysis/summaries/infer";
import { Summarizer, type SummaryContext, type SummaryRecord } from "../../../analysis/summaries/summarizer";
import { type AnalysisContext, UnitAnalysis } from "../../../analysis/unit-analysis";
import { factsOfUnit } from "../../../analysis/unit-facts";
import { UnitKnowledge } from "../../../analysis/unit-knowledge";
import type { Engine } from "../../../engine/config";
import type { LoweredUnit } from "../../../ir/lowered-unit";
import type { Summary, Told } from "../../../models/summary";
import { remember } from "../../../support/remember";
import { CurrentTexts } from "../../files/current-texts";
import { isImpossible } from "../../host/z3";
import { loadCheckers } from "../../planning/load-checkers";
import type { UnitRecipe } from "../../planning/unit-recipe";
import { EntryQueue, JobControl } from "./control";
import type { AnalysisJob, Job, JobEvent, Linkage, Notice, Outline, SummaryJob } from "./jobs";
import { type ShelvedUnit, UnitShelf } from "./unit-shelf";

type Emit = (event: JobEvent, canWait?: boolean) => void;

/** What was made of the functions of so many units is kept, so that a save makes only that again which it has changed. */
const REMEMBERED_UNITS = 24;

export class JobRunner {
  private readonly shelf: UnitShelf;
  private view: { readonly id: number; readonly files: CurrentTexts } | undefined;
  private linkage: Linkage | undefined;
  private engine: { readonly key: string; readonly engine: Engine } | undefined;

  private readonly bodies = new Map<string, Map<string, BodyRecord>>();
  private summarizing:
    | { readonly key: string; readonly engine: Engine; readonly records: Map<string, Map<string, SummaryRecord>> }
    | undefined;

  constructor(shelvedTokens: number) {
    this.shelf = new UnitShelf(shelvedTokens);
  }

  notice(notice: Notice): void {
    if (notice.kind === "linkage") this.linkage = notice.linkage;
    else this.shelf.release(notice.file);
  }

  async run(job: Job, emit: Emit): Promise<void> {
    const { id, overlays } = job.view;
    if (this.view?.id !== id) this.view = { id, files: new CurrentTexts(overlays, this.view?.files) };
    const { files } = this.view;
    const shelved = this.shelf.get(
      job.unit,
      files,
      job.kind === "outline" || job.kind === "summaries" ? "consulted" : "analyzed",
    );
    switch (job.kind) {
      case "outline":
        return emit({ kind: "outline", outline: outlineOf(shelved, job.unit, job.withCalls, job.withCode) });
      case "summaries":
        return this.summarize(job, shelved, files, emit);
      case "graph": {
        const graph = shelved.unit.graphAt(job.file, job.position);
        return graph && emit({ kind: "graph", graph });
      }
      case "analysis":
        return this.analyze(job, shelved, files, emit);
    }
  }

  private async analyze(job: AnalysisJob, shelved: ShelvedUnit, files: CurrentTexts, emit: Emit): Promise<void> {
    const { isLinked, records } = job;
    const [queue, control] = [new EntryQueue(job.queue), new JobControl(job.control)];
    if (!queue.join(shelved.digest)) return;
    const context: AnalysisContext = {
      engine: this.engineFor(job),
      host: files,
      keepsRecords: job.keepsRecords,
      isImpossible: job.configuration.refutation ? isImpossible : undefined,
      knowledge: isLinked
        ? this.linked(this.linkage!, job.unit.id, shelved.unit.program, files, emit)
        : new UnitKnowledge(shelved.unit, this.summaryContext(job, "alone"), this.keptBodies(job, shelved)),
      isCancelled: () => control.isStopped,
    };
    const analysis = new UnitAnalysis(shelved.unit, job.focus, context, job.headerFunctions);
    const rank = ({ name }: Entry) => (job.first.includes(name) ? 0 : 1);
    const entries = analysis.entries.sort((a, b) => rank(a) - rank(b));
    if (!job.isHelper) {
      const outline = outlineOf(shelved, job.unit, job.withCalls && !isLinked, false);
      emit({ kind: "plan", plan: { outline, entries, tokenCount: shelved.unit.tokenCount } });
    }

    while (!control.isStopped) {
      const index = queue.take();
      const entry = entries[index];
      if (!entry) return;
      if (job.lost.includes(entry.name)) continue;
      control.current = index;
      const earlier = records.get(entry.name);
      const record = await analysis.analyze(entry, earlier);
      if (!record) return;
      const isNews = rank(entry) === 0 || (record !== earlier && record.result.reports.length > 0);
      emit({ kind: "function", name: entry.name, record: record === earlier ? undefined : record }, !isNews);
    }
  }

  private engineFor({ configuration, plugins }: AnalysisJob): Engine {
    const key = JSON.stringify([configuration, plugins]);
    if (this.engine?.key !== key) this.engine = { key, engine: createEngine(loadCheckers(plugins), configuration) };
    return this.engine.engine;
  }

  private summarize(job: SummaryJob, { unit, digest }: ShelvedUnit, files: CurrentTexts, emit: Emit): void {
    const control = new JobControl(job.control);
    const summaries = new Map(job.known);
    const knowledge = this.linked({ ...this.linkage!, summaries }, job.unit.id, unit.program, files, emit);
    const summarizer = new Summarizer(unit.program, knowledge, this.summaryContext(job, "linked"));
    for (const [index, { key, callees }] of job.plan.entries()) {
      // One is made in any case, so that interruptions cannot starve the program.
      if (index > 0 && control.isStopped) return;
      control.current = index;
      const made = summarizer.summarize({ key: plainKey(key), callees: callees.map(plainKey) });
      const summary = withProgramKeys(made, callees);
      summaries.set(key, summary);
      emit({ kind: "summary", key, summary, digest }, true);
    }
  }

  private summaryContext(
    { configuration, unit, keepsRecords }: AnalysisJob | SummaryJob,
    phase: string,
  ): SummaryContext {
    const key = JSON.stringify(summaryConfiguration(configuration));
    if (this.summarizing?.key !== key)
      this.summarizing = { key, engine: summaryEngine(configuration), records: new Map() };
    const { engine, records } = this.summarizing;
    return { engine, records: keepsRecords ? recordsIn(records, phase + unit.id) : undefined };
  }

  private keptBodies({ unit, keepsRecords }: AnalysisJob, { inputs }: ShelvedUnit): KeptBodies | undefined {
    if (!keepsRecords) return undefined;
    const headers = inputs.flatMap(([file, digest]) => (file === unit.file ? [] : file + digest));
    return { headers: digestOf(headers.join()), records: recordsIn(this.bodies, unit.id) };
  }

  /** Tells of each thing that is asked and each unit that is read, since the result rests on them. */
  private linked(linkage: Linkage, homeId: string, home: LoweredUnit, files: CurrentTexts, emit: Emit) {
    // A call back into the home unit must meet the same objects, even if the shelf has dropped it by then.
    const loaded = new Map<string, LoweredUnit | undefined>([[homeId, home]]);
    const load = (id: string) =>
      remember(loaded, id, () => {
        const spec = linkage.units.get(id);
        const shelved = spec && this.shelf.get(spec, files, "consulted");
        if (shelved) emit({ kind: "foreign-unit", id, digest: shelved.digest }, true);
        return shelved?.unit.program;
      });
    return new LinkedKnowledge(linkage, homeId, load, (name) => emit({ kind: "link", name }, true));
  }
}

function recordsIn<T>(byUnit: Map<string, Map<string, T>>, key: string): Map<string, T> {
  const own = byUnit.get(key) ?? new Map<string, T>();
  byUnit.delete(key);
  byUnit.set(key, own);
  for (const oldest of byUnit.keys()) if (byUnit.size > REMEMBERED_UNITS) byUnit.delete(oldest);
  return own;
}

/** A story is told in other units too, where a name with several definitions stands for none, or for another. */
function withProgramKeys(summary: Summary, callees: readonly string[]): Summary {
  const keys = new Map(callees.flatMap((key) => (key === plainKey(key) ? [] : [[plainKey(key), key] as const])));
  if (keys.size === 0) return summary;
  const renamed = ({ inner, ...told }: Told): Told =>
    inner ? { ...told, inner: { ...inner, callee: keys.get(inner.callee) ?? inner.callee } } : told;
  return { ...summary, outcomes: summary.outcomes.map((it) => ({ ...it, story: it.story.map(renamed) })) };
}

function outlineOf(
  { unit, inputs, digest }: ShelvedUnit,
  { isRepeated }: UnitRecipe,
  calls: boolean,
  code: boolean,
): Outline {
  const { problems, marks, files } = unit;
  return {
    inputs,
    digest,
    problems,
    marks,
    files,
    facts: factsOfUnit(unit, { calls, code, fingerprints: isRepeated }),
  };
}

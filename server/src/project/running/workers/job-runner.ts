/** What a thread does with its jobs, and what it keeps between them. */
import { createEngine } from "../../../analysis/configuration";
import type { Entry } from "../../../analysis/function-result";
import { UnitAnalysis } from "../../../analysis/unit-analysis";
import { factsOfUnit } from "../../../analysis/unit-facts";
import type { ForeignUnits } from "../../../analysis/witness";
import type { Engine } from "../../../engine/config";
import type { LoweredUnit } from "../../../ir/lowered-unit";
import { remember } from "../../../support/remember";
import { CurrentTexts } from "../../files/current-texts";
import { isImpossible } from "../../host/z3";
import { loadCheckers } from "../../planning/load-checkers";
import type { UnitRecipe } from "../../planning/unit-recipe";
import { EntryQueue, JobControl } from "./control";
import type { AnalysisJob, Job, JobEvent, Linkage, Notice, Outline } from "./jobs";
import { type ShelvedUnit, UnitShelf } from "./unit-shelf";

type Emit = (event: JobEvent, canWait?: boolean) => void;

export class JobRunner {
  private readonly shelf: UnitShelf;
  private view: { readonly id: number; readonly files: CurrentTexts } | undefined;
  private linkage: Linkage | undefined;
  private engine: { readonly key: string; readonly engine: Engine } | undefined;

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
    const shelved = this.shelf.get(job.unit, files, job.kind === "outline" ? "consulted" : "analyzed");
    switch (job.kind) {
      case "outline":
        return emit({ kind: "outline", outline: outlineOf(shelved, job.unit, job.withCalls) });
      case "graph": {
        const graph = shelved.unit.graphAt(job.file, job.position);
        return graph && emit({ kind: "graph", graph });
      }
      case "analysis":
        return this.analyze(job, shelved, files, emit);
    }
  }

  private async analyze(job: AnalysisJob, shelved: ShelvedUnit, files: CurrentTexts, emit: Emit): Promise<void> {
    const { budgets, records } = job;
    const [queue, control] = [new EntryQueue(job.queue), new JobControl(job.control)];
    if (!queue.join(shelved.digest)) return;
    const analysis = new UnitAnalysis(shelved.unit, job.focus, {
      engine: this.engineFor(job),
      host: files,
      keepsRecords: job.keepsRecords,
      isImpossible: job.configuration.refutation ? isImpossible : undefined,
      foreign: budgets && this.foreignUnits(job.unit.id, shelved.unit.program, files, emit),
      isCancelled: () => control.isStopped,
    });
    const rank = ({ name }: Entry) => (job.first.includes(name) ? 0 : 1);
    const entries = analysis.entries.filter(({ name }) => budgets?.has(name) ?? true).sort((a, b) => rank(a) - rank(b));
    if (!job.isHelper) {
      const outline = outlineOf(shelved, job.unit, job.withCalls && !budgets);
      emit({ kind: "plan", plan: { outline, entries, tokenCount: shelved.unit.tokenCount } });
    }

    while (!control.isStopped) {
      const index = queue.take();
      const entry = entries[index];
      if (!entry) return;
      if (job.lost.includes(entry.name)) continue;
      control.current = index;
      const earlier = records.get(entry.name);
      const record = await analysis.analyze(entry, earlier, budgets?.get(entry.name));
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

  /** Tells of each name that is looked up and each unit that is read, since the result rests on them. */
  private foreignUnits(homeId: string, home: LoweredUnit, files: CurrentTexts, emit: Emit): ForeignUnits {
    const { linkage } = this;
    const asked = new Set<string>();
    // A call back into the home unit must meet the same objects, even if the shelf has dropped it by then.
    const loaded = new Map<string, LoweredUnit | undefined>([[homeId, home]]);
    return {
      lookUp: (name) => {
        if (asked.size < asked.add(name).size) emit({ kind: "link", name }, true);
        return linkage?.index.get(name);
      },
      load: (id) =>
        remember(loaded, id, () => {
          const spec = linkage?.units.get(id);
          const shelved = spec && this.shelf.get(spec, files, "consulted");
          if (shelved) emit({ kind: "foreign-unit", id, digest: shelved.digest }, true);
          return shelved?.unit.program;
        }),
    };
  }
}

function outlineOf({ unit, inputs, digest }: ShelvedUnit, { isRepeated }: UnitRecipe, calls: boolean): Outline {
  const { problems, marks, files } = unit;
  return { inputs, digest, problems, marks, files, facts: factsOfUnit(unit, { calls, fingerprints: isRepeated }) };
}

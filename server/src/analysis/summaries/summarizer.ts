/** Summarizes the functions of one unit, each only if what was made of it before no longer holds. */
import type { Engine } from "../../engine/config";
import { fingerprintOfFunction } from "../../ir/fingerprint";
import type { IrFunction } from "../../ir/ir";
import type { LoweredUnit } from "../../ir/lowered-unit";
import { type Summary, type Told, UNKNOWN_SUMMARY } from "../../models/summary";
import { digestOf } from "../digest";
import type { Knowledge } from "../knowledge";
import { movedDown } from "../moved-place";
import { ProgramAround, type Question, Witness } from "../witness";
import { inferSummary } from "./infer";
import type { Planned } from "./order";

/** A summary with all that it rests on. */
export interface SummaryRecord {
  readonly summary: Summary;
  readonly questions: readonly Question[];
  readonly basis: string;
  /** Where the function stood when its stories were told. */
  readonly line: number;
}

export interface SummaryContext {
  /** From `summaryEngine`. */
  readonly engine: Engine;
  /** By key, from earlier runs. New ones are put into the same map. Undefined if no later run will ask. */
  readonly records: Map<string, SummaryRecord> | undefined;
}

/** The same summary, of a function that has moved down by so many lines. */
function shifted(summary: Summary, lines: number): Summary {
  const told = (step: Told): Told => ({ ...step, place: movedDown(step.place, lines) });
  return { ...summary, outcomes: summary.outcomes.map((outcome) => ({ ...outcome, story: outcome.story.map(told) })) };
}

export class Summarizer {
  constructor(
    private readonly home: LoweredUnit,
    private readonly knowledge: Knowledge,
    private readonly context: SummaryContext,
  ) {}

  /** It never throws: of a function that cannot be summarized, nothing is known. */
  summarize({ key, callees }: Planned): Summary {
    try {
      const ref = this.home.functionByKey(key);
      const fn = ref && this.home.definition(ref);
      return fn ? this.summaryOf(fn, new ProgramAround(this.home, this.limitedTo(new Set(callees)))) : UNKNOWN_SUMMARY;
    } catch (error) {
      if (process.env.BUGPATH_DEBUG) throw error;
      return UNKNOWN_SUMMARY;
    }
  }

  /** Which other summaries happen to be ready must make no difference. */
  private limitedTo(callees: ReadonlySet<string>): Knowledge {
    const { knowledge } = this;
    return {
      lookUp: (key) => knowledge.lookUp(key),
      load: (id) => knowledge.load(id),
      isDefined: (key) => knowledge.isDefined(key),
      targetsOf: (slot) => knowledge.targetsOf(slot),
      habitOf: (key) => knowledge.habitOf(key),
      carelessness: () => undefined,
      summaryOf: (key) =>
        callees.has(key) ? knowledge.summaryOf(key) : knowledge.isDefined(key) ? UNKNOWN_SUMMARY : undefined,
    };
  }

  private summaryOf(fn: IrFunction, around: ProgramAround): Summary {
    const { engine, records } = this.context;
    const witness = new Witness(around);
    if (!records) return inferSummary(fn, witness, engine);
    const { sources } = fn.unit;
    const { file, start } = sources.place(fn.site);
    const basisOf = (questions: readonly Question[]) =>
      digestOf(
        fingerprintOfFunction(fn),
        file,
        String(start.column),
        sources.text(fn.site),
        ...questions.map((it) => around.answer(it)),
      );
    let record = records.get(fn.ref.key);
    if (!record || record.basis !== basisOf(record.questions)) {
      const summary = inferSummary(fn, witness, engine);
      const questions = [...witness.questions];
      record = { summary, questions, basis: basisOf(questions), line: start.line };
    } else if (record.line !== start.line) {
      record = { ...record, summary: shifted(record.summary, start.line - record.line), line: start.line };
    }
    records.set(fn.ref.key, record);
    return record.summary;
  }
}

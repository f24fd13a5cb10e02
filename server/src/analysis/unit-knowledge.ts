/** What a unit tells of itself. Each part is worked out when it is first asked for. */
import type { IrFunction } from "../ir/ir";
import type { Habit } from "../models/habits";
import type { CallTarget, Summary } from "../models/summary";
import { type BodyFacts, bodyFactsOf, type KeptBodies } from "./body-facts";
import type { Carelessness } from "./carelessness";
import { factsOfFunction } from "./code-facts";
import { Conventions, targetsIn } from "./conventions";
import { calleesIn, type Knowledge } from "./knowledge";
import { planSummaries } from "./summaries/order";
import { Summarizer, type SummaryContext } from "./summaries/summarizer";
import type { TranslationUnit } from "./translation-unit";

export class UnitKnowledge implements Knowledge {
  private readonly summaries = new Map<string, Summary>();
  private readonly summarizer: Summarizer;
  private targets: ReadonlyMap<string, readonly CallTarget[]> | undefined;
  private known: Conventions | undefined;
  private knownFacts: readonly BodyFacts[] | undefined;

  constructor(
    private readonly unit: TranslationUnit,
    context: SummaryContext,
    private readonly kept?: KeptBodies,
  ) {
    this.summarizer = new Summarizer(unit.program, this, context);
  }

  private get facts(): readonly BodyFacts[] {
    return (this.knownFacts ??= bodyFactsOf(this.unit, this.kept));
  }

  private get conventions(): Conventions {
    return (this.known ??= new Conventions(this.facts, (slot) => this.targetsOf(slot)));
  }

  lookUp(): undefined {
    return undefined;
  }

  load(): undefined {
    return undefined;
  }

  isDefined(key: string): boolean {
    return this.bodyOf(key) !== undefined;
  }

  summaryOf(key: string): Summary | undefined {
    const { summaries } = this;
    if (summaries.has(key) || !this.isDefined(key)) return summaries.get(key);
    const calleesOf = (caller: string) => calleesIn(factsOfFunction(this.bodyOf(caller)!), this);
    for (const planned of planSummaries([key], calleesOf, (it) => summaries.has(it)))
      summaries.set(planned.key, this.summarizer.summarize(planned));
    return summaries.get(key);
  }

  targetsOf(slot: string): readonly CallTarget[] | undefined {
    return (this.targets ??= targetsIn(this.facts)).get(slot);
  }

  habitOf(key: string): Habit | undefined {
    return this.conventions.habits.get(key);
  }

  carelessness(): Carelessness | undefined {
    return this.conventions.carelessness;
  }

  private bodyOf(key: string): IrFunction | undefined {
    const { program } = this.unit;
    const ref = program.functionByKey(key);
    return ref && !ref.isSystem ? program.definition(ref) : undefined;
  }
}

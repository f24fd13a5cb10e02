/** Analyzes the functions of one unit one at a time, each only if its earlier record no longer holds. */
import type { Place, Report } from "../../../shared/report";
import { missingNullCheck } from "../checkers/resources/missing-null-check";
import { uncheckedNull } from "../checkers/resources/unchecked";
import type { Engine } from "../engine/config";
import { SourceFile, type SourceHost } from "../frontend/source-file";
import { fingerprintOfFunction } from "../ir/fingerprint";
import type { IrFunction } from "../ir/ir";
import { type AnalysisResult, analyzeFunction, analyzeUnit } from "./analyze-function";
import { carelessnessReport } from "./carelessness";
import { digestOf } from "./digest";
import { type Entry, type FunctionRecord, type FunctionResult, WHOLE_UNIT } from "./function-result";
import { describeFault, lostProblem } from "./internal-error";
import type { Knowledge } from "./knowledge";
import type { TranslationUnit } from "./translation-unit";
import { placed, ProgramAround, type Question, Witness } from "./witness";

export interface AnalysisContext {
  readonly engine: Engine;
  readonly host: SourceHost;
  /** If not, records say nothing of what they rest on, and never hold again. */
  readonly keepsRecords: boolean;
  /** Whether an SMT query has no solution. Undefined to let every report stand. */
  readonly isImpossible: ((query: string) => Promise<boolean>) | undefined;
  readonly knowledge: Knowledge;
  readonly isCancelled?: () => boolean;
}

export class UnitAnalysis {
  private readonly view: ProgramAround;

  /** The entries are the functions that `focus` defines, or else these of the unit's headers. */
  constructor(
    private readonly unit: TranslationUnit,
    private readonly focus: string,
    private readonly context: AnalysisContext,
    private readonly headerFunctions?: readonly string[],
  ) {
    this.view = new ProgramAround(unit.program, context.knowledge);
  }

  get entries(): Entry[] {
    const names = this.headerFunctions && new Set(this.headerFunctions);
    const functions = names
      ? this.unit.headerEntries().filter(({ name }) => names.has(name))
      : this.unit.entriesIn(this.focus);
    return [...functions, { name: WHOLE_UNIT, file: this.focus, line: 1 }];
  }

  /**
   * Gives `earlier` itself if that still holds, and undefined if it was cancelled. It never throws: an internal error
   * is the result's problem.
   */
  async analyze({ name, file, line }: Entry, earlier?: FunctionRecord): Promise<FunctionRecord | undefined> {
    try {
      const fn = name === WHOLE_UNIT ? undefined : this.unit.bodyOf(this.focus, name);
      if (fn && earlier && earlier.basis === this.basisOf(fn, earlier.questions, earlier.result)) return earlier;
      const witness = new Witness(this.view);
      const found = await this.explore(fn, witness);
      if (!found) return undefined;
      const result = { name, ...found };
      if (!fn || !this.context.keepsRecords) return { result, questions: [], basis: "" };
      const questions = [...witness.questions];
      return { result, questions, basis: this.basisOf(fn, questions, result) };
    } catch (error) {
      const start = { line, column: 1 };
      const kind = error instanceof RangeError && /call stack/.test(error.message) ? "limit" : "internal";
      const reason = kind === "limit" ? "it is nested too deeply" : `of an internal error: ${describeFault(error)}`;
      const problem = lostProblem(kind, reason, { file, start, end: start }, name);
      const result = { name, reports: [], debug: [], steps: 0, complete: false, problem };
      return { result, questions: [], basis: "" };
    }
  }

  private async explore(fn: IrFunction | undefined, program: Witness) {
    const { engine, isImpossible, isCancelled } = this.context;
    if (fn) return analyzeFunction(fn, { engine, program, isImpossible, isCancelled });
    const functions = () => this.unit.entriesIn(this.focus).map(({ name }) => this.unit.bodyOf(this.focus, name));
    // The checks of a whole unit go with its own file.
    const found: AnalysisResult = this.headerFunctions
      ? { reports: [], debug: [], steps: 0, complete: true }
      : analyzeUnit(this.unit.program.unit, functions, { engine, program });
    const isTold = engine.settings.isEnabled(missingNullCheck) && !engine.settings.isEnabled(uncheckedNull);
    const first = isTold ? this.context.knowledge.carelessness() : undefined;
    const holdsFirst = ({ name, file }: Entry) => name === first?.functionName && file === first.place.file;
    if (first && this.entries.some(holdsFirst)) found.reports.push(carelessnessReport(first));
    return found;
  }

  /** A result that names no place holds wherever its functions move. */
  private basisOf(fn: IrFunction, questions: readonly Question[], result: FunctionResult): string {
    const answers = questions.map((question) => this.view.answer(question));
    const parts = [fingerprintOfFunction(fn), ...answers];
    if (result.reports.length > 0 || result.debug.length > 0) {
      parts.push(placed(fn), ...questions.map((question) => this.view.whereabouts(question)));
      parts.push(...result.reports.flatMap(placesOf).map((place) => this.linesAt(place)));
    }
    return digestOf(parts.join("\0"));
  }

  /** A report may point beyond the functions that it went through: at a macro, a field or a prototype. */
  private linesAt({ file, start, end }: Place): string {
    const source = this.context.host.read(file);
    if (!(source instanceof SourceFile) || end.line > source.lineCount) return "";
    return source.text.slice(source.line(start.line).start, source.line(end.line).end);
  }
}

function placesOf({ place, steps, notes, macros }: Report): Place[] {
  return [place, ...[...steps, ...notes, ...macros].map((part) => part.place)];
}

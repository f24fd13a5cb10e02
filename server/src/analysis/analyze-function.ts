/** Runs the engine on one function, weighs what it finds, and tells the path of each bug that stands. */
import type { Report } from "../../../shared/report";
import type { Checker } from "../engine/checker";
import type { Engine } from "../engine/config";
import { explore } from "../engine/exploration/explorer";
import type { Finding } from "../engine/finding";
import type { Inspection, Remark, UnitInspection } from "../engine/inspection";
import type { ProgramView } from "../engine/program-view";
import { CONTRADICTION, refutationQuery } from "../engine/solver/smt";
import type { Assumption } from "../engine/solver/terms";
import type { IrFunction, Unit } from "../ir/ir";
import { guessBehind } from "../reports/evidence/guesses";
import { Relevance } from "../reports/path/relevance";
import { causeKey, findingReport, originKey, remarkReport } from "../reports/path/to-report";
import { remember } from "../support/remember";

/** How many paths to one bug are kept, in case the shorter ones rest on a guess or are impossible. */
const MAX_PATHS = 32;
/** The exits that are reported for one resource. With more, it is the function's plan that is wrong, or our idea of it. */
const MAX_EXITS = 4;
/** How many of them Z3 is asked about. */
const MAX_REFUTATIONS = 4;

export interface AnalysisRequest {
  readonly engine: Engine;
  readonly program: ProgramView;
  /** Whether an SMT query has no solution. Without it, every path stands. */
  readonly isImpossible?: ((query: string) => Promise<boolean>) | undefined;
  readonly isCancelled?: (() => boolean) | undefined;
}

export interface AnalysisResult {
  readonly reports: Report[];
  readonly debug: { readonly text: string; readonly fileName?: string }[];
  readonly steps: number;
  /** Whether every path was followed to its end. */
  readonly complete: boolean;
}

/** Takes what checkers say without a path. */
class Remarks {
  readonly reports: Report[] = [];
  readonly debug: AnalysisResult["debug"] = [];
  checker: Checker | undefined = undefined;

  constructor(
    private readonly request: AnalysisRequest,
    private readonly unit: Unit,
    private readonly fn?: IrFunction,
  ) {}

  get inspection() {
    const { settings } = this.request.engine;
    return {
      program: this.request.program,
      settings,
      report: (remark: Remark): void => {
        const check = remark.check ?? this.checker?.checks[0];
        if (!check) throw new Error("A report that is made on a path without the path must name its check");
        if (settings.isEnabled(check)) this.reports.push(remarkReport(check, remark, this.unit, this.fn));
      },
      print: (text: string, fileName?: string): void => void this.debug.push(fileName ? { text, fileName } : { text }),
    };
  }
}

/** Undefined if it was cancelled. */
export async function analyzeFunction(fn: IrFunction, request: AnalysisRequest): Promise<AnalysisResult | undefined> {
  const { engine, program, isCancelled } = request;
  const remarks = new Remarks(request, fn.unit, fn);
  const analysis: Inspection = { ...remarks.inspection, fn };
  for (const { checker, run } of engine.hooks.inspectFunction) {
    remarks.checker = checker;
    run(analysis);
  }
  remarks.checker = undefined;
  const byCause = new Map<string, Finding[]>();
  const onFinding = (finding: Finding): void => {
    const key = causeKey(finding);
    const paths = byCause.get(key);
    if (!paths) byCause.set(key, [finding]);
    else if (paths.length < MAX_PATHS && !paths.includes(finding)) paths.push(finding);
  };
  const statistics = explore({ engine, analysis, program, isCancelled, onFinding });
  if (!statistics) return undefined;
  for (const { checker, run } of engine.hooks.endAnalysis) {
    remarks.checker = checker;
    run(analysis, statistics);
  }
  const { reports, debug } = remarks;
  const byOrigin = new Map<string, Report[]>();
  for (const paths of byCause.values()) {
    const best = await bestPath(paths, request);
    if (best) remember(byOrigin, originKey(best.finding), () => []).push(findingReport(best));
  }
  for (const exits of byOrigin.values())
    reports.push(...exits.sort((a, b) => a.steps.length - b.steps.length).slice(0, MAX_EXITS));
  return { reports, debug, steps: statistics.steps, complete: !statistics.exhausted };
}

/** The shortest path that is evidence of the bug, and possible. Z3 is asked only if no path is plainly possible. */
async function bestPath(paths: Finding[], { engine, isImpossible }: AnalysisRequest): Promise<Relevance | undefined> {
  const doubtful: { readonly relevance: Relevance; readonly query: string }[] = [];
  let guessed: Finding | undefined;
  for (const finding of paths.sort((a, b) => (a.trace?.time ?? 0) - (b.trace?.time ?? 0))) {
    const relevance = new Relevance(finding);
    const guess = finding.details.verbatim ? undefined : guessBehind(relevance);
    if (guess) {
      guessed ??= { ...finding, message: `${finding.message} (a guess: it rests on ${guess})` };
      continue;
    }
    const query =
      isImpossible && finding.constraints.approximate ? refutationQuery(assumptionsOf(relevance)) : undefined;
    if (query === undefined) return relevance;
    if (query !== CONTRADICTION && doubtful.push({ relevance, query }) === MAX_REFUTATIONS) break;
  }
  for (const { relevance, query } of doubtful) if (!(await isImpossible!(query))) return relevance;
  return guessed && engine.options["report-guesses"] ? new Relevance(guessed) : undefined;
}

/** A bug that lies wholly in one callee of the same file is that callee's own, whatever was assumed before the call. */
function assumptionsOf({ finding, data, reasons, remarks, history }: Relevance): Assumption[] {
  const { frame, run } = finding;
  const { sources } = run.analysis.fn.unit;
  const nodes = [...data.nodes, ...reasons.nodes, ...remarks];
  const isEntry = frame.fn.unit === run.analysis.fn.unit && sources.isInMainFile(frame.fn.site.at);
  const isOwn = isEntry && data.nodes.size > 0 && nodes.every(({ event }) => frame.encloses(event.frame));
  const start = isOwn ? (history.entries.get(frame)?.time ?? -1) : -1;
  const all: Assumption[] = [];
  for (let at = finding.assumed; at && (at.decision?.time ?? Infinity) > start; at = at.previous) all.push(at);
  return all.reverse();
}

/** The checks that look at a translation unit as a whole. */
export function analyzeUnit(
  unit: Unit,
  functions: () => readonly IrFunction[],
  request: AnalysisRequest,
): AnalysisResult {
  const remarks = new Remarks(request, unit);
  const inspection: UnitInspection = { ...remarks.inspection, unit, functions };
  for (const { checker, run } of request.engine.hooks.inspectUnit) {
    remarks.checker = checker;
    run(inspection);
  }
  return { reports: remarks.reports, debug: remarks.debug, steps: 0, complete: true };
}

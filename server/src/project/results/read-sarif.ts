/** Reads a SARIF 2.1.0 log of ours, of clang's or of any other analyzer's. */
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import type { Fix, Place, Position, Problem, Range, Report, Step } from "../../../../shared/report";
import type { SourceTexts } from "../../support/source-texts";
import { foreignReport } from "./foreign";
import type { StoredResult } from "./stored";
import { asStoredResult, requireKnownVersion } from "./stored-schema";

export function readSarif(json: string, resultFile: string, sources: SourceTexts): StoredResult {
  const log = JSON.parse(json) as Partial<Sarif.Log> | null;
  if (log?.version !== "2.1.0" || !Array.isArray(log.runs)) throw new SyntaxError("it is not a SARIF 2.1.0 log");
  const runs = log.runs.map((run) => new RunReader(run, resultFile, sources));
  // The log is trusted no further than this: what was made of it is checked as a whole.
  return asStoredResult({
    file: resultFile,
    reports: runs.flatMap((run) => run.reports()),
    problems: runs.flatMap((run) => run.problems()),
    sources: {},
  });
}

function textOf({ text = "", arguments: values }: Sarif.Message = {}): string {
  return values ? text.replace(/\{(\d+)\}/g, (whole, index: string) => values[Number(index)] ?? whole) : text;
}

class RunReader {
  private readonly isOurs: boolean;

  constructor(
    private readonly run: Sarif.Run,
    private readonly resultFile: string,
    private readonly sources: SourceTexts,
  ) {
    this.isOurs = run.properties?.bugpathFormat !== undefined;
    if (this.isOurs) requireKnownVersion(run.properties?.bugpathFormat);
  }

  reports(): unknown[] {
    const failures = this.run.results?.filter(({ kind = "fail" }) => kind === "fail") ?? [];
    return failures.map((result) => this.report(result));
  }

  problems(): Problem[] {
    return (this.run.invocations ?? []).flatMap(({ executionSuccessful, toolExecutionNotifications = [] }) => {
      const problems = toolExecutionNotifications.map(({ level, message, locations, properties }): Problem => {
        const [at] = locations ?? [];
        const { caret: _caret, ...range } = this.place(at);
        const kind = level === "error" ? "internal" : "warning";
        return { kind, message: textOf(message), range, ...(this.isOurs && properties) };
      });
      if (executionSuccessful || problems.some((problem) => problem.kind !== "warning")) return problems;
      const message = `${this.run.tool.driver.name} says that its run did not succeed`;
      return [...problems, { kind: "internal", message, range: this.place(undefined) }];
    });
  }

  private report(result: Sarif.Result): Partial<Report> {
    const { driver } = this.run.tool;
    const related = result.relatedLocations ?? [];
    const hashes = Object.values({ ...result.partialFingerprints, ...result.fingerprints });
    const told = {
      checker: result.ruleId ?? result.rule?.id ?? driver.rules?.[result.ruleIndex ?? -1]?.id ?? "unknown",
      message: textOf(result.message),
      place: this.place(result.locations?.[0]),
      steps: this.steps(result.codeFlows?.[0]?.threadFlows[0]?.locations ?? []),
      notes: related
        .filter((location) => location.message && !location.properties?.macro)
        .map((location) => ({ place: this.place(location), message: textOf(location.message) })),
      macros: related
        .filter((location) => location.properties?.macro)
        .map((location) => ({ place: this.place(location), ...location.properties?.macro })),
      fix: result.fixes?.[0] && this.fix(result.fixes[0]),
      hash: hashes[0],
    };
    if (this.isOurs) return { ...told, ...result.properties };
    const suppression = result.suppressions?.find(({ status = "accepted" }) => status === "accepted");
    return foreignReport({
      ...told,
      analyzer: driver.name,
      functionName: result.locations?.[0]?.logicalLocations?.[0]?.name,
      review: suppression && { status: "suppress", reason: suppression.justification ?? "" },
    });
  }

  private steps(flow: readonly Sarif.ThreadFlowLocation[]): Step[] {
    // clang's arrows are locations without a message.
    return flow
      .filter(({ location }) => this.isOurs || location?.message?.text)
      .map(({ location, nestingLevel = 0, properties }) => ({
        kind: "event",
        place: this.place(location),
        message: textOf(location?.message),
        depth: nestingLevel,
        functionName: "",
        ...(this.isOurs && properties),
      }));
  }

  private fix({ description, artifactChanges }: Sarif.Fix): Fix {
    const edits = artifactChanges.flatMap(({ artifactLocation, replacements }) =>
      replacements.map(({ deletedRegion, insertedContent }) => ({
        range: this.range(artifactLocation, deletedRegion),
        text: insertedContent?.text ?? "",
      })),
    );
    return { title: textOf(description), edits };
  }

  private place(location: Sarif.Location | undefined): Place {
    const { artifactLocation, region } = location?.physicalLocation ?? {};
    const range = this.range(artifactLocation, region);
    return { ...range, caret: (this.isOurs && location?.properties?.caret) || range.start };
  }

  private range(artifact: Sarif.ArtifactLocation | undefined, region: Sarif.Region = {}): Range {
    const named = artifact?.uri === undefined ? this.run.artifacts?.[artifact?.index ?? -1]?.location : artifact;
    const file = named ? this.fileOf(named) : this.isOurs ? "" : this.resultFile;
    const { startLine = 1, startColumn = 1, endLine = startLine, endColumn = startColumn } = region;
    return { file, start: this.position(file, startLine, startColumn), end: this.position(file, endLine, endColumn) };
  }

  private position(file: string, line: number, column: number): Position {
    if (this.run.columnKind !== "unicodeCodePoints") return { line, column };
    const before = [...(this.sources.line(file, line) ?? "")].slice(0, column - 1);
    return { line, column: column + before.join("").length - before.length };
  }

  private fileOf({ uri = "", uriBaseId = "" }: Sarif.ArtifactLocation): string {
    const here = pathToFileURL(path.join(process.cwd(), "/"));
    const url = new URL(uri, new URL(this.run.originalUriBaseIds?.[uriBaseId]?.uri ?? "", here));
    return url.protocol === "file:" && url.host === "" ? fileURLToPath(url) : url.href;
  }
}

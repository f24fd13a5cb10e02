/** SARIF 2.1.0, with one run for each analyzer. What the standard has no place for is in property bags. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import { version } from "../../../package.json";
import type { Fix, Place, Problem, Range, Report, Severity, Step } from "../../../shared/report";
import { STORED_VERSION } from "../project/results/stored";
import { isOpen } from "../reports/review/status";
import { analyzerOf, type ReportSet, toJson } from "./format";
import type { PathNames } from "./path-names";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

const LEVELS: Readonly<Record<Severity, Sarif.Result.level>> = {
  critical: "error",
  high: "error",
  medium: "warning",
  low: "note",
  style: "note",
  unspecified: "warning",
};

/** The words of SARIF 3.38.8 for what a step is. */
const STEP_KINDS: Partial<Record<Step["kind"], string[]>> = {
  assumption: ["branch"],
  condition: ["branch"],
  call: ["call", "function"],
  return: ["return", "function"],
  report: ["danger"],
};

export function formatSarif({ reports, problems, paths }: ReportSet): string {
  const analyzers = new Set(reports.map(analyzerOf));
  if (analyzers.size === 0 || problems.length > 0) analyzers.add("bugpath");
  const runs = [...analyzers].sort().map((name) => {
    const own = reports.filter((report) => analyzerOf(report) === name);
    return new RunWriter(paths).run(name, own, name === "bugpath" ? problems : []);
  });
  return toJson({ $schema: SCHEMA, version: "2.1.0", runs } satisfies Sarif.Log);
}

const say = (text: string): Sarif.Message => ({ text });

function regionOf({ start, end }: Range): Sarif.Region {
  return { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
}

function ruleOf(checker: string, reports: readonly Report[]): Sarif.ReportingDescriptor {
  const own = reports.filter((report) => report.checker === checker);
  const cwes = new Set(own.flatMap(({ cwe }) => (cwe > 0 ? [`external/cwe/cwe-${cwe}`] : [])));
  return {
    id: checker,
    name: checker,
    shortDescription: { text: [...new Set(own.map((report) => report.title))].sort().join("; ") },
    defaultConfiguration: { level: LEVELS[own[0]!.severity] },
    properties: { tags: [...cwes].sort() },
  };
}

class RunWriter {
  /** The name of each folder at which relative URIs start. */
  private readonly bases = new Map<string, string>();

  constructor(private readonly paths: PathNames) {}

  run(name: string, reports: readonly Report[], problems: readonly Problem[]): Sarif.Run {
    const checkers = [...new Set(reports.map((report) => report.checker))].sort();
    const rules = checkers.map((checker) => ruleOf(checker, reports));
    const results = reports.map((report) => this.result(report, checkers.indexOf(report.checker)));
    const invocation = {
      executionSuccessful: problems.every((problem) => problem.kind === "warning"),
      toolExecutionNotifications: problems.map((problem) => this.notification(problem)),
    };
    const bases = [...this.bases].map(([folder, id]) => [id, { uri: pathToFileURL(path.join(folder, "/")).href }]);
    return {
      tool: { driver: { name, version: name === "bugpath" ? version : undefined, rules } },
      invocations: [invocation],
      originalUriBaseIds: Object.fromEntries(bases),
      columnKind: "utf16CodeUnits",
      results,
      properties: { bugpathFormat: STORED_VERSION },
    };
  }

  private result(report: Report, ruleIndex: number): Sarif.Result {
    const { checker, message, place, steps, notes, macros, fix, hash, repair: _repair, ...properties } = report;
    const remarks = [
      ...notes.map((note) => this.location(note.place, note.message)),
      ...macros.map(({ place: at, name, expansion }) =>
        this.location(at, `macro \`${name}\` expands to \`${expansion}\``, { macro: { name, expansion } }),
      ),
    ];
    const logicalLocations = report.functionName ? [{ name: report.functionName, kind: "function" }] : undefined;
    const flow = steps.map((step, index) => this.flowLocation(step, index));
    return {
      ruleId: checker,
      ruleIndex,
      level: LEVELS[report.severity],
      message: say(message),
      locations: [{ ...this.location(place), logicalLocations }],
      partialFingerprints: hash === undefined ? undefined : { "bugpath/reportHash/v1": hash },
      codeFlows: flow.length > 0 ? [{ threadFlows: [{ locations: flow }] }] : undefined,
      relatedLocations: remarks.length > 0 ? remarks.map((remark, id) => ({ id, ...remark })) : undefined,
      fixes: fix && [this.fix(fix)],
      // SARIF 3.27.23: either every result of a run has this array, or none has.
      suppressions: isOpen(report) ? [] : [suppressionOf(report)],
      properties,
    };
  }

  private flowLocation({ place, message, depth, ...properties }: Step, index: number): Sarif.ThreadFlowLocation {
    return {
      location: this.location(place, message),
      kinds: STEP_KINDS[properties.kind],
      nestingLevel: depth,
      executionOrder: index + 1,
      properties,
    };
  }

  private fix({ title, edits }: Fix): Sarif.Fix {
    const artifactChanges = [...new Set(edits.map((edit) => edit.range.file))].map((file) => ({
      artifactLocation: this.artifact(file),
      replacements: edits
        .filter((edit) => edit.range.file === file)
        .map(({ range, text }) => ({ deletedRegion: regionOf(range), insertedContent: { text } })),
    }));
    return { description: say(title), artifactChanges };
  }

  private notification({ message, range, ...properties }: Problem): Sarif.Notification {
    return {
      level: properties.kind === "warning" ? "warning" : "error",
      message: say(message),
      locations: range.file === "" ? [] : [{ physicalLocation: this.physical(range) }],
      properties,
    };
  }

  private location(place: Place, message?: string, more = {}): Sarif.Location {
    return {
      physicalLocation: this.physical(place),
      message: message === undefined ? undefined : say(message),
      properties: { caret: place.caret, ...more },
    };
  }

  private physical(range: Range): Sarif.PhysicalLocation {
    return { artifactLocation: this.artifact(range.file), region: regionOf(range) };
  }

  private artifact(file: string): Sarif.ArtifactLocation {
    const base = this.paths.baseOf(file);
    if (base === undefined) return { uri: pathToFileURL(file).href.replace(/[[\]^|]/g, encodeURIComponent) };
    if (!this.bases.has(base)) this.bases.set(base, `SRCROOT${this.bases.size || ""}`);
    return {
      uri: this.paths.portable(file).split("/").map(encodeURIComponent).join("/"),
      uriBaseId: this.bases.get(base),
    };
  }
}

function suppressionOf({ review }: Report): Sarif.Suppression {
  const kind = review && "external" in review && review.external ? "external" : "inSource";
  return { kind, justification: review?.reason || undefined };
}

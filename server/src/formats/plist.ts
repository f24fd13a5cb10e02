/**
 * The property list that clang writes and CodeChecker reads. What that format has no place for is in the one key
 * `bugpath`, which holds the whole result as JSON.
 */
import { version } from "../../../package.json";
import type { Note, Place, Position, Report } from "../../../shared/report";
import { digestsOf, filesOf, STORED_VERSION, type StoredResult } from "../project/results/stored";
import { printable } from "../support/printable";
import type { ReportSet } from "./format";
import { lastOf } from "./json";

type PlistValue = string | number | readonly PlistValue[] | { readonly [key: string]: PlistValue };

export function formatPlist({ reports, problems, sources }: ReportSet): string {
  return storedPlist({ file: "", reports, problems, sources: digestsOf(reports.flatMap(filesOf), sources) });
}

export function storedPlist(result: StoredResult): string {
  const files = [...new Set(result.reports.flatMap(filesOf))];
  const indexes = new Map(files.map((file, index) => [file, index]));
  const analyzer = result.reports.length > 0 && result.reports.every((report) => report.analyzer === "clang");
  const reports = result.reports.map(({ repair: _repair, ...report }) => report);
  const plist = {
    files,
    diagnostics: result.reports.map((report) => diagnosticOf(report, indexes)),
    metadata: { analyzer: { name: analyzer ? "clangsa" : "bugpath" }, generated_by: { name: "bugpath", version } },
    bugpath: { version: STORED_VERSION, result: asciiJson({ ...result, reports }) },
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">',
    '<plist version="1.0">',
    xmlOf(plist, ""),
    "</plist>\n",
  ].join("\n");
}

function diagnosticOf(report: Report, indexes: ReadonlyMap<string, number>): PlistValue {
  const locationOf = ({ file }: Place, { line, column }: Position) => ({ line, col: column, file: indexes.get(file)! });
  const rangeOf = (place: Place) => [locationOf(place, place.start), locationOf(place, lastOf(place))];
  const located = (place: Place) => ({ location: locationOf(place, place.caret), ranges: [rangeOf(place)] });
  const remark = ({ place, message }: Note) => ({ ...located(place), message, extended_message: message });
  const path = report.steps.flatMap((step, index): PlistValue[] => {
    const event = { kind: "event", depth: step.depth, ...remark(step) };
    const from = report.steps[index - 1]?.place;
    if (from?.file !== step.place.file) return [event];
    return [{ kind: "control", edges: [{ start: rangeOf(from), end: rangeOf(step.place) }] }, event];
  });
  return {
    check_name: report.checker,
    description: report.message,
    category: report.title,
    type: report.title,
    issue_hash_content_of_line_in_context: report.hash ?? "",
    issue_context_kind: "function",
    issue_context: report.functionName,
    location: locationOf(report.place, report.place.caret),
    path,
    notes: report.notes.map(remark),
    macro_expansions: report.macros.map(({ place, name, expansion }) => ({ ...located(place), name, expansion })),
  };
}

/** XML cannot hold every character, but this holds them all. */
function asciiJson(value: unknown): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escape);
}

function xmlOf(value: PlistValue, indent: string): string {
  if (typeof value === "number") return `<integer>${value}</integer>`;
  if (typeof value === "string") {
    return `<string>${printable(value).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")}</string>`;
  }
  const inner = `${indent} `;
  const [tag, items] = Array.isArray(value)
    ? ["array", value.map((item: PlistValue) => xmlOf(item, inner))]
    : ["dict", Object.entries(value).map(([key, item]) => `<key>${key}</key>${xmlOf(item, inner)}`)];
  return `<${tag}>${items.map((item) => `\n${inner}${item}`).join("")}\n${indent}</${tag}>`;
}

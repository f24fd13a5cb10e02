/** Reads a plist of ours, of clang's or of CodeChecker's. */
import path from "node:path";
import { z } from "zod";
import type { Place, Position, Report, Step } from "../../../../shared/report";
import type { SourceTexts } from "../../support/source-texts";
import { foreignReport } from "./foreign";
import { parsePlist } from "./plist-xml";
import type { StoredResult } from "./stored";
import { asStoredResult, conform, requireKnownVersion } from "./stored-schema";

const location = z.object({ line: z.int(), col: z.int(), file: z.int() });
const located = z.object({ location, ranges: z.array(z.tuple([location, location])).optional() });
const event = located.extend({ message: z.string(), depth: z.int().min(0).default(0) });

const diagnostic = located.extend({
  description: z.string(),
  check_name: z.string().default("unknown"),
  type: z.string().optional(),
  issue_hash_content_of_line_in_context: z.string().optional(),
  issue_context: z.string().optional(),
  path: z.array(z.looseObject({ kind: z.string() })).default([]),
  notes: z.array(event).default([]),
  macro_expansions: z.array(located.extend({ name: z.string(), expansion: z.string() })).default([]),
});

const plistSchema = z.object({
  files: z.array(z.string()).default([]),
  diagnostics: z.array(diagnostic),
  metadata: z.object({ analyzer: z.object({ name: z.string() }).optional() }).optional(),
});

const ours = z.object({ bugpath: z.object({ version: z.unknown(), result: z.string() }) });

export function readPlist(xml: string, resultFile: string, sources: SourceTexts): StoredResult {
  const plist = parsePlist(xml);
  const own = ours.safeParse(plist).data?.bugpath;
  if (!own) return { file: resultFile, reports: foreignReports(plist, resultFile, sources), problems: [], sources: {} };
  requireKnownVersion(own.version);
  const result = asStoredResult(JSON.parse(own.result));
  return { ...result, file: result.file || resultFile };
}

/** The file that a plist of ours is the result of. Undefined if that cannot be told. */
export function sourceOf(xml: string): string | undefined {
  try {
    return asStoredResult(JSON.parse(ours.parse(parsePlist(xml)).bugpath.result)).file;
  } catch {
    return undefined;
  }
}

function foreignReports(plist: unknown, resultFile: string, sources: SourceTexts): Report[] {
  const { files: names, diagnostics, metadata } = conform(plistSchema, plist);
  // clang names a file as its command did, and does not say where that ran.
  const files = names.map((name) => {
    const candidates = [path.dirname(resultFile), "", path.dirname(path.dirname(resultFile))];
    const paths = candidates.map((folder) => path.resolve(folder, name));
    return paths.find((candidate) => sources.of(candidate)) ?? paths[0]!;
  });

  const placeOf = ({ location: at, ranges }: z.infer<typeof located>): Place => {
    const file = files[at.file];
    if (file === undefined) throw new SyntaxError(`a location names file ${at.file}, which \`files\` does not list`);
    // Its columns count bytes, and its ranges end on their last character.
    const positionOf = ({ line, col }: typeof at, past = 0): Position => {
      const bytes = Buffer.from(sources.line(file, line) ?? "");
      const count = Math.max(col - 1 + past, 0);
      return { line, column: bytes.toString("utf8", 0, count).length + Math.max(count - bytes.length, 0) + 1 };
    };
    const [first, last] = ranges?.find(([start]) => start.file === at.file) ?? [at, at];
    return { file, start: positionOf(first), end: positionOf(last, 1), caret: positionOf(at) };
  };

  return diagnostics.map((found) => {
    const events = found.path.filter((piece) => piece.kind === "event").map((piece) => conform(event, piece));
    const steps = events.map((piece, index): Step => {
      const { message, depth } = piece;
      const enters = (events[index + 1]?.depth ?? depth) > depth;
      const leaves = (events[index - 1]?.depth ?? depth) > depth;
      const kind = enters ? "call" : leaves ? "return" : message.startsWith("Assuming") ? "assumption" : "event";
      return { kind, place: placeOf(piece), message, depth, functionName: "" };
    });
    const tool = metadata?.analyzer?.name ?? "clang";
    return foreignReport({
      analyzer: tool === "clangsa" ? "clang" : tool,
      checker: found.check_name,
      message: found.description,
      title: found.type,
      place: placeOf(found),
      functionName: found.issue_context,
      hash: found.issue_hash_content_of_line_in_context,
      steps,
      notes: found.notes.map((note) => ({ place: placeOf(note), message: note.message })),
      macros: found.macro_expansions.map((macro) => ({
        place: placeOf(macro),
        name: macro.name,
        expansion: macro.expansion,
      })),
    });
  });
}

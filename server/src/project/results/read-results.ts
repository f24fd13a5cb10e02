/** Reads stored results: ours and other analyzers', from files and folders. */
import fs from "node:fs";
import path from "node:path";
import { problemAt } from "../../reports/review/status";
import { SourceTexts } from "../../support/source-texts";
import { causeOf, UsageError } from "../../support/usage-error";
import { decode } from "../files/encoding";
import { textOnDisk } from "../files/input-text";
import { readPlist } from "./read-plist";
import { readSarif } from "./read-sarif";
import { checkMarker, MARKER } from "./result-folder";
import { review } from "./review";
import { type StoredResult, textDigest } from "./stored";

export interface ReadResult extends StoredResult {
  readonly resultFile: string;
  /** The source files that are no longer as they were analyzed. */
  readonly changed: readonly string[];
}

const RESULT_NAME = /\.(plist|sarif|sarif\.json)$/i;

function resultFilesIn(input: string): string[] {
  if (!fs.existsSync(input)) throw new UsageError(`cannot read the results ${input}: there is no such file or folder`);
  if (!fs.statSync(input).isDirectory()) return [input];
  const names = fs.readdirSync(input, { recursive: true, encoding: "utf8" }).sort();
  const markers = names.filter((name) => path.basename(name) === MARKER);
  for (const marker of markers) checkMarker(path.join(input, path.dirname(marker)));
  const results = names.filter((name) => RESULT_NAME.test(name)).map((name) => path.join(input, name));
  if (results.length + markers.length === 0)
    throw new UsageError(`${input} holds no results: no .plist or .sarif file`);
  // What `parse -o` exported into a result folder would bring back reports that have since been repaired.
  const isExport = (file: string) =>
    !file.endsWith(".plist") && fs.existsSync(path.join(path.dirname(file), MARKER)) && isOurSarif(file);
  return results.filter((file) => !isExport(file));
}

const isOurSarif = (file: string) => textOnDisk(file)?.includes('"bugpathFormat"');

function readResult(resultFile: string, sources: SourceTexts): StoredResult {
  try {
    if (!fs.statSync(resultFile).isFile()) throw new Error("it is not a regular file");
    const { text } = decode(fs.readFileSync(resultFile));
    if (text.trim() === "") throw new Error("it is empty");
    return (/^\s*\{/.test(text) ? readSarif : readPlist)(text, resultFile, sources);
  } catch (error) {
    const problem = problemAt("unreadable", resultFile, 1, `cannot read this result: ${causeOf(error)}`);
    return { file: resultFile, reports: [], problems: [problem], sources: {} };
  }
}

/**
 * A result that cannot be read becomes a problem, and the others are still read. A report that has not been through
 * review, such as clang's, goes through it now. The rules are `reviewStatusFile`, or a review_status.yaml beside a result.
 */
export async function readResults(inputs: readonly string[], reviewStatusFile = ""): Promise<ReadResult[]> {
  const sources = new SourceTexts(textOnDisk);
  const digests = new Map<string, string | undefined>();
  const digestOf = (file: string) => {
    const text = digests.has(file) ? undefined : sources.of(file)?.text;
    if (text !== undefined) digests.set(file, textDigest(text));
    return digests.get(file);
  };
  const results: ReadResult[] = [];
  for (const resultFile of new Set(inputs.flatMap(resultFilesIn).map((file) => path.resolve(file)))) {
    const stored = readResult(resultFile, sources);
    const changed = Object.keys(stored.sources).filter((file) => digestOf(file) !== stored.sources[file]);
    const beside = path.join(path.dirname(resultFile), "review_status.yaml");
    const rules = reviewStatusFile || (fs.existsSync(beside) ? beside : "");
    const settings = { reportHash: "context-sensitive", reviewStatusFile: rules } as const;
    // Our own reports have met the source already, whose lines may since have moved: only the rules can add to that.
    const isSettled = stored.reports.every((report) => report.review && report.hash);
    const readText = (file: string) => (isSettled && file !== rules ? undefined : sources.of(file)?.text);
    const { reports, problems } = await review(stored.reports, settings, readText);
    results.push({ ...stored, resultFile, changed, reports, problems: [...stored.problems, ...problems] });
  }
  return results;
}

import path from "node:path";
import { formatHashes } from "../../formats/baseline";
import type { FormatName } from "../../formats/formats";
import { writeAtomically } from "../../project/files/atomic-write";
import { whatIsAt } from "../../project/files/existence";
import { readBaseline } from "../../project/results/baseline";

const NAMES_IN_FOLDER: Readonly<Record<FormatName, string>> = {
  text: "reports.txt",
  json: "reports.json",
  sarif: "reports.sarif",
  plist: "reports.plist",
  html: "index.html",
  codeclimate: "codeclimate.json",
  gerrit: "gerrit.json",
  baseline: "reports.baseline",
};

/** As in CodeChecker, the HTML report's `-o` is a folder unless it is named like a page, and a baseline only grows. */
export function writeOutput(output: string, format: FormatName, content: string): void {
  const existing = whatIsAt(output);
  const isFolder = existing
    ? existing === "folder"
    : /[\\/]$/.test(output) || (format === "html" && !/\.html?$/i.test(output));
  const file = isFolder ? path.join(output, NAMES_IN_FOLDER[format]) : output;
  if (format !== "baseline" || whatIsAt(file) !== "file") {
    return writeAtomically(file, content);
  }
  const hashes = new Set([...readBaseline(file), ...content.split("\n").filter(Boolean)]);
  writeAtomically(file, formatHashes(hashes), { durable: true });
}

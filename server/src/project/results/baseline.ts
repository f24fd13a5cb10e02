import fs from "node:fs";
import { HASH_FORM, hashesOf } from "../../reports/identity/compare";
import { printable } from "../../support/printable";
import { UsageError } from "../../support/usage-error";
import { contentLines, requireText } from "../files/input-text";

/** Whatever is neither a folder nor named like a result is taken for a list of hashes. */
export function isBaseline(path: string): boolean {
  return !/\.(plist|sarif|sarif\.json)$/i.test(path) && !(fs.existsSync(path) && fs.statSync(path).isDirectory());
}

export function readBaseline(file: string): Set<string> {
  const lines = contentLines(requireText(file, "baseline"));
  const wrong = lines.find((line) => !HASH_FORM.test(line.text));
  if (wrong) {
    const found = printable(wrong.text.slice(0, 40));
    throw new UsageError(`${file}:${wrong.number}: a baseline has one report hash a line, but this is \`${found}\``);
  }
  return new Set(lines.map((line) => line.text.toLowerCase()));
}

/** The hashes in baseline files and stored results. */
export async function readKnownHashes(paths: readonly string[]): Promise<Set<string>> {
  const folders = paths.filter((path) => !isBaseline(path));
  const results = folders.length > 0 ? await (await import("./read-results")).readResults(folders) : [];
  const stored = hashesOf(results.flatMap((result) => result.reports));
  return new Set([...stored, ...paths.filter(isBaseline).flatMap((file) => [...readBaseline(file)])]);
}

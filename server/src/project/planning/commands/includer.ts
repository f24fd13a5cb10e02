import path from "node:path";
import { canonicalPath } from "../../files/canonical-path";
import type { CurrentTexts } from "../../files/current-texts";

/** Candidates come likeliest first, so little is lost by stopping here. */
const MAX_CANDIDATES = 200;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\r\n]+)[">]/gm;

export interface Candidate {
  readonly file: string;
  /** Where its `#include`s are looked for, after the folder of the file that holds them. */
  folders(): Promise<readonly string[]>;
}

/**
 * The first candidate that includes the header, directly or not. It goes by the text alone: running the preprocessor
 * on every candidate would take too long.
 */
export async function findIncluder(
  header: string,
  candidates: readonly Candidate[],
  files: CurrentTexts,
): Promise<string | undefined> {
  const seen = new Set<string>();
  for (const candidate of candidates.slice(0, MAX_CANDIDATES)) {
    const folders = await candidate.folders();
    const pending = [candidate.file];
    for (const file of pending) {
      for (const [, name = ""] of files.text(file)?.matchAll(INCLUDE) ?? []) {
        const places = [path.dirname(file), ...folders].map((folder) => path.resolve(folder, name));
        const found = places.find((place) => files.exists(place));
        if (found === undefined || seen.has(found)) continue;
        if (canonicalPath(found) === header) return candidate.file;
        seen.add(found);
        pending.push(found);
      }
    }
  }
  return undefined;
}

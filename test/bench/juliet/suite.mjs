// The cases of a Juliet 1.3 checkout, and the kinds of report that count for each CWE.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

// Many cases filed under one of these overflow a buffer of another kind: a heap case may copy to the stack.
const BOUNDS = [121, 122, 124, 125, 126, 127, 787];

/** For each CWE that is scored, the CWEs of the reports that are of its kind. */
export const KINDS = new Map([
  [78, [78]],
  [121, BOUNDS],
  [122, BOUNDS],
  [124, BOUNDS],
  [126, BOUNDS],
  [127, BOUNDS],
  [134, [134]],
  [190, [190]],
  [369, [369]],
  [401, [401]],
  [415, [415]],
  [416, [416]],
  [457, [457]],
  [476, [476]],
  [562, [562]],
  [590, [590]],
  [675, [675, 1341]],
  [690, [690, 476]],
  [761, [761]],
  [775, [775]],
]);

function isLeftOut(cwe, name) {
  return /w32/.test(name) || (cwe === 78 && /wchar_t/.test(name)) || (cwe === 122 && /sizeof/.test(name));
}

/** The C cases of one CWE. The files of a case differ only in a last letter: `_54a.c` to `_54e.c`. */
export function casesOf(checkout, cwe) {
  const root = path.join(checkout, "testcases");
  const folder = fs.readdirSync(root).find((name) => name.startsWith(`CWE${cwe}_`));
  if (!folder) throw new Error(`${root} has no folder for CWE-${cwe}`);
  const cases = new Map();
  for (const file of fs.readdirSync(path.join(root, folder), { recursive: true }).sort()) {
    const name = /^(CWE\d+_\w+_\d\d)[a-z]?\.c$/.exec(path.basename(file))?.[1];
    if (!name || isLeftOut(cwe, name)) continue;
    if (!cases.has(name)) cases.set(name, { cwe, name, files: [] });
    cases.get(name).files.push(path.join(root, folder, file));
  }
  return [...cases.values()];
}

/** The first `size` cases in an order that the seed fixes, so that a larger sample holds each smaller one. */
export function sampleOf(cases, size, seed) {
  const rank = new Map(cases.map((it) => [it, createHash("sha256").update(`${seed} ${it.name}`).digest("hex")]));
  const chosen = new Set(cases.toSorted((a, b) => (rank.get(a) < rank.get(b) ? -1 : 1)).slice(0, size));
  return cases.filter((it) => chosen.has(it));
}

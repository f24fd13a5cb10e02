/** Applies stored fixes to the files on disk. */
import fs from "node:fs";
import type { Fix, TextEdit } from "../../../../shared/report";
import { type Extent, IndexedText } from "../../support/indexed-text";
import { causeOf } from "../../support/usage-error";
import { writeAtomically } from "../files/atomic-write";
import { encode } from "../files/encode";
import { decode } from "../files/encoding";
import { textDigest } from "./stored";

export interface StoredFix {
  readonly fix: Fix;
  /** The `textDigest` of the text that it was made for. Undefined if the result does not say. */
  readonly digest: string | undefined;
}

export type FixResult =
  { readonly kind: "applied" | "overlaps" } | { readonly kind: "refused"; readonly reason: string };

interface Splice extends Extent {
  readonly text: string;
}

const isSame = (a: Splice, b: Splice) => a.start === b.start && a.end === b.end && a.text === b.text;
const addsInclude = ({ start, end, text }: Splice) => start === end && /^\s*#\s*include\b.*\s*$/.test(text);

/** Edits that only touch count too, as their order would be a guess. Any number of fixes may add includes. */
function clash(a: Splice, b: Splice): boolean {
  if (addsInclude(a) && addsInclude(b)) return false;
  const inserts = a.start === a.end || b.start === b.end;
  return inserts ? a.start <= b.end && b.start <= a.end : a.start < b.end && b.start < a.end;
}

/** Takes each fix whole or not at all, in order. One that is just like an earlier one has nothing left to do. */
export function applyToText(
  text: string,
  fixes: readonly (readonly TextEdit[])[],
): { text: string; applied: boolean[] } {
  const source = new IndexedText(text);
  const taken: Splice[] = [];
  const applied = fixes.map((edits) => {
    const splices = edits.map((edit) => ({ ...source.extentOf(edit.range), text: edit.text }));
    const isTaken = (splice: Splice) => taken.some((other) => isSame(splice, other));
    if (splices.every(isTaken)) return true;
    if (splices.some((splice) => taken.some((other) => clash(splice, other)))) return false;
    taken.push(...splices.filter((splice) => !isTaken(splice)));
    return true;
  });
  let [edited, copied] = ["", 0];
  for (const splice of taken.sort((a, b) => a.start - b.start || a.end - b.end)) {
    edited += text.slice(copied, splice.start) + splice.text;
    copied = splice.end;
  }
  return { text: edited + text.slice(copied), applied };
}

/** What became of each fix. The file is written once, whole, in the encoding that it has. */
export function applyToFile(file: string, fixes: readonly StoredFix[]): FixResult[] {
  try {
    if (!fs.statSync(file).isFile()) throw new Error("it is not a regular file");
    const bytes = fs.readFileSync(file);
    const { text, encoding } = decode(bytes);
    if (!bytes.equals(encode(text, encoding))) throw new Error("its encoding cannot be written back unchanged");
    const digest = textDigest(text);
    const refusals = new Map(fixes.map((stored) => [stored, refusalOf(stored, file, digest)]));
    const sound = fixes.filter((stored) => refusals.get(stored) === undefined);
    const edited = applyToText(
      text,
      sound.map(({ fix }) => fix.edits),
    );
    if (edited.text !== text) writeAtomically(file, encode(edited.text, encoding), { durable: true });
    return fixes.map((stored) => {
      const reason = refusals.get(stored);
      if (reason !== undefined) return { kind: "refused", reason };
      return { kind: edited.applied[sound.indexOf(stored)] ? "applied" : "overlaps" };
    });
  } catch (error) {
    return fixes.map(() => ({ kind: "refused", reason: causeOf(error) }));
  }
}

function refusalOf({ fix, digest }: StoredFix, file: string, current: string): string | undefined {
  if (fix.edits.some((edit) => edit.range.file !== file)) return "the fix spans several files";
  if (digest === undefined) return "the result does not say which text the fix was made for";
  return digest === current ? undefined : "the file has changed since it was analyzed; analyze it again";
}

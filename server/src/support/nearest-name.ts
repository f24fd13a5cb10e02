import { distance } from "fastest-levenshtein";

/** The known name that was most likely meant. A last part alone, as `Malloc` for `unix.Malloc`, counts as near. */
function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, wanted.length / 2) + 1;
  for (const candidate of known) {
    const whole = candidate.toLowerCase();
    const lastPart = whole.slice(whole.lastIndexOf(".") + 1);
    const edits = Math.min(distance(wanted, whole), distance(wanted, lastPart) + 0.5);
    if (edits < least) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** "unknown option `x`; did you mean `y`?" */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return `unknown ${what} \`${name}\`${nearest === undefined ? "" : `; did you mean \`${nearest}\`?`}`;
}

/** Matches as CodeChecker's globs do: `*` and `?` also match a slash, and `[a-c]` and `[!a-c]` are sets. */
export function wildcardMatcher(pattern: string): (text: string) => boolean {
  const pieces = pattern.match(/\*+|\[!?\]?[^\]]*\]|[^]/g) ?? [];
  const runs = [""];
  for (const piece of pieces) {
    if (piece.startsWith("*")) runs.push("");
    else runs[runs.length - 1] += translate(piece);
  }
  // A run between two stars is taken where it first fits and never given back, so matching cannot blow up.
  const middle = runs.slice(1, -1).map((run, index) => `(?=(.*?${run}))\\${index + 1}(?:)`);
  const tail = runs.length > 1 ? `.*${runs.at(-1)}` : "";
  const expression = new RegExp(`^${runs[0]}${middle.join("")}${tail}$`, "s");
  return (text) => expression.test(text);
}

function translate(piece: string): string {
  if (piece === "?") return ".";
  if (piece.length === 1) return escape(piece);
  const negated = piece[1] === "!";
  const members = piece
    .slice(negated ? 2 : 1, -1)
    .replace(/(.)-(.)|./gs, (member, from?: string, to?: string) =>
      from === undefined || to === undefined ? escape(member) : from <= to ? `${escape(from)}-${escape(to)}` : "",
    );
  return `[${negated ? "^" : ""}${members}]`;
}

const escape = (character: string) => character.replace(/[^\w\s]/, "\\$&");

import type { Extent } from "../../support/indexed-text";

/** Looking through a longer text for its conditional groups would hold up typing. */
const MAX_SCANNED_LENGTH = 1_000_000;

const TOKEN =
  /\/\*[^]*?(?:\*\/|$(?![^]))|\/\/.*|"(?:\\[^]|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|^[ \t]*#[ \t]*(\w*)(?:\\\r?\n|\/\*[^]*?\*\/|.)*|\w+|\S/gm;

/** An `#if` with its branches, as far as it has been read. */
interface Group {
  readonly opening: Extent;
  /** How many brackets are open around it. */
  readonly depth: number;
  /** Where the first branch ends, and the state of the scan there. */
  first?: { readonly end: number; readonly depth: number; readonly last: string };
  isRegular: boolean;
}

/**
 * The text as tree-sitter must be given it, with every offset kept. It takes no bare CR for the end of a line. And one
 * `#if` whose branches are not whole statements can cost it the rest of the file, so of these only the first branch stays.
 */
export function parseable(original: string): string {
  const text = original.replace(/\r(?!\n)/g, "\n");
  if (text.length > MAX_SCANNED_LENGTH || !/#[ \t]*if/.test(text)) return text;
  let result = "";
  for (const { start, end } of irregularParts(text).sort((left, right) => left.start - right.start)) {
    result += text.slice(result.length, start);
    result += text.slice(result.length, end).replace(/[^\r\n]/g, " ");
  }
  return result + text.slice(result.length);
}

function irregularParts(text: string): Extent[] {
  const open: Group[] = [];
  const closed: { readonly group: Group; readonly rest: Extent }[] = [];
  /** The groups that have begun or ended since the last token. */
  let adjacent: Group[] = [];
  let depth = 0;
  let last = ";";
  const isBetweenStatements = () => depth <= 0 || /[;{}:]/.test(last);

  for (const { 0: token, 1: directive, index } of text.matchAll(TOKEN)) {
    const group = open.at(-1);
    if (directive?.startsWith("if")) {
      open.push({ opening: { start: index, end: index + token.length }, depth, isRegular: isBetweenStatements() });
      adjacent.push(open.at(-1)!);
    } else if (group && (directive === "endif" || directive?.startsWith("el"))) {
      group.isRegular &&= depth === group.depth && isBetweenStatements();
      group.first ??= { end: index, depth, last };
      if (directive === "endif") {
        ({ depth, last } = group.first);
        closed.push({ group: open.pop()!, rest: { start: group.first.end, end: index + token.length } });
      } else {
        depth = group.depth;
      }
      adjacent.push(group);
    } else if (directive === undefined && !/^\/[/*]/.test(token)) {
      if (token === "else" || (token === "{" && last === ")")) for (const each of adjacent) each.isRegular = false;
      adjacent = [];
      if (token === "{" || token === "(") depth++;
      if (token === "}" || token === ")") depth--;
      last = token.charAt(0);
    }
  }
  return closed.flatMap(({ group, rest }) => (group.isRegular ? [] : [group.opening, rest]));
}

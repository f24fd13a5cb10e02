/** Names in a function's text that this build does not compile. */
import type { IrFunction, Site } from "../../ir/ir";

/** A word, or what may hold letters that are no word. */
const PIECES = /\/\*[^]*?\*\/|\/\/.*|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|[\w$]+/g;

/** Which tokens of the function, counted from its first, lie in the site of some instruction. */
function loweredTokens({ site, blocks }: IrFunction): Int32Array {
  const open = new Int32Array(site.last - site.first + 2);
  for (const { instructions, terminator } of blocks) {
    for (const step of [...instructions, terminator]) {
      if (step.op === "jump") continue;
      open[step.site.first - site.first]!++;
      open[step.site.last - site.first + 1]!--;
    }
  }
  for (let index = 1; index < open.length; index++) open[index]! += open[index - 1]!;
  return open;
}

/** For each local's name, the last line on which the text has it more often than the compiled code. */
function lastLeftOutLines(fn: IrFunction): Map<string, number> {
  const { site } = fn;
  const { sources } = fn.unit;
  const names = new Set(fn.locals.map(({ name }) => name));
  const lowered = loweredTokens(fn);
  const compiled = new Map<string, Set<number>>();
  for (let loc = site.first; loc <= site.last; loc++) {
    const name = sources.spelling(loc);
    if (!names.has(name) || sources.isInMacroBody(loc)) continue;
    if (sources.isFromMacro(loc) && lowered[loc - site.first] === 0) continue;
    const { line, column } = sources.place({ first: loc, last: loc, at: loc }).start;
    const key = `${name} ${line}`;
    compiled.set(key, (compiled.get(key) ?? new Set<number>()).add(column));
  }

  const lines = new Map<string, number>();
  const text = sources.text(site);
  const seen = new Map<string, number>();
  let { line } = sources.place(site).start;
  let lineEnd = text.indexOf("\n");
  for (const { 0: word, index } of text.matchAll(PIECES)) {
    if (!names.has(word)) continue;
    for (; lineEnd >= 0 && lineEnd < index; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    const key = `${word} ${line}`;
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    if (count > (compiled.get(key)?.size ?? 0)) lines.set(word, line);
  }
  return lines;
}

const known = new WeakMap<IrFunction, Map<string, number>>();

/** Whether a disabled `assert`, a branch of `#if` or the dead arm of a logging macro has the name, from `site` on. */
export function isNamedInLeftOutCode(fn: IrFunction, name: string, site: Site): boolean {
  let lines = known.get(fn);
  if (!lines) known.set(fn, (lines = lastLeftOutLines(fn)));
  return (lines.get(name) ?? 0) >= fn.unit.sources.place(site).end.line;
}

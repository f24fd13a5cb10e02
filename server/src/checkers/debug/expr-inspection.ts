/** Functions that a test calls to see what the engine knows. None of them changes memory. */
import { defineChecker, type CallEvent } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { dumpValue, formula } from "../../engine/values/show";
import { FloatValue, forEachAtom, isTerm, UNDEFINED, type Value } from "../../engine/values/value";
import { spellType } from "../../frontend/type-spelling";
import { sizeOf, type CType } from "../../frontend/types";
import type { Call } from "../../ir/ir";
import { isTainted } from "../taint/tainted";
import { explain } from "./explain";

const names = defineTable<string>({ name: "denoted", summary: (name) => name });
const watched = defineTable<true>({ name: "watched", summary: () => "watched" });
const visits = new WeakMap<Inspection, Map<Call, number>>();

function say(path: Path, answer: string): void {
  path.report(answer, { verbatim: true });
}

function truthOf(path: Path, value: Value): string {
  if (value === UNDEFINED) return "UNDEFINED";
  if (value instanceof FloatValue) return value.value === 0 ? "FALSE" : "TRUE";
  if (!isTerm(value)) return "UNKNOWN";
  return !path.canBe(value, false) ? "TRUE" : !path.canBe(value, true) ? "FALSE" : "UNKNOWN";
}

/** The value, as a number if it has only one. */
function simplest(path: Path, value: Value): Value {
  return (isTerm(value) ? path.constant(value) : undefined) ?? value;
}

/** The bytes from where the pointer points to the end of its object. */
function extentOf(path: Path, pointer: Value): Term | undefined {
  const at = path.locate(pointer);
  const extent = at && !at.index ? path.extent(at.object) : undefined;
  return extent === undefined ? undefined : path.compute("sub", extent, at!.offset, path.kinds.size);
}

function withArgument(answer: (path: Path, value: Value, call: CallEvent) => string | void) {
  return (path: Path, call: CallEvent): void => {
    const text = call.args[0] ? answer(path, call.args[0].value, call) : `\`${call.name}\` needs an argument`;
    if (text !== undefined) say(path, text);
  };
}

const evaluate = {
  // A caller may know more than the function itself does, so only the function's own analysis answers.
  clang_analyzer_eval: withArgument((path, value) => (path.frame.parent ? undefined : truthOf(path, value))),
  clang_analyzer_checkInlined: withArgument((path, value) => (path.frame.parent ? truthOf(path, value) : undefined)),
  clang_analyzer_warnIfReached: (path: Path) => say(path, "REACHABLE"),
  clang_analyzer_numTimesReached(path: Path, { instruction }: CallEvent) {
    const counts = visits.get(path.analysis) ?? new Map<Call, number>();
    visits.set(path.analysis, counts.set(instruction, (counts.get(instruction) ?? 0) + 1));
  },
  clang_analyzer_warnOnDeadSymbol: withArgument((path, value) => {
    if (isTerm(value)) forEachAtom(value, (atom) => path.set(watched, atom, true));
  }),
  "clang_analyzer_explain*": withArgument((path, value, { args }) => explain(simplest(path, value), args[0]!.type)),
  "clang_analyzer_dump*": withArgument((path, value) => dumpValue(simplest(path, value))),
  clang_analyzer_value: withArgument((path, value, { args }) => path.show(value, args[0]!.type) ?? "any value"),
  clang_analyzer_getExtent: withArgument((path, value) => {
    const extent = extentOf(path, value);
    if (extent !== undefined) path.returns(extent);
  }),
  clang_analyzer_dumpExtent: withArgument((path, value) => {
    const extent = extentOf(path, value);
    return extent === undefined ? "UNKNOWN" : dumpValue(simplest(path, extent));
  }),
  clang_analyzer_dumpElementCount: withArgument((path, value, { instruction }) => {
    const { writtenType } = instruction.args[0]!;
    let element = writtenType.kind === "pointer" ? writtenType.pointee : writtenType;
    while (element.kind === "array") element = element.element;
    const [extent, size] = [extentOf(path, value), sizeOf(element)];
    if (extent === undefined || !size) return "UNKNOWN";
    return dumpValue(simplest(path, path.compute("div", extent, size, path.kinds.size)));
  }),
  clang_analyzer_printState: (path: Path) => path.analysis.print(`${path.printState()}\n`),
  clang_analyzer_hashDump(path: Path, { instruction }: CallEvent) {
    const { ref, unit } = path.frame.fn;
    const signature = `${spellType(ref.type.returns)} ${ref.name}(${ref.type.parameters.map((type: CType) => spellType(type)).join(", ")})`;
    const column = path.rangeOf(instruction.site)?.start.column ?? 0;
    say(
      path,
      ["debug.ExprInspection", signature, column, unit.sources.text(instruction.site).replace(/\s/g, "")].join("$"),
    );
  },
  clang_analyzer_denote: withArgument((path, value, { args }) => {
    const at = args[1] && path.locate(args[1].value);
    const name = at && path.readText(at, 1);
    if (!(value instanceof Sym)) return "Not a symbol";
    if (name === undefined) return "The name must be a string literal";
    return path.set(names, value, name);
  }),
  clang_analyzer_express: withArgument((path, value) => {
    if (!(value instanceof Sym)) return "Not a symbol";
    const isNamed = (term: Term): boolean =>
      !(term instanceof Sym) ||
      path.get(names, term) !== undefined ||
      (term.op !== "atom" && isNamed(term.left) && isNamed(term.right));
    return isNamed(value) ? formula(value, (term) => path.get(names, term)) : "Unable to express";
  }),
  "clang_analyzer_isTainted*": withArgument((path, value) => (isTainted(path, value) ? "YES" : "NO")),
};

export const exprInspection = defineChecker({
  name: "debug.ExprInspection",
  summary: "Answers calls of the `clang_analyzer_` functions with what the engine knows.",
  doc: [
    "| `clang_analyzer_…` | Answer |",
    "| --- | --- |",
    "| `eval(x)` | `TRUE`, `FALSE` or `UNKNOWN`; nothing in an inlined call |",
    "| `checkInlined(x)` | The same, only in an inlined call |",
    "| `warnIfReached()` | `REACHABLE` |",
    "| `numTimesReached()` | How many paths came by |",
    "| `warnOnDeadSymbol(x)` | `SYMBOL DEAD`, at the first end of a block after which nothing can read `x` |",
    "| `explain(x)`, `dump(x)` | The value in words, or as a formula; the names may have any suffix |",
    "| `value(x)` | The range of the value |",
    "| `getExtent(p)` | Returns the bytes from `p` to the end of its object |",
    "| `dumpExtent(p)`, `dumpElementCount(p)` | That size, in bytes or elements |",
    '| `denote(x, "$x")`, `express(y)` | Names a value; gives a formula over such names |',
    "| `isTainted(x)` | `YES` or `NO` |",
    "| `hashDump()` | The checker, function, column and text that identify a report here |",
    "| `printState()` | Prints the whole state to standard error |",
  ].join("\n"),
  cwe: 0,
  severity: "unspecified",
  profiles: [],
  on: {
    evaluate,
    overrides: Object.keys(evaluate).map((name) => name.replace("*", "")),
    instruction(path, { op }) {
      if (op !== "end-scope" && op !== "return") return;
      for (const [atom] of path.entries(watched)) {
        if (path.isObservable(atom)) continue;
        say(path, "SYMBOL DEAD");
        path.delete(watched, atom);
      }
    },
    endAnalysis(analysis) {
      for (const [{ site }, count] of visits.get(analysis) ?? []) analysis.report({ message: String(count), site });
    },
  },
});

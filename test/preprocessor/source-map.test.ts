import { expect, test } from "vitest";
import { run, spellings } from "./harness";

const MACROS = "#include <stddef.h>\n#define DIV(a, b) a / b\n#define ID(x) x\n#define HALF(x) DIV(x, 2)\n";

/** Maps the tokens from the first `first` to the last `last`. */
function mapped(line, first, last = first) {
  const result = run(`${MACROS}start ${line}`);
  const all = spellings(result);
  const from = all.indexOf(first, all.indexOf("start"));
  return { map: result.sourceMap, span: { first: from, last: all.lastIndexOf(last), at: from } };
}

test.each([
  ["p + q", "p", "q", "p + q"],
  ["DIV(p + q, r)", "p", "q", "p + q"],
  ["DIV(p, q)", "p", "q", "DIV(p, q)"],
  ["DIV(p, q)", "/", "/", "DIV(p, q)"],
  ["ID(p) + q", "p", "q", "ID(p) + q"],
  ["ID(z + HALF(p))", "p", "2", "HALF(p)"],
  ["ID(ID(p) + q)", "p", "q", "ID(ID(p) + q)"],
  ["ID(f(p, q))", "f", ")", "f(p, q)"],
  ["p\\\nq\\\n + r", "pq", "pq", "p\\\nq"],
])("in %j, %s to %s is shown as %j", (line, first, last, shown) => {
  const { map, span } = mapped(line, first, last);
  expect(map.text(span)).toBe(shown);
});

test("a token of a macro knows its way", () => {
  const { map, span } = mapped("HALF(p)", "/");
  expect(map.expansionAt(span.at)).toMatchObject({
    name: "HALF",
    expansion: "p / 2",
    place: { end: { line: 5, column: 14 } },
  });
  expect(map.macroStack(span.at).map(({ name, place }) => [name, place.start])).toEqual([
    ["DIV", { line: 2, column: 21 }],
    ["HALF", { line: 4, column: 17 }],
  ]);
});

test("tokens know what wrote them", () => {
  const facts = ({ map, span: { at } }) =>
    [map.isFromMacro(at), map.isInMacroBody(at), map.isInSystemMacro(at), map.isInMainFile(at)].map(Number).join("");
  expect(facts(mapped("p", "p"))).toBe("0001");
  expect(facts(mapped("ID", "ID"))).toBe("0001");
  expect(facts(mapped("ID(p)", "p"))).toBe("1001");
  expect(facts(mapped("HALF(p)", "2"))).toBe("1101");
  expect(facts(mapped("NULL", "0"))).toBe("1111");
  const { map, span } = mapped("NULL", "0");
  expect([map.isInSystemHeader(0), map.isInMainFile(0), map.isInSystemHeader(span.at)]).toEqual([true, false, false]);
});

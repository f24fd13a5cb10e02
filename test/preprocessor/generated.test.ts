import fc from "fast-check";
import { expect, test } from "vitest";
import { problems, reference, run, spellings } from "./harness";

const RUNS = Number(process.env.BUGPATH_FUZZ_RUNS ?? 600);
const SEED = Number(process.env.BUGPATH_FUZZ_SEED ?? 1);
const BATCH = 100;

/** Runs many texts through one gcc, and compares each that neither side finds fault with. Gives how many that was. */
function compareWithGcc(texts, reset) {
  const cases = texts
    .map((text) => ({ text, result: run(text) }))
    .filter(({ result }) => problems(result).length === 0);
  let compared = 0;
  for (let from = 0; from < cases.length; from += BATCH) {
    const batch = cases.slice(from, from + BATCH);
    const together = reference(batch.map(({ text }) => `${text}\n@\n${reset}`).join(""));
    const outputs = together?.join("\n").split("@");
    batch.forEach(({ text, result }, index) => {
      const expected = outputs ? outputs[index].trim() : reference(text)?.join("\n");
      if (expected === undefined) return;
      compared++;
      // Compilers differ on the spaces that an empty expansion leaves in a stringified argument.
      expect(spellings(result).join("\n").replaceAll(" ", ""), text).toBe(expected.replaceAll(" ", ""));
    });
  }
  return compared;
}

const joined = (piece, maxLength) => fc.array(piece, { maxLength, size: "max" }).map((pieces) => pieces.join(" "));

test("macros expand as in gcc", () => {
  const plain = ["A", "B", "F", "G", "V", "E", "k", "1", "+", '"s\\n"', "'\"'"];
  const calls = (atom) =>
    fc.letrec((tie) => ({
      text: joined(fc.oneof({ maxDepth: 2 }, { arbitrary: atom, weight: 3 }, { arbitrary: tie("call"), weight: 2 }), 3),
      call: fc.oneof(
        fc.tuple(fc.constantFrom("F", "V", "S", "A", "B", ""), tie("text")).map(([name, a]) => `${name}(${a})`),
        fc.tuple(fc.constantFrom("G", "V"), tie("text"), tie("text")).map(([name, a, b]) => `${name}(${a},${b})`),
      ),
    })).text;
  const body = (...more) => calls(fc.constantFrom(...plain, ...more, ...more));
  const program = fc
    .tuple(
      body(),
      body("k ## 1", "F ##A"),
      body("x", "#x", "x ## 1", "k ## x"),
      body("x", "y", "x ## y", "# y", "x##y##x"),
      body("x", "__VA_ARGS__", "#__VA_ARGS__", "__VA_OPT__(x 1)", "(0 , ## __VA_ARGS__)", "k ## __VA_OPT__(k 1) ## 1"),
      fc.array(body(), { minLength: 3, maxLength: 3 }),
    )
    .map(([a, b, f, g, v, uses]) =>
      [
        `#define A ${a}\n#define B ${b}\n#define F(x) ${f}\n#define G(x, y) ${g}\n#define V(x, ...) ${v}`,
        "#define E\n#define S(...) T(__VA_ARGS__)\n#define T(...) #__VA_ARGS__",
        uses.map((use) => `${use};`).join("\n"),
      ].join("\n"),
    );
  const reset = [..."ABFGV"].map((name) => `#undef ${name}\n`).join("");
  expect(compareWithGcc(fc.sample(program, { seed: SEED, numRuns: RUNS }), reset)).toBeGreaterThan(RUNS / 2);
});

test("conditions have the value that they have in gcc", () => {
  const operators = "* / % + - << >> < > <= >= == != & ^ | && ||".split(" ");
  const atoms =
    "0 1 2 63 64 7u 010 0b11 0x7fffffffffffffff 0xffffffffffffffff 1LL 'a' '\\377' '\\x41' 'ab' L'a' u'a' N M";
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...atoms.split(" "), "defined N", "defined(M)"),
      fc.tuple(fc.constantFrom(..."-+~!"), tie("expression")).map((parts) => parts.join(" ")),
      fc.tuple(tie("expression"), fc.constantFrom(...operators), tie("expression")).map((parts) => parts.join(" ")),
      fc
        .tuple(tie("expression"), fc.constantFrom(...operators), tie("expression"))
        .map((parts) => `(${parts.join(" ")})`),
      fc.tuple(tie("expression"), tie("expression"), tie("expression")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  }));
  const program = expression.map(
    (e) => `#define M -3\n#if (${e}) < 0\nnegative\n#elif (${e}) & 1\nodd\n#elif ${e}\neven\n#else\nzero\n#endif`,
  );
  expect(compareWithGcc(fc.sample(program, { seed: SEED, numRuns: RUNS }), "")).toBeGreaterThan(RUNS / 2);
});

// Random reads and writes of one buffer, held against a plain array of bytes for every value of the unknowns.
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyzeCode } from "../../server/src";
import { X86_64_LINUX } from "../../server/src/frontend/target";

const SIZE = 16;
const TYPES = { 1: "unsigned char", 2: "unsigned short", 4: "unsigned" };
const INDICES = [0, 1, 2];
const VALUES = [0, 1, 0x1234, 0xfedcba98];

const width = fc.constantFrom(1, 2, 4);
const place = fc.record({
  base: fc.nat(7),
  index: fc.constantFrom("", "", "", "i", "j"),
  scale: fc.constantFrom(1, 2),
});
const value = fc.oneof(fc.constantFrom(...VALUES), fc.constantFrom(...VALUES), fc.constant("x"));
const length = fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 5 }), fc.constant("j"));
const operation = fc.oneof(
  fc.record({ op: fc.constant("store"), to: place, width, value }),
  fc.record({ op: fc.constant("assign"), to: place, from: place, width }),
  fc.record({ op: fc.constant("fill"), to: place, length, value }),
  fc.record({ op: fc.constant("move"), to: place, from: place, length }),
);
const program = fc.record({
  bigEndian: fc.boolean(),
  operations: fc.array(operation, { minLength: 1, maxLength: 6 }),
  reads: fc.array(fc.record({ at: place, width }), { minLength: 3, maxLength: 3 }),
});

const address = ({ base, index, scale }) => `bytes + ${base}${index && ` + ${index} * ${scale}`}`;
const lvalue = (at, size) => `*(${TYPES[size]} *)(${address(at)})`;

function statement(step) {
  if (step.op === "store") return `${lvalue(step.to, step.width)} = ${step.value};`;
  if (step.op === "assign") return `${lvalue(step.to, step.width)} = ${lvalue(step.from, step.width)};`;
  if (step.op === "fill") return `__builtin_memset(${address(step.to)}, ${step.value}, ${step.length});`;
  return `__builtin_memmove(${address(step.to)}, ${address(step.from)}, ${step.length});`;
}

function run({ operations, reads, bigEndian }, unknowns) {
  const bytes = Buffer.from(Array.from({ length: SIZE }, (_, n) => n + 1));
  const offset = ({ base, index, scale }) => base + (index ? unknowns[index] * scale : 0);
  const known = (operand) => unknowns[operand] ?? operand;
  const read = (at, size) => bytes[bigEndian ? "readUIntBE" : "readUIntLE"](offset(at), size);
  const write = (at, size, n) => bytes[bigEndian ? "writeUIntBE" : "writeUIntLE"](n % 256 ** size, offset(at), size);
  for (const step of operations) {
    if (step.op === "store") write(step.to, step.width, known(step.value));
    else if (step.op === "assign") write(step.to, step.width, read(step.from, step.width));
    else if (step.op === "fill")
      bytes.fill(known(step.value) % 256, offset(step.to), offset(step.to) + known(step.length));
    else bytes.copyWithin(offset(step.to), offset(step.from), offset(step.from) + known(step.length));
  }
  return reads.map(({ at, width }) => read(at, width));
}

const concrete = (sample) =>
  JSON.parse(
    JSON.stringify(sample)
      .replace(/"index":"."/g, '"index":""')
      .replace(/"[xj]"/g, "3"),
  );
const isConcrete = (sample) => !/"[ijx]"/.test(JSON.stringify(sample));

test.each([
  ["what memory can hold is never judged impossible", program],
  ["without unknowns, all else is", program.map(concrete)],
])("%s", { timeout: 600_000 }, async (_, programs) => {
  const property = fc.asyncProperty(programs, async (sample) => {
    const runs = INDICES.flatMap((i) => INDICES.flatMap((j) => VALUES.map((x) => ({ i, j, x }))));
    // Each claim is one real run, or the same with a result that no run has.
    const claims = runs
      .filter((_, n) => n % 7 === 0)
      .flatMap((unknowns) =>
        sample.reads.flatMap(({ at, width }, n) => {
          const real = run(sample, unknowns)[n];
          const given = `i == ${unknowns.i} && j == ${unknowns.j} && x == ${unknowns.x}u`;
          return [real, (real ^ 0x40) >>> 0].map((claimed) => ({
            isReal: claimed === real,
            text: `if (${lvalue(at, width)} == ${claimed}u && ${given}) clang_analyzer_warnIfReached(); break;`,
          }));
        }),
      );
    const head = [
      "void clang_analyzer_warnIfReached(void);",
      "void f(int claim, int i, int j, unsigned x) {",
      `unsigned char bytes[${SIZE}] = {${Array.from({ length: SIZE }, (_, n) => n + 1)}};`,
      "if (i < 0 || i > 2 || j < 0 || j > 2) return;",
      ...sample.operations.map(statement),
      "switch (claim) {",
    ];
    const source = [...head, ...claims.map(({ text }, n) => `case ${n}: ${text}`), "}}"].join("\n");
    const { reports, problems } = await analyzeCode(source, {
      checks: ["-default", "debug.ExprInspection"],
      analyzerConfig: { "max-nodes": 100_000 },
      z3Refutation: false,
      target: { ...X86_64_LINUX, bigEndian: sample.bigEndian },
    });
    expect(problems).toEqual([]);
    const reached = new Set(reports.map(({ place }) => place.start.line - head.length - 1));
    claims.forEach(({ isReal, text }, n) => {
      if (isReal || isConcrete(sample)) expect(reached.has(n), `${source}\nat ${text}`).toBe(isReal);
    });
  });
  const numRuns = Number(process.env.BUGPATH_MEMORY_RUNS ?? 40);
  await fc.assert(property, { seed: 20261221, numRuns });
});

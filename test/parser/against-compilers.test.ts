import { describe, expect, test } from "vitest";
import { foldedValue } from "../../server/src/frontend/semantics/constants";
import { spellType } from "../../server/src/frontend/type-spelling";
import { sizeOf } from "../../server/src/frontend/types";
import { includesOf } from "../preprocessor/harness";
import { HEADER_SETS } from "../preprocessor/header-sets";
import { chooser, compilerWith, RUNS, SEED } from "./harness";

const TARGETS = [
  { compiler: "gcc", flags: [] },
  { compiler: "gcc", flags: ["-m32"] },
  { compiler: "arm-none-eabi-gcc", flags: [] },
  { compiler: "x86_64-w64-mingw32-gcc", flags: [] },
];
const INTEGERS = {
  _Bool: 1,
  char: 8,
  "unsigned char": 8,
  short: 16,
  "unsigned short": 16,
  int: 32,
  unsigned: 32,
  long: 32,
  "unsigned long": 32,
  "long long": 64,
  "unsigned long long": 64,
};
const INTEGER_NAMES = Object.keys(INTEGERS);

/** What we hold a record's layout to be, for a compiler to check. */
function layoutAssertions(name, record) {
  const facts = record.fields
    .filter((field) => field.name && !field.bits)
    .map((field) => `__builtin_offsetof(${name}, ${field.name}) == ${field.offset}`);
  return `_Static_assert(${[`sizeof(${name}) == ${record.size}`, ...facts].join(" && ")}, "${name}");\n`;
}

function nameOf({ record, alias }) {
  return record.tag ? `${record.isUnion ? "union" : "struct"} ${record.tag}` : alias;
}

/** Defines a variable behind a mark by which its bytes are found in the object file. */
function marked(index, type, initializer) {
  return `struct { char mark[64]; ${type} value; } v${index} = { "<${index}>", ${initializer} };\n`;
}

function expectSameBytes(unit, object, texts) {
  expect(unit.variables.length).toBe(texts.length);
  unit.variables.forEach(({ type, initializer }, index) => {
    let bits = 0n;
    for (const { offset, type, field, value } of initializer.entries.slice(1)) {
      const put = (start, width, content) => {
        const mask = ((1n << BigInt(width)) - 1n) << BigInt(start);
        bits = (bits & ~mask) | ((BigInt(content) << BigInt(start)) & mask);
      };
      if (value.kind !== "string")
        put(offset * 8 + (field?.bits?.start ?? 0), field?.bits?.width ?? sizeOf(type) * 8, foldedValue(value));
      else for (let at = 0; at < type.length; at++) put((offset + at) * 8, 8, value.units[at] ?? 0);
    }
    const start = object.indexOf(`<${index}>${"\0".repeat(50)}`);
    const theirs = Buffer.from(object.subarray(start + 64, start + sizeOf(type)))
      .reverse()
      .toString("hex");
    expect((bits >> 512n).toString(16), texts[index]).toBe(BigInt(`0x0${theirs}`).toString(16));
  });
}

function randomRecord({ pick, oneIn, some, below }, index, earlier) {
  const attribute = (odds) => (oneIn(odds) ? ` __attribute__((${pick(["packed", `aligned(${2 ** below(5)})`])}))` : "");
  const members = some(6, (at) => {
    const type = pick(INTEGER_NAMES);
    if (oneIn(8)) return `${type} : ${oneIn(2) ? 0 : below(INTEGERS[type] + 1)};`;
    if (oneIn(2)) return `${type} m${at} : ${1 + below(INTEGERS[type])}${attribute(12)};`;
    const other = pick([
      type,
      type,
      "double",
      "long double",
      "void *",
      "_Complex float",
      "enum small",
      "wide",
      ...earlier.slice(-2),
    ]);
    return `${other} m${at}${oneIn(5) && other !== "wide" ? `[${below(3)}]` : ""}${attribute(8)};`;
  });
  const name = `${oneIn(5) ? "union" : "struct"} r${index}`;
  const text = `${name} { ${members.join(" ")} }${attribute(4)};\n`;
  return { name, text: oneIn(5) ? `#pragma pack(push, ${2 ** below(4)})\n${text}#pragma pack(pop)\n` : text };
}

function randomExpression(choose, depth) {
  const { pick, below } = choose;
  const inner = () => randomExpression(choose, depth - 1);
  const numbers =
    "0 1 2 7 255 0x7fff 65536 2147483647 0x80000000 2147483648 4294967295 0x7fffffffffffffff 0xffffffffffffffff 017 0b101";
  if (depth === 0 && below(6) === 0)
    return pick([
      "'a'",
      "'\\377'",
      "L'\\x1234'",
      "'ab'",
      "u'é'",
      "sizeof(long)",
      'sizeof L"a😀"',
      "(int)2.9e3",
      "(char)0x1.8p2f",
      "_Alignof(double)",
      "__alignof__(long long)",
      "SMALL",
      "HUGE",
    ]);
  if (depth === 0) return pick(numbers.split(" ")) + pick(["", "", "", "u", "L", "ul", "LL", "ULL"]);
  return pick([
    () => `(${inner()} ${pick("+ - * & | ^ < > <= >= == != && ||".split(" "))} ${inner()})`,
    () => `(${inner()} ${pick("+ - * & |".split(" "))} ${inner()} ${pick("+ * ^ < == &&".split(" "))} ${inner()})`,
    () => `(${inner()} ${pick(["/", "%"])} (${inner()} | 1))`,
    () => `(${inner()} ${pick(["<<", ">>"])} (${inner()} & 31))`,
    () => `(${pick(["-", "~", "!", "+"])} ${inner()})`,
    () => `(${pick(INTEGER_NAMES)})${inner()}`,
    () => `(${inner()} ? ${pick([inner, () => ""])()} : ${inner()})`,
  ])();
}

const SHAPES = `struct pair { char a; short b[2]; };
  struct outer { int x; struct pair p[2]; union { char c; int i; struct pair q; } u; int : 3; int f : 5; struct { char y, z; }; char s[3]; };\n`;

function randomInitializer({ pick, oneIn, some, below }) {
  const value = () => 1 + below(15);
  const pair = () => pick([`{ ${value()} }`, `{ ${value()}, ${value()}, ${value()} }`, `{ .b[1] = ${value()} }`, "{}"]);
  const item = () =>
    pick([
      () =>
        `${pick([".x", ".p[1].a", ".p[0].b[1]", ".u.c", ".u.i", ".u.q.b[0]", ".f", ".y", ".z", ".p[1].b[0 ... 1]"])} = ${value()}`,
      () => `${pick([".p[0]", ".p[1]", ".u.q", ".p[0 ... 1]"])} = ${pair()}`,
      () => pick(['.s = "a"', '.s = "abc"', '.s = { "b" }', ".p = { 1, 2, 3, 4 }", ".u = { 7 }", ".x = { 3 }"]),
      () => `${pick([".x", ".p", ".p[1]", ".u", ".u.q.a"])} = ${some(4, value).join(", ")}`,
    ])();
  return `{ ${[...(oneIn(2) ? some(12, value) : []), ...some(5, item)].join(", ")} }`;
}

describe.each(TARGETS)("$compiler $flags", ({ compiler, flags }) => {
  test("lays generated records out as we do", async () => {
    const real = await compilerWith(compiler, flags);
    const choose = chooser(SEED);
    const records = [];
    for (let index = 0; index < RUNS; index++) {
      const earlier = records.filter(({ text }) => !/ r\d+ m/.test(text)).map(({ name }) => name);
      records.push(randomRecord(choose, index, earlier));
    }
    const text = `enum small { A = 200 }; typedef short wide __attribute__((aligned(8)));\n${records.map((record) => record.text).join("")}`;
    const laidOut = real.accept(text).records.map(({ record }) => record);
    const assertions = laidOut.map((record, index) => {
      const { name } = records[index];
      return `${layoutAssertions(name, record)}_Static_assert(_Alignof(${name}) == ${record.align}, "${name}");\n`;
    });
    const wrong = real
      .errors(text + assertions.join(""))
      .map((line) => records[/ r(\d+)"/.exec(line)?.[1]]?.text ?? line);
    expect(wrong).toEqual([]);

    const probes = laidOut.flatMap(({ fields }, index) =>
      fields.filter(({ name, bits }) => name && bits).map(({ name }) => ({ ...records[index], field: name })),
    );
    const variables = text + probes.map(({ name, field }, index) => marked(index, name, `{ .${field} = -1 }`)).join("");
    expectSameBytes(
      real.accept(variables),
      real.objectOf(variables),
      probes.map(({ text, field }) => `${field} of ${text}`),
    );
  });

  test("gives generated constant expressions our values and types", async () => {
    const real = await compilerWith(compiler, flags);
    const choose = chooser(SEED);
    const expressions = Array.from({ length: RUNS * 2 }, () => randomExpression(choose, choose.below(4)));
    const head = "enum { SMALL = -3 }; enum { HUGE = 0x100000000 };\n";
    const { variables } = real.accept(
      head + expressions.map((text, index) => `__auto_type v${index} = ${text};\n`).join(""),
    );
    const assertions = variables.map(({ type, initializer }, index) => {
      const text = expressions[index];
      const value = BigInt.asUintN(64, BigInt(foldedValue(initializer)));
      const name = spellType({ ...type, enumeration: undefined });
      return `_Static_assert((${text}) == ${value}ull && _Generic(${text}, ${name}: 1, default: 0), "#${index}");\n`;
    });
    const wrong = real.errors(head + assertions.join("")).map((line) => assertions[/#(\d+)/.exec(line)?.[1]] ?? line);
    expect(wrong).toEqual([]);
  });
});

test("generated initializers give gcc's bytes", async () => {
  const real = await compilerWith("gcc", []);
  const choose = chooser(SEED);
  const initializers = Array.from({ length: RUNS * 2 }, () => randomInitializer(choose));
  const text = SHAPES + initializers.map((each, index) => marked(index, "struct outer", each)).join("");
  expectSameBytes(real.accept(text), real.objectOf(text), initializers);
});

test.each(HEADER_SETS)(
  "the headers of $name are read whole, with the compiler's layouts",
  async ({ compiler, flags, headers }) => {
    const real = await compilerWith(compiler, flags());
    // With no headers left, none of the declarations is optional.
    const text = real.preprocessed(includesOf(headers));
    const { records } = real.accept(text);
    const named = records.filter(nameOf);
    expect(named.length).toBeGreaterThan(2);
    expect(real.errors(text + named.map((each) => layoutAssertions(nameOf(each), each.record)).join(""))).toEqual([]);
    expect(real.accept(`${includesOf(headers)}int main(void) { return 0; }`).definitions.at(-1).symbol.name).toBe(
      "main",
    );
  },
);

test("passing over unused declarations changes the type of no name", async () => {
  const real = await compilerWith("gcc", ["-D_GNU_SOURCE"]);
  const includes = includesOf("stdio.h stdlib.h signal.h pthread.h netdb.h sys/stat.h sys/epoll.h");
  const whole = real.preprocessed(includes);
  const { records, variables } = real.accept(whole);
  const functions = [...whole.matchAll(/^extern [\w *]+?(\w+) \(/gm)].map(([, name]) => name);
  const names = [...records.map(nameOf), ...variables.map(({ name }) => name), ...functions].filter(Boolean);
  const { pick } = chooser(SEED);
  const sample = Array.from({ length: RUNS / 3 }, () => pick(names));
  const probe = (name, index) => `#undef ${name.split(" ").at(-1)}\nextern typeof(${name}) *probe${index};\n`;
  const facts = ({ type }) => [spellType(type), sizeOf(type.pointee)];
  const expected = real.accept(whole + sample.map(probe).join("")).variables.slice(-sample.length);
  expect(sample.map((name, index) => facts(real.accept(includes + probe(name, index)).variables.at(-1)))).toEqual(
    expected.map(facts),
  );
});

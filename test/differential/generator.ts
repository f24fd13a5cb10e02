// Seeded C programs that have no undefined behaviour, whatever `input()` gives. They stress what csmith leaves out:
// type punning, partial copies, designators, `switch` and `goto`.
import { Dice } from "./dice";

// prettier-ignore
const INTEGERS = [
  "signed char", "unsigned char", "char", "short", "unsigned short", "int", "unsigned", "long", "unsigned long", "_Bool",
];
const WRAPPING = INTEGERS.filter((type) => type !== "int" && type !== "long");
// prettier-ignore
const LITERALS = [
  "0", "1", "2", "3", "7", "-1", "-5", "100", "127", "128", "255", "256", "-128", "0x7fff", "0x8000", "65535", "'a'",
  "0x7fffffff", "0x80000000", "0xffffffffu", "-2147483647", "0x123456789abcdefl", "0x8000000000000000ul", "-1l",
];

/** `words` is the same eight bytes in several ways, and no type here has padding. */
const types = (widths) => `
struct bits { unsigned a : ${widths[0]}; int b : ${widths[1]}; unsigned c : ${32 - widths[0] - widths[1]};
  signed char d : 3; unsigned char e : 5; unsigned char f; short g; };
union words { unsigned long whole; int half[2]; unsigned short quarter[4]; signed char byte[8]; struct bits bits; };
struct record { union words u; int list[3]; short low; unsigned char tag[2]; };
static const int table[8] = { 3, [4] = -9, 70000, [1 ... 2] = 12 };
static const struct record fixed = { .u.bits = { 1, -1, .g = -2 }, .list[2] = 8, .tag = "x" };
static struct record turned(struct record r, int by) { r.list[1] ^= by; r.low = (short)r.u.half[1]; return r; }
static unsigned mix(unsigned a, signed char b) { return b < 0 ? a >> 3 : a * 5 + b; }
static unsigned flip(unsigned a, signed char b) { return ~a ^ b; }
static unsigned (*const actions[2])(unsigned, signed char) = { mix, flip };
static void put(unsigned short *to, long value) { *to = value; }
static long weigh(int count, ...) {
  va_list list; long sum = 0;
  va_start(list, count);
  while (count--) { sum = sum * 3 + va_arg(list, int); sum -= (long)va_arg(list, double); }
  va_end(list);
  return sum;
}
static unsigned fold(unsigned value, int depth) { return depth ? fold(value >> 4, depth - 1) ^ value : 1; }
static unsigned closed;
static void on_close(int *value) { closed = closed * 3 + *value; }
`;

class Generator extends Dice {
  /** The scalars in scope that may be written, and those that may only be read. */
  variables = [];
  counters = [];
  records = ["shared"];
  loops = 0;
  names = 0;

  constructor(
    seed,
    private readonly isSymbolic,
  ) {
    super(seed);
  }

  index(length) {
    return this.below(3) ? this.below(length) : `(unsigned)${this.expression(0)} % ${length}`;
  }

  /** A member of `struct record`. It `wraps` if `++` and `--` cannot overflow on it. */
  member() {
    return this.oneOf(
      () => ({ name: "u.whole", wraps: true }),
      () => ({ name: `u.half[${this.index(2)}]`, wraps: false }),
      () => ({ name: `u.quarter[${this.index(4)}]`, wraps: true }),
      () => ({ name: `u.byte[${this.index(8)}]`, wraps: true }),
      () => ({ name: `u.bits.${this.pick([..."abcdefg"])}`, wraps: true }),
      () => ({ name: `u.bits.${this.pick([..."abcdefg"])}`, wraps: true }),
      () => ({ name: `list[${this.index(3)}]`, wraps: false }),
      () => ({ name: this.pick(["low", "tag[0]", "tag[1]"]), wraps: true }),
    );
  }

  place() {
    if (this.below(2)) return this.pick(this.variables);
    if (!this.below(6))
      return { name: `((unsigned char *)&${this.pick(this.records)})[${this.index(24)}]`, wraps: true };
    const { name, wraps } = this.member();
    return { name: (this.below(4) ? `${this.pick(this.records)}.` : "cursor->") + name, wraps };
  }

  /** It has no side effect, so the order of evaluation cannot matter. */
  expression(depth = 2) {
    if (depth === 0) {
      if (this.counters.length > 0 && !this.below(4)) return this.pick(this.counters);
      return this.below(4) ? this.place().name : `(${this.pick(LITERALS)})`;
    }
    const any = () => this.expression(this.below(depth));
    const unsigned = () => `(${this.pick(["unsigned", "unsigned long"])})`;
    return this.oneOf(
      () => `((unsigned long)${any()} ${this.pick([..."+-*"])} ${any()})`,
      () => `((unsigned)${any()} ${this.pick([..."+-*"])} (int)${any()})`,
      () => `((short)${any()} ${this.pick([..."+-*"])} (${this.pick(["short", "unsigned char"])})${any()})`,
      () => `(${any()} ${this.pick([..."&|^"])} ${any()})`,
      () => `(${any()} ${this.pick([..."/%"])} (${this.pick(["2", "-17"])} + (${any()} & 15)))`,
      () => `(${unsigned()}${any()} << (${any()} & 31))`,
      () => `(${any()} >> (${any()} & 31))`,
      () => `(${any()} ${this.pick(["<", "<=", ">", ">=", "==", "!=", "&&", "||"])} ${any()})`,
      () => `(${this.pick(["!", "~", `-${unsigned()}`, "-(short)"])}${any()})`,
      () => `((${this.pick(INTEGERS)})${any()})`,
      () => `(${any()} ? ${this.below(4) ? any() : ""} : ${any()})`,
      () =>
        this.oneOf(
          () => `((int)((${this.pick(["float", "double"])})(short)${any()} * 0.37f - 1.5))`,
          () => `actions[${this.index(2)}](${any()}, ${any()})`,
          () => `turned(${this.pick(this.records)}, ${any()}).${this.pick(["low", "list[1]", "u.bits.b"])}`,
          () => `((union words){ ${any()} }).${this.pick(["half[1]", "bits.c", "byte[2]"])}`,
          () => `weigh(2, (short)${any()}, 2.5f, (_Bool)${any()}, (double)(char)${any()})`,
          () => `fold(${any()}, ${this.below(3)})`,
          () => `((struct record *)((char *)&cursor->low - offsetof(struct record, low)))->${this.member().name}`,
          () => `((struct record *)(((unsigned long)cursor | ${this.below(8)}) & ~7ul))->low`,
          () => `(memcmp(&${this.pick(this.records)}, cursor, ${1 + this.below(24)}) ${this.pick(["==", "<"])} 0)`,
          () =>
            `({ short sum; __builtin_${this.pick(["add", "sub", "mul"])}_overflow(${any()}, ${any()}, &sum) ? sum : 1; })`,
          () => `__builtin_${this.pick(["popcount", "bswap32", "bswap16", "clz", "ctz"])}(${any()} | 16)`,
          () => `({ unsigned char some[1 + (${any()} & 3)]; some[0] = ${any()}; some[0] + sizeof some; })`,
          () => `((long)(((__int128)${any()} * (int)${any()}) >> 40))`,
          () => `(cursor == &${this.pick(this.records)})`,
          () => `table[${this.index(8)}]`,
          () => `fixed.${this.member().name}`,
          () => `"a\\377\\0z"[${this.index(5)}]`,
          () => `(&cursor->list[${this.index(3)}] - cursor->list)`,
          () => `({ long kept = ${any()}; kept ^ (kept >> 7); })`,
        ),
    );
  }

  bytes() {
    const size = 1 + this.below(this.pick([4, 12, 24]));
    const at = (record) => `(char *)&${record} + ${this.below(25 - size)}`;
    const [to, from] = [this.pick(this.records), this.pick([...this.records, "fixed"])];
    return this.oneOf(
      () => `${to === from ? "memmove" : "memcpy"}(${at(to)}, ${at(from)}, ${size});`,
      () => `memset(${at(to)}, ${this.expression(0)}, ${size});`,
      () => `${to}${this.pick([` = ${from}`, `.u = ${from}.u`, `.u.bits = ${from}.u.bits`])};`,
      () => `${to} = turned(${from}, ${this.expression(0)});`,
      () => `cursor = ${this.expression(0)} ? &shared : &${this.pick(["first", "second"])};`,
      () => this.text(to),
      // The engine has no body for `touch`, and so must read unknown bytes in ways that overlap.
      () => (this.isSymbolic ? `touch(&${to});` : `${to}.u.whole = ${this.expression()};`),
      () => `put(${to}.u.quarter + ${this.index(4)}, ${this.expression(1)});`,
    );
  }

  /** String functions on a record's bytes, after a terminator has been put at their end. */
  text(record) {
    const at = (limit) => `(char *)&${record} + ${this.below(limit)}`;
    const call = this.oneOf(
      () => `strcpy(${at(16)}, "${"abcdefg".slice(this.below(8))}")`,
      () => `strncpy(${at(12)}, "${"abcdefg".slice(this.below(8))}", ${this.below(12)})`,
      () => `last = !strchr(${at(24)}, ${this.pick(["'a'", "0", "-1"])})`,
      () => `last = strcmp(${at(24)}, "${"abc".slice(this.below(4))}") > 0`,
      () => `((char *)&${record})[${this.index(23)}] = ${this.expression(0)}`,
    );
    const length = `OBSERVE(strlen(${at(12)}));`;
    return `{ ${record}.tag[1] = 0; ${length} ${call}; OBSERVE(last); ${length} }`;
  }

  write() {
    const { name, wraps } = this.place();
    const step = this.pick(["++", "--"]);
    const write = this.oneOf(
      () => `${name} = ${this.expression()}`,
      () => `${name} ${this.pick([..."&|^"])}= ${this.expression()}`,
      () => `${name} ${this.pick([..."+-*"])}= (unsigned long)${this.expression()}`,
      () => `${name} ${this.pick(["/=", "%=", ">>="])} 1 + (${this.expression(1)} & 7)`,
      () => (wraps ? this.pick([name + step, step + name]) : `${name} = ${this.expression(3)}`),
    );
    return `last = (${write}); OBSERVE(last);`;
  }

  declaration() {
    const name = `v${this.names++}`;
    if (this.below(4)) {
      const type = this.pick(INTEGERS);
      const text = `${type} ${name} = ${this.expression()};`;
      this.variables = [...this.variables, { name, wraps: WRAPPING.includes(type) }];
      return text;
    }
    if (this.below(2)) return `int ${name} __attribute__((cleanup(on_close))) = ${this.expression(1)};`;
    const parts = ["list[1]", "low", "tag[1]", "list[0 ... 2]"];
    const entries = this.several(3, () => `.${this.pick(parts)} = ${this.expression(1)}`, ", ");
    const text = `struct record ${name} = { .u.bits.${this.pick([..."abdg"])} = ${this.expression(1)}, ${entries} };`;
    this.records = [...this.records, name];
    return text;
  }

  block(depth) {
    const { variables, records } = this;
    const text = `{\n${this.below(2) ? this.declaration() : ""}\n${this.several(3, () => this.statement(depth))}\n}`;
    Object.assign(this, { variables, records });
    return text;
  }

  loop(depth) {
    const counter = `i${this.names++}`;
    const mayBeLong = this.isSymbolic && this.counters.length === 0;
    const most = mayBeLong ? this.pick([3, 7, 15, 199]) : 3;
    const rounds = this.below(mayBeLong ? 2 : 4) ? most - this.below(4) : `(${this.expression(0)} & ${most})`;
    const form = this.below(4);
    const isStructured = form < 3;
    this.counters.push(counter);
    this.loops += Number(isStructured);
    const body = this.block(depth - 1);
    this.loops -= Number(isStructured);
    this.counters.pop();
    return [
      `for (int ${counter} = 0; ${counter} < ${rounds}; ${counter}++) ${body}`,
      `{ unsigned char ${counter} = ${rounds}; while (${counter}--) ${body} }`,
      `{ long ${counter} = 0; do ${body} while (++${counter} < ${rounds}); }`,
      `{ int ${counter} = 0; again_${counter}: ${body} if (++${counter} < ${rounds}) goto again_${counter}; }`,
    ][form];
  }

  switch(depth) {
    const labels = ["case 0", "case 1", "case 2 ... 4", "case -1", "case 6", "case -3 ... -2", "default"];
    const arm = () => `${labels.splice(this.below(labels.length), 1)}: ${this.block(depth - 1)}`;
    const value = `(signed char)${this.expression(1)} % 7`;
    return `switch (${value}) {\n${this.several(5, () => arm() + (this.below(3) ? " break;" : ""))}\n}`;
  }

  forwardJump(depth) {
    const label = `past${this.names++}`;
    const [test, skipped, landing] = [this.expression(), this.block(depth - 1), this.block(depth - 1)];
    return this.below(2)
      ? `{ if (${test}) goto ${label}; ${skipped} ${label}: ${landing} }`
      : `{ if (${test}) goto ${label}; if (${this.expression(1)}) { ${skipped} ${label}: ${landing} } }`;
  }

  statement(depth) {
    if (this.loops > 0 && !this.below(10)) return `if (${this.expression()}) ${this.pick(["break", "continue"])};`;
    if (depth === 0 || this.below(2)) return this.below(4) ? this.write() : this.bytes();
    return this.oneOf(
      () => `if (${this.expression()}) ${this.block(depth - 1)} else ${this.block(depth - 1)}`,
      () => this.loop(depth),
      () => this.switch(depth),
      () => this.forwardJump(depth),
    );
  }

  program() {
    const widths = [1 + this.below(15), 2 + this.below(14)];
    const inputs = Array.from({ length: this.isSymbolic ? 3 : 0 }, () => `(int)${this.pick(LITERALS)}`);
    const scalars = ["a", "b", "c", "d", "e", "f"].map((name, index) => {
      const type = this.pick(INTEGERS);
      this.variables.push({ name, wraps: WRAPPING.includes(type) });
      return `${type} ${name} = ${index < inputs.length ? `in${index}` : this.pick(LITERALS)};`;
    });
    this.records.push("first", "second");
    const body = this.isSymbolic
      ? this.several(6, () => this.statement(1 + this.below(2)))
      : this.several(12, () => this.statement(3));
    const members = ["u.whole", "u.bits.b", "u.byte[5]", "list[0]", "list[1]", "list[2]", "low", "tag[1]"];
    const results = [
      ..."abcdef",
      "closed",
      ...this.records.flatMap((name) => members.map((part) => `${name}.${part}`)),
    ];
    return [
      `#include <stdarg.h>\n#include <stddef.h>\n#include <string.h>${types(widths)}static struct record shared;`,
      "int main(void) {",
      ...inputs.map((value, index) => `const int in${index} = INPUT(${value});`),
      ...scalars,
      `struct record first = fixed, second = { { a }, { b, [2] = c } }, *cursor = &first;`,
      `long last = 0;\n${this.isSymbolic && !this.below(4) ? "touch(&second);" : ""}\nshared = turned(second, d);\n${body}`,
      ...inputs.map((value, index) => `if (in${index} != ${value}) return 0;`),
      ...results.map((result) => `OBSERVE(${result});`),
      "return 0;\n}\n",
    ].join("\n");
  }
}

/** Every value is known from the start, and each write is observed. */
export function concreteProgram(seed) {
  return new Generator(seed, false).program();
}

/** It computes with unknown inputs and through loops too long to follow, and learns the inputs just before the end. */
export function symbolicProgram(seed) {
  return new Generator(seed, true).program();
}

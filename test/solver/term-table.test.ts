import { expect, test } from "vitest";
import { describeTerm } from "../../server/src/engine/solver/describe";
import { INT, scope } from "./notation";

const text = (term) => describeTerm(term, (atom) => atom.meaning);

test.each([
  ["i + 0 + j * 0", "i"],
  ["i - i", "0"],
  ["1 + i + 2", "(i + 3)"],
  ["u - 4", "(u + 4294967292)"],
  ["(i + 7) - (i + 3)", "4"],
  ["(i + 1) + (j + 2)", "((i + j) + 3)"],
  ["(p + x) - p", "x"],
  ["(p + x + 8) - (p + y)", "((x - y) + 8)"],
  ["(i + 2) * 3", "((i * 3) + 6)"],
  ["(i << 2) + i", "(i * 5)"],
  ["i + -j", "(i - j)"],
  ["- -i", "i"],
  ["u >> 1 >> 2", "(u >> 3)"],
  ["u % 8", "(u & 7)"],
  ["(long)i * 4 / 4", "(i64)i"],
  ["(long)((p + (long)i * 4) - p) / 4", "(i64)i"],
  ["i * 4 / 4", "((i * 4) / 4)"],
  ["(long)i * 12 % 4", "0"],
  ["(m | 4) & 4", "4"],
  ["(x * 8 | 1) & ~1", "(x * 8)"],
  ["i ^ j ^ i", "j"],
  ["!(i < j)", "(j <= i)"],
  ["!!(i < j) == 1", "(i < j)"],
  ["(i < j) == 2", "0"],
  ["(int)(long)i", "i"],
  ["(long)(int)b", "(i64)b"],
  ["(long)(unsigned)i", "(i64)(u32)i"],
  ["(long)(b + 1)", "((i64)b + 1)"],
  ["(long)(i + 1)", "(i64)(i + 1)"],
  ["(long)i < 5", "(i < 5)"],
  ["(long)i < (long)j", "(i < j)"],
  ["(size_t)i == -1", "(i == -1)"],
  ["b == 300", "0"],
  ["i + 1 == 5", "(i == 4)"],
  ["i + 1 > i", "(i < (i + 1))"],
  ["i - j == 0", "(i == j)"],
  ["p + 4 == p + 8", "0"],
  ["p + 4 < p + 8", "1"],
  ["p + 4 != 0", "1"],
  ["p + x == p + y", "(x == y)"],
  ["p + (size_t)u * 4 < p + (size_t)v * 4", "(u < v)"],
  ["p + (long)i * 4 == p + (long)j * 4", "(i == j)"],
  ["p + (long)i * 4 == p + 8", "(i == 2)"],
])("%s is %s", (source, simplified) => {
  expect(text(scope().term(source))).toBe(simplified);
});

test("equal terms are one object, however many there are", () => {
  const { term } = scope();
  const many = () => Array.from({ length: 300 }, (_, n) => term(`i + ${n}`));
  const first = many();
  expect(many().every((again, n) => again === first[n])).toBe(true);
  expect(new Set(first).size).toBe(300);
  expect(term("i * j")).toBe(term("j * i"));
});

test("a term has the flags of its atoms, and bounds", () => {
  const { term } = scope();
  expect(term("p + b * 2")).toMatchObject({ flags: 1, min: 4096, max: 2 ** 47 + 510 });
  expect(term("i % 10")).toMatchObject({ flags: 0, min: -9, max: 9 });
});

test("there is no term for what is undefined or too large", () => {
  const { term, table } = scope();
  expect(["i / 0", "i % 0", "i << 32", "i >> -1"].map(term)).toEqual([undefined, undefined, undefined, undefined]);
  let square = term("i");
  for (let n = 0; square && n < 10; n++) square = table.arithmetic("mul", square, square, INT);
  expect(square).toBeUndefined();
});

import { describe, expect, test } from "vitest";
import { INT, scope } from "./notation";

const FOLLOWS = {
  ranges: [
    ["i != 5, i >= 5", "i > 5"],
    ["u + 1 < 3, u > 1", "u == 0xffffffff"],
    ["u - 10 < 5", "u >= 10"],
    ["k >= 0, k < 1000, 4 * k + 8 < 400", "k < 98"],
    ["(long)i * 4 < 40", "i < 10"],
    ["i >= 0, i < 10", "(size_t)i * 4 <= 36"],
    ["(size_t)i < 10", "i >= 0"],
    ["i / 10 == 3", "i < 40"],
    ["u >> 4 == 0", "u < 16"],
    ["u <= 5", "10 - u >= 5"],
    ["i > 0, i < 9, j > 0, j < 9", "i * j > 0"],
    ["i * j != 0", "j != 0"],
    ["k >= 0, k < 32", "1 << k != 0"],
    ["i > 0", "-i < 0"],
    ["(char)i == 0, i > 0, i < 300", "i == 256"],
    ["i == 257", "(char)i == 1"],
    ["(byte)i == 3", "(i & 1) == 1"],
  ],
  bits: [
    ["!(m & 3)", "!(m & 2)"],
    ["m & 2", "m & 3"],
    ["m & 3, !(m & 1)", "m & 2"],
    ["m & 6", "m != 0"],
    ["(m & 0xf0) == 0x30", "(m >> 4 & 3) == 3"],
    ["x & 0x8000000000000000", "(long)x < 0"],
    ["x < 1000", "(x + 7 & ~7) >= x"],
    ["m & 1 << k", "m != 0"],
    ["(i | j) == 0", "j == 0"],
    ["i != 0", "(i | j) != 0"],
    ["(i & 1) == 0", "(i + 1 & 1) == 1"],
    ["!(p & 7)", "((p | 1) & ~7) == p"],
    ["!(p & 7)", "(p + 3 & ~7) == p"],
    ["!(p & 7)", "(p | 1) - 1 == p"],
    ["(i < j) & (j < k)", "i < k"],
  ],
  remainders: [
    ["i % 2 == 0", "i != 7"],
    ["i % 2 != 0", "(i + 1) % 2 == 0"],
    ["i % 4 == 0", "i % 2 == 0"],
    ["i % 5 == 2, i > 2", "i >= 7"],
    ["v > 0", "u % v < v"],
    ["n > 0", "i % n < n"],
  ],
  order: [
    ["i < j, j < k, k <= n", "i + 1 < n"],
    ["i <= j, j <= i", "i == j"],
    ["i <= j, i != j", "i < j"],
    ["i != j, i <= j", "i < j"],
    ["x >= 1, y > x", "y > 1"],
    ["y > x, x >= 1", "y > 1"],
    ["i < n", "i + 1 <= n"],
    ["i < n, !(i + 1 < n)", "i + 1 == n"],
    ["i + 1 < n, i < 100", "i < n"],
    ["i >= 0, i < n", "4 * (size_t)i + 4 <= 4 * (size_t)n"],
    ["i >= 0, i < n", "p + (long)i * 8 < p + (long)n * 8"],
    ["x < y, y < 1000000", "p + x < p + y"],
    ["x < y", "y - x > 0"],
    ["x <= y", "y - x <= y"],
    ["x <= y, z <= y - x", "x + z <= y"],
    ["b - c <= 3, c < n", "b - 3 < n"],
    ["i - j <= 3", "i - j < 5"],
    ["x < y", "x + (y - x) / 2 < y"],
    ["x > 0", "x / 2 < x"],
    ["v > 0", "(u & v - 1) < v"],
    ["i - j > 0", "i != j"],
    ["i >= 0, j >= i", "j - i >= 0"],
    ["i >= 0, j > i, j < 1000", "(i + j) / 2 < j"],
    ["p < q", "(long)(q - p) > 0"],
    ["p + (size_t)u < q", "p < q"],
    ["x + y <= z, x < 100, y < 100, y > 0", "x < z"],
    ["(size_t)i < x, i >= 0", "(size_t)i + 1 <= x"],
    ["x > 0, y <= x - 1", "y < x"],
    ["x < y", "y - x - 1 < y"],
    ["n > 0, i >= 0, i <= n - 1", "(long)i * 4 + 4 <= (long)n * 4"],
    ["i < n, i >= 0", "(size_t)(i + 1) <= (size_t)n"],
    ["i < n, i >= 0", "n - 1 - i >= 0"],
    ["u < v, v <= x", "u < x"],
  ],
  equality: [
    ["i == j, j == k", "i == k"],
    ["i == j, j != k", "i != k"],
    ["i == j, j != 0", "i != 0"],
    ["i != j, j == 3", "i != 3"],
    ["u == v, u & 4", "v & 4"],
    ["u == v", "u * w == v * w"],
    ["u == v", "u + 1 == v + 1"],
    ["i == j + 1", "i != j"],
    ["i == j + 1", "i - j == 1"],
    ["i != j", "i - j"],
    ["i + j == 10, j == 3", "i == 7"],
  ],
};

describe.each(Object.entries(FOLLOWS))("%s", (_, cases) => {
  test.each(cases)("after %s, %s", (given, claim) => {
    const { term, after } = scope();
    const known = after(given);
    expect(known.truth(term(claim))).toBe(true);
    expect(known.assume(term(claim), true)).toBe(known);
    expect(known.assume(term(claim), false)).toBeUndefined();
  });
});

// `truth` is asked at nearly every step, so it leaves these to `assume`, which each branch calls both ways.
test.each([
  ["m & 6", "m & 14"],
  ["i % 6 == 0", "i % 3 == 0"],
  ["u % 10 == 7", "u % 5 == 2"],
  ["u % 3 == 1", "u != 6"],
  ["i - j > 0", "j - i < 0"],
  ["u - v == 5", "v - u == -5"],
  ["u == v, u * w > 5", "v * w > 5"],
])("after %s, the opposite of %s cannot be assumed", (given, claim) => {
  const { term, after } = scope();
  const known = after(given);
  expect(known.assume(term(claim), true)).toBeDefined();
  expect(known.assume(term(claim), false)).toBeUndefined();
});

test.each([
  ["i > 0", "i + 1 > 0"],
  ["4 * k + 8 < 400", "k < 98"],
  ["x < y", "p + x < p + y"],
  ["i - j > 0", "i > j"],
  ["i < n", "(size_t)i < (size_t)n"],
  ["i + 1 < n", "i < n"],
  ["m & 3", "m & 2"],
  ["i != j, j != k", "i != k"],
])("after %s, %s may or may not hold", (given, claim) => {
  const { term, after } = scope();
  expect(after(given).truth(term(claim))).toBeUndefined();
});

test.each(["i * j > 5, i == 0", "m & 3, m < 4, !(m & 1), m != 2", "i % 3 == 1, i == 9", "i != j, i == 1, j == 1"])(
  "%s is impossible",
  (given) => expect(scope().after(given)).toBeUndefined(),
);

test("bounds and constants", () => {
  const { term, after } = scope();
  const known = after("x < y, y <= 10, i == j + 2");
  expect([known.min(term("y - x")), known.max(term("y - x")), known.max(term("x"))]).toEqual([1, 10, 9]);
  expect([known.constant(term("i - j")), known.constant(term("x")), known.constant(7)]).toEqual([2, undefined, 7]);
});

test("the default of a long switch excludes every case", () => {
  const { term, after } = scope();
  const cases = Array.from({ length: 100 }, (_, n) => 2 * n);
  for (const value of ["i", "(long)i", "i + j", "u & 255", "u >> 8"]) {
    const known = after(cases.map((n) => `(${value}) != ${n}`).join(","));
    expect(
      cases.filter((n) => known.truth(term(`(${value}) == ${n}`)) !== false),
      value,
    ).toEqual([]);
  }
});

test("a comparison that has grown out of hand may go either way", () => {
  const { table, term, after } = scope();
  let [a, b] = [term("i"), term("j")];
  for (let round = 0; round < 100; round++) [a, b] = [b, table.compare("lt", a, b, INT, INT)];
  const known = after("i > 0");
  expect([known.truth(b), known.min(b), known.max(b)]).toEqual([undefined, 0, 1]);
  expect([known.assume(b, true).approximate, known.assume(b, false).approximate]).toEqual([true, true]);
});

test("a range may reach beyond the kind of the value", () => {
  const { term, after } = scope();
  const [known, b] = [after(""), term("b")];
  expect(known.assumeRange(b, -5, 300, true)).toBe(known);
  expect(known.assumeRange(b, -5, 300, false)).toBeUndefined();
  expect(known.assumeRange(b, -5, 9, false).min(b)).toBe(10);
  expect([known.assumeRange(3, 1, 5, true), known.assumeRange(3, 1, 5, false)]).toEqual([known, undefined]);
});

test.each([
  ["i != 5, (long)i * 4 < 400, (m & 6) == 2, m & 8, x < y, y <= z, j == k, p != q", false],
  ["i * j == 12", true],
  ["b != c, c != i, b != i", true],
])("after %s, approximate is %s", (given, approximate) => {
  expect(scope().after(given).approximate).toBe(approximate);
});

describe("the live hash", () => {
  const { after } = scope();
  const hash = (given, live) => after(given).liveHash((atom) => live.includes(atom.meaning));

  test.each([
    ["i > 0, j != 3, i < j", "i < j, j != 3, i > 0", "ij"],
    ["i > 0, j == 1, k < n, m & 3", "i > 0, j == 2", "i"],
    ["i < 5, i < j", "i < 5", "i"],
    ["i > 0, i > 4", "i >= 5", "i"],
    ["m & 3, m & 1", "m & 1", "m"],
  ])("is the same after %s and after %s", (one, other, live) => expect(hash(one, live)).toBe(hash(other, live)));

  test.each([
    ["i > 0", "i > 1", "i"],
    ["i == 0, j == 1", "i == 1, j == 0", "ij"],
    ["i <= j", "i == j", "ij"],
    ["m & 3", "m & 5", "m"],
    ["i <= j, j <= k", "", "ik"],
  ])("differs after %s and after %s", (one, other, live) => expect(hash(one, live)).not.toBe(hash(other, live)));
});

test("facts are described one to a line", () => {
  const known = scope().after("b != 5, b <= c, !(m & 1), m < 9");
  expect(known.describe((atom) => atom.meaning)).toEqual([
    "b - c <= 0",
    "b in {0..4, 6..255}",
    "m in {0..8}, bits 0x1 clear",
  ]);
});

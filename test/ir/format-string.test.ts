import { expect, test } from "vitest";
import { parseFormat } from "../../server/src/checkers/library/format-string";

const parse = (text, family) => parseFormat([...Buffer.from(text)], family);

test("each star of printf takes an argument before its conversion does", () => {
  expect(parse("a%%%-*.*lld%m%.s", "printf")).toMatchObject({
    argumentCount: 4,
    pieces: [
      { text: "a" },
      { text: "%" },
      { flags: "-", widthArgument: 0, precisionArgument: 1, argument: 2, length: "ll", converts: "signed" },
      { converts: "error", argument: undefined },
      { converts: "string", precision: 0, argument: 3 },
    ],
  });
});

test("numbered arguments", () => {
  expect(parse("%3$*1$d", "printf")).toMatchObject({ argumentCount: 3, pieces: [{ argument: 2, widthArgument: 0 }] });
});

test("scanf skips with a star, and a set may start with its closing bracket", () => {
  expect(parse("%*d%9[^]%]%ms", "scanf")).toMatchObject({
    argumentCount: 2,
    pieces: [{ argument: undefined }, { text: "%9[^]%]", width: 9, argument: 0 }, { allocates: true }],
  });
});

test("a format ends at a zero, or at what is not understood", () => {
  expect(parse("%d\0%d", "printf")).toMatchObject({ argumentCount: 1, unknown: undefined });
  expect(parse("%d %Q %d", "printf")).toMatchObject({ argumentCount: 1, unknown: "%Q %d" });
  expect(parse("100%", "printf").unknown).toBe("%");
});

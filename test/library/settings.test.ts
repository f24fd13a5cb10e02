import { describe, expect, test } from "vitest";
import { analyzeCode } from "../../server/src";

describe("a wrong model in the settings", () => {
  test.each([
    ["exits", "expected `noreturn`, or a map"],
    [{ reslt: "never" }, "did you mean `result`?"],
    [{ noreturn: true }, "`result: never`"],
    [{ like: "mallok" }, "did you mean `malloc`?"],
    [{ like: "free", args: ["any"] }, "`args` cannot stand beside it"],
    [{ args: "string" }, "`args` expects a list"],
    [{ args: ["strng"] }, "did you mean `string`?"],
    [{ args: [3] }, "expected a word"],
    [{ args: ["writes"] }, "`writes` is written `writes(SIZE)`"],
    [{ args: ["within(1", "9)"] }, "quote a word that holds a comma"],
    [{ args: ["within(9, 1)"] }, "the number 1 is out of range"],
    [{ result: "allocated(0)" }, "arguments count from 1"],
    [{ result: "constructor" }, "unknown result word"],
  ])("%j", async (model, message) => {
    const analysis = analyzeCode("", { functions: { mine: model } });
    await expect(analysis).rejects.toThrow("the model of `mine`");
    await expect(analysis).rejects.toThrow(message);
  });
});

describe("a wrong taint configuration", () => {
  test.each([
    ["Sinks: [", "rules.yaml:1: the taint configuration is wrong"],
    ["Filters: []\nSink: []", "rules.yaml:2: "],
    ["Filters: []\nSinks: 3", "rules.yaml:2: "],
    ["Sinks:\n  - Name: f\n  - Name: g\n    Args: 0", "rules.yaml:3: "],
    ["Sink: []", "did you mean `Sinks`?"],
    ["Sinks: [{ Args: [0] }]", "has no `Name`"],
    ["Sinks: [{ Name: f, Args: [-1] }]", "`Args` of `f` expects a list of argument numbers from 0"],
    ["Propagations: [{ Name: f, VariadicType: Both }]", "expects `None`, `Src` or `Dst`"],
  ])("%s", async (text, message) => {
    const checkerConfig = { "optin.taint.TaintPropagation:Config": "rules.yaml" };
    await expect(analyzeCode("", { checkerConfig, files: { "rules.yaml": text } })).rejects.toThrow(message);
  });
});

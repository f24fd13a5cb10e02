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

describe("a wrong kind of resource", () => {
  test.each([
    ["timer", "ptr", "`handle` expects one of `pointer`, `integer`, `lock`, `count`, not `ptr`"],
    ["timer", null, "expected a word such as `pointer`, or a map"],
    ["timer", { handle: ["pointer"] }, "`handle` expects one of"],
    ["timer", { invalid: 1 }, "`invalid` expects one of"],
    ["timer", { handle: "lock", invalid: 0 }, "`invalid` is only for a `pointer` or an `integer`"],
    ["timer", { noun: 3 }, "`noun` expects the words"],
    ["timer", { nouns: "clock" }, "unknown key `nouns`; did you mean `noun`?"],
    ["my timer", "pointer", "its name must be one word"],
    ["stream", "pointer", "that is a built-in kind"],
  ])("%s: %j", async (name, kind, message) => {
    const analysis = analyzeCode("", { resources: { fine: "pointer", [name]: kind } });
    await expect(analysis).rejects.toThrow(`the resource \`${name}\`: ${message}`);
  });
});

describe("a wrong word for a resource", () => {
  const resources = { cursor: "pointer", timer: "integer", gate: "lock" };

  test.each([
    [{ args: ["uses(cursr)"] }, "unknown kind of resource `cursr`; did you mean `cursor`?"],
    [{ args: ["uses"] }, "`uses` is written `uses(KIND)`"],
    [{ args: ["uses(1)"] }, "expected the name of a kind of resource"],
    [{ args: ["uses(cursor(1))"] }, "expected the name of a kind of resource"],
    [{ args: ["takes(cursor)"] }, "the words for `cursor` are `acquired`, `receives`, `uses` and `releases`"],
    [{ result: "acquired(gate)" }, "the words for `gate` are `takes` and `gives`"],
    [{ args: ["tries(gives(gate))"] }, "`tries` is written `tries(takes(KIND))`"],
    [{ args: ["gives(gate)", "takes(gate)"] }, "only one argument may have `takes` or `gives`"],
    [{ result: "acquired(malloc)" }, "a new block of memory is written `allocated(…)`"],
    [{ result: "orNull(acquired(timer))" }, "it fails with null, which is not the `invalid` value of `timer`"],
    [{ result: "orMinusOne(acquired(cursor))" }, "it fails with -1, which is not the `invalid` value of `cursor`"],
  ])("%j", async (model, message) => {
    const analysis = analyzeCode("", { resources, functions: { mine: model } });
    await expect(analysis).rejects.toThrow(`the model of \`mine\`: ${message}`);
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

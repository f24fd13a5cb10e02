// `like: NAME` must give the reports that NAME itself gives, for every name in the tables.
import { beforeAll, expect, test } from "vitest";
import { analyzeCode } from "../../server/src";
import { builtInModels } from "../../server/src/models/catalogue";
import { argumentScenarios, commonScenarios, parametersOf, prototypeOf, rowScenarios, STORIES } from "./like-scenarios";

const models = builtInModels(true);
const names = [...models.keys()];
/** It holds nothing of the name, from which a checker might guess. */
const aliases = new Map(names.map((name, index) => [name, `own${index}`]));

/** Advice to call another function is about the name alone. */
const ADVICE = "bcmp bcopy bzero gets rand strcpy vfork DeprecatedOrUnsafeBufferHandling".split(" ");
const CHECKS = ["extreme", "security", "portability", "alpha", "optin", "unix", "debug.ExprInspection"];

const LIBRARY = `#pragma GCC system_header
${names.map((name) => `${prototypeOf(name, models.get(name))};`).join("\n")}
int *__errno_location(void), vfork(void);
#define errno (*__errno_location())
`;
const PRELUDE = `#include "library.h"
#include "own.h"
void clang_analyzer_eval(int), clang_analyzer_value(), sync_all(void); extern long shared; extern char *guard;
`;

const seen = new Set();
function isNew(data) {
  const key = JSON.stringify(data, (_, value) => (typeof value === "bigint" ? `${value}` : value));
  return !seen.has(key) && seen.add(key);
}

const scenarios = [...models].flatMap(([name, model]) => {
  const { args, result, effect, check, traits, stream, family, isPartial } = model;
  const ofRow = isNew({ ...model, name: "" }) ? rowScenarios(model) : [];
  // An argument that is described as an earlier one was, in a function that acts as that one did, is not tried again.
  const ofArguments = args.flatMap((role, index) =>
    isNew([role, result?.resource, effect, check, traits, stream, family, isPartial])
      ? argumentScenarios(model, index)
      : [],
  );
  const stories = STORIES.flatMap((story) =>
    [...story.matchAll(new RegExp(`\\b${name}\\(`, "g"))].map(
      ({ index }) => `${story.slice(0, index)}CALLEE${story.slice(index + name.length)}`,
    ),
  );
  const bodies = [...commonScenarios(model), ...ofRow, ...ofArguments, ...stories];
  // What a partial row leaves out comes from the declaration, so that is where a body matters most.
  const isForBoth = (body) => model.isPartial || stories.includes(body);
  return bodies.map((body) => ({ name, body, parameters: parametersOf(model), isForBoth: isForBoth(body) }));
});

/** A body that would show if it were followed. */
const misleading = (name) => `${prototypeOf(aliases.get(name), models.get(name))} { for (errno = 0;;); }`;
const declared = (name) => `${prototypeOf(aliases.get(name), models.get(name))};`;

/** Messages name a fortified form as the programmer wrote it. Lines and scenarios are numbered anew in each batch. */
const plain = (message) =>
  message
    .replace(/\bown(\d+)/g, (_, index) => names[index])
    .replace(/__isoc\d\d_|__(?=\w+_chk\b)|_chk\b|(?<=line |`s)\d+/g, "");

/** With `declare`, the scenarios call the aliases, and `like` says what each is said to be like. */
async function reportsOf(chosen, declare?, like = (name) => name) {
  const tested = declare ? [...new Set(chosen.map(({ name }) => name))] : [];
  const functions = chosen.map(
    ({ name, body, parameters }, index) =>
      `void s${index}(${parameters}) { ${body.replaceAll("CALLEE", declare ? aliases.get(name) : name)} }`,
  );
  const { reports, problems } = await analyzeCode(PRELUDE + functions.join("\n"), {
    files: { "library.h": LIBRARY, "own.h": tested.map((name) => declare(name)).join("\n") },
    functions: Object.fromEntries(tested.map((name) => [aliases.get(name), { like: like(name) }])),
    checks: [...CHECKS, ...ADVICE.map((name) => `-security.insecureAPI.${name}`)],
    z3Refutation: false,
  });
  expect(problems).toEqual([]);
  return reports
    .filter(({ entryFunction }) => !entryFunction.startsWith("own"))
    .map(({ entryFunction, checker, message, steps }) => {
      const scenario = chosen[entryFunction.slice(1)];
      const { name, body } = scenario;
      const story = plain([...steps.slice(0, -1).map((step) => step.message), message].join(" / "));
      return { scenario, name, checker, text: `${name}: { ${body} } ${checker}: ${story}` };
    });
}

function differences(expected, found) {
  const [a, b] = [expected, found].map((reports) => new Set(reports.map(({ text }) => text)));
  const lacking = (from, other, label) => [...from].filter((it) => !other.has(it)).map((it) => `${it} (${label})`);
  return [...lacking(a, b, "lost"), ...lacking(b, a, "added")].sort();
}

let originals;
beforeAll(async () => void (originals = await reportsOf(scenarios)), 120_000);

function originalsOf(chosen) {
  const wanted = new Set(chosen);
  return originals.filter(({ scenario }) => wanted.has(scenario));
}

test("the scenarios give reports on every function, and of many checkers", () => {
  const reported = new Set(originals.map(({ name }) => name));
  expect(names.filter((name) => !reported.has(name) && models.get(name).result?.kind !== "never")).toEqual([]);
  expect(new Set(originals.map(({ checker }) => checker)).size).toBeGreaterThanOrEqual(40);
});

// To save time, each takes every other scenario.
test.each([
  ["without a body", declared, 0],
  ["with a misleading body", misleading, 1],
])("an alias %s gives the same reports", { timeout: 120_000 }, async (_, declare, half) => {
  const chosen = scenarios.filter(({ isForBoth }, index) => isForBoth || index % 2 === half);
  expect(new Set(chosen.map(({ name }) => name)).size).toBe(names.length);
  expect(differences(originalsOf(chosen), await reportsOf(chosen, declare))).toEqual([]);
});

test("advice to call another function is not given for an alias", async () => {
  const code = "char *gets(char *), *own(char *);\nvoid f(char *line) {\n  gets(line);\n  own(line);\n}";
  const { reports } = await analyzeCode(code, { functions: { own: { like: "gets" } } });
  expect(reports.map(({ checker, place }) => [checker, place.start.line])).toEqual([["security.insecureAPI.gets", 3]]);
});

test.each([
  ["kfree", {}],
  ["item_free", { item_free: { args: ["released"] } }],
])("a lock is gone once %s has freed the object that holds it", async (name, functions) => {
  const code = (call) => `#include <pthread.h>
#include <unistd.h>
void ${name}(void *);
void f(pthread_mutex_t *item) { pthread_mutex_lock(item); ${call} sleep(1); }`;
  const count = async (call) => (await analyzeCode(code(call), { functions, checks: ["sensitive"] })).reports.length;
  expect([await count(""), await count(`${name}(item);`)]).toEqual([1, 0]);
});

test.each([
  ["fclose", "fflush"],
  ["getc", "fgetc"],
  ["calloc", "aligned_alloc"],
  ["chroot", "rmdir"],
])("the scenarios tell %s from %s", async (name, other) => {
  const chosen = scenarios.filter((it) => it.name === name);
  expect(differences(originalsOf(chosen), await reportsOf(chosen, declared, () => other))).not.toEqual([]);
});

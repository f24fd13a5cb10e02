import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NO_CONSTRAINTS } from "../../server/src/engine/solver/constraints";
import { CONTRADICTION, encode, refutationQuery } from "../../server/src/engine/solver/smt";
import { isImpossible } from "../../server/src/project/host/z3";
import { evaluate, NARROW, problems, runs, satisfies, show, WIDE } from "./expressions";

const check = (kinds, count, property) =>
  fc.assert(fc.property(problems(kinds), property), { ...runs(count), endOnFailure: true, reporter });

/** The error says all that matters; the problem itself, with its assignments, would bury it. */
function reporter({ failed, errorInstance }) {
  if (failed) throw errorInstance;
}

const isTotal = (source, assignments) => assignments.every((values) => evaluate(source, values) !== undefined);

describe.each([
  ["narrow integers, for all values", NARROW],
  ["wide integers, for boundary values", WIDE],
])("on %s", (_, kinds) => {
  test("simplifying keeps the value, within the term's bounds", () => {
    check(kinds, 300, ({ conditions, probes, assignments }) => {
      for (const { source, term } of [...conditions, ...probes]) {
        if (typeof term === "object" && term.kind !== source.kind) throw new Error(`kind of ${show(source)}`);
        for (const values of assignments) {
          const value = evaluate(source, values);
          if (value === undefined || (evaluate(term, values) === value && !(value < term.min || value > term.max)))
            continue;
          throw new Error(
            `${show(source)} became ${show(term)} in ${term.min}..${term.max}, but is ${value} at ${values}`,
          );
        }
      }
    });
  });

  test("no solution is ever ruled out", () => {
    check(kinds, 600, ({ conditions, probes, assignments, truths }) => {
      let known = NO_CONSTRAINTS;
      let solutions = assignments;
      const story = [];
      for (const [i, { source, term }] of conditions.entries()) {
        const truth = solutions.some(satisfies(source, truths[i])) ? truths[i] : !truths[i];
        solutions = solutions.filter(satisfies(source, truth));
        if (solutions.length === 0) return;
        story.push(`${show(term)} is ${truth}`);
        known = known.assume(term, truth);
        if (!known) throw new Error(`${story.join("\n")}\nwas ruled out, but holds at ${solutions[0]}`);
      }
      for (const { source, term } of [...conditions, ...probes]) {
        const [min, max, truth, constant] = [known.min(term), known.max(term), known.truth(term), known.constant(term)];
        for (const values of solutions) {
          const value = evaluate(source, values);
          if (value === undefined) continue;
          if (value >= min && value <= max && truth !== (value === 0) && (constant ?? value) === value) continue;
          throw new Error(`${story.join("\n")}\n${show(term)} is ${value} at ${values}, not ${min}..${max}, ${truth}`);
        }
      }
    });
  });
});

/** The conditions that are defined everywhere, as assumptions, and whether they have a solution. */
function pose({ conditions, assignments, truths }) {
  const usable = conditions
    .map((condition, i) => ({ ...condition, truth: truths[i] }))
    .filter(({ source, term }) => typeof term === "object" && isTotal(source, assignments));
  return {
    assumptions: usable.map(({ term, truth }) => ({ term, low: 0, high: 0, inside: !truth })),
    isPossible: assignments.some((values) => usable.every(({ source, truth }) => satisfies(source, truth)(values))),
    story: usable.map(({ term, truth }) => `${show(term)} is ${truth}`).join("\n"),
  };
}

test("constraints that are not approximate have a solution, and the witness search is never wrong", () => {
  check(NARROW, 600, (problem) => {
    const { assumptions, isPossible, story } = pose(problem);
    const known = assumptions.reduce((path, { term, inside }) => path?.assume(term, !inside), NO_CONSTRAINTS);
    if (known && !known.approximate) expect(isPossible, story).toBe(true);
    expect(refutationQuery(assumptions), story).not.toBe(isPossible ? CONTRADICTION : undefined);
  });
});

test("Z3 agrees with brute force about the encoding", async () => {
  const posed = fc.sample(problems(NARROW), runs(40)).map(pose);
  expect(new Set(posed.map(({ isPossible }) => isPossible)).size).toBe(2);
  for (const { assumptions, isPossible, story } of posed) {
    expect(await isImpossible(encode(assumptions)), story).toBe(!isPossible);
  }
});

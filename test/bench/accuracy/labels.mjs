// The third measure: which labelled reports a project still gets, and which of its reports nobody has read.
import { functionAt, hasStepIn, liesIn } from "./functions.mjs";

/** Pairs each of `lefts` with at most one of `rights`, by the first of the tests that holds for an unpaired one. */
export function pairUp(lefts, rights, tests) {
  const pairs = new Map();
  const rest = new Set(rights);
  for (const test of tests) {
    for (const left of lefts) {
      const right = !pairs.has(left) && [...rest].find((each) => test(left, each));
      if (!right) continue;
      pairs.set(left, right);
      rest.delete(right);
    }
  }
  return { pairs, rest: [...rest] };
}

const isAt = (label, { file, line }) => file === label.file && line === label.line;

export function scoreLabels(tree, labels, { reports, fault }) {
  const tests = [
    isAt,
    (label, report) => report.steps.some((step) => isAt(label, step)),
    (label, report) => liesIn(tree, report, label),
    (label, report) => hasStepIn(tree, report, label),
  ].map((test) => (label, report) => report.checker === label.checker && test(label, report));
  const { pairs, rest } = pairUp(labels, reports, tests);
  const brief = ({ file, line, checker, message }) => {
    return { file, line, function: functionAt(tree, { file, line }), checker, message };
  };
  return {
    labels: labels.map((label) => {
      const report = pairs.get(label);
      if (!report) return { ...label, outcome: fault ? "not analyzed" : "gone" };
      return { ...label, outcome: "remains", ...(!isAt(label, report) && { movedTo: brief(report) }) };
    }),
    unread: rest.filter(({ checker }) => checker !== "deadcode.DeadStores").map(brief),
  };
}

// The second measure: slips that are planted in a project's code.
import fs from "node:fs";
import { hasStepIn, liesIn } from "./functions.mjs";
import { isOfKind } from "./kinds.mjs";
import { findSites, SLIP_KINDS } from "./sites.mjs";
import { digest, shuffled } from "./store.mjs";

/**
 * Two slips in one copy are more than this many calls apart, so that they seldom hide each other. A bad release ends
 * every path through it, and is often reached through a wrapper.
 */
const CALLS_APART = { leak: 1, twice: 2, "after-free": 2, null: 1 };

/** Kept sites hold only for the code that found them. */
const FINDER = digest(
  ...["functions", "compiled", "roles", "sites"].map((name) =>
    fs.readFileSync(new URL(`${name}.mjs`, import.meta.url), "utf8"),
  ),
);

/** Up to `most` of the sites, which are of one kind: one to a function, and none near another. */
function sampleOf(sites, callees, seed, most) {
  const reaches = (from, to, calls) =>
    from === to || (calls > 0 && callees.get(from).some((callee) => reaches(callee, to, calls - 1)));
  const isNear = (a, b) =>
    reaches(a.function, b.function, CALLS_APART[a.kind]) || reaches(b.function, a.function, CALLS_APART[a.kind]);
  // Each function has the same chance, however many sites it holds.
  const nameOf = (site) => `${site.kind} ${site.file} ${site.function}`;
  const mixed = shuffled(sites, seed, (site) => `${nameOf(site)} ${site.start}`);
  const sample = [];
  for (const site of shuffled(mixed, seed, nameOf)) {
    if (sample.length < most && !sample.some((other) => isNear(site, other))) sample.push(site);
  }
  return sample;
}

/** The slips of a project, as a list for each copy of its tree. A copy holds slips of one kind. */
export async function planSlips(store, tree, project, { seed, most, isAlone }) {
  const { sites, callees } = await store.value(`sites/${tree.name}-${FINDER}`, () => findSites(tree));
  return SLIP_KINDS.flatMap((kind) => {
    const own = sites.filter((site) => site.kind === kind);
    const sample = sampleOf(own, new Map(callees), seed, most);
    const slips = sample.map((site) => ({ id: `${project}:${kind}:${site.function}`, ...site }));
    return isAlone ? slips.map((slip) => [slip]) : [slips];
  });
}

/** A report counts for one slip only, though its path may pass several: the one that it points at most closely. */
function slipOf(tree, report, slips) {
  const passed = slips.filter((slip) => isOfKind(report, slip.kind) && hasStepIn(tree, report, slip));
  const isAt = (slip, { file, line }) => file === slip.file && line === slip.line;
  const lastStep = (slip) => report.steps.findLastIndex((step) => liesIn(tree, step, slip));
  return (
    passed.find((slip) => isAt(slip, report)) ??
    passed.find((slip) => liesIn(tree, report, slip)) ??
    passed.sort((a, b) => lastStep(b) - lastStep(a))[0]
  );
}

/** Checks the files of the `chosen` among the slips in `copy`, and gives a score for each, as `scoreBug` does. */
export async function scoreSlips(tool, tree, copy, slips, chosen, isWholeProject) {
  const files = [...new Set(chosen.map(({ file }) => file))].sort();
  // One run on the whole of the unchanged tree serves every copy, and the labels too.
  const [before, after] = await Promise.all([
    tool.check(tree, isWholeProject && !tool.isFileByFile ? tree.files : files),
    tool.check(copy, files),
  ]);
  // Steps are not compared, and columns move.
  const identity = ({ file, line, checker, message }) => `${file}:${line} ${checker} ${message}`;
  const known = new Set(before.reports.map(identity));
  const fresh = after.reports.filter((report) => !known.has(identity(report)));
  const found = new Set(fresh.map((report) => slipOf(copy, report, slips)));
  const why = after.fault ?? before.fault;
  return chosen.map((slip) => {
    const reports = fresh
      .filter((report) => liesIn(copy, report, slip) || slipOf(copy, report, slips) === slip)
      .map(({ file, line, message, checker }) => ({ file, line, message, checker }));
    const shown = { reports, command: tool.commandFor?.(copy, slip.file) };
    // Without the unchanged tree's reports, any report would seem new.
    if (found.has(slip) && (!before.fault || after.fault)) return { outcome: "found", ...shown };
    return { outcome: why ? "not analyzed" : "missed", why, ...shown };
  });
}

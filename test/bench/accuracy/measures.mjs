// Runs each measure with every tool, and gives plain data: what is printed, and what `--json` writes.
// A bench is { store, trees, build, other?, peers }, where `other` is the build to compare with.
import { changesBetween } from "./changes.mjs";
import { scoreBug } from "./fixed-bugs.mjs";
import { scoreLabels } from "./labels.mjs";
import { planSlips, scoreSlips } from "./slips.mjs";
import { Unavailable } from "./trees.mjs";

async function byTool(tools, score) {
  const entries = tools.filter(Boolean).map(async (tool) => [tool.name, await score(tool)]);
  return Object.fromEntries(await Promise.all(entries));
}

/** For each tool, how many of the cases it finds and how many it did not analyze. */
export function tally(cases) {
  const count = (tool, outcome) => cases.filter(({ scores }) => scores[tool].outcome === outcome).length;
  const tools = Object.keys(cases[0]?.scores ?? {}).map((tool) => [
    tool,
    { found: count(tool, "found"), notAnalyzed: count(tool, "not analyzed") },
  ]);
  return { cases: cases.length, tools: Object.fromEntries(tools) };
}

export const isGained = ({ scores }) => scores.bugpath.outcome === "found" && scores.other.outcome !== "found";
export const isLost = ({ scores }) => scores.other.outcome === "found" && scores.bugpath.outcome !== "found";

/** Of the rows in the set `aside`, only totals are given, unless `showsAside`. */
export async function measureFixed({ trees, build, other, peers }, rows, aside, showsAside) {
  const scored = await Promise.all(
    rows.map(async (row) => {
      const { id, project, kind, file, line } = row;
      const scores = await byTool([build, other, ...peers], (tool) => scoreBug(trees, tool, row));
      return { id, project, kind, file, line, function: row.function, isAside: aside.has(row), scores };
    }),
  );
  const apart = scored.filter(({ isAside }) => isAside);
  const changes = other && { gained: apart.filter(isGained).length, lost: apart.filter(isLost).length };
  return {
    total: tally(scored),
    ...(apart.length > 0 && { aside: { ...tally(apart), ...changes } }),
    cases: scored.filter(({ isAside }) => showsAside || !isAside),
  };
}

/** Runs `measure` on each project's tree. A project that cannot be had gives its `fault` alone. */
function eachProject(trees, rows, measure) {
  return Promise.all(
    rows.map(async (row) => {
      try {
        return { project: row.project, ...(await measure(await trees.ofProject(row), row)) };
      } catch (error) {
        if (error instanceof Unavailable) return { project: row.project, fault: error.message };
        throw error;
      }
    }),
  );
}

export function measureLabels({ trees, build, other }, projects, labels) {
  return eachProject(trees, projects, async (tree, { repository }) => {
    const [ours, theirs] = await Promise.all([build, other].map((tool) => tool?.check(tree, tree.files)));
    const own = labels.filter((label) => label.repository === repository);
    return {
      folder: tree.folder,
      fault: ours.fault ?? (theirs?.fault && `by the other build: ${theirs.fault}`),
      reports: ours.reports.length,
      ...scoreLabels(tree, own, ours),
      ...(theirs && { changes: changesBetween(theirs.reports, ours.reports) }),
    };
  });
}

/** `choice` is { seed, most, isAlone, isChosen, isWholeProject }. */
export async function measureSlips({ store, trees, build, other, peers }, projects, choice) {
  const measured = await eachProject(trees, projects, async (tree, { project }) => {
    const copies = (await planSlips(store, tree, project, choice)).map(async (slips) => {
      const chosen = slips.filter(choice.isChosen);
      if (chosen.length === 0) return [];
      const copy = await trees.edited(tree, slips[0].kind, slips);
      const score = (tool) => scoreSlips(tool, tree, copy, slips, chosen, choice.isWholeProject);
      const all = Object.entries(await byTool([build, other, ...peers], score));
      return chosen.map(({ id, kind, file, line, slip, function: name }, at) => {
        const scores = Object.fromEntries(all.map(([tool, each]) => [tool, each[at]]));
        return { id, project, kind, file, line, function: name, slip, scores };
      });
    });
    return { cases: (await Promise.all(copies)).flat() };
  });
  const cases = measured.flatMap((each) => each.cases ?? []);
  return { total: tally(cases), faults: measured.filter(({ fault }) => fault), cases };
}

// The first measure: bugs that a project's maintainers fixed.
import { defines, hasStepIn } from "./functions.mjs";
import { isOfKind, KINDS } from "./kinds.mjs";
import { shuffled } from "./store.mjs";
import { Unavailable } from "./trees.mjs";

/** Every fourth row, when they stand by kind and each kind is shuffled: so each kind gives about a quarter. */
export function quarterOf(rows, seed) {
  const mixed = shuffled(rows, seed, (row) => `${row.fix} ${row.function}`);
  const byKind = shuffled(KINDS, seed, String).flatMap((kind) => mixed.filter((row) => row.kind === kind));
  return new Set(byKind.filter((_, at) => at % 4 === 3));
}

async function reportsOn(trees, tool, row, side) {
  const tree = await trees.ofBug(row, side);
  if (!defines(tree, row.file, row.function)) {
    throw new Unavailable(`${row.file} does not define ${row.function} in the ${side}`);
  }
  const { reports, fault } = await tool.check(tree, [row.file]);
  const inFunction = reports.filter((report) => hasStepIn(tree, report, row));
  return { tree, fault, inFunction, count: inFunction.filter((report) => isOfKind(report, row.kind)).length };
}

const brief = ({ file, line, message, checker }) => ({ file, line, message, checker });

/** { outcome, why?, reports?, command? }, where the outcome is "found", "missed" or "not analyzed". */
export async function scoreBug(trees, tool, row) {
  try {
    const parent = await reportsOn(trees, tool, row, "parent");
    const shown = { reports: parent.inFunction.map(brief), command: tool.commandFor?.(parent.tree, row.file) };
    if (parent.count === 0) return { outcome: parent.fault ? "not analyzed" : "missed", why: parent.fault, ...shown };
    const fix = await reportsOn(trees, tool, row, "fix");
    if (parent.count <= fix.count) return { outcome: "missed", why: "the fix has as many reports", ...shown };
    // A report that is gone proves nothing if the fix was analyzed less far than its parent.
    if (fix.fault && !parent.fault) return { outcome: "not analyzed", why: `in the fix, ${fix.fault}`, ...shown };
    return { outcome: "found", ...shown };
  } catch (error) {
    if (error instanceof Unavailable) return { outcome: "not analyzed", why: error.message };
    throw error;
  }
}

import type { Problem, Report } from "../../../../shared/report";

const compareText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

function compareProblems({ range: a, message }: Problem, { range: b, message: other }: Problem): number {
  return (
    compareText(a.file, b.file) ||
    a.start.line - b.start.line ||
    a.start.column - b.start.column ||
    compareText(message, other)
  );
}

function compareReports(a: Report, b: Report): number {
  return (
    compareText(a.place.file, b.place.file) ||
    a.place.caret.line - b.place.caret.line ||
    a.place.caret.column - b.place.caret.column ||
    compareText(a.checker, b.checker) ||
    compareText(a.hash ?? "", b.hash ?? "") ||
    a.steps.length - b.steps.length ||
    compareText(JSON.stringify(a), JSON.stringify(b))
  );
}

function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => readonly unknown[]): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item).join("\0")).size);
}

/**
 * The reports of several files as one sorted list. A bug in a header or a callee, which several files find, keeps its
 * shortest path. The order in which they come makes no difference, so shards add up to exactly one run.
 */
export function mergeReports(reports: readonly Report[]): Report[] {
  return firstOfEach(reports.toSorted(compareReports), ({ place, checker, hash, message }) => [
    place.file,
    place.caret.line,
    place.caret.column,
    checker,
    hash ?? message,
  ]);
}

/** A fault in a header is told once, with all the functions that it cost. So is why whole files are unsupported. */
export function mergeProblems(problems: readonly Problem[]): Problem[] {
  const merged = new Map<string, Problem>();
  for (const problem of problems.toSorted(compareProblems)) {
    const { kind, range, message } = problem;
    const key =
      kind === "unsupported" && range.end.line === 1 && range.end.column === 1
        ? message
        : JSON.stringify([range.file, range.start, message]);
    const skipped = [...new Set([...(merged.get(key)?.skipped ?? []), ...(problem.skipped ?? [])])].sort();
    const first = merged.get(key) ?? problem;
    merged.set(key, skipped.length > 0 ? { ...first, skipped } : first);
  }
  return [...merged.values()];
}

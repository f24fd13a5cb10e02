/** The order in which functions are summarized: callees first. It depends on the call graph alone. */
import { remember } from "../../support/remember";

export interface Planned {
  readonly key: string;
  /** The callees whose summaries it may use. A call that closes a cycle is not among them. */
  readonly callees: readonly string[];
}

/** Calls `visit` for each node once all that it leads to have been visited or lie on the way to it. */
function postorder(
  root: string,
  next: (key: string) => readonly string[],
  seen: Set<string>,
  visit: (key: string) => void,
): void {
  if (seen.size === seen.add(root).size) return;
  const stack = [{ key: root, rest: next(root).values() }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const { value: key } = top.rest.next();
    if (key === undefined) visit(stack.pop()!.key);
    else if (seen.size < seen.add(key).size) stack.push({ key, rest: next(key).values() });
  }
}

/**
 * All that the roots lead to, but for what `isDone`. A cycle is entered at its least key, wherever it was reached from,
 * so that each function gets the same callees for any roots.
 */
export function planSummaries(
  roots: Iterable<string>,
  calleesOf: (key: string) => readonly string[],
  isDone: (key: string) => boolean = () => false,
): Planned[] {
  const edges = new Map<string, string[]>();
  const open = (key: string) =>
    remember(edges, key, () => [...new Set(calleesOf(key))].sort()).filter((it) => !isDone(it));
  const finished: string[] = [];
  const seen = new Set<string>();
  for (const root of roots) if (!isDone(root)) postorder(root, open, seen, (key) => finished.push(key));

  // Kosaraju's second pass gives the cycles, callers first.
  const callers = new Map<string, string[]>();
  for (const key of finished) for (const callee of open(key)) remember(callers, callee, () => []).push(key);
  const cycles: string[][] = [];
  seen.clear();
  for (const key of finished.reverse()) {
    const members: string[] = [];
    postorder(
      key,
      (it) => callers.get(it) ?? [],
      seen,
      (it) => members.push(it),
    );
    if (members.length > 0) cycles.push(members);
  }

  const plan: Planned[] = [];
  const planned = new Set<string>();
  for (const members of cycles.reverse()) {
    const inCycle = new Set(members);
    const first = members.reduce((a, b) => (a < b ? a : b));
    postorder(
      first,
      (key) => edges.get(key)!.filter((it) => inCycle.has(it)),
      new Set(),
      (key) => {
        plan.push({ key, callees: edges.get(key)!.filter((it) => planned.has(it) || !inCycle.has(it)) });
        planned.add(key);
      },
    );
  }
  return plan;
}

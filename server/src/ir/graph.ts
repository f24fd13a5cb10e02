/** Algorithms on directed graphs whose nodes are numbered from 0. None of them recurses. */

/** For each node, the nodes that its edges lead to. */
export type Edges = readonly (readonly number[])[];

export function reversed(edges: Edges): number[][] {
  const result = edges.map((): number[] => []);
  edges.forEach((targets, from) => {
    for (const to of targets) result[to]!.push(from);
  });
  return result;
}

/** The nodes that can be reached from `root`, in the orders in which a depth-first search enters and leaves them. */
export function depthFirst(edges: Edges, root: number): { preorder: number[]; postorder: number[] } {
  const preorder = [root];
  const postorder: number[] = [];
  const nextEdge = new Int32Array(edges.length).fill(-1);
  nextEdge[root] = 0;
  for (const stack = [root]; stack.length > 0;) {
    const node = stack[stack.length - 1]!;
    const next = edges[node]![nextEdge[node]!++];
    if (next === undefined) {
      postorder.push(node);
      stack.pop();
    } else if (nextEdge[next]! < 0) {
      nextEdge[next] = 0;
      preorder.push(next);
      stack.push(next);
    }
  }
  return { preorder, postorder };
}

/** The place of each node in `order`; -1 for one that is not in it. */
export function ranks(order: readonly number[], nodeCount: number): Int32Array {
  const rank = new Int32Array(nodeCount).fill(-1);
  order.forEach((node, index) => (rank[node] = index));
  return rank;
}

/** By the iteration of Cooper, Harvey and Kennedy. -1 for the root, and for what cannot be reached from it. */
export function immediateDominators(edges: Edges, root: number): number[] {
  const { postorder } = depthFirst(edges, root);
  const rank = ranks(postorder, edges.length);
  // Meeting the deepest source first keeps the join of a long else-if chain linear.
  const sources = reversed(edges).map((nodes) => nodes.sort((a, b) => rank[a]! - rank[b]!));
  const dominator = edges.map(() => -1);
  const meet = (a: number, b: number): number => {
    while (a !== b) {
      if (rank[a]! < rank[b]!) a = dominator[a]!;
      else b = dominator[b]!;
    }
    return a;
  };

  dominator[root] = root;
  for (let changed = true; changed;) {
    changed = false;
    for (let index = postorder.length - 2; index >= 0; index--) {
      const node = postorder[index]!;
      let common = -1;
      for (const source of sources[node]!) {
        if (dominator[source]! >= 0) common = common < 0 ? source : meet(common, source);
      }
      if (common !== dominator[node]) changed = true;
      dominator[node] = common;
    }
  }
  dominator[root] = -1;
  return dominator;
}

/**
 * The nesting of cycles, by Havlak's algorithm. The component of a header is made of its depth-first descendants that
 * lead back to it, so a cycle with several entries has a header too. `enclosing` gives, for each node, the header of the
 * innermost component around it (for a header: around its own), or -1. Outer headers come before inner ones.
 */
export function nestedCycles(edges: Edges, root: number): { headers: number[]; enclosing: Int32Array } {
  const { preorder, postorder } = depthFirst(edges, root);
  const entered = ranks(preorder, edges.length);
  const left = ranks(postorder, edges.length);
  const descends = (node: number, from: number) => entered[node]! >= entered[from]! && left[node]! <= left[from]!;
  const sources = reversed(edges);
  const enclosing = new Int32Array(edges.length).fill(-1);
  const collapsedInto = Int32Array.from(edges, (_, node) => node);
  const find = (node: number): number => {
    while (collapsedInto[node] !== node) node = collapsedInto[node] = collapsedInto[collapsedInto[node]!]!;
    return node;
  };

  const headers: number[] = [];
  for (const header of preorder.toReversed()) {
    const pending = sources[header]!.filter((source) => descends(source, header));
    if (pending.length === 0) continue;
    headers.push(header);
    const entries = new Set(sources[header]!.filter((source) => !descends(source, header)));
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const member = find(next);
      if (member === header) continue;
      enclosing[member] = collapsedInto[member] = header;
      for (const source of sources[member]!) {
        if (descends(source, header)) pending.push(source);
        else entries.add(source);
      }
    }
    sources[header] = [...entries];
  }
  return { headers: headers.reverse(), enclosing };
}

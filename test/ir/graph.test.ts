import fc from "fast-check";
import { expect, test } from "vitest";
import { immediateDominators, nestedCycles } from "../../server/src/ir/graph";

/** Graphs in which every node can be reached from 0, most of them irreducible. */
const graphs = fc.array(fc.tuple(fc.nat(), fc.array(fc.nat(), { maxLength: 2 })), { maxLength: 12 }).map((nodes) => {
  const edges = [[], ...nodes.map(() => [])];
  nodes.forEach(([parent, extra], index) => {
    edges[parent % (index + 1)].push(index + 1);
    edges[index + 1].push(...extra.map((to) => 1 + (to % nodes.length)));
  });
  return edges;
});

function reached(edges, starts, isOpen) {
  const seen = new Set(starts.filter(isOpen));
  for (const node of seen) for (const to of edges[node]) if (isOpen(to)) seen.add(to);
  return seen;
}

test("the dominators of a node are those without which it cannot be reached", () => {
  const property = fc.property(graphs, (edges) => {
    const dominator = immediateDominators(edges, 0);
    for (const node of edges.keys()) {
      const chain = [];
      for (let up = dominator[node]; up >= 0; up = dominator[up]) chain.push(up);
      const needed = [...edges.keys()].filter(
        (cut) => cut !== node && !reached(edges, [0], (n) => n !== cut).has(node),
      );
      expect(new Set(chain)).toEqual(new Set(needed));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("every cycle passes the header of a component that holds all of it", () => {
  const property = fc.property(graphs, (edges) => {
    const { headers, enclosing } = nestedCycles(edges, 0);
    const holds = (header, node) => node === header || (node >= 0 && holds(header, enclosing[node]));
    const childOf = (header, node) => (enclosing[node] === header ? node : childOf(header, enclosing[node]));
    for (const header of [-1, ...headers]) {
      const inside = (node) => node !== header && holds(header, node);
      for (const node of [...edges.keys()].filter(inside)) {
        if (header >= 0) expect(reached(edges, [node], (n) => holds(header, n))).toContain(header);
        const onCycle = [...reached(edges, edges[node], inside)].filter((n) => reached(edges, [n], inside).has(node));
        for (const other of onCycle) expect(childOf(header, other)).toBe(childOf(header, node));
        if (onCycle.length > 0) expect(headers).toContain(childOf(header, node));
      }
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

/** What the graph's panel and its page say to each other. */
import type { ControlFlowGraph } from "../../shared/protocol";

export type ToPage =
  | { readonly kind: "graph"; readonly graph: ControlFlowGraph }
  /** The blocks that hold the cursor's line. */
  | { readonly kind: "cursor"; readonly blocks: readonly number[] };

export type FromPage = { readonly kind: "ready" } | { readonly kind: "chosen"; readonly block: number };

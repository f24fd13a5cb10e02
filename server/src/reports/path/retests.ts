/**
 * Code that tests one thing twice, as `if (c->on) lock(); …; if (c->on) unlock();`, means it to be the same both times.
 * An unknown call in between lets a path take it both ways, but nothing in the code says that this can happen.
 */
import type { MemoryObject } from "../../engine/memory/objects";
import { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { hashOf, isComparison, type Value } from "../../engine/values/value";
import type { History, Node } from "./history";
import type { Relevance } from "./relevance";

const OPPOSITES = { ne: "eq", ge: "lt", le: "gt" } as const;
/** A chain of pointers is followed this far. */
const MAX_DEPTH = 8;

/** Names values by where they were read or which call gave them, whenever that was. */
class TimelessNames {
  private readonly calls = new Map<Value, Node>();

  constructor(history: History) {
    for (const node of history.nodes) {
      const call = node.detail("call");
      if (call?.callee && !call.modelled && node.value instanceof Sym) this.calls.set(node.value, node);
    }
  }

  of(value: Value, depth = 0): string {
    if (!(value instanceof Sym) || depth > MAX_DEPTH) return `#${hashOf(value)}`;
    if (value.op !== "atom") return `(${this.of(value.left, depth)} ${value.op} ${this.of(value.right, depth)})`;
    const call = this.calls.get(value)?.detail("call");
    if (call) return `${call.callee!.key}(${call.args.map((argument) => this.of(argument, depth + 1)).join()})`;
    const meaning = meaningOf(value);
    if (meaning.kind !== "content" || !meaning.origin.object) return `$${value.id}`;
    const { object, index } = meaning.origin;
    return `${this.ofObject(object, depth + 1)}[${index ? this.of(index, depth + 1) : ""}+${meaning.bit}]`;
  }

  private ofObject(object: MemoryObject, depth: number): string {
    return object.storage.kind === "unknown" ? this.of(object.address, depth) : `&${object.id}`;
  }
}

function claimOf(decision: Node, names: TimelessNames): { readonly text: string; readonly truth: boolean } | undefined {
  const { instruction, value } = decision.event;
  if (instruction.op !== "branch" || !(value instanceof Sym) || instruction.form === "loop") return undefined;
  const truth = decision.detail("decision")!.to === instruction.ifTrue;
  if (!isComparison(value)) return { text: `${names.of(value)} eq ${names.of(0)}`, truth: !truth };
  const opposite = value.op in OPPOSITES ? OPPOSITES[value.op as keyof typeof OPPOSITES] : undefined;
  return {
    text: `${names.of(value.left)} ${opposite ?? value.op} ${names.of(value.right)}`,
    truth: opposite ? !truth : truth,
  };
}

export function contradictsItself({ history, decisions }: Relevance): boolean {
  const assumptions = history.decisions.filter((decision) => decision.isAssumption && decisions.has(decision));
  if (assumptions.length < 2) return false;
  const names = new TimelessNames(history);
  const earlier = new Map<string, { readonly decision: Node; readonly truth: boolean }>();
  for (const decision of assumptions) {
    const claim = claimOf(decision, names);
    if (!claim) continue;
    const first = earlier.get(claim.text);
    // A test that is still open, as an early return on failure is, or that a loop repeats, asks anew.
    const isRetest =
      first &&
      first.decision.closedAt <= decision.time &&
      first.decision.event.instruction !== decision.event.instruction;
    if (isRetest && first.truth !== claim.truth) return true;
    earlier.set(claim.text, { decision, truth: claim.truth });
  }
  return false;
}

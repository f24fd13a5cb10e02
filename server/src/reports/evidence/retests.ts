/**
 * Code that tests one thing twice, as `if (c->on) lock(); …; if (c->on) unlock();`, means it to be the same both times.
 * An unknown call in between lets a path take it both ways, but nothing in the code says that this can happen.
 */
import type { MemoryObject } from "../../engine/memory/objects";
import { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { FALLIBLE, hashOf, isComparison, type Value } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import { type History, type Node, sourceOf } from "../path/history";
import type { Relevance } from "../path/relevance";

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

  /** In a test against zero, a string's length stands for its first character. */
  of(value: Value, depth = 0, isTestOfZero = false): string {
    if (!(value instanceof Sym) || depth > MAX_DEPTH) return `#${hashOf(value)}`;
    if (value.op === "cast") return this.of(value.left, depth, isTestOfZero);
    if (value.op !== "atom") return `(${this.of(value.left, depth)} ${value.op} ${this.of(value.right, depth)})`;
    const call = this.calls.get(value)?.detail("call");
    if (call) return `${call.callee!.key}(${call.args.map((argument) => this.of(argument, depth + 1)).join()})`;
    const meaning = meaningOf(value);
    if (meaning.kind === "length" && isTestOfZero) return `${this.ofObject(meaning.object, depth + 1)}[+0]`;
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
  const meaning = value.op === "atom" ? meaningOf(value) : undefined;
  if (meaning?.kind === "derived" && /^float l[te]$/.test(meaning.operation)) {
    // Only a NaN makes both `a < b` and `a >= b` false.
    const [a, b] = meaning.operands.map((operand) => names.of(operand));
    return meaning.operation === "float lt" ? { text: `${a} < ${b}`, truth } : { text: `${b} < ${a}`, truth: !truth };
  }
  if (!isComparison(value)) return { text: `${names.of(value, 0, true)} is zero`, truth: !truth };
  const isZeroTest = value.right === 0 && (value.op === "eq" || value.op === "ne" || !value.operandKind.signed);
  if (isZeroTest)
    return {
      text: `${names.of(value.left, 0, true)} is zero`,
      truth: truth === (value.op === "eq" || value.op === "le"),
    };
  const opposite = value.op in OPPOSITES ? OPPOSITES[value.op as keyof typeof OPPOSITES] : undefined;
  return {
    text: `${names.of(value.left)} ${opposite ?? value.op} ${names.of(value.right)}`,
    truth: opposite ? !truth : truth,
  };
}

/** A test that a loop repeats asks anew. So does one after a guard, whose other arm never gets that far. */
function isRepeatedBy(first: Node, second: Node): boolean {
  const { frame, instruction } = first.event;
  if (instruction === second.event.instruction && frame.context === second.event.frame.context) return false;
  if (first.closedAt <= second.time) return true;
  let [inner, step] = [second.event.frame, second.event.instruction];
  while (inner !== frame) [inner, step] = [inner.parent!, inner.call!];
  const { successors, blockOf } = frame.code.flow;
  const reached = new Set(successors[first.block]!.filter((block) => block !== first.detail("decision")!.to));
  for (const block of reached) if (block !== first.block) for (const next of successors[block]!) reached.add(next);
  return reached.has(blockOf[step.id]!) && !onlyLeaves(first);
}

/** Whether the arm that was not taken does nothing before it returns or joins the other, as in `if (a() && b) return;`. */
function onlyLeaves(first: Node): boolean {
  const { fn, code } = first.event.frame;
  const { successors } = code.flow;
  const taken = first.detail("decision")!.to;
  if (code.flow.predecessors[taken]!.length < 2) return false;
  const arm = new Set(successors[first.block]!.filter((block) => block !== taken));
  for (const block of arm) {
    if (fn.blocks[block]!.instructions.some(({ op }) => op === "store" || op === "move" || op === "call")) return false;
    for (const next of successors[block]!) if (next !== taken) arm.add(next);
  }
  return true;
}

/** The place in memory that a branch found to be zero. */
function placeFoundZero(decision: Node): Node | undefined {
  const { instruction } = decision.event;
  if (instruction.op !== "branch") return undefined;
  let isZero = decision.detail("decision")!.to !== instruction.ifTrue;
  let source = sourceOf(decision, instruction.condition);
  const test = source?.event.instruction;
  if (test?.op === "compare" && (test.operator === "eq" || test.operator === "ne") && isConstant(test.right)) {
    isZero = isZero !== (test.operator === "eq");
    source = sourceOf(source!, test.left);
  }
  return isZero && source?.event.instruction.op === "load" ? source : undefined;
}

/** After `if (!s->size) init(s);`, a path that finds `s->size` zero again assumes that `init` stored a zero there. */
export function repeatsInitialization({ history, decisions }: Relevance): boolean {
  return [...decisions].some((second) => {
    const at = second.isAssumption ? placeFoundZero(second)?.event.location : undefined;
    const store = at && history.writeBefore(at, 1, second.time)?.node;
    if (store?.event.instruction.op !== "store" || !(store.value instanceof Sym) || store.value.flags & FALLIBLE)
      return false;
    for (let first = store.controller; first; first = first.controller) {
      const guarded =
        first.event.instruction === second.event.instruction && first.event.frame === second.event.frame
          ? undefined
          : placeFoundZero(first)?.event.location;
      if (guarded?.object === at!.object && guarded.offset === at!.offset)
        return store.event.frame !== second.event.frame;
    }
    return false;
  });
}

/** After `rc = ERROR; step(&rc);`, a path that finds `rc` zero assumes that the call took the error back. */
export function clearsErrorCode({ history, decisions }: Relevance): boolean {
  return [...decisions].some((decision) => {
    const at = decision.isAssumption ? placeFoundZero(decision)?.event.location : undefined;
    const store = at?.object.frame && history.writeBefore(at, 1, decision.time)?.node;
    const isResult =
      store?.event.instruction.op === "store" &&
      sourceOf(store, store.event.instruction.value)?.detail("leave") !== undefined;
    return isResult && typeof store.value === "number" && store.value !== 0;
  });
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
    const isRetest = first && isRepeatedBy(first.decision, decision);
    if (isRetest && first.truth !== claim.truth) return true;
    earlier.set(claim.text, { decision, truth: claim.truth });
  }
  return false;
}

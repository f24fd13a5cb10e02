import { directCalls } from "../../ir/call-graph";
import { flowOf } from "../../ir/flow";
import type { Instruction, IrFunction, Local, Move, Register, Store, Terminator } from "../../ir/ir";
import { Uses } from "../../ir/liveness";
import { isConstant } from "../../ir/operand";
import { forEachOperand } from "../../ir/steps";

export interface UnreadStore {
  readonly local: Local;
  readonly store: Move | Store;
}

/** A read of a local, or with `store` a write of all of it. */
interface Use {
  readonly local: Local;
  readonly store?: Move | Store;
}

const RETURNS_TWICE = /^_*(builtin_)?(sig)?setjmp$|^(vfork|getcontext)$/;

/** The uses in each block, in order, and the locals whose address goes where it cannot be followed. */
function usesOf(fn: IrFunction): { byBlock: Use[][]; escaped: Set<Local> } {
  const addresses = new Map<Register, Local>();
  const escaped = new Set<Local>();
  for (const block of fn.blocks) {
    for (const step of block.instructions) if (step.op === "address") addresses.set(step.target, step.local);
  }
  const byBlock = fn.blocks.map(({ instructions, terminator }) => {
    const uses: Use[] = [];
    const visit = (step: Instruction | Terminator) => {
      forEachOperand(step, (operand) => {
        if (isConstant(operand)) return;
        const [variable, object] = [fn.registerLocals[operand], addresses.get(operand)];
        if (variable) uses.push({ local: variable });
        if (!object) return;
        if (step.op === "load") uses.push({ local: object });
        else if (step.op !== "store" || step.value === operand) escaped.add(object);
        else if (!step.field && step.type.kind === object.type.kind) uses.push({ local: object, store: step });
      });
      const assigned = step.op === "move" && fn.registerLocals[step.target];
      if (assigned) uses.push({ local: assigned, store: step });
    };
    instructions.forEach(visit);
    visit(terminator);
    return uses;
  });
  return { byBlock, escaped };
}

/** The stores to a whole variable that no path reads. */
export function unreadStores(fn: IrFunction): UnreadStore[] {
  const { successors, predecessors } = flowOf(fn);
  const { byBlock, escaped } = usesOf(fn);
  const uses = new Uses(fn.locals.length);
  byBlock.forEach((list, block) => {
    for (const { local, store } of list) uses[store ? "write" : "read"](local.index, block);
  });
  const liveIn = uses.liveIn(predecessors);

  const unread: UnreadStore[] = [];
  byBlock.forEach((list, block) => {
    const isLive = new Map<Local, boolean>();
    for (const { local, store } of list.toReversed()) {
      const isCandidate = store && store.write !== "internal" && local.name !== "" && !escaped.has(local);
      if (isCandidate && !(isLive.get(local) ?? successors[block]!.some((to) => liveIn[to]!.includes(local.index)))) {
        unread.push({ local, store });
      }
      isLive.set(local, !store);
    }
  });
  // A second return from `setjmp` reads variables along an edge that the graph does not have.
  return unread.length > 0 && directCalls(fn).some(({ callee }) => RETURNS_TWICE.test(callee.name)) ? [] : unread;
}

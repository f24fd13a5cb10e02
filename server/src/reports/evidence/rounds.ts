/** Reports that depend on how often a loop runs, where the code does not say. */
import { factsOf } from "../../engine/exploration/loop-facts";
import { Sym } from "../../engine/solver/terms";
import { INHERITED, ROUNDS } from "../../engine/values/value";
import { isScalar } from "../../frontend/types";
import type { Local } from "../../ir/ir";
import { isConstant } from "../../ir/operand";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";
import { pinningDecision } from "./decisive";

export function restsOnRounds(relevance: Relevance, decisive: Node | undefined): boolean {
  const { finding, data, history } = relevance;
  const next = decisive && history.nodes[decisive.time + 1]?.detail("weak");
  if (next?.rounds === "none") return true;
  // A size that the path knows to be zero or less only from having skipped a loop.
  const isSkipped = (weak: Node) =>
    weak.detail("weak")!.rounds === "none" && data.sharesAtoms(history.nodes[weak.time - 1]!.value);
  if (relevance.isAboutSize && finding.details.because !== undefined && history.weakRounds.some(isSkipped)) return true;
  for (const weak of data.weakRounds) {
    if (weak.detail("weak")!.rounds === "few" && followsFromRound(relevance, weak)) continue;
    if (weak.detail("weak")!.rounds !== "many") return true;
    // The checker itself chose a round, which it does only where the loop's own bound says that there is one.
    const chosen =
      finding.details.because === undefined && !finding.assumed?.decision ? (finding.assumed?.term.flags ?? 0) : 0;
    if (chosen & ROUNDS && !(chosen & INHERITED) && relevance.isAboutSize) continue;
    // Code that names a round, as `if (i == 8)` does, says that the loop can get there.
    if (![decisive, pinningDecision(relevance)].some((node) => node && node.time > weak.time && !node.isLoopTest))
      return true;
  }
  return finding.details.unlessExiting
    ? mayBeReleasedInLoop(relevance)
    : outrunsComputedSize(relevance) || countsAssumedRounds(relevance);
}

/**
 * A round of the loop set a flag that leads to the bug, and left the value as it was. Only if some other round were
 * bound to follow would the count matter, and the flag says that this one is enough.
 */
function followsFromRound(relevance: Relevance, weak: Node): boolean {
  const { history, finding, isAboutSize } = relevance;
  if (isAboutSize) return false;
  const { loop } = weak.detail("weak")!;
  const flags = new Slice(history, finding.run.objects);
  for (let test = history.controller; test && test.time > weak.time; test = test.controller)
    if (!test.isAssumption && !test.isLoopTest) flags.addInputs(test);
  const isSetInRound = ({ event: { frame, instruction }, block, controller }: Node): boolean =>
    frame === weak.event.frame &&
    loop.contains(block) &&
    (instruction.op === "store" || instruction.op === "move") &&
    isConstant(instruction.value) &&
    controller !== undefined &&
    controller.isAssumption &&
    !controller.isLoopTest;
  // A callee hands the flag on by choosing what to return.
  for (const { controller: test } of [...flags.nodes])
    if (test && test.time > weak.time && !test.isAssumption && !test.isLoopTest) flags.addInputs(test);
  return [...flags.nodes].some(isSetInRound);
}

/** The pointer variable that a store sets, also through its address. */
function variableSetBy({ event: { location } }: Node): Local | undefined {
  const storage = location?.object.storage;
  return storage?.kind === "local" && isScalar(storage.local.type) ? storage.local : undefined;
}

/** Whether a loop that was left on an assumption could have released, or handed on, what leaks. */
function mayBeReleasedInLoop({ finding, history }: Relevance): boolean {
  const { subject } = finding.details;
  const stores = history.nodes.filter(({ event }) => event.instruction.op === "store" && event.value === subject);
  const stored = stores.find((store) => !variableSetBy(store));
  const variables = stores.flatMap((store) => variableSetBy(store) ?? []);
  return history.weakRounds.some((weak) => {
    const { rounds, loop, registers } = weak.detail("weak")!;
    const { frame } = weak.event;
    const { passed, handsOn } = factsOf(frame.code, loop);
    const holders = frame.fn.registerLocals.filter(({ register }) => registers[register] === subject);
    if (holders.length > 0) return rounds === "none" && holders.some(({ register }) => passed.has(register));
    const own = variables.filter((local) => frame.fn.locals.includes(local));
    if (rounds === "none" && own.some((local) => passed.has(local))) return true;
    // A callee's loop may reach its caller's variable through a pointer.
    const isLent = frame.fn.parameters.some(({ register }) => {
      const pointer = registers[register];
      const storage = pointer instanceof Sym ? finding.run.objects.locate(pointer).object.storage : undefined;
      return storage?.kind === "local" && variables.includes(storage.local);
    });
    if (isLent && handsOn) return true;
    // An element of an array or a list is released by a later round, if the loop's count is what it should be.
    const at = stored?.event;
    const isElement =
      at?.instruction.op === "store" && (at.frame !== frame || !at.instruction.field || stored!.isInLoop);
    return handsOn && isElement && at.time < weak.time && !(at.frame === frame && loop.contains(stored!.block));
  });
}

/**
 * The size of a block was computed from the data, and came out as a constant only on this path. A loop with a bound of
 * its own is then assumed to run past it; but the two are most likely meant to be the same number.
 */
function outrunsComputedSize({ finding, data, history, isAboutSize }: Relevance): boolean {
  if (!isAboutSize || finding.details.because === undefined) return false;
  const lastRound = history.decisions.findLast((node) => node.isLoopTest && node.isAssumption)?.time ?? -1;
  return [...data.direct].some((node) => {
    if (!node.detail("call")?.modelled || node.time > lastRound) return false;
    const size = new Slice(history, finding.run.objects);
    size.addInputs(node);
    return [...size.nodes].some((part) => part.isInLoop || part.event.instruction.op === "load");
  });
}

/** An index was stepped in a third round, or more, each time under a condition that was only assumed. */
function countsAssumedRounds({ data, isAboutSize }: Relevance): boolean {
  const counts = new Map<unknown, number>();
  for (const { event, controller } of isAboutSize ? data.nodes : []) {
    if (event.instruction.op !== "arithmetic") continue;
    let guard = controller;
    while (guard && !guard.isLoopTest && !guard.isAssumption) guard = guard.controller;
    if (guard && !guard.isLoopTest && guard.closedAt !== Infinity)
      counts.set(event.instruction, (counts.get(event.instruction) ?? 0) + 1);
  }
  return [...counts.values()].some((count) => count > 2);
}

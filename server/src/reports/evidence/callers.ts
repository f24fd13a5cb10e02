/** What the code on the way to a bug says by itself, as opposed to the callees and macros that it uses. */
import type { Frame } from "../../engine/state/frame";
import { flagsOf, POINTER } from "../../engine/values/value";
import { constantOf, isConstant } from "../../ir/operand";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";

/** A callee with no more branches than this that only tests its argument is a predicate, not a defence. */
const MAX_PREDICATE_BLOCKS = 6;

export function hasReturned({ finding }: Relevance, { event }: Node): boolean {
  return !event.frame.encloses(finding.frame);
}

export function outermostReturned({ finding }: Relevance, frame: Frame): Frame {
  while (!frame.parent!.encloses(finding.frame)) frame = frame.parent!;
  return frame;
}

export function isInMacro({ event: { frame, instruction } }: Node): boolean {
  const { sources } = frame.fn.unit;
  const test = instruction.op === "branch" ? frame.code.definitions[instruction.condition] : undefined;
  if (test?.op === "compare" && test.form === "binary") return sources.isInMacroBody(test.site.at);
  // A bare operand is written in the argument; the token before it shows who tests it.
  const { first, last } = instruction.site;
  return sources.isInMacroBody(first - 1) && sources.isInMacroBody(last + 1);
}

/** Whether the code on the way to the bug tests one of the values in the slice itself, and so expects it to be bad. */
export function isTestedByOwner(relevance: Relevance, after: number): boolean {
  const { history, data } = relevance;
  const places = [...data.direct].flatMap(({ event }) => (event.instruction.op === "load" && event.location) || []);
  const isSuspect = (input: Node): boolean => {
    const { instruction, location } = input.event;
    // That a buffer is there says nothing of its size.
    if (relevance.isAboutSize && flagsOf(input.value ?? 0) & POINTER) return false;
    if (
      (relevance.isAboutSize ? data.nodes : data.direct).has(input) ||
      (input.isStart && relevance.tracked.some(({ value }) => value === input.value))
    )
      return true;
    const isAgainstConstant =
      instruction.op === "compare" && (isConstant(instruction.left) || isConstant(instruction.right));
    if (isAgainstConstant || instruction.op === "cast") return [...input.inputs.values()].some(isSuspect);
    return (
      instruction.op === "load" &&
      places.some(({ object, offset }) => object === location?.object && offset === location.offset)
    );
  };
  return history.decisions.some(
    (decision) =>
      decision.time > after &&
      !hasReturned(relevance, decision) &&
      !isInMacro(decision) &&
      [...decision.inputs.values()].some(isSuspect),
  );
}

/** `if (is_empty(p))` is the caller's own test, though a callee evaluates it. */
export function isCallersPredicate({ history, finding }: Relevance, { event: { frame } }: Node): boolean {
  const { returns } = frame.fn.ref.type;
  if (
    frame.fn.blocks.length > MAX_PREDICATE_BLOCKS ||
    frame.code.flow.loops.length > 0 ||
    returns.kind !== "int" ||
    !frame.parent?.encloses(finding.frame)
  )
    return false;
  const result = history.returns.get(frame);
  const isTruth = result?.value === 0 || result?.value === 1;
  const leave = result && history.nodes.slice(result.time).find((node) => node.result === result);
  return (
    isTruth &&
    history.decisions.some(
      (decision) => decision.closedAt === Infinity && [...decision.inputs.values()].includes(leave!),
    )
  );
}

/** Whether the caller branches on a result that the callee gives only under this assumption of its own. */
export function isSelectedByCaller(relevance: Relevance, decision: Node): boolean {
  const { frame } = decision.event;
  const result = relevance.history.returns.get(frame);
  if (!result || typeof result.value !== "number" || !relevance.reasons.nodes.has(result)) return false;
  const left = relevance.history.returns.get(outermostReturned(relevance, frame))!;
  const isTested = [...relevance.nearDecisions].some((node) => {
    if (!node || node.time < left.time || !relevance.controlsBug(node)) return false;
    const tested = new Slice(relevance.history, relevance.finding.run.objects);
    tested.addInputs(node);
    return tested.nodes.has(left);
  });
  const { successors } = frame.code.flow;
  const others = new Set(successors[decision.block]!.filter((block) => block !== decision.detail("decision")!.to));
  for (const block of isTested ? others : []) {
    const { terminator } = frame.fn.blocks[block]!;
    for (const next of successors[block]!) others.add(next);
    if (terminator.op !== "return") continue;
    const other = terminator.value === undefined ? undefined : constantOf(frame.fn, terminator.value);
    if (other?.kind !== "int" || other.value === result.value) return false;
  }
  return isTested;
}

/** Reports that rest on what a callee or a macro allows for, rather than on what its user does. */
import { NULL_PAGE } from "../../engine/memory/objects";
import { Sym } from "../../engine/solver/terms";
import { type Expression, FALLIBLE, flagsOf, FloatValue, isTerm, POINTER, type Value } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";
import {
  hasReturned,
  isCallersPredicate,
  isInMacro,
  isSelectedByCaller,
  isTestedByOwner,
  outermostReturned,
} from "./callers";
import { isExpectedNull } from "./outcomes";

/** How many instructions may lie between a call and the test of its result. */
const MAX_RESULT_STEPS = 8;
const BAD_SHIFT = 1335;

/** The names of functions that may well not return, though their declarations do not say so; and of those that only tell. */
const FATAL_NAME = /err(or|x)?$|error|fatal|fail|panic|abort|assert|throw|raise|bail|usage|(^|_)(die|exit|quit)/i;
const HARMLESS_NAME =
  /log|print|warn|report|trace|debug|set|get|put|write|clear|str|msg|message|note|record|add|count/i;

export function restsOnDefence(relevance: Relevance, decisive: Node | undefined): boolean {
  if (decisive && !(flagsOf(decisive.value!) & FALLIBLE)) {
    const isForeign = hasReturned(relevance, decisive)
      ? !isCallersPredicate(relevance, decisive)
      : isInMacro(decisive) && !relevance.controlsBug(decisive);
    if (isForeign && !isTestedByOwner(relevance, decisive.time)) return true;
  }
  // A callee that gives up on a null argument says nothing about whether this caller can pass one.
  return [...relevance.decisions].some((decision) => {
    if (decision === decisive || !decision.isAssumption || !hasReturned(relevance, decision)) return false;
    const condition = decision.value;
    if (!(condition instanceof Sym) || condition.flags & FALLIBLE) return false;
    const { args } = relevance.history.entries.get(decision.event.frame)!.detail("enter")!;
    const { constraints } = relevance.finding;
    const tested = args.includes(condition) ? condition : condition.right === 0 ? condition.left : undefined;
    if (!(tested instanceof Sym) || !args.includes(tested) || constraints.truth(tested) !== false) return false;
    if (isTestedByOwner(relevance, decision.time)) return false;
    // A flag that is zero is the caller's business; a size that is zero, as in `size ? size : 1`, is not.
    return ((tested.flags & POINTER) !== 0 || relevance.isAboutSize) && !isCallersPredicate(relevance, decision);
  });
}

/** A null or zero that a callee gives only under a condition of which the caller may well know better. */
export function restsOnFailingCallee(relevance: Relevance): boolean {
  const { data, finding, tracked, decisions } = relevance;
  const isZero = ({ value, type }: Expression): boolean => {
    const known =
      value instanceof FloatValue ? value.value : isTerm(value) ? finding.constraints.constant(value) : undefined;
    return known === 0 || (type.kind === "pointer" && known !== undefined && known < NULL_PAGE);
  };
  // A stand-in object, like a negative number, is how some callees fail.
  const isStatic = (value: Value | undefined): boolean =>
    value instanceof Sym &&
    (value.flags & POINTER) !== 0 &&
    finding.run.objects.locate(value).object.storage.kind === "global";
  // So is the full width, for a count of bits.
  const isShift = finding.check.cwe === BAD_SHIFT;
  const givers = [...data.nodes].filter(
    (node) =>
      relevance.isAboutSize &&
      node.event.instruction.op === "return" &&
      (typeof node.value === "number" ? node.value < 0 || isShift : data.direct.has(node) && isStatic(node.value)),
  );
  if (tracked.some(isZero)) {
    const first = [...data.direct].reduce<Node | undefined>((a, b) => (a && a.time < b.time ? a : b), undefined);
    if (first && !(first.value instanceof Sym && first.event.instruction.op === "call")) givers.push(first);
    for (const node of data.nodes) {
      const { instruction } = node.event;
      if (instruction.op === "store" && instruction.type.kind === "pointer" && isConstant(instruction.value))
        givers.push(node);
    }
  }
  return givers.some((giver) => {
    if (!hasReturned(relevance, giver)) return false;
    const left = relevance.history.returns.get(outermostReturned(relevance, giver.event.frame))!;
    let last: Node | undefined;
    for (const decision of decisions) {
      const isCallees = decision.isAssumption && hasReturned(relevance, decision) && decision.time < left.time;
      if (isCallees && decision.time > (last?.time ?? -1) && !isSelectedByCaller(relevance, decision)) last = decision;
    }
    if (!last || isTestedByOwner(relevance, giver.time)) return false;
    const isFailure = (flagsOf(last.value!) & FALLIBLE) !== 0;
    const { parent, call } = left.event.frame;
    const isNullResult = !relevance.isAboutSize && data.direct.has(left) && call!.type.kind === "pointer";
    return isNullResult ? !isExpectedNull(finding, parent!, call!, isFailure) : !isFailure;
  });
}

/** On its way, the path took an arm for errors and came back from a function whose body is not in sight. */
export function passesFatalCall({ history, decisions, finding }: Relevance, decisive: Node | undefined): boolean {
  return history.nodes.some((node) => {
    const call = node.detail("call");
    const { controller } = node;
    if (!call?.callee || call.modelled || !controller || !(controller === decisive || decisions.has(controller)))
      return false;
    // An arm that goes on to call something else expects to come back.
    const isFollowed = ({ event, controller: other }: Node) =>
      other === controller && event.frame === node.event.frame && event.instruction.op === "call";
    if (
      history.nodes
        .slice(node.time + 1)
        .some((later) => later.event.instruction !== node.event.instruction && isFollowed(later))
    )
      return false;
    const { name, isSystem } = call.callee;
    // A leak is a leak whether or not the function returns, unless it ends the program.
    const isRelevant = finding.details.unlessExiting ? /fatal|panic|abort|usage|die|exit|quit/i.test(name) : true;
    return (
      isRelevant &&
      !isSystem &&
      FATAL_NAME.test(name) &&
      !HARMLESS_NAME.test(name) &&
      !finding.run.program.summaryOf(call.callee.key)
    );
  });
}

/** A callee failed and left its output unset, but the caller did test the result, by means that were not followed. */
export function restsOnUnreadResult(relevance: Relevance): boolean {
  const { idleCallees, history, decisions } = relevance;
  if (idleCallees.size === 0) return false;
  const dependsOnIdle = (node: Node, depth: number): boolean => {
    const callee = node.detail("leave")?.callee;
    if (callee) return idleCallees.has(callee) && typeof history.returns.get(callee)?.value === "object";
    if (depth === 0 || node.part) return false;
    const { instruction, location, time } = node.event;
    const writer = instruction.op === "load" && location ? history.writeBefore(location, 1, time)?.node : undefined;
    return [...(writer ? [writer] : node.inputs.values())].some((input) => dependsOnIdle(input, depth - 1));
  };
  return [...decisions].some(
    (decision) => decision.isAssumption && relevance.controlsBug(decision) && dependsOnIdle(decision, MAX_RESULT_STEPS),
  );
}

/** The path assumed something of a function whose body would have told, since all its arguments were known. */
export function restsOnUnfollowedCall({ decisions, history, finding }: Relevance): boolean {
  const results = new Slice(history, finding.run.objects);
  for (const node of history.nodes) {
    const call = node.detail("call");
    if (
      !call?.callee ||
      call.callee.isSystem ||
      call.modelled ||
      call.args.length === 0 ||
      call.args.some((value) => typeof value === "object")
    )
      continue;
    const purity = finding.run.program.summaryOf(call.callee.key)?.effects.purity ?? "none";
    if (purity !== "none") results.addValue(node.value);
  }
  return (
    results.atoms.size > 0 &&
    [...decisions].some((decision) => decision.isAssumption && results.sharesAtoms(decision.value))
  );
}

/** A callee left its output unset because of something that was assumed further down, in what it calls. */
export function restsOnNestedFailure(relevance: Relevance): boolean {
  const { idleCallees, decisions, finding } = relevance;
  return [...idleCallees.keys()].some((callee) => {
    const inside = [...decisions].filter((node) => node.isAssumption && callee.encloses(node.event.frame));
    const isNested = ({ event: { frame, value } }: Node) =>
      !frame.parent!.encloses(finding.frame) && !(flagsOf(value!) & FALLIBLE);
    return inside.length > 0 && inside.every((node) => isNested(node) && !isSelectedByCaller(relevance, node));
  });
}

/** A null went down through several calls, and is used only under conditions that were assumed on the way. */
export function restsOnDistantPrecondition(relevance: Relevance, decisive: Node | undefined): boolean {
  const { finding, data, decisions, tracked } = relevance;
  if (
    !tracked.some(
      ({ value, type }) => type.kind === "pointer" && isTerm(value) && finding.constraints.constant(value) === 0,
    )
  )
    return false;
  const frames = decisive ? [decisive.event.frame] : [...data.direct].map(({ event }) => event.frame);
  const source = Math.min(finding.frame.depth, ...frames.map(({ depth }) => depth));
  const below = [...decisions].filter(
    (node) => node.isAssumption && relevance.controlsBug(node) && node.event.frame.depth > source,
  );
  return finding.frame.depth - source >= 2 && below.length > 0;
}

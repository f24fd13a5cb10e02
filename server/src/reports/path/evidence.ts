/** Whether the code itself makes a bug possible, or only a guess of the analysis does. */
import { factsOf } from "../../engine/exploration/loop-facts";
import type { Finding } from "../../engine/finding";
import type { MemoryObject } from "../../engine/memory/objects";
import { NO_CONSTRAINTS } from "../../engine/solver/constraints";
import { type Constraints, Sym } from "../../engine/solver/terms";
import type { Assumed } from "../../engine/trace";
import {
  FALLIBLE,
  flagsOf,
  FloatValue,
  forEachAtom,
  isComparison,
  isTerm,
  POINTER,
  type Value,
} from "../../engine/values/value";
import type { Node } from "./history";
import type { Relevance } from "./relevance";
import { contradictsItself, repeatsInitialization } from "./retests";
import { Slice } from "./slice";

/** A callee with no more branches than this that only tests its argument is a predicate, not a defence. */
const MAX_PREDICATE_BLOCKS = 6;

/** The names of functions that may well not return, though their declarations do not say so; and of those that only tell. */
const FATAL_NAME = /err(or|x)?$|error|fatal|fail|panic|abort|assert|throw|raise|bail|usage|(^|_)(die|exit|quit)/i;
const HARMLESS_NAME =
  /log|print|warn|report|trace|debug|set|get|put|write|clear|str|msg|message|note|record|add|count/i;

/** What the report rests on, if that is a guess. */
export function guessBehind(relevance: Relevance): string | undefined {
  const { finding } = relevance;
  const { options } = finding.run.engine;
  const decisive = decisiveDecision(relevance);
  if (restsOnRounds(relevance, decisive)) return "the number of rounds of a loop";
  if (options["suppress-inlined-defensive-checks"] && restsOnDefence(relevance, decisive)) return "a defensive check";
  if (options["suppress-null-return-paths"] && restsOnFailingCallee(relevance)) return "a callee's assumed failure";
  if (decisive && isIncidental(relevance, decisive)) return "a test that was about something else";
  if (passesFatalCall(relevance, decisive)) return "an error function that returns";
  if (repeatsInitialization(relevance)) return "an initialization that leaves its flag unset";
  if (contradictsItself(relevance)) return "a condition that changed between two tests";
  if (restsOnDistinctPointers(relevance)) return "two pointers being distinct";
  if (restsOnReferenceCount(relevance)) return "a reference count";
  return undefined;
}

/** The first assumption after which `holds` was true of the path, and stayed so. */
function firstWhere({ assumed }: Finding, holds: (constraints: Constraints) => boolean): Assumed | undefined {
  let first: Assumed | undefined;
  for (let at = assumed; at && holds(at.constraints); at = at.previous) first = at;
  return first;
}

/** The branch at which the path took on the condition that makes this a bug. */
function decisiveDecision({ finding, tracked, history }: Relevance): Node | undefined {
  const { because } = finding.details;
  const zero = tracked
    .map(({ value }) => value)
    .find((value) => value instanceof Sym && finding.constraints.truth(value) === false);
  const condition = because instanceof Sym ? because : zero;
  if (!(condition instanceof Sym)) return undefined;
  const first = firstWhere(finding, (constraints) => constraints.truth(condition) === (condition === because));
  // What held from the start was not decided by the first assumption.
  const isAbout = first && (first.previous !== undefined || sharesAtom(first.term, condition));
  return isAbout && first.decision ? history.nodes[first.decision.time] : undefined;
}

function sharesAtom(a: Sym, b: Sym): boolean {
  let found = false;
  forEachAtom(a, (atom) => forEachAtom(b, (other) => (found ||= atom === other)));
  return found;
}

function restsOnRounds(relevance: Relevance, decisive: Node | undefined): boolean {
  const { finding, data, history, tracked } = relevance;
  const next = decisive && history.nodes[decisive.time + 1]?.detail("weak");
  if (next?.rounds === "none") return true;
  for (const weak of data.weakRounds) {
    if (weak.detail("weak")!.rounds !== "many") return true;
    // Code that names a round, as `if (i == 8)` does, says that the loop can get there.
    const pinning = tracked.map(({ value }) => {
      const atoms: Sym[] = [];
      if (isTerm(value)) forEachAtom(value, (atom) => void (atom.flags & POINTER || atoms.push(atom)));
      const first =
        atoms.length > 0
          ? firstWhere(finding, (known) => atoms.every((atom) => known.constant(atom) !== undefined))
          : undefined;
      return first?.decision && history.nodes[first.decision.time];
    });
    if (![decisive, ...pinning].some((node) => node && node.time > weak.time && !node.isLoopTest)) return true;
  }
  return finding.details.unlessExiting === true && mayBeReleasedInLoop(relevance);
}

/** Whether a loop that was left on an assumption could have released, or handed on, what leaks. */
function mayBeReleasedInLoop({ finding, history }: Relevance): boolean {
  const { subject } = finding.details;
  const stored = history.nodes.find(({ event }) => event.instruction.op === "store" && event.value === subject);
  return history.weakRounds.some((weak) => {
    const { rounds, loop, registers } = weak.detail("weak")!;
    const { frame } = weak.event;
    const { passed, hasCalls } = factsOf(frame.code, loop);
    const holders = frame.fn.registerLocals.filter(({ register }) => registers[register] === subject);
    if (holders.length > 0) return rounds === "none" && holders.some(({ register }) => passed.has(register));
    // An element of an array or a list is released by a later round, if the loop's count is what it should be.
    const at = stored?.event;
    const isElement =
      at?.instruction.op === "store" && (at.frame !== frame || !at.instruction.field || isInLoop(stored!));
    return hasCalls && isElement && at.time < weak.time && !(at.frame === frame && loop.contains(stored!.block));
  });
}

function isInLoop(node: Node): boolean {
  return node.event.frame.code.flow.innermostLoop[node.block] !== undefined;
}

function hasReturned({ finding }: Relevance, { event }: Node): boolean {
  return !event.frame.encloses(finding.frame);
}

function isInMacro({ event: { frame, instruction } }: Node): boolean {
  const { sources } = frame.fn.unit;
  const test = instruction.op === "branch" ? frame.code.definitions[instruction.condition] : undefined;
  if (test?.op === "compare" && test.form === "binary") return sources.isInMacroBody(test.site.at);
  // A bare operand is written in the argument; the token before it shows who tests it.
  const { first, last } = instruction.site;
  return sources.isInMacroBody(first - 1) && sources.isInMacroBody(last + 1);
}

/**
 * The test that made the value bad was not about that value. It tested the result of a callee that happened to hand
 * the value back, or compared it with another unknown, or with a loop's running figure that happens to be known.
 */
function isIncidental({ history, data, finding }: Relevance, decisive: Node): boolean {
  const condition = decisive.value;
  const { because } = finding.details;
  if (
    condition instanceof Sym &&
    isComparison(condition) &&
    !(because instanceof Sym && because.right instanceof Sym)
  ) {
    let before = finding.assumed;
    while (before && before.decision !== decisive.event) before = before.previous;
    const known = before?.previous?.constraints ?? NO_CONSTRAINTS;
    if ([condition.left, condition.right].every((side) => known.constant(side) === undefined)) return true;
  }
  const tested = new Slice(history, finding.run.objects);
  const test = [...decisive.inputs.values()][0];
  const comparison = test?.event.instruction.op === "compare" && !test.part ? test : undefined;
  for (const operand of comparison ? comparison.inputs.values() : test ? [test] : []) {
    if (operand.value instanceof Sym) {
      tested.addNode(operand);
      continue;
    }
    const figure = new Slice(history, finding.run.objects);
    figure.addNode(operand);
    if ([...figure.nodes].some((node) => !node.part && isInLoop(node) && node.event.instruction.op === "move"))
      return true;
  }
  return [...tested.direct].some(
    (node) =>
      node.event.instruction.op === "return" &&
      node.value instanceof Sym &&
      (node.value.flags & POINTER) !== 0 &&
      !data.nodes.has(node),
  );
}

/** On its way, the path took an arm for errors and came back from a function whose body is not in sight. */
function passesFatalCall({ history, decisions, finding }: Relevance, decisive: Node | undefined): boolean {
  return history.nodes.some((node) => {
    const call = node.detail("call");
    const { controller } = node;
    if (!call?.callee || call.modelled || !controller || !(controller === decisive || decisions.has(controller)))
      return false;
    const { name, isSystem } = call.callee;
    // A leak is a leak whether or not the function returns, unless it ends the program.
    const isRelevant = finding.details.unlessExiting ? /fatal|panic|abort|usage|die|exit|quit/i.test(name) : true;
    return (
      isRelevant &&
      !isSystem &&
      FATAL_NAME.test(name) &&
      !HARMLESS_NAME.test(name) &&
      !finding.run.program.definition(call.callee)
    );
  });
}

/** Whether the code on the way to the bug tests one of the values in the slice itself, and so expects it to be bad. */
function isTestedByOwner(relevance: Relevance, after: number): boolean {
  const { history, data } = relevance;
  const places = [...data.direct].flatMap(({ event }) => (event.instruction.op === "load" && event.location) || []);
  const isSuspect = (input: Node): boolean => {
    const { instruction, location } = input.event;
    if (data.direct.has(input)) return true;
    const isAgainstConstant = instruction.op === "compare" && (instruction.left < 0 || instruction.right < 0);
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
function isCallersPredicate({ history, finding }: Relevance, { event: { frame } }: Node): boolean {
  const { returns } = frame.fn.ref.type;
  if (frame.fn.blocks.length > MAX_PREDICATE_BLOCKS || returns.kind !== "int" || !frame.parent?.encloses(finding.frame))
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

function restsOnDefence(relevance: Relevance, decisive: Node | undefined): boolean {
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
    const pointer = condition.op === "atom" ? condition : condition.right === 0 ? condition.left : undefined;
    if (
      !(pointer instanceof Sym) ||
      !(pointer.flags & POINTER) ||
      relevance.finding.constraints.truth(pointer) !== false
    )
      return false;
    const isArgument = relevance.history.entries.get(decision.event.frame)!.detail("enter")!.args.includes(pointer);
    return isArgument && !isCallersPredicate(relevance, decision);
  });
}

/** A null or zero that a callee gives only under a condition of which the caller may well know better. */
function restsOnFailingCallee(relevance: Relevance): boolean {
  const { data, finding, tracked, decisions } = relevance;
  const isZero = (value: Value | undefined): boolean =>
    value instanceof FloatValue
      ? value.value === 0
      : value !== undefined && isTerm(value) && finding.constraints.constant(value) === 0;
  const givers = [...data.nodes].filter(
    (node) =>
      finding.details.because !== undefined &&
      node.event.instruction.op === "return" &&
      typeof node.value === "number" &&
      node.value < 0,
  );
  if (tracked.some(({ value }) => isZero(value))) {
    const first = [...data.direct].reduce<Node | undefined>((a, b) => (a && a.time < b.time ? a : b), undefined);
    if (first && !(first.value instanceof Sym && first.event.instruction.op === "call")) givers.push(first);
    for (const node of data.nodes) {
      const { instruction } = node.event;
      if (instruction.op === "store" && instruction.type.kind === "pointer" && instruction.value < 0) givers.push(node);
    }
  }
  return givers.some((giver) => {
    if (!hasReturned(relevance, giver)) return false;
    let callee = giver.event.frame;
    while (!callee.parent!.encloses(finding.frame)) callee = callee.parent!;
    let last: Node | undefined;
    for (const decision of decisions) {
      if (decision.isAssumption && callee.encloses(decision.event.frame) && decision.time > (last?.time ?? -1))
        last = decision;
    }
    return last !== undefined && !(flagsOf(last.value!) & FALLIBLE) && !isTestedByOwner(relevance, giver.time);
  });
}

/**
 * A pointer was read from the heap or from a caller's memory, though the path had stored, through a pointer that it
 * found in memory, to something of the same type. In a linked structure those are often the same place.
 */
function restsOnDistinctPointers({ data, history }: Relevance): boolean {
  for (const load of data.direct) {
    const { instruction, location, time } = load.event;
    if (instruction.op !== "load" || instruction.type.kind !== "pointer" || !location || load.part) continue;
    if (location.object.storage.kind !== "unknown" && location.object.storage.kind !== "global") continue;
    let mayBeStale = false;
    for (let i = time - 1; i >= 0; i--) {
      const earlier = history.nodes[i]!.event;
      const step = earlier.instruction;
      if (!earlier.location || (step.op !== "store" && step.op !== "load")) continue;
      const { object, offset } = earlier.location;
      if (object === location.object && offset === location.offset) {
        if (mayBeStale) return true;
        if (step.op === "store") break;
      } else if (
        step.op === "store" &&
        step.type.kind === "pointer" &&
        object.storage.kind === "unknown" &&
        object.storage.parent
      ) {
        const [a, b] = [step.type.pointee, instruction.type.pointee];
        const isSameType = a.kind === "record" && b.kind === "record" && a.record === b.record;
        mayBeStale ||= isSameType && (!step.field || step.field === instruction.field);
      }
    }
  }
  return false;
}

/** The release happened because a count reached zero, although this very path had raised that count. */
function restsOnReferenceCount({ finding, history }: Relevance): boolean {
  const { released } = finding.details;
  const release =
    released &&
    history.nodes.findLast(({ event }) => event.frame === released.frame && event.instruction.site === released.site);
  for (let guard = release?.controller; guard; guard = guard.controller) {
    if (!guard.isAssumption) continue;
    const tested = new Slice(history, finding.run.objects);
    tested.addInputs(guard);
    for (const { event } of tested.nodes) {
      const counter = event.instruction.op === "load" ? event.location : undefined;
      if (
        counter &&
        history.nodes.some((node) => node.time < event.time && raises(node, counter.object, counter.offset))
      )
        return true;
    }
  }
  return false;
}

function raises(node: Node, object: MemoryObject, offset: number): boolean {
  const { instruction, location } = node.event;
  if (instruction.op !== "store" || location?.object !== object || location.offset !== offset) return false;
  let source = node.inputs.get(instruction.value);
  while (source?.event.instruction.op === "cast") source = source.inputs.get(source.event.instruction.value);
  return source?.event.instruction.op === "arithmetic" && source.event.instruction.operator === "add";
}

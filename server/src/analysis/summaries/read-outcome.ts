/** Reads an outcome off a path that is about to return. */
import { isSearched } from "../../checkers/heap/inner-pointers";
import { locks, settledLock } from "../../checkers/resources/holds";
import { exposed } from "../../checkers/resources/outcomes";
import { releaseOf, validity } from "../../checkers/resources/record";
import { resources } from "../../checkers/resources/table";
import { pathOf } from "../../engine/api/checker-path";
import { nullness } from "../../engine/execution/operators";
import type { Returns } from "../../engine/exploration/explorer";
import { forEachHeld } from "../../engine/memory/escape";
import { Sym, type Term } from "../../engine/solver/terms";
import type { State } from "../../engine/state/state";
import { shapeOf } from "../../engine/values/atoms";
import { Aggregate, FALLIBLE, HANDLE, isTerm, type Value } from "../../engine/values/value";
import { widthOfType } from "../../engine/values/widths";
import { baseOf, type Datum, keyOfDatum, type Numeral, numeralOf, ZERO } from "../../models/datum";
import { joinWrites } from "../../models/join-outcomes";
import type { Effects, Held, NewResource, Outcome, Released } from "../../models/summary";
import type { Int, IntKind } from "../../support/int";
import { reasonsOf } from "./conditions";
import { MemoryChanges } from "./memory-changes";
import { Naming } from "./naming";
import { storyOf } from "./story";

/** Where a `realloc` has not been tested, the path stands for one on which it failed and one on which it did not. */
function settled(state: State): State[] {
  const path = pathOf(state);
  const pending = path.entries(resources).find(([, { resize }]) => resize && path.truth(resize.result) === undefined);
  if (!pending) return [state];
  return [true, false].flatMap((truth) => {
    const copy = state.copy();
    return copy.assume(pending[1].resize!.result, truth) ? copy : [];
  });
}

/** A path that stands for others tells only the sign of their result. */
function roughly([low, high]: readonly [Int, Int], { min, max }: IntKind): [Int, Int] {
  return [low < 0 ? min : low > 0 ? 1 : 0, high < 0 ? -1 : high > 0 ? max : 0];
}

function resultOf(
  state: State,
  value: Value | undefined,
  naming: Naming,
  isSure: boolean,
): Pick<Outcome, "returns" | "range"> {
  const { returns: type } = state.frame.fn.ref.type;
  const width = widthOfType(type);
  if (!width || (type.kind !== "int" && type.kind !== "pointer")) return { returns: undefined, range: undefined };
  const term =
    value !== undefined && isTerm(value) ? state.run.terms.cast(value, type.int) : state.fresh(shapeOf(type));
  const { constraints } = state;
  const truth = type.kind === "pointer" ? constraints.truth(nullness(state, term)) : undefined;
  const seen: [Int, Int] =
    type.kind === "pointer"
      ? [truth ? 1 : 0, truth === false ? 0 : type.int.max]
      : [constraints.min(term), constraints.max(term)];
  const [low, high] = (isSure ? seen : roughly(seen, type.int)).map(numeralOf) as [Numeral, Numeral];
  const named = truth === false ? ZERO : naming.any(term, width, "result");
  const isKept =
    named.op !== "unknown" &&
    (isSure || baseOf(named).op === "new" || (type.kind === "pointer" && baseOf(named).op === "argument"));
  const unknown = { ...(named.op === "unknown" && named), op: "unknown", width, low, high } as const;
  return { returns: low === high ? { op: "number", value: low } : isKept ? named : unknown, range: [low, high] };
}

function acquisitions(state: State, naming: Naming, changes: MemoryChanges): NewResource[] {
  const path = pathOf(state);
  return [...naming.made].map(([key, { id }]) => {
    const { kind, acquired } = path.get(resources, key)!;
    const extent = state.memory.get(key.id)?.extent;
    const size = extent === undefined ? undefined : naming.exact(extent);
    const absence = path.truth(validity(path, kind, key)) ? undefined : key.flags & FALLIBLE ? "unchecked" : "optional";
    const content = changes.contents.get(key) ?? "unknown";
    return {
      id,
      kind,
      by: acquired!.by,
      width: naming.widthOf(key),
      content,
      ...(size && { size }),
      ...(absence && { absence }),
    };
  });
}

function outcomeOf(
  state: State,
  value: Value | undefined,
  effects: Effects,
  { blurred }: Returns,
  isSure: boolean,
): Outcome {
  const path = pathOf(state);
  const naming = new Naming(state);
  const result = resultOf(state, value, naming, isSure);
  const changes = new MemoryChanges(state, naming);
  changes.read(effects, isSure);
  const { reason, needs, why } = reasonsOf(state, naming, blurred);
  const subjects = new Map<Term, string>([...naming.made].map(([key, datum]) => [key, keyOfDatum(datum)]));

  const releases = path.entries(resources).flatMap(([key, resource]): Released | [] => {
    const deed = resource.acquired || resource.isHandedOver ? undefined : releaseOf(path, key, resource);
    const what = deed && naming.exact(key);
    if (!what) return [];
    subjects.set(key, keyOfDatum(what));
    return { what, kind: resource.kind, by: deed.by };
  });

  let isBalanced = !effects.callsUnknown && !hasUnbalancedCall(state);
  const holds = path.getSlot(locks).flatMap((last): Held | [] => {
    const { address, kind, action, balance, isSure: isKnown } = settledLock(path, last) ?? { ...last, balance: 0 };
    const what = naming.exact(address);
    const isTold = what !== undefined && isKnown && Math.abs(balance) === 1;
    isBalanced &&= (balance === 0 && isKnown && action !== "initialize" && action !== "destroy") || isTold;
    if (!isTold) return [];
    subjects.set(address, keyOfDatum(what));
    return { what, kind, action: balance < 0 ? "give" : action === "share" ? "share" : "take" };
  });

  if (value instanceof Aggregate) forEachHeld(value, HANDLE, (atom) => changes.hidden.add(atom));
  const keeps: Datum[] = [...naming.made].flatMap(([key, datum]) => (changes.hidden.has(key) ? datum : []));
  for (const { root, isKept, isReleased, isReturned } of effects.reaches) {
    if (typeof root === "string") continue;
    const given = state.run.parameters[root - 1];
    const isWatched = isSure && given instanceof Sym && (given.flags & HANDLE) !== 0;
    const isLost =
      !isWatched || changes.hidden.has(given) || path.get(exposed, given) === true || hasStrayed(state, given);
    const isFreed = releases.some(({ what }) => what.op === "argument" && what.position === root);
    const isInResult = isReturned && result.returns?.op === "unknown" && result.returns.width === "pointer";
    const mayBeFreed = isReleased && !isFreed && (!isSure || (isWatched && isLost));
    if ((isKept && isLost) || mayBeFreed || isInResult) keeps.push({ op: "argument", position: root });
  }

  return {
    cases: [isSure || reason.basis === "defence" ? reason : { ...reason, when: [] }],
    ...result,
    needs,
    acquires: acquisitions(state, naming, changes),
    stores: changes.stores,
    writes: joinWrites(changes.writes),
    strings: changes.strings,
    releases,
    keeps,
    holds,
    isBalanced: isBalanced || !(effects.touchesHolds || effects.callsUnknown),
    story: storyOf(state, why, subjects),
  };
}

/** Whether a callee may have taken or given a lock of which the path has no record. */
function hasUnbalancedCall({ trace, run }: State): boolean {
  for (let event = trace; event; event = event.previous) {
    const { detail } = event;
    if (detail?.kind !== "outcome" || detail.outcome.isBalanced) continue;
    const { callee } = detail.call;
    if (!callee || run.program.summaryOf(callee.key)?.effects.touchesHolds !== false) return true;
  }
  return false;
}

/** A pointer into the argument, from a search, may be what was kept. */
function hasStrayed(state: State, given: Sym): boolean {
  return isSearched(pathOf(state), given);
}

export function outcomesOf(returns: Returns, effects: Effects, isSure: boolean): Outcome[] {
  return returns.paths
    .toSorted((a, b) => a.state.trace!.time - b.state.trace!.time)
    .flatMap(({ state, value }) => settled(state).map((each) => outcomeOf(each, value, effects, returns, isSure)));
}

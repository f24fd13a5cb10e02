/** Which outcomes of a summary a call can have, on a path that knows what it knows. */
import { intOf } from "../../models/datum";
import { signsOf } from "../../models/group-outcomes";
import { joinOutcomes, strongestBasis } from "../../models/join-outcomes";
import { anyOutcome, type Case, type Condition, type Outcome, type Summary } from "../../models/summary";
import { remember } from "../../support/remember";
import type { CallEvent } from "../checker";
import type { Constraints, Sym } from "../solver/terms";
import type { State } from "../state/state";
import { widthOfType } from "../values/widths";
import { Bindings } from "./bindings";

export interface Choice {
  readonly outcome: Outcome;
  /** Its place in the summary, for its story; that of the first, where several were joined. */
  readonly index: number;
  /** The cases that the path has not ruled out. */
  readonly cases: readonly Case[];
}

/** The constraints once the conditions are added. Undefined if they cannot all hold. */
function assuming(state: State, bindings: Bindings, when: readonly Condition[]): Constraints | undefined {
  let constraints: Constraints | undefined = state.constraints;
  for (const { of, low, high, inside } of when) {
    const value = bindings.of(of);
    if (value !== undefined) constraints = constraints?.assumeRange(value, intOf(low), intOf(high), inside);
  }
  return constraints;
}

const joins = new WeakMap<Summary, Map<string, Outcome>>();

function joined(state: State, call: CallEvent, summary: Summary, choices: readonly Choice[]): Choice {
  const [width, { pointerSize }] = [widthOfType(call.instruction.type), state.run.target];
  const known = remember(joins, summary, () => new Map<string, Outcome>());
  const outcome = remember(known, choices.map(({ index }) => index).join(), () =>
    choices.map((it) => it.outcome).reduce((a, b) => joinOutcomes(a, b, width, pointerSize).outcome),
  );
  return { outcome, index: choices[0]!.index, cases: [{ when: [], basis: "condition" }] };
}

const fallbacks = new WeakMap<Summary, Outcome>();

export function fallbackOf(summary: Summary): Choice {
  const outcome = remember(fallbacks, summary, () => anyOutcome(summary.effects));
  return { outcome, index: -1, cases: outcome.cases };
}

/** `pureResult` is the result, where it is the same as at an earlier call. None means that the call does not return. */
export function choicesOf(state: State, call: CallEvent, summary: Summary, pureResult: Sym | undefined): Choice[] {
  const { outcomes, isComplete } = summary;
  if (isComplete && outcomes.length === 0) return [];
  if (call.args.length < summary.parameterCount) return [fallbackOf(summary)];
  const bindings = new Bindings(state, call);
  const choices: Choice[] = outcomes.flatMap((outcome, index) => {
    const { range } = outcome;
    if (pureResult && range && !state.constraints.assumeRange(pureResult, intOf(range[0]), intOf(range[1]), true))
      return [];
    const cases = outcome.cases.filter(({ when }) => assuming(state, bindings, when));
    return cases.length > 0 ? { outcome, index, cases } : [];
  });
  if (!isComplete) {
    const { type } = call.instruction;
    const possible = type.kind === "pointer" || (type.kind === "int" && !type.int.signed) ? 6 : 7;
    const covered = choices.reduce((signs, { outcome }) => signs | signsOf(outcome), 0);
    if (choices.length === 0 || (call.instruction.result === "used" && possible & ~covered))
      choices.push(fallbackOf(summary));
  }
  // A caller that does not look at the result has no way to treat them differently.
  const isIgnored = call.instruction.result !== "used" && choices.length > 1;
  if (!isIgnored) return choices;
  const meant = choices.filter(({ cases }) => strongestBasis(cases) !== "defence");
  // A summary must also hold for the callers that do pass null.
  if (state.run.summarizing && meant.length > 0 && meant.length < choices.length) return choices;
  return [
    meant.length === 1
      ? { ...meant[0]!, cases: [{ when: [], basis: "condition" }] }
      : joined(state, call, summary, meant.length > 0 ? meant : choices),
  ];
}

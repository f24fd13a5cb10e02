/** Reports that rest on one outcome of a summary, where the path could as well have had another. */
import type { Finding } from "../../engine/finding";
import { Sym } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import type { Detail } from "../../engine/trace";
import { UNDEFINED } from "../../engine/values/value";
import type { Call } from "../../ir/ir";
import { habitKeyOf } from "../../ir/slots";
import { keyOfDatum } from "../../models/datum";
import { signsOf } from "../../models/group-outcomes";
import { isCareless, isUsuallyTested } from "../../models/habits";
import type { NewResource, Outcome } from "../../models/summary";
import { eventsOfCall, type Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";
import { isTestedByOwner } from "./callers";

type OutcomeDetail = Extract<Detail, { kind: "outcome" }>;

/** Whether the bug lies in a branch that the caller takes on the call's result, or with `isAnyTest` after one. */
function isSelected(relevance: Relevance, result: Node, isAnyTest = false): boolean {
  const { history, finding } = relevance;
  return history.decisions.some((decision) => {
    if (decision.time < result.time || !(isAnyTest || relevance.controlsBug(decision))) return false;
    const tested = new Slice(history, finding.run.objects);
    tested.addInputs(decision);
    return tested.nodes.has(result);
  });
}

/** Whether the rest of the program says that a null from this call is to be expected. */
export function isExpectedNull({ run }: Finding, frame: Frame, call: Call, isFailure: boolean): boolean {
  const key = habitKeyOf(frame.fn, call);
  const habit = key === undefined ? undefined : run.program.habitOf(key);
  return isUsuallyTested(habit) || (isFailure && !isCareless(habit));
}

function guessAbout(
  relevance: Relevance,
  node: Node,
  detail: OutcomeDetail,
  decisive: Node | undefined,
): string | undefined {
  const { finding, data, tracked, history } = relevance;
  const { options } = finding.run.engine;
  const { basis, outcome, rivals, subjects, call } = detail;
  const events = eventsOfCall(history, node);
  const result = events.at(-1)!;
  const { subject, released, unlessExiting } = finding.details;
  const isOwnersWord = () => isTestedByOwner(relevance, node.time);

  // The callee's test made the caller's value wrong.
  const isResult = data.nodes.has(result);
  if (decisive === node && !isResult)
    return options["suppress-inlined-defensive-checks"] && !isOwnersWord() ? "a defensive check" : undefined;
  // The callee stores a new resource only on some of its paths, and nothing shows that this was one of them.
  const isUnasked = ({ id, absence }: NewResource) =>
    absence === "optional" && subjects.get(keyOfDatum({ op: "new", id })) === subject && !isResult;
  if (unlessExiting && subject && outcome.acquires.some(isUnasked) && !finding.constraints.truth(subject))
    return "a resource that the callee may not have made";
  if (rivals.length === 0) return undefined;

  if (subject) {
    const topics = [...subjects].flatMap(([topic, value]) => (value === subject ? topic : []));
    const isGiven = call.args.some(
      ({ value }) => value instanceof Sym && finding.run.objects.locate(value).object.address === subject,
    );
    const releases = (it: Outcome) => it.releases.some(({ what }) => topics.includes(keyOfDatum(what)));
    if (
      released &&
      releases(outcome) &&
      !rivals.every(releases) &&
      basis !== "failure" &&
      !isSelected(
        relevance,
        result,
        rivals.every((it) => releases(it) || !(signsOf(it) & signsOf(outcome))),
      )
    )
      return "a release that the callee may not have made";
    if (unlessExiting && isGiven && basis === "defence") return "a defensive check";
    return undefined;
  }

  if (events.some((it) => data.nodes.has(it)) && !tracked.some(({ value }) => value === UNDEFINED)) {
    if (!options["suppress-null-return-paths"] || isOwnersWord()) return undefined;
    // A constructor's success is no guess.
    if (relevance.isAboutSize && outcome.acquires.length > 0 && rivals.every(({ acquires }) => acquires.length === 0))
      return undefined;
    const isNull = tracked.some(({ type }) => type.kind === "pointer") && !relevance.isAboutSize;
    const { frame, instruction } = node.event;
    const isExpected = isNull
      ? basis !== "defence" &&
        (isResult
          ? isExpectedNull(finding, frame, instruction as Call, basis === "failure")
          : basis === "failure" && isSelected(relevance, result))
      : basis === "failure";
    return isExpected ? undefined : "a callee's assumed failure";
  }

  const isLeftUnset = data.carriers.some(
    (carrier) =>
      carrier.kind === "memory" &&
      carrier.from < node.time &&
      node.time < carrier.to &&
      call.args.some(
        ({ value }) => value instanceof Sym && finding.run.objects.locate(value).object === carrier.at.object,
      ),
  );
  return isLeftUnset && basis === "defence" ? "a defensive check" : undefined;
}

export function guessAboutOutcomes(relevance: Relevance, decisive: Node | undefined): string | undefined {
  for (const node of relevance.history.outcomes) {
    const guess = guessAbout(relevance, node, node.detail("outcome")!, decisive);
    if (guess) return guess;
  }
  return undefined;
}

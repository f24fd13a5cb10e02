/** Reports that rest on something which the code relies on, and which the path has no way to see. */
import { Sym } from "../../engine/solver/terms";
import { FALLIBLE, flagsOf, INHERITED, POINTER } from "../../engine/values/value";
import type { Datum } from "../../models/datum";
import type { Node } from "../path/history";
import type { Relevance } from "../path/relevance";
import { Slice } from "../path/slice";
import { hasReturned, isCallersPredicate, outermostReturned } from "./callers";

const isLarge = (term: unknown): boolean => typeof term === "number" && term > 1;

/** A size is too large only because a callee, which serves all its callers, told large ones from small ones. */
export function restsOnCalleesCases(relevance: Relevance): boolean {
  const { history, finding, tracked, isAboutSize } = relevance;
  const sizes = tracked.filter(({ value, type }) => type.kind === "int" && value instanceof Sym);
  const isChosen = finding.details.because === undefined && sizes.some(({ value }) => flagsOf(value) & INHERITED);
  if (!isAboutSize || sizes.length === 0 || isChosen) return false;
  const size = new Slice(history, finding.run.objects);
  for (const { value } of sizes) size.addValue(value);
  const tests = history.decisions.filter((node) => node.isAssumption && size.sharesAtoms(node.value));
  // The function that owns the buffer has the last word on its sizes, if it names one.
  const namesSize = ({ value }: Node) => value instanceof Sym && [value.left, value.right].some(isLarge);
  if (tests.some((node) => !hasReturned(relevance, node) && namesSize(node))) return false;
  return (finding.frame.parent ? tests : tests.slice(-1)).some(
    (node) => hasReturned(relevance, node) && !isCallersPredicate(relevance, node),
  );
}

/** A scan ran off a literal, after a callee that would have seen its end was not followed. */
export function restsOnUnreadLiteral({ history, finding, tracked, isAboutSize }: Relevance): boolean {
  const objectOf = (value: unknown) =>
    value instanceof Sym && value.flags & POINTER ? finding.run.objects.locate(value).object : undefined;
  const literal = tracked.map(({ value }) => objectOf(value)).find((object) => object?.storage.kind === "string");
  if (!isAboutSize || !literal) return false;
  return history.outcomes.some((node) =>
    node.detail("outcome")!.call.args.some(({ value }) => objectOf(value) === literal),
  );
}

/** The callee hands a new block out and, as far as a caller can tell, also keeps it: in a parent, or in a table. */
export function restsOnKeptResult(relevance: Relevance): boolean {
  const { details, frame, run } = relevance.finding;
  const made = details.unlessExiting ? details.origin?.frame : undefined;
  if (!made || made.encloses(frame)) return false;
  const summary = run.program.summaryOf(outermostReturned(relevance, made).fn.ref.key);
  const mayLink = summary?.effects.reaches.some(({ beneath }) => beneath.length > 0);
  return (summary?.outcomes ?? []).some(({ returns, keeps, stores }) =>
    returns?.op === "new"
      ? [...keeps, ...stores.flatMap(({ at, value }) => (at.op === "load" ? value : []))].some(
          (it) => it.op === "new" && it.id === returns.id,
        )
      : mayLink && returns?.op === "unknown" && returns.width === "pointer" && returns.isFallible && returns.low !== 0,
  );
}

/** The last pointer to a block was overwritten through a member of another name, by a walk that left its array. */
export function restsOnStrayStore({ history, finding }: Relevance): boolean {
  const { unlessExiting } = finding.details;
  const last = history.nodes.at(-1)?.event;
  if (!unlessExiting || last?.instruction.op !== "store" || last.location?.object.storage.kind !== "unknown")
    return false;
  const { field } = last.instruction;
  const isOtherMember = ({ event: { instruction, location } }: Node) =>
    instruction.op === "store" &&
    location?.object === last.location!.object &&
    location.offset === last.location!.offset &&
    instruction.field !== undefined &&
    instruction.field.name !== field?.name;
  return field !== undefined && history.nodes.some(isOtherMember);
}

/** A second release lies in a branch on a variable whose value was given up after some rounds of a loop. */
export function restsOnForgottenFlag(relevance: Relevance): boolean {
  const { history, finding } = relevance;
  const { subject, unlessExiting } = finding.details;
  if (!subject || unlessExiting || history.weakRounds.length === 0) return false;
  const tested = new Slice(history, finding.run.objects);
  for (const node of history.decisions) if (!node.isLoopTest && relevance.controlsBug(node)) tested.addInputs(node);
  return [...tested.weakRounds].some((weak) => weak.detail("weak")!.rounds === "many");
}

/**
 * A callee that takes things over was given the resource and did not, under a condition on other data, and yet returned
 * what it returns when it does.
 */
export function restsOnRefusal(relevance: Relevance): boolean {
  const { history, finding } = relevance;
  const { subject, unlessExiting } = finding.details;
  if (!unlessExiting || !subject) return false;
  return [...history.entries].some(([frame, entry]) => {
    const position = (entry.detail("enter")?.args.indexOf(subject) ?? -1) + 1;
    if (position === 0 || frame.encloses(finding.frame)) return false;
    const last = history.decisions.findLast((node) => node.isAssumption && frame.encloses(node.event.frame));
    if (!last || flagsOf(last.value!) & FALLIBLE) return false;
    const result = history.returns.get(frame)?.value;
    const isGiven = (it: Datum) => it.op === "argument" && it.position === position;
    return (finding.run.program.summaryOf(frame.fn.ref.key)?.outcomes ?? []).some(
      ({ keeps, stores, range }) =>
        typeof result === "number" &&
        range?.every((end) => end === result) &&
        (keeps.some(isGiven) || stores.some(({ value }) => isGiven(value))),
    );
  });
}

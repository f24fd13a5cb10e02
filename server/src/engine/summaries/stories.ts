/** The steps that a summary keeps of what happens inside its function. */
import type { Place } from "../../../../shared/report";
import type { Outcome, Told } from "../../models/summary";
import type { ProgramView } from "../program-view";

/** No story is followed through more calls than this. */
export const MAX_STORY_DEPTH = 12;

export function innerOutcome(program: ProgramView, { inner }: Told): Outcome | undefined {
  return inner && program.summaryOf(inner.callee)?.outcomes[inner.outcome];
}

/** Where the last step on a topic stands, in however deep a callee. */
export function innermostPlace(program: ProgramView, outcome: Outcome, topic: string, depth = 0): Place | undefined {
  const told = outcome.story.findLast((it) => it.topic === topic);
  const inner = told && depth < MAX_STORY_DEPTH ? innerOutcome(program, told) : undefined;
  return (inner && innermostPlace(program, inner, told!.inner!.topic, depth + 1)) ?? told?.place;
}

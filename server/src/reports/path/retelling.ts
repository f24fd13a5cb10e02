/** The steps inside a call that a summary stood in for. */
import type { Step } from "../../../../shared/report";
import type { ProgramView } from "../../engine/program-view";
import { Sym } from "../../engine/solver/terms";
import { innerOutcome, MAX_STORY_DEPTH } from "../../engine/summaries/stories";
import type { Outcome } from "../../models/summary";
import { eventsOfCall, type Node } from "./history";
import type { Relevance } from "./relevance";

/** The topics of an outcome's story that bear on the bug. None if the call does not. */
export function topicsOf({ history, data, reasons, finding }: Relevance, node: Node): string[] {
  const { subjects, rivals, call, outcome } = node.detail("outcome")!;
  const { subject } = finding.details;
  const events = eventsOfCall(history, node);
  const told = [...subjects].flatMap(([topic, value]) => (topic !== "end" && value === subject ? topic : []));
  const objects = call.args.flatMap(({ value }) =>
    value instanceof Sym ? finding.run.objects.locate(value).object : [],
  );
  const isGiven =
    objects.some(({ address }) => address === subject) ||
    data.carriers.some(
      (it) => it.kind === "memory" && it.from < node.time && node.time < it.to && objects.includes(it.at.object),
    );
  const decides = events.some((it) => data.nodes.has(it) || reasons.nodes.has(it)) || isGiven;
  const topics = [
    ...told,
    ...(decides && rivals.length > 0 && (told.length === 0 || !data.nodes.has(events.at(-1)!)) ? ["why"] : []),
  ];
  return topics.filter((topic) => outcome.story.some((it) => it.topic === topic));
}

export function retell(
  program: ProgramView,
  name: string,
  outcome: Outcome,
  topics: readonly string[],
  depth: number,
  nesting = 0,
): Step[] {
  const wanted = outcome.story.filter(({ topic }) => topic === "end" || topics.includes(topic));
  return wanted.flatMap((told): Step[] => {
    const { kind, place, message, inner } = told;
    const step = { kind, place, message, depth, functionName: name };
    const within = nesting < MAX_STORY_DEPTH ? innerOutcome(program, told) : undefined;
    if (!within) return [inner ? { ...step, kind: "event" } : step];
    return [
      step,
      ...retell(program, inner!.callee.replace(/@.*/s, ""), within, [inner!.topic], depth + 1, nesting + 1),
    ];
  });
}

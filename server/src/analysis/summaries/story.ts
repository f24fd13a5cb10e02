/** The few steps of a path that are kept with its outcome. They are put in words only if they are kept to the end. */
import type { StepKind } from "../../../../shared/report";
import { spellShort } from "../../engine/api/sites";
import { Sym, type Term } from "../../engine/solver/terms";
import type { State } from "../../engine/state/state";
import type { Event } from "../../engine/trace";
import type { Told } from "../../models/summary";
import { History } from "../../reports/path/history";
import { decision, literal } from "../../reports/path/wording";

function step(
  topic: string,
  kind: StepKind,
  { frame, instruction }: Event,
  say: () => string,
  inner?: Told["inner"],
): Told {
  return {
    topic,
    kind,
    get place() {
      return frame.fn.unit.sources.place(instruction.site);
    },
    get message() {
      return say();
    },
    ...(inner && { inner }),
  };
}

function call(topic: string, event: Event, innerTopic: string): Told | undefined {
  const { detail } = event;
  const callee = detail?.kind === "outcome" && detail.index >= 0 ? detail.call.callee : undefined;
  if (detail?.kind !== "outcome" || !callee) return undefined;
  const inner = { callee: callee.key, outcome: detail.index, topic: innerTopic };
  return step(topic, "call", event, () => `Calling \`${callee.name}\``, inner);
}

function reason(state: State, why: Event): Told | undefined {
  if (why.detail?.kind !== "decision") return call("why", why, "why");
  return step("why", "assumption", why, () => {
    const node = new History(why, state.run.parameters).nodes.at(-1)!;
    return decision(node, state.constraints).message;
  });
}

/** `subjects` are the resources to tell of, with their topics. */
export function storyOf(state: State, why: Event | undefined, subjects: ReadonlyMap<Term, string>): Told[] {
  const last = state.trace!;
  const { fn } = last.frame;
  const story: (Told | undefined)[] = [
    step("end", "return", last, () => {
      const text = last.instruction.op === "return" ? spellShort(fn.unit, last.instruction.valueSite) : undefined;
      const result = literal(last.value, fn.ref.type.returns) ?? (text && `\`${text}\``);
      return `\`${fn.ref.name}\` returns${result ? ` ${result}` : ""}`;
    }),
  ];
  for (let event: Event | undefined = last; event; event = event.previous) {
    const { detail, value, frame } = event;
    if (frame.parent) continue;
    const topic = detail?.kind === "note" && !detail.scope && value instanceof Sym ? subjects.get(value) : undefined;
    if (topic && detail?.kind === "note") story.push(step(topic, "event", event, detail.text));
    for (const [inner, subject] of detail?.kind === "outcome" ? detail.subjects : []) {
      const isTold =
        detail?.kind === "outcome" && inner !== "end" && detail.outcome.story.some((it) => it.topic === inner);
      if (isTold && subjects.has(subject)) story.push(call(subjects.get(subject)!, event, inner));
    }
    if (event === why) story.push(reason(state, why));
  }
  return story.filter((told) => told !== undefined).reverse();
}

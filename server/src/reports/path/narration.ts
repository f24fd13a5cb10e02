/** The steps that a report shows. */
import type { MacroExpansion, Step, StepKind } from "../../../../shared/report";
import { spellShort } from "../../engine/api/sites";
import { NO_CONSTRAINTS } from "../../engine/solver/constraints";
import type { Constraints } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import { UNDEFINED } from "../../engine/values/value";
import type { Site } from "../../ir/ir";
import { type Node, sourceOf } from "./history";
import type { Relevance } from "./relevance";
import { retell, topicsOf } from "./retelling";
import {
  assignment,
  calleeName,
  decision,
  declaration,
  initialValue,
  knownValue,
  literal,
  type Sentence,
} from "./wording";

interface Line extends Sentence {
  readonly kind: StepKind;
  readonly frame: Frame;
  readonly site: Site;
}

export class Narration {
  readonly steps: Step[] = [];
  readonly macros: MacroExpansion[] = [];
  /** The nodes that get a step of their own, by time. */
  private readonly shown = new Set<number>();
  private readonly frames = new Set<Frame>();
  private readonly parameters = new Map<number, number[]>();
  private readonly explained = new Set<Node>();
  /** The calls of summaries whose inside is told, with what to tell of each. */
  private readonly retold = new Map<Node, string[]>();
  private readonly knownFrom: { readonly time: number; readonly constraints: Constraints }[] = [];

  /** `frame` and `site` are where the report stands. */
  constructor(
    private readonly relevance: Relevance,
    frame: Frame,
    site: Site,
  ) {
    const { finding, history, tracked } = relevance;
    for (let at = finding.assumed; at; at = at.previous) {
      if (at.decision) this.knownFrom.push({ time: at.decision.time, constraints: at.constraints });
    }
    this.choose();
    for (const node of history.nodes) {
      const line = this.tell(node);
      if (!line || line.frame.fn.unit.sources.isInSystemHeader(line.site.at)) continue;
      this.add(line);
      const [topics, summarized] = [this.retold.get(node), node.detail("outcome")];
      if (!topics || !summarized) continue;
      const { outcome, call } = summarized;
      this.steps.push(...retell(finding.run.program, call.callee!.name, outcome, topics, line.frame.depth + 1));
    }
    const { unit } = finding.frame.fn;
    const values = tracked.flatMap(({ value, type, site: at }) =>
      knownValue(spellShort(unit, at), value, type, finding.constraints),
    );
    this.add({ kind: "report", frame, site, message: finding.message, values });
  }

  private choose(): void {
    const { history, data, reasons, decisions, nearDecisions, remarks, idleCallees, finding } = this.relevance;
    const prunes = finding.run.engine.options["prune-paths"];
    const conditions = [...decisions].filter(
      (node) => node.isAssumption || (!node.isLoopTest && nearDecisions.has(node)),
    );
    const wanted = [...data.nodes, ...reasons.nodes, ...remarks, ...conditions, ...(prunes ? [] : history.decisions)];
    for (const node of [...data.nodes, ...reasons.nodes]) this.explained.add(node);
    for (const node of history.outcomes) {
      const topics = node.detail("outcome")!.call.callee ? topicsOf(this.relevance, node) : [];
      if (topics.length === 0) continue;
      this.retold.set(node, topics);
      this.showFrame(node.event.frame);
    }
    // Of the rounds of a loop, the first and the last are enough.
    const repeats = new Map<unknown, Node[]>();
    for (const node of wanted.sort((a, b) => a.time - b.time)) {
      const { frame, instruction, detail } = node.event;
      const entered = node.detail("enter");
      if (entered && node.part) {
        const known = this.parameters.get(node.time) ?? [];
        this.parameters.set(node.time, [...new Set([...known, node.part.index])]);
      } else if (node.part || (detail && detail.kind !== "decision")) {
        this.show(node);
      } else {
        const byContext = repeats.get(instruction) ?? [];
        const same = byContext.filter((other) => other.event.frame.context === frame.context);
        const dropped = same.length >= (detail ? 2 : 1) ? same.at(-1) : undefined;
        repeats.set(instruction, [...byContext.filter((other) => other !== dropped), node]);
      }
    }
    for (const nodes of repeats.values()) for (const node of nodes) this.show(node);
    for (const frame of [finding.frame, ...idleCallees.keys(), ...(prunes ? [] : history.entries.keys())])
      this.showFrame(frame);
  }

  private show(node: Node): void {
    this.shown.add(node.time);
    const isReturn = node.event.instruction.op === "return" && !node.event.detail;
    if (isReturn || this.describe(this.relevance.history.nodes[node.time]!)) this.showFrame(node.event.frame);
  }

  private showFrame(frame: Frame | undefined): void {
    for (; frame && !this.frames.has(frame); frame = frame.parent) this.frames.add(frame);
  }

  private knownAt(time: number): Constraints {
    return this.knownFrom.find((entry) => entry.time <= time)?.constraints ?? NO_CONSTRAINTS;
  }

  private tell(node: Node): Line | undefined {
    const { frame, instruction, detail } = node.event;
    const { site } = instruction;
    if (detail?.kind === "outcome")
      return this.retold.has(node)
        ? { kind: "call", frame, site, message: `Calling \`${detail.call.callee!.name}\`` }
        : undefined;
    if (detail?.kind === "enter") {
      return this.frames.has(detail.callee)
        ? { kind: "call", frame, site, ...this.entering(node, detail.callee) }
        : undefined;
    }
    if (instruction.op === "return" && !detail) {
      const isLeft = this.frames.has(frame) && !frame.encloses(this.relevance.finding.frame);
      return isLeft ? { kind: "return", frame, site, ...this.leaving(node) } : undefined;
    }
    const sentence = this.shown.has(node.time) ? this.describe(node) : undefined;
    const kind = detail?.kind !== "decision" ? "event" : detail.assumed ? "assumption" : "condition";
    return sentence && { kind, frame, site, ...sentence };
  }

  private describe(node: Node): Sentence | undefined {
    const { instruction, detail, location, frame } = node.event;
    switch (detail?.kind) {
      case "decision":
        return decision(node, this.knownAt(node.time));
      case "note":
        return { message: detail.text() };
      case "widen":
        return { message: "The loop goes on for some more rounds" };
      case "call":
        return this.isToldElsewhere(node)
          ? undefined
          : {
              message: `${this.nameOfCall(node)} is called${detail.modelled ? "" : ", and may return anything"}`,
            };
      case "effect": {
        const name = location?.object.name;
        const target = name ? `\`${name}\`` : "the memory";
        if (this.isToldElsewhere(node) || (!name && !this.relevance.data.direct.has(node))) return undefined;
        if (node.value === UNDEFINED)
          return { message: `${this.nameOfCall(node)} gives memory that is not initialized` };
        return {
          message: `${this.nameOfCall(node)} ${node.value === 0 ? `fills ${target} with zeros` : `writes to ${target}`}`,
        };
      }
      case undefined:
        break;
      default:
        return undefined;
    }
    if (instruction.op === "load") return this.explained.has(node) ? initialValue(node, instruction) : undefined;
    if (instruction.op === "move" || instruction.op === "store")
      return assignment(node, instruction, this.knownAt(node.time));
    if (instruction.op === "declare" && instruction.local.name && !instruction.initialized)
      return declaration(instruction.local.name, instruction.local.type);
    const name = instruction.op === "fill" && !instruction.data ? location?.object.name : undefined;
    return name && frame === location?.object.frame
      ? { message: `What the initializer of \`${name}\` leaves out is set to zero` }
      : undefined;
  }

  private nameOfCall({ event: { frame, instruction } }: Node): string {
    const name = instruction.op === "call" ? spellShort(frame.fn.unit, instruction.calleeSite) : undefined;
    return name ? `\`${name.replace(/^__builtin_/, "")}\`` : "A function";
  }

  /** Whether a model's note, or the assignment of the result, says what this call did. */
  private isToldElsewhere(node: Node): boolean {
    const { frame, instruction } = node.event;
    const isHere = ({ event }: Node) => event.instruction === instruction && event.frame === frame;
    if (this.relevance.remarks.some(isHere) || (node.detail("call") && [...this.retold.keys()].some(isHere)))
      return true;
    return (
      node.detail("call") !== undefined &&
      [...this.explained].some((user) => {
        const write = user.event.instruction;
        return (
          (write.op === "move" || write.op === "store") &&
          write.write !== "internal" &&
          sourceOf(user, write.value) === node &&
          calleeName(node) !== undefined
        );
      })
    );
  }

  private entering(node: Node, callee: Frame): Sentence {
    const { args } = node.detail("enter")!;
    const known = this.knownAt(node.time);
    const passed = (this.parameters.get(node.time) ?? []).sort().map((index) => {
      const { name, type } = callee.fn.parameters[index]!;
      const text = spellShort(node.event.frame.fn.unit, callee.call!.args[index]?.site);
      const what = literal(args[index], type) ?? (text ? `\`${text}\`` : undefined);
      return { text: what && name && `${what} as \`${name}\``, values: knownValue(name, args[index], type, known) };
    });
    const list = passed.flatMap(({ text }) => text || []).join(" and ");
    const how = callee.call!.isCleanup ? ` as the scope ends` : "";
    return {
      message: `Calling \`${callee.fn.ref.name}\`${how}${list ? ` with ${list}` : ""}`,
      values: passed.flatMap(({ values }) => values),
    };
  }

  private leaving(node: Node): Sentence {
    const { frame, instruction } = node.event;
    const { fn } = frame;
    const idle = this.relevance.idleCallees.get(frame);
    const site = instruction.op === "return" ? instruction.valueSite : undefined;
    const text = spellShort(fn.unit, site);
    const result = this.shown.has(node.time)
      ? (literal(node.value, fn.ref.type.returns) ?? (text && `\`${text}\``))
      : undefined;
    let untouched = "";
    if (idle !== undefined) {
      const { name } = fn.parameters[idle]!;
      const field = this.relevance.data.carriers
        .flatMap((carrier) => (carrier.kind === "memory" && carrier.load?.field?.name) || [])
        .at(0);
      untouched = ` without writing to \`${field ? `${name}->${field}` : `*${name}`}\``;
    }
    return { message: `\`${fn.ref.name}\` returns${result ? ` ${result}` : ""}${untouched}` };
  }

  private add({ kind, frame, site, message, values }: Line): void {
    const { sources } = frame.fn.unit;
    const common = { depth: frame.depth, functionName: frame.fn.ref.name };
    const macro = sources.isInMacroBody(site.at) ? sources.expansionAt(site.at) : undefined;
    const isSame = (other: MacroExpansion): boolean => JSON.stringify(other.place) === JSON.stringify(macro!.place);
    if (macro && !this.macros.some(isSame)) {
      this.macros.push(macro);
      this.steps.push({
        kind: "macro",
        place: macro.place,
        message: `The macro \`${macro.name}\` expands to \`${abridged(macro.expansion)}\``,
        ...common,
      });
    }
    this.steps.push({ kind, place: sources.place(site), message, ...common, ...(values?.length ? { values } : {}) });
  }
}

const MAX_EXPANSION = 80;

function abridged(text: string): string {
  return text.length <= MAX_EXPANSION ? text : `${text.slice(0, MAX_EXPANSION)}…`;
}

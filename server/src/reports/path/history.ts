/** A path's events as a graph: for each, the events that gave its operands and the decision that let it happen. */
import { factsOf } from "../../engine/exploration/loop-facts";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Frame } from "../../engine/state/frame";
import { type Detail, Event } from "../../engine/trace";
import type { Value } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import { NO_REGISTER, type Operand, type Register } from "../../ir/ir";
import { forEachOperand, targetOf } from "../../ir/steps";

export class Node {
  /** The writers of the instruction's register operands. */
  readonly inputs = new Map<Operand, Node>();
  /** For a decision: when its arms met again, or its function returned. */
  closedAt = Infinity;
  /** For the return from a call: the callee's `return`. */
  result: Node | undefined = undefined;

  constructor(
    readonly event: Event,
    /** The innermost decision whose arms have not met yet. */
    readonly controller: Node | undefined,
    /** Set where one event gives several variables their values: entering a callee, or passing over rounds. */
    readonly part?: { readonly index: number; readonly value: Value | undefined; readonly source: Node | undefined },
  ) {}

  get time(): number {
    return this.event.time;
  }

  get value(): Value | undefined {
    return this.part ? this.part.value : this.event.value;
  }

  get block(): number {
    return this.event.frame.code.flow.blockOf[this.event.instruction.id]!;
  }

  detail<K extends Detail["kind"]>(kind: K): Extract<Detail, { kind: K }> | undefined {
    const { detail } = this.event;
    return detail?.kind === kind ? (detail as Extract<Detail, { kind: K }>) : undefined;
  }

  /** Whether it stands for a parameter of the analyzed function, and not for anything that happened. */
  get isStart(): boolean {
    return this.event.instruction.id < 0;
  }

  get isInLoop(): boolean {
    return this.event.frame.code.flow.innermostLoop[this.block] !== undefined;
  }

  get isLoopTest(): boolean {
    const { instruction } = this.event;
    return instruction.op === "branch" && instruction.form === "loop";
  }

  get isAssumption(): boolean {
    return this.detail("decision")?.assumed ?? false;
  }
}

export interface Write {
  readonly node: Node;
  readonly at: Location;
  /** Undefined for the rest of the object. */
  readonly size: number | undefined;
}

export class History {
  /** By time. */
  readonly nodes: Node[] = [];
  readonly decisions: Node[] = [];
  readonly weakRounds: Node[] = [];
  /** The calls that a summary stood in for. */
  readonly outcomes: Node[] = [];
  readonly entries = new Map<Frame, Node>();
  readonly returns = new Map<Frame, Node>();
  /** The innermost decision that is open at the end. */
  controller: Node | undefined = undefined;
  private readonly writers = new Map<Frame, (Node | undefined)[]>();
  private readonly writes = new Map<MemoryObject, Write[]>();

  /** `parameters` are the values with which the analyzed function began. */
  constructor(last: Event | undefined, parameters: readonly Value[]) {
    const events: Event[] = [];
    for (let event = last; event; event = event.previous) events.push(event);
    const first = events.at(-1);
    first?.frame.fn.parameters.forEach(({ register, site }, index) => {
      const start = new Event(
        undefined,
        first.frame,
        { op: "unreachable", id: -1, site },
        undefined,
        undefined,
        undefined,
      );
      const part = { index, value: parameters[index], source: undefined };
      if (register !== NO_REGISTER) this.registersOf(first.frame)[register] = new Node(start, undefined, part);
    });
    for (const event of events.reverse()) this.add(event);
  }

  /** What last wrote a register, as of the end of the path. */
  writerOf(frame: Frame, register: Register): Node | undefined {
    return this.registersOf(frame)[register];
  }

  /** The last write before `time` that may overlap `size` bytes at a place. */
  writeBefore({ object, index, offset }: Location, size: number, time: number): Write | undefined {
    return this.writes.get(object)?.findLast(({ node, at, size: written = Infinity }) => {
      if (node.time >= time) return false;
      if (at.index !== index) return at.index === undefined && node.event.instruction.op !== "store";
      return at.offset < offset + size && offset < at.offset + written;
    });
  }

  /** Closes the decisions of `frame` whose arms meet at the start of `block`. */
  private arrive(frame: Frame, block: number, time: number): void {
    const { postDominator } = frame.code.flow;
    let outermost: Node | undefined;
    for (let open = this.controller; open?.event.frame === frame; open = open.controller) {
      if (postDominator[open.block] === block) outermost = open;
    }
    if (outermost) this.closeUpTo(outermost.controller, time);
  }

  private closeUpTo(kept: Node | undefined, time: number): void {
    for (; this.controller !== kept; this.controller = this.controller!.controller) this.controller!.closedAt = time;
  }

  private registersOf(frame: Frame): (Node | undefined)[] {
    let registers = this.writers.get(frame);
    if (!registers) this.writers.set(frame, (registers = []));
    return registers;
  }

  private addWrite(node: Node, at: Location, size: number | undefined): void {
    let writes = this.writes.get(at.object);
    if (!writes) this.writes.set(at.object, (writes = []));
    writes.push({ node, at, size });
  }

  private add(event: Event): void {
    const { frame, instruction, detail, location, time } = event;
    if (detail?.kind === "leave") this.closeUpTo(this.entries.get(detail.callee)!.controller, time);
    const node = new Node(event, this.controller);
    this.nodes.push(node);
    const registers = this.registersOf(frame);
    forEachOperand(instruction, (operand) => {
      const writer = registers[operand];
      if (writer) node.inputs.set(operand, writer);
    });
    switch (detail?.kind) {
      case "decision":
        this.decisions.push(node);
        this.controller = node;
        return this.arrive(frame, detail.to, time);
      case "enter":
        return this.enter(node, detail);
      case "effect":
        return this.addWrite(node, location!, detail.size);
      case "outcome":
        return void this.outcomes.push(node);
      case "note":
        return;
      case "weak":
      case "widen":
        return this.passOverRounds(node, detail);
      case "leave":
        node.result = this.returns.get(detail.callee);
        break;
      case "call":
      case undefined:
        break;
    }
    switch (instruction.op) {
      case "jump":
        return this.arrive(frame, instruction.to, time);
      case "return":
        return void this.returns.set(frame, node);
      case "branch":
      case "switch":
      case "computed-jump":
      case "unreachable":
        return;
      case "store":
        return location && this.addWrite(node, location, sizeOf(instruction.type));
      case "fill":
        return location && this.addWrite(node, location, instruction.size);
      default:
        if (instruction.op === "declare" && location) this.addWrite(node, location, undefined);
        if (targetOf(instruction) !== NO_REGISTER) registers[targetOf(instruction)] = node;
    }
  }

  private enter(node: Node, { callee, args }: Extract<Detail, { kind: "enter" }>): void {
    this.entries.set(callee, node);
    callee.fn.parameters.forEach((local, index) => {
      const argument = callee.call!.args[index];
      const source = argument && node.inputs.get(argument.value);
      const parameter = new Node(node.event, node.controller, { index, value: args[index], source });
      if (local.register !== NO_REGISTER) this.registersOf(callee)[local.register] = parameter;
      else this.addWrite(parameter, { object: callee.objectOf(local), index: undefined, offset: 0 }, undefined);
    });
  }

  private passOverRounds(node: Node, detail: Extract<Detail, { kind: "weak" | "widen" }>): void {
    const { frame } = node.event;
    if (detail.kind === "weak") this.weakRounds.push(node);
    if (detail.kind === "weak" && detail.rounds === "few") return;
    const registers = this.registersOf(frame);
    const { counters } = factsOf(frame.code, detail.loop);
    for (const index of detail.loop.writtenRegisters) {
      const source = detail.kind === "weak" || counters.has(index) ? registers[index] : undefined;
      registers[index] = new Node(node.event, node.controller, { index, value: undefined, source });
    }
  }
}

/** The event that computed an operand, behind any conversions. */
export function sourceOf(node: Node, operand: Operand): Node | undefined {
  let source = node.inputs.get(operand);
  while (source && !source.part && source.event.instruction.op === "cast")
    source = source.inputs.get(source.event.instruction.value);
  return source;
}

/** The events of a call that a summary stood in for, from that of its outcome to that of its return. */
export function eventsOfCall({ nodes }: History, start: Node): Node[] {
  let end = start.time;
  while (nodes[end + 1] && !nodes[end]!.detail("call") && nodes[end + 1]!.event.instruction === start.event.instruction)
    end++;
  return nodes.slice(start.time, end + 1);
}

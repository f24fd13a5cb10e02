/** The events that a value came from. */
import { factsOf } from "../../engine/exploration/loop-facts";
import { stretchOf } from "../../engine/exploration/widening";
import { isImmutable } from "../../engine/memory/contents";
import type { Location, Objects } from "../../engine/memory/objects";
import { Sym } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import { forEachSourceAtom, meaningOf } from "../../engine/values/atoms";
import { Aggregate, flagsOf, isTerm, POINTER, ROUNDS, SWEEP, UNDEFINED, type Value } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import type { Load, Operand, Register } from "../../ir/ir";
import { isConstant } from "../../ir/operand";
import { eventsOfCall, type History, type Node, type Write } from "./history";

/** A stretch of time in which a variable, or a place in memory, carried a value that matters. */
export type Carrier = { readonly from: number; readonly to: number } & (
  | { readonly kind: "variable"; readonly frame: Frame; readonly register: Register }
  | {
      readonly kind: "memory";
      readonly at: Location;
      readonly load: Load | undefined;
      readonly value: Value | undefined;
    }
);

/** A node to explain. Of a struct, only the bytes from `within` on may matter. */
interface Task {
  readonly node: Node;
  readonly within: number;
  /** Whether its value is the very one that was asked about, and not just an operand of it. */
  readonly isDirect: boolean;
}

export class Slice {
  readonly nodes = new Set<Node>();
  /** Those that passed the value on unchanged. */
  readonly direct = new Set<Node>();
  readonly atoms = new Set<Sym>();
  readonly carriers: Carrier[] = [];
  /** The loops whose number of rounds the value depends on, though that was only assumed. */
  readonly weakRounds = new Set<Node>();
  private readonly tasks: Task[] = [];

  /** With `followsSizes`, an allocation's arguments matter to its result. */
  constructor(
    private readonly history: History,
    private readonly objects: Objects,
    private readonly followsSizes = false,
  ) {}

  addValue(value: Value | undefined): void {
    if (value !== undefined) forEachSourceAtom(value, (atom) => this.atoms.add(atom));
  }

  sharesAtoms(value: Value | undefined): boolean {
    let found = false;
    if (value !== undefined) forEachSourceAtom(value, (atom) => (found ||= this.atoms.has(atom)));
    return found;
  }

  /** An operand of the instruction at which the path ends. */
  addOperand(frame: Frame, operand: Operand): void {
    this.read(frame, operand, this.history.writerOf(frame, operand), Infinity, 0, true);
    this.finish();
  }

  addMemory(at: Location, size: number, value: Value | undefined): void {
    this.readMemory(at, size, Infinity, undefined, value, true);
    this.finish();
  }

  addNode(node: Node): void {
    this.push(node, 0, true);
    this.finish();
  }

  /** What a decision tested. */
  addInputs(node: Node): void {
    for (const operand of node.inputs.keys()) this.follow(node, operand, 0, false);
    this.finish();
  }

  private finish(): void {
    for (let task = this.tasks.pop(); task; task = this.tasks.pop()) this.explain(task);
  }

  private push(node: Node | undefined, within: number, isDirect: boolean): void {
    if (node?.isStart) return this.addValue(node.value);
    if (!node || (isDirect ? this.direct : this.nodes).has(node)) return;
    this.nodes.add(node);
    if (isDirect) this.direct.add(node);
    this.tasks.push({ node, within, isDirect });
  }

  private follow(user: Node, operand: Operand, within: number, isDirect: boolean): void {
    this.read(user.event.frame, operand, user.inputs.get(operand), user.time, within, isDirect);
  }

  private read(
    frame: Frame,
    register: Operand,
    writer: Node | undefined,
    to: number,
    within: number,
    isDirect: boolean,
  ) {
    if (isConstant(register)) return;
    if (register < frame.fn.registerLocals.length) {
      this.carriers.push({ kind: "variable", frame, register, from: writer && !writer.isStart ? writer.time : -1, to });
    }
    this.push(writer, within, isDirect);
  }

  private explain({ node, within, isDirect }: Task): void {
    const { instruction, detail, location } = node.event;
    this.addValue(node.value);
    if (node.part) {
      if (detail?.kind === "weak") this.weakRounds.add(node);
      if (detail?.kind !== "enter") return this.push(node.part.source, within, isDirect);
      const argument = detail.callee.call!.args[node.part.index];
      return argument && this.read(node.event.frame, argument.value, node.part.source, node.time, within, isDirect);
    }
    if (detail?.kind === "leave") return this.push(node.result, within, isDirect);
    if (detail?.kind === "call" && this.history.outcomes.some((it) => eventsOfCall(this.history, it).at(-1) === node))
      return this.explainSummary(node, detail.args, isDirect);
    if (detail?.kind === "call") return detail.modelled ? this.explainModel(node, detail.args, isDirect) : undefined;
    if (detail?.kind === "effect") {
      const { source } = detail;
      return (
        source &&
        this.readMemory({ ...source, offset: source.offset + within }, 1, node.time, undefined, undefined, isDirect)
      );
    }
    switch (instruction.op) {
      case "move":
      case "cast":
      case "store":
        return this.follow(node, instruction.value, within, isDirect);
      case "return":
        return instruction.value === undefined ? undefined : this.follow(node, instruction.value, within, isDirect);
      case "offset":
        if (instruction.index !== undefined) this.follow(node, instruction.index, 0, false);
        return this.follow(node, instruction.base, 0, isDirect);
      case "load": {
        const address = node.inputs.get(instruction.address);
        const step = address?.part ? undefined : address?.event.instruction;
        // What is read from a constant is decided by which constant the pointer was given.
        const isChosen = location !== undefined && isImmutable(location.object) && !(node.value instanceof Sym);
        const isMoving =
          location?.index !== undefined ||
          (flagsOf(address?.value ?? 0) & (ROUNDS | SWEEP)) !== 0 ||
          (address?.part?.source !== undefined && !address.detail("enter"));
        if (isChosen || (isMoving && step?.op !== "offset"))
          this.follow(node, instruction.address, 0, isDirect && isChosen);
        else if (step?.op === "offset" && step.index !== undefined) this.follow(address!, step.index, 0, false);
        const size = node.value instanceof Aggregate ? 1 : (sizeOf(instruction.type) ?? 1);
        return (
          location &&
          this.readMemory(
            { ...location, offset: location.offset + within },
            size,
            node.time,
            node.value instanceof Aggregate ? undefined : instruction,
            node.value,
            isDirect,
          )
        );
      }
      case "arithmetic":
      case "compare":
      case "opaque":
        for (const operand of node.inputs.keys()) this.follow(node, operand, 0, false);
        return;
      default:
        return;
    }
  }

  /** A summary's result comes from the arguments that it is computed from. */
  private explainSummary(node: Node, args: readonly Value[], isDirect: boolean): void {
    const { instruction } = node.event;
    const atoms = new Set<Sym>();
    forEachSourceAtom(node.value ?? 0, (atom) => atoms.add(atom));
    (instruction.op === "call" ? instruction.args : []).forEach(({ value: operand, type }, index) => {
      let isSource = this.followsSizes && type.kind === "int";
      forEachSourceAtom(args[index]!, (atom) => (isSource ||= atoms.has(atom)));
      if (isSource) this.follow(node, operand, 0, isDirect && args[index] === node.value);
    });
  }

  /** A library function's result comes from the argument that it hands back, or, if a number, from all of them. */
  private explainModel(node: Node, args: readonly Value[], isDirect: boolean): void {
    const { instruction } = node.event;
    if (instruction.op !== "call") return;
    const isNumber = instruction.type.kind !== "pointer";
    instruction.args.forEach(({ value: operand, type }, index) => {
      const value = args[index]!;
      const isSize = type.kind === "int" && (isNumber || this.followsSizes);
      if (value === node.value || isSize) this.follow(node, operand, 0, isDirect && !isSize);
      else if (isNumber && value instanceof Sym && value.flags & POINTER) {
        const write = this.history.writeBefore(this.objects.locate(value), 1, node.time);
        if (write?.node.detail("effect") && write.node.event.instruction !== instruction)
          this.push(write.node, 0, false);
      }
    });
  }

  private readMemory(
    at: Location,
    size: number,
    to: number,
    load: Load | undefined,
    value: Value | undefined,
    isDirect: boolean,
  ) {
    const found = this.history.writeBefore(at, size, to);
    const write = found && explains(found, at, value) ? found : undefined;
    const from = write?.node.time ?? -1;
    if (write || value === UNDEFINED) this.carriers.push({ kind: "memory", at, load, value, from, to });
    if (write) this.push(write.node, at.offset - write.at.offset, isDirect);
    if (value instanceof Sym) return;
    for (const weak of this.history.weakRounds) {
      const { rounds, loop, registers } = weak.detail("weak")!;
      if (
        rounds === "many" ||
        weak.time < from ||
        weak.time > to ||
        (rounds === "few" && write?.node.event.instruction.op === "store")
      )
        continue;
      const { frame } = weak.event;
      const { aims, hasCalls } = factsOf(frame.code, loop);
      const mayWrite =
        (hasCalls && at.object.storage.kind === "global") ||
        aims.some((aim) => {
          const [object, start, end] = stretchOf(this.objects, frame, registers, aim) ?? [];
          return (
            object === at.object &&
            (at.index !== undefined || (start! < (at.offset + size) * 8 && at.offset * 8 < end!))
          );
        });
      if (mayWrite) this.weakRounds.add(weak);
    }
  }
}

/** Whether a write can be where a loaded value came from. An unknown call in between may have made it irrelevant. */
function explains({ node, at: written }: Write, at: Location, value: Value | undefined): boolean {
  if (!(value instanceof Sym) || node.detail("effect")) return true;
  const stored = node.value;
  if (stored === undefined || stored === UNDEFINED) return false;
  if (stored === value || !isTerm(stored) || written.offset !== at.offset) return true;
  return !(value.op === "atom" && meaningOf(value).kind === "content");
}

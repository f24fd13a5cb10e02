/** Which events and decisions of a path matter to its bug. */
import type { Finding } from "../../engine/finding";
import { Sym } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import { type Expression, UNDEFINED } from "../../engine/values/value";
import { CONST } from "../../frontend/types";
import type { Instruction, Operand } from "../../ir/ir";
import { History, type Node } from "./history";
import { type Carrier, Slice } from "./slice";

/** How many blocks of an arm that was not taken are searched for what it would have changed. */
const MAX_ARM_BLOCKS = 200;

const SIZE_WEAKNESSES = new Set([119, 120, 121, 122, 124, 125, 126, 127, 131, 787, 1335]);

export class Relevance {
  readonly history: History;
  readonly tracked: readonly Expression[];
  /** Where the wrong values came from. */
  readonly data: Slice;
  /** Where the values came from that made the conditions on the way certain. */
  readonly reasons: Slice;
  /** The models' notes on them, and the returns that hand the subject back. */
  readonly remarks: Node[] = [];
  /** The decisions that let these events happen, that speak of their values, or that passed over a change to them. */
  readonly decisions = new Set<Node>();
  /** Those of them that bear on the bug at first hand. */
  readonly nearDecisions = new Set<Node | undefined>();
  /** The callees that were given a wrong place in memory and left it as it was, with the parameter that points to it. */
  readonly idleCallees = new Map<Frame, number>();
  /** The members in which the subject was stored, with the time. */
  private readonly holdingFields = new Map<string | undefined, number>();

  constructor(readonly finding: Finding) {
    const { details, frame, run, trace } = finding;
    const { track = [], memory, subject, because } = details;
    this.history = new History(trace, run.parameters);
    this.tracked = "operand" in track ? [track] : track;
    this.data = new Slice(this.history, run.objects, this.isAboutSize);
    this.reasons = new Slice(this.history, run.objects);
    for (const { operand, value } of this.tracked) {
      this.data.addOperand(frame, operand);
      this.data.addValue(value);
    }
    if (memory) this.data.addMemory(memory.at, memory.size, UNDEFINED);
    this.data.addValue(subject);
    this.data.addValue(because);
    const known = (because !== undefined && finding.constraints.assume(because, true)) || finding.constraints;
    for (const node of this.history.nodes.toReversed()) {
      const { value, instruction, detail } = node.event;
      if (detail?.kind === "note") {
        const { when = 1, from = [] } = detail.scope ?? {};
        if (!known.truth(when) || (value !== undefined && !this.data.sharesAtoms(value))) continue;
        for (const source of from) this.data.addValue(source);
        this.remarks.push(node);
      } else if (subject && value === subject && instruction.op === "return" && !detail) {
        this.remarks.push(node);
      }
    }
    this.remarks.reverse();
    this.findIdleCallees();
    this.findDecisions();
  }

  /** Whether the bug is that something is too small, too large or out of range. */
  get isAboutSize(): boolean {
    return SIZE_WEAKNESSES.has(this.finding.details.cwe ?? this.finding.check.cwe);
  }

  /** Whether the decision's arms had not met again when the bug happened. */
  controlsBug(decision: Node): boolean {
    return decision.closedAt === Infinity;
  }

  private addControllers(controller: Node | undefined, seen: Set<Node>): void {
    for (let open = controller; open && !seen.has(open); open = open.controller) {
      seen.add(open);
      this.decisions.add(open);
    }
  }

  private findIdleCallees(): void {
    const { objects } = this.finding.run;
    for (const carrier of this.data.carriers) {
      if (carrier.kind !== "memory") continue;
      for (const [callee, entry] of this.history.entries) {
        const left = this.history.returns.get(callee);
        if (entry.time < carrier.from || !left || left.time > carrier.to || callee.encloses(this.finding.frame))
          continue;
        const index = entry.detail("enter")!.args.findIndex((value, position) => {
          const { type } = callee.fn.parameters[position]!;
          const isWritable = type.kind === "pointer" && !(type.pointee.qualifiers & CONST);
          return isWritable && value instanceof Sym && objects.locate(value).object === carrier.at.object;
        });
        const writesThere = callee.fn.blocks.some(({ instructions }) =>
          instructions.some((step) => mayStoreTo(step, carrier)),
        );
        if (index >= 0 && (writesThere || (carrier.value === UNDEFINED && !carrier.load?.field)))
          this.idleCallees.set(callee, index);
      }
    }
  }

  private findDecisions(): void {
    const seen = new Set<Node>();
    this.addControllers(this.history.controller, seen);
    this.nearDecisions.add(this.history.controller);
    for (const node of [...this.data.nodes, ...this.remarks]) this.addControllersOf(node, seen);
    const holders = this.holdersOfSubject();
    for (const decision of this.history.decisions) {
      if (this.decisions.has(decision)) continue;
      const isRelated = decision.isAssumption && this.data.sharesAtoms(decision.value);
      if (!isRelated && !this.passesOverChange(decision, holders.get(decision.event.frame))) continue;
      this.decisions.add(decision);
      this.nearDecisions.add(decision);
      this.addControllers(decision.controller, seen);
    }
    // A condition that was certain is owed an explanation of its own, and so on.
    const { reasons } = this;
    for (const node of this.nearDecisions) {
      if (!node || node.isAssumption || node.isLoopTest) continue;
      const known = reasons.nodes.size;
      reasons.addInputs(node);
      for (const reason of [...reasons.nodes].slice(known)) this.addControllersOf(reason, seen);
    }
    for (const node of this.history.decisions) {
      if (node.isAssumption && reasons.sharesAtoms(node.value)) this.decisions.add(node);
    }
  }

  private addControllersOf({ controller, event }: Node, seen: Set<Node>): void {
    this.addControllers(controller, seen);
    if (controller?.event.frame === event.frame) this.nearDecisions.add(controller);
  }

  /** For each frame, the variables and temporaries that held the subject. */
  private holdersOfSubject(): Map<Frame, Map<Operand, number>> {
    const holders = new Map<Frame, Map<Operand, number>>();
    const { subject } = this.finding.details;
    const add = (frame: Frame, register: Operand, time: number): void => {
      if (!holders.has(frame)) holders.set(frame, new Map());
      if (!holders.get(frame)!.has(register)) holders.get(frame)!.set(register, time);
    };
    for (const node of subject ? this.history.nodes : []) {
      const { frame, instruction, value, time } = node.event;
      if (value === subject && instruction.op === "move") add(frame, instruction.target, time);
      if (value === subject && instruction.op === "store" && instruction.field?.name)
        this.holdingFields.set(instruction.field.name, time);
      const entered = node.detail("enter");
      entered?.args.forEach((argument, index) => {
        if (argument === subject) add(entered.callee, entered.callee.fn.parameters[index]!.register, time);
      });
    }
    return holders;
  }

  /** Whether an arm that was not taken would have changed a value that matters, or have handed the subject on. */
  private passesOverChange(decision: Node, holders: ReadonlyMap<Operand, number> | undefined): boolean {
    const { frame, time } = decision.event;
    const carriers = this.data.carriers.filter(
      (carrier) => carrier.from < time && time < carrier.to && (carrier.kind === "memory" || carrier.frame === frame),
    );
    if (carriers.length === 0 && !holders && this.holdingFields.size === 0) return false;
    const holdsSubject = (operand: Operand): boolean => {
      const definition = frame.code.definitions[operand];
      if (definition?.op === "load") return (this.holdingFields.get(definition.field?.name) ?? Infinity) < time;
      return definition?.op === "cast" ? holdsSubject(definition.value) : (holders?.get(operand) ?? Infinity) < time;
    };
    const changes = (step: Instruction): boolean =>
      (step.op === "call" && step.args.some(({ value }) => holdsSubject(value))) ||
      (step.op === "store" && holdsSubject(step.value)) ||
      carriers.some((carrier) => {
        if (carrier.kind === "variable") return step.op === "move" && step.target === carrier.register;
        const { storage } = carrier.at.object;
        if (storage.kind === "local" && storage.frame === frame)
          return step.op === "address" && step.local === storage.local;
        return (storage.kind !== "local" || this.idleCallees.has(frame)) && mayStoreTo(step, carrier);
      });
    const { successors, postDominator } = frame.code.flow;
    const end = postDominator[decision.block];
    const taken = decision.detail("decision")!.to;
    const arm = new Set(successors[decision.block]!.filter((block) => block !== taken && block !== end));
    for (const block of arm) {
      if (frame.fn.blocks[block]!.instructions.some(changes)) return true;
      if (arm.size > MAX_ARM_BLOCKS) return false;
      for (const next of successors[block]!) if (next !== end && next !== decision.block) arm.add(next);
    }
    return false;
  }
}

function mayStoreTo(step: Instruction, { load }: Carrier & { kind: "memory" }): boolean {
  if (step.op !== "store" || !step.pointerSite) return false;
  return (
    !load || (load.field ? step.field?.name === load.field.name : !step.field && step.type.kind === load.type.kind)
  );
}

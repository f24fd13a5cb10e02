/** Writes the blocks, registers and constants of one function. */
import type { Label } from "../../frontend/ast";
import type { Attribute, CType } from "../../frontend/types";
import type { Int } from "../../support/int";
import { NO_REGISTER } from "../ir";
import type { Constant, Instruction, Local, Operand, Register, Site, Terminator, WriteKind } from "../ir";
import { constantOf, constantOperand, isRegister } from "../operand";
import { finishBlocks, type Draft } from "./blocks";

/** Instructions get their ids when the function is finished. */
export const UNNUMBERED = -1;

/** An operand that waits while others are evaluated. */
export interface Held {
  readonly operand: Operand;
  readonly draft: Draft;
  readonly position: number;
  readonly writes: number | undefined;
  readonly site: Site;
}

export class Builder {
  readonly constants: Constant[] = [];
  readonly locals: Local[] = [];
  readonly registerLocals: Local[] = [];
  registerCount = 0;
  readonly entry: Draft;
  current: Draft;

  private readonly drafts: Draft[] = [];
  private readonly written: Draft[] = [];
  private readonly interned = new Map<unknown, Operand>();
  private readonly labels = new Map<Label, Draft>();
  /** How many writes to each variable's register have been emitted. */
  private readonly writes: number[] = [];

  constructor() {
    this.written.push((this.current = this.entry = this.draft()));
  }

  /** Those that live in registers must all be added before the first temporary. */
  local(
    { name, type, attributes, span }: { name: string; type: CType; attributes: readonly Attribute[]; span: Site },
    { inRegister = false, isParameter = false } = {},
  ): Local {
    const register = inRegister ? this.registerCount++ : NO_REGISTER;
    const local = { index: this.locals.length, name, type, register, isParameter, attributes, site: span };
    this.locals.push(local);
    if (inRegister) {
      this.registerLocals.push(local);
      this.writes.push(0);
    }
    return local;
  }

  temporary(): Register {
    return this.registerCount++;
  }

  isVariable(operand: Operand): boolean {
    return isRegister(operand) && operand < this.registerLocals.length;
  }

  /** Whether the operand is a variable, other than a parameter that has not been assigned so far. */
  mayHaveBeenAssigned(operand: Operand): boolean {
    return this.isVariable(operand) && (!this.registerLocals[operand]!.isParameter || this.writes[operand]! > 0);
  }

  /** Constants with one `identity` share a place in the table. */
  constant(constant: Constant, identity: unknown = constant): Operand {
    let operand = this.interned.get(identity);
    if (operand === undefined)
      this.interned.set(identity, (operand = constantOperand(this.constants.push(constant) - 1)));
    return operand;
  }

  integer(value: Int): Operand {
    return this.interned.get(value) ?? this.constant({ kind: "int", value }, value);
  }

  constantOf(operand: Operand): Constant | undefined {
    return constantOf(this, operand);
  }

  integerOf(operand: Operand): Int | undefined {
    const constant = this.constantOf(operand);
    return constant?.kind === "int" ? constant.value : undefined;
  }

  emit(instruction: Instruction): void {
    this.current.instructions.push(instruction);
  }

  /** Emits an instruction, and gives its result. */
  compute(instruction: Instruction & { readonly target: Register }): Register {
    this.current.instructions.push(instruction);
    return instruction.target;
  }

  move(target: Register, value: Operand, type: CType, write: WriteKind, site: Site, valueSite = site): Register {
    if (this.isVariable(target)) this.writes[target]!++;
    return this.compute({ op: "move", id: UNNUMBERED, site, target, value, type, write, valueSite });
  }

  /** The operand's present value, in a form that no later assignment changes. */
  snapshot(operand: Operand, site: Site): Operand {
    if (!this.isVariable(operand)) return operand;
    return this.move(this.temporary(), operand, this.registerLocals[operand]!.type, "internal", site);
  }

  hold(operand: Operand, site: Site): Held {
    const writes = this.isVariable(operand) ? this.writes[operand] : undefined;
    return { operand, draft: this.current, position: this.current.instructions.length, writes, site };
  }

  /** If the operand is a variable that has been written since, a copy is put in where it was held. Last held, first released. */
  release({ operand, draft, position, writes, site }: Held): Operand {
    if (writes === undefined || writes === this.writes[operand]) return operand;
    const copy = this.snapshot(operand, site);
    draft.instructions.splice(position, 0, this.current.instructions.pop()!);
    return copy;
  }

  opaque(type: CType, inputs: readonly Operand[], site: Site): Register {
    return this.compute({
      op: "opaque",
      id: UNNUMBERED,
      site,
      target: this.temporary(),
      type,
      inputs,
      clobbers: false,
    });
  }

  /** Uses the inputs in a way that is not modelled, for no result. */
  consume(type: CType, inputs: readonly Operand[], clobbers: boolean, site: Site): void {
    this.emit({ op: "opaque", id: UNNUMBERED, site, target: NO_REGISTER, type, inputs, clobbers });
  }

  draft(role: Draft["role"] = "plain"): Draft {
    const draft = { index: this.drafts.length, instructions: [], terminator: undefined, role, isTarget: false };
    this.drafts.push(draft);
    return draft;
  }

  draftOf(label: Label): Draft {
    let draft = this.labels.get(label);
    if (!draft) this.labels.set(label, (draft = this.draft()));
    return draft;
  }

  /** The current block must have been ended, or put aside to be ended later. */
  start(draft: Draft): void {
    this.written.push((this.current = draft));
  }

  end(terminator: Terminator): void {
    this.current.terminator = terminator;
  }

  /** Ends the current block with nothing to follow it: what comes next is dead, up to the next label. */
  leave(terminator: Terminator): void {
    this.end(terminator);
    this.start(this.draft());
  }

  jump(to: Draft, site: Site): void {
    to.isTarget = true;
    this.end({ op: "jump", id: UNNUMBERED, site, to: to.index });
  }

  fallInto(draft: Draft, site: Site): void {
    this.jump(draft, site);
    this.start(draft);
  }

  finish() {
    const { blocks, instructionCount, blockOfDraft } = finishBlocks(this.drafts, this.written);
    const constants = this.constants.map((constant): Constant => {
      return constant.kind === "label" ? { kind: "label", block: blockOfDraft[constant.block]! } : constant;
    });
    const labelBlocks = new Map([...this.labels].map(([label, { index }]) => [label, blockOfDraft[index]!]));
    return { blocks, instructionCount, constants, labelBlocks };
  }
}

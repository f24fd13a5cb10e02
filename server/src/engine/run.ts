import type { Target } from "../frontend/target";
import type { CType, PointerType } from "../frontend/types";
import type { IrFunction, Program } from "../ir/ir";
import { type IntKind, intKind } from "../support/int";
import type { Checker, Inspection } from "./checker";
import type { Engine } from "./config";
import type { Summary } from "./execution/summaries";
import type { Callee, Context } from "./exploration/frame";
import type { State } from "./exploration/state";
import type { Finding } from "./finding";
import { Objects } from "./memory/objects";
import { createTermTable } from "./solver/term-table";
import type { Sym, TermTable } from "./solver/terms";
import type { Table } from "./tables";
import type { Meaning, Shape } from "./values/atoms";
import { flagsOf, hashOf, INHERITED, type Value } from "./values/value";

export interface Statistics {
  steps: number;
  paths: number;
  /** Paths that ended because an equal one had come by. */
  merged: number;
  inlinedCalls: number;
  blocks: number;
  unreachedBlocks: number;
  /** Whether some paths were left unexplored. */
  exhausted: boolean;
}

/** What all the paths of one analyzed function share. */
export class Run {
  readonly program: Program;
  readonly target: Target;
  readonly bigEndian: boolean;
  readonly terms: TermTable = createTermTable();
  readonly intKind: IntKind;
  readonly sizeKind: IntKind;
  readonly pointerKind: IntKind;
  readonly kinds: { readonly int: IntKind; readonly size: IntKind; readonly pointer: IntKind };
  readonly objects: Objects;
  readonly statistics: Statistics;
  /** The paths that the current instruction has forked off. */
  readonly forked: State[] = [];
  readonly callees = new Map<IrFunction, Callee>();
  /** For each call that has not returned yet, the path as it was before it, to go on without following the call. */
  readonly detours = new Map<Context, State>();
  /** The checker that keeps each table. */
  readonly tableOwners = new Map<Table<unknown>, Checker | undefined>();
  /** The values with which the analyzed function begins. */
  parameters: readonly Value[] = [];
  /** The steps that do not count against the budget. */
  refund = 0;
  readonly summaries = new Map<IrFunction, Summary>();
  /** The checker whose callback is running. */
  checker: Checker | undefined = undefined;
  /** The operands of the last comparison, from which a loop's test tells how many rounds are left. */
  readonly compared: [Value, Value] = [0, 0];
  private readonly pointerTypes = new Map<CType, PointerType>();
  private lastId = 0;
  private readonly derivedAtoms = new Map<string, Sym>();

  constructor(
    readonly engine: Engine,
    readonly analysis: Inspection,
    readonly budget: number,
    readonly onFinding: (finding: Finding) => void,
  ) {
    const { fn, program } = analysis;
    const { target } = fn.unit;
    this.program = program;
    this.target = target;
    this.bigEndian = target.bigEndian;
    this.intKind = intKind(target.intSize * 8, true);
    this.pointerKind = intKind(target.pointerSize * 8, false);
    const size = { int: target.intSize, long: target.longSize, "long long": target.longLongSize }[target.sizeType];
    this.sizeKind = intKind(size * 8, false);
    this.kinds = { int: this.intKind, size: this.sizeKind, pointer: this.pointerKind };
    this.objects = new Objects(this);
    const blocks = fn.blocks.length;
    this.statistics = {
      steps: 0,
      paths: 0,
      merged: 0,
      inlinedCalls: 0,
      blocks,
      unreachedBlocks: blocks,
      exhausted: false,
    };
  }

  /** Nested loops each refund the same steps, so a quarter of all steps always counts. */
  get spent(): number {
    const { steps } = this.statistics;
    return Math.max(steps - this.refund, steps >> 2);
  }

  pointerTo(pointee: CType): PointerType {
    let type = this.pointerTypes.get(pointee);
    if (!type) {
      const [int, size] = [this.pointerKind, this.target.pointerSize];
      type = { kind: "pointer", qualifiers: 0, alias: undefined, alignOverride: 0, pointee, int, size };
      this.pointerTypes.set(pointee, type);
    }
    return type;
  }

  /** Counts a walk over many objects as steps, so that the budget also bounds what a large state costs. */
  charge(objects: number): void {
    this.statistics.steps += objects >> 6;
  }

  /** A number that is new in this run: for origins, contexts and the marks of traversals. */
  nextId(): number {
    return ++this.lastId;
  }

  derived(
    operation: string,
    operands: readonly Value[],
    shape: Shape,
    flags = 0,
    min = shape.min,
    max = shape.max,
  ): Sym {
    const key = `${operation} ${shape.kind.id} ${operands.map(hashOf).join()}`;
    let atom = this.derivedAtoms.get(key);
    if (!atom) {
      const inherited = operands.reduce<number>((all, value) => all | flagsOf(value), 0) & INHERITED;
      const meaning: Meaning = { kind: "derived", operation, operands };
      atom = this.terms.atom(shape.kind, meaning, flags | shape.flags | inherited, min, max);
      this.derivedAtoms.set(key, atom);
    }
    return atom;
  }
}

import type { Target } from "../frontend/target";
import type { CType, PointerType } from "../frontend/types";
import type { Call, FunctionRef, IrFunction } from "../ir/ir";
import type { Summary } from "../models/summary";
import { type IntKind, intKind } from "../support/int";
import type { Checker } from "./checker";
import type { Engine } from "./config";
import type { Inspection, Statistics } from "./inspection";
import type { Contents } from "./memory/contents";
import { type MemoryObject, Objects } from "./memory/objects";
import type { Table } from "./path";
import type { ProgramView } from "./program-view";
import { createTermTable } from "./solver/term-table";
import type { Sym, TermTable } from "./solver/terms";
import type { Callee } from "./state/frame";
import type { Meaning, Shape } from "./values/atoms";
import { flagsOf, hashOf, INHERITED, type Value } from "./values/value";

/** What all the paths of one analyzed function share. */
export class Run {
  readonly target: Target;
  readonly bigEndian: boolean;
  readonly terms: TermTable = createTermTable();
  readonly intKind: IntKind;
  readonly sizeKind: IntKind;
  readonly pointerKind: IntKind;
  readonly kinds: { readonly int: IntKind; readonly size: IntKind; readonly pointer: IntKind };
  readonly objects: Objects;
  readonly statistics: Statistics;
  readonly callees = new Map<IrFunction, Callee>();
  /** The checker that keeps each table. */
  readonly tableOwners = new Map<Table<unknown>, Checker | undefined>();
  /** The values with which the analyzed function begins. */
  parameters: readonly Value[] = [];
  /** The steps that do not count against the budget. */
  refund = 0;
  /** The checker whose callback is running. */
  checker: Checker | undefined = undefined;
  /** The operands of the last comparison, from which a loop's test tells how many rounds are left. */
  readonly compared: [Value, Value] = [0, 0];
  /** The steps spent in the bodies of other units. */
  foreignSteps = 0;
  /** Whether a checker has ended a path at a fault. */
  hasFailed = false;
  /** The calls into which a probe has been sent. */
  readonly probed = new Set<object>();
  /** The memo of what the calls through pointers call. */
  readonly resolutions = new Map<
    Call,
    { readonly callee: FunctionRef | undefined; readonly summary: Summary | undefined }
  >();
  /** The memo of what objects hold when a path first touches them after something may have changed them. */
  readonly laterContents = new Map<MemoryObject, Contents>();
  private readonly pointerTypes = new Map<CType, PointerType>();
  private lastId = 0;
  private readonly derivedAtoms = new Map<string, Sym>();

  constructor(
    readonly engine: Engine,
    readonly analysis: Inspection,
    readonly program: ProgramView,
    readonly budget: number,
    /** Whether the paths are followed to make a summary, and not to find bugs. */
    readonly summarizing: boolean,
  ) {
    const { fn } = analysis;
    const { target } = fn.unit;
    this.target = target;
    this.bigEndian = target.bigEndian;
    this.intKind = intKind(target.intSize * 8, true);
    this.pointerKind = intKind(target.pointerSize * 8, false);
    const size = { int: target.intSize, long: target.longSize, "long long": target.longLongSize }[target.sizeType];
    this.sizeKind = intKind(size * 8, false);
    this.kinds = { int: this.intKind, size: this.sizeKind, pointer: this.pointerKind };
    this.objects = new Objects(this.terms, this.pointerKind, program);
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

import type { Call, IrFunction, Local } from "../../ir/ir";
import type { MemoryObject, Objects } from "../memory/objects";
import { Scope } from "../values/atoms";
import type { Value } from "../values/value";
import { type Code, codeOf } from "./code";

/** A function as it is reached through one chain of calls, in whatever round of whatever loop. */
export class Context {
  /** Whether any path has been in each block. */
  readonly visited: Uint8Array;
  hasReturned = false;
  private children: Map<Call, Map<IrFunction, Context>> | undefined = undefined;

  constructor(fn: IrFunction) {
    this.visited = new Uint8Array(fn.blocks.length);
  }

  /** Stands for one call in this context. */
  callOf(call: Call): Map<IrFunction, Context> {
    this.children ??= new Map();
    let byCallee = this.children.get(call);
    if (!byCallee) this.children.set(call, (byCallee = new Map()));
    return byCallee;
  }

  child(call: Call, callee: IrFunction): Context {
    const byCallee = this.callOf(call);
    let child = byCallee.get(callee);
    if (!child) byCallee.set(callee, (child = new Context(callee)));
    return child;
  }
}

/** What one analysis keeps for a function, however often it is called. */
export class Callee {
  /** The steps spent in it and in what it calls. */
  steps = 0;
  /** The values of its constants, as they are needed. */
  readonly constants: (Value | undefined)[];

  constructor(fn: IrFunction) {
    this.constants = new Array<Value | undefined>(fn.constants.length).fill(undefined);
  }
}

/** What a frame needs of the run that it is in. */
interface FrameHost {
  readonly callees: Map<IrFunction, Callee>;
  readonly objects: Objects;
}

/** One activation of a function. A path enters a frame at most once; paths that make the same call share it. */
export class Frame {
  readonly code: Code;
  readonly context: Context;
  readonly callee: Callee;
  readonly scope = new Scope();
  /** How many calls deep it is. */
  readonly depth: number;
  /** Its locals in memory, and its `alloca` blocks, as far as any path has made them. */
  readonly objects: MemoryObject[] = [];
  private readonly byLocal: (MemoryObject | undefined)[] = [];

  constructor(
    private readonly run: FrameHost,
    readonly fn: IrFunction,
    readonly parent: Frame | undefined,
    /** The call in the parent. */
    readonly call: Call | undefined,
    /** The depth, without the callees that are too small to count. */
    readonly weight: number,
  ) {
    this.code = codeOf(fn);
    this.context = parent && call ? parent.context.child(call, fn) : new Context(fn);
    this.depth = parent ? parent.depth + 1 : 0;
    let callee = run.callees.get(fn);
    if (!callee) run.callees.set(fn, (callee = new Callee(fn)));
    this.callee = callee;
  }

  objectOf(local: Local): MemoryObject {
    let object = this.byLocal[local.index];
    if (!object) {
      this.byLocal[local.index] = object = this.run.objects.create({ kind: "local", local, frame: this });
      this.objects.push(object);
    }
    return object;
  }

  /** Whether `other` is this frame, or was called from it. */
  encloses(other: Frame | undefined): boolean {
    while (other && other.depth > this.depth) other = other.parent;
    return other === this;
  }
}

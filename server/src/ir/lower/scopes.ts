/** Which locals are alive at each point of a function, and what must happen on the way from one point to another. */
import type { FunctionSymbol } from "../../frontend/ast";
import { NO_REGISTER, type Local, type Site } from "../ir";
import type { Draft } from "./blocks";
import { UNNUMBERED } from "./builder";
import { emitCall } from "./calls";
import type { Lowering } from "./context";
import { addressOfLocal, declare } from "./memory";

/** A point of the function, as the list of all that has been opened or declared on the way to it. */
export interface Point {
  readonly previous: Point | undefined;
  readonly depth: number;
  /** Undefined for the opening of a block. */
  readonly local: Local | undefined;
  readonly cleanup: FunctionSymbol | undefined;
}

const OUTSIDE: Point = { previous: undefined, depth: 0, local: undefined, cleanup: undefined };

/** What lies between each point and the last one that they share, the latest first. */
function parting(from: Point, to: Point): { left: Point[]; entered: Point[] } {
  const left: Point[] = [];
  const entered: Point[] = [];
  while (from !== to) {
    if (from.depth >= to.depth) {
      left.push(from);
      from = from.previous!;
    } else {
      entered.push(to);
      to = to.previous!;
    }
  }
  return { left, entered };
}

/** How many of the points, the latest first, lie in blocks whose openings are among them. */
function endOfBlocks(points: readonly Point[]): number {
  return points.findLastIndex(({ local }) => !local) + 1;
}

export class Scopes {
  here = OUTSIDE;
  /** Where the code of each block that has a label starts. */
  private readonly openings = new Map<Point, { readonly draft: Draft; readonly position: number }>();
  /** The locals that a `goto` leaves the scope of, but not the block. */
  private readonly outliving = new Set<Local>();
  private readonly hoisted = new Set<Local>();
  labelCount = 0;
  private hasCleanups = false;

  constructor(private readonly lowering: Lowering) {}

  add(local: Local | undefined, cleanup: FunctionSymbol | undefined): void {
    this.here = { previous: this.here, depth: this.here.depth + 1, local, cleanup };
    this.hasCleanups ||= cleanup !== undefined;
  }

  /** Lowers the inside of a block, whose last token is that of `site`. */
  within<T>(site: Site, lower: () => T): T {
    const outside = this.here;
    this.add(undefined, undefined);
    const { here: opening, labelCount } = this;
    const draft = this.lowering.builder.current;
    const position = draft.instructions.length;
    const result = lower();
    if (this.labelCount > labelCount) this.openings.set(opening, { draft, position });
    this.travel(this.here, outside, lastTokenOf(site));
    this.here = outside;
    return result;
  }

  /** Runs the cleanups and ends the lifetimes that a jump leaves behind, and starts those whose declarations it skips. */
  travel(from: Point, to: Point, site: Site): void {
    const { left, entered } = parting(from, to);
    for (const point of left) this.cleanUp(point, site);
    const locals = left.slice(0, endOfBlocks(left)).flatMap(({ local }) => local ?? []);
    if (locals.length > 0) this.lowering.builder.emit({ op: "end-scope", id: UNNUMBERED, site, locals });
    const inEnteredBlocks = endOfBlocks(entered);
    for (let index = entered.length - 1; index >= 0; index--) {
      const point = entered[index]!;
      const { local } = point;
      if (!local?.name) continue;
      if (index >= inEnteredBlocks && this.outliving.has(local)) this.declareAtOpening(point, local);
      else declare(this.lowering, local, undefined, false, local.site);
    }
  }

  /** A jump back within a block leaves that block's objects alive (C17 6.2.4p6). Call it before any such `travel`. */
  foresee(from: Point, to: Point): void {
    const { left } = parting(from, to);
    for (const { local } of left.slice(endOfBlocks(left))) this.outliving.add(local!);
  }

  /** A jump past the declaration may find the object alive, with a value to keep. So it starts with its block. */
  private declareAtOpening(point: Point, local: Local): void {
    if (this.hoisted.has(local)) return;
    this.hoisted.add(local);
    const { builder } = this.lowering;
    while (point.local) point = point.previous!;
    const { draft, position } = this.openings.get(point) ?? { draft: builder.entry, position: 0 };
    declare(this.lowering, local, undefined, false, local.site);
    draft.instructions.splice(position, 0, builder.current.instructions.pop()!);
  }

  beforeReturn(site: Site): void {
    if (!this.hasCleanups) return;
    for (let point = this.here; point.previous; point = point.previous) this.cleanUp(point, site);
  }

  private cleanUp({ local, cleanup }: Point, site: Site): void {
    if (!local || !cleanup) return;
    const { builder, symbols } = this.lowering;
    const callee = symbols.functionRef(cleanup);
    const type = symbols.pointerTo(local.type);
    const value = addressOfLocal(this.lowering, local, site);
    const { returns } = callee.type;
    emitCall(this.lowering, {
      site,
      target: returns.kind === "void" ? NO_REGISTER : builder.temporary(),
      callee: builder.constant({ kind: "function", callee }, callee),
      calleeType: callee.type,
      args: [{ value, type, writtenType: type, site: local.site }],
      type: returns,
      result: "voided",
      isCleanup: true,
      calleeSite: site,
    });
  }
}

export function lastTokenOf({ last }: Site): Site {
  return { first: last, last, at: last };
}

/** Collects what a function may do through the pointers that it has. */
import type { Local } from "../../ir/ir";
import { type Effects, ENDLESS, mergeStretches, type Reach, type Stretch } from "../../models/summary";
import { remember } from "../../support/remember";
import { ANYWHERE, type Base, Bases, include, NOWHERE, type Pointers, type Spread, touched } from "./pointers";

/** With more globals than this, it is taken to write any. */
const MAX_GLOBALS = 48;
/** With more stretches or pointers of one object than this, they are no longer told apart. */
const MAX_PARTS = 16;

class Marks {
  writes: Stretch[] = [];
  isKept = false;
  isReleased = false;
  isReturned = false;
  returnsBeneath = false;
  readonly beneath = new Map<number | "any", boolean>();
}

export class Footprint {
  readonly bases = new Bases();
  readonly elsewhere: Pointers = new Map([[this.bases.of(undefined), ANYWHERE]]);
  callsUnknown = false;
  touchesHolds = false;
  purity: Effects["purity"] = "const";
  /** Whether what some register or local may hold has grown, so that the pass must run again. */
  hasGrown = false;
  private readonly marks = new Map<number | string, Marks>();
  private readonly locals = new Map<Local, Map<Base, Spread>>();
  /** What the function itself has stored in a member of an argument or a global, and may read back. */
  private readonly members = new Map<Base, Map<Base, Spread>>();

  weaken(purity: Effects["purity"]): void {
    if (purity === "none" || this.purity === "const") this.purity = purity;
  }

  /** What may be stored at `offset`; anywhere in the objects, if that is left out. */
  load(pointers: Pointers, offset?: number): Pointers {
    const result = new Map<Base, Spread>();
    for (const [base, { low, high }] of pointers) {
      const { root, via } = base;
      if (typeof root === "object") include(result, this.locals.get(root) ?? NOWHERE);
      else if (via !== undefined || root === undefined) result.set(base, ANYWHERE);
      else {
        const member = this.bases.of(root, offset === undefined || low !== high ? "any" : low + offset);
        result.set(member, ANYWHERE);
        include(result, this.members.get(member) ?? NOWHERE);
      }
    }
    return result;
  }

  /** A pointer is stored at `offset`. */
  link(pointers: Pointers, offset: number, value: Pointers): void {
    for (const [{ root, via }, { low, high }] of value.size > 0 ? pointers : []) {
      if (typeof root === "object" || root === undefined || via !== undefined) continue;
      const member = this.bases.of(root, low === high ? low + offset : "any");
      const held = remember(this.members, member, () => new Map<Base, Spread>());
      if (include(held, value)) this.hasGrown = true;
    }
  }

  read(pointers: Pointers): void {
    for (const { root } of pointers.keys()) if (typeof root !== "object") this.weaken("pure");
  }

  write(pointers: Pointers, stretch: Stretch): void {
    for (const [{ root, via }, spread] of pointers) {
      if (typeof root === "object") continue;
      this.weaken("none");
      const marks = root === undefined ? undefined : this.marksOf(root);
      if (via === undefined) marks?.writes.push(touched(spread, stretch));
      else marks?.beneath.set(via, marks.beneath.get(via) ?? false);
    }
  }

  /** `value` may now be found where the pointers point. */
  put(pointers: Pointers, value: Pointers): void {
    for (const { root } of value.size > 0 ? pointers.keys() : []) {
      if (typeof root !== "object") this.expose(value);
      else if (
        include(
          remember(this.locals, root, () => new Map<Base, Spread>()),
          value,
        )
      )
        this.hasGrown = true;
    }
  }

  /** Someone else may now hold the pointers. `writes` is whether that is code which runs during the call. */
  expose(pointers: Pointers, writes = false, seen = new Set<Local>()): void {
    if (writes) this.write(pointers, [0, ENDLESS]);
    for (const [base, spread] of pointers) {
      const { root, via } = base;
      if (typeof root === "object") {
        if (seen.size < seen.add(root).size) this.expose(this.locals.get(root) ?? NOWHERE, writes, seen);
        if (writes) this.put(new Map([[base, spread]]), this.elsewhere);
      } else if (root !== undefined) {
        const marks = this.marksOf(root);
        if (via === undefined) marks.isKept ||= typeof root === "number";
        if (via !== undefined || writes) marks.beneath.set(via ?? "any", true);
      }
    }
  }

  /** All that the pointers lead to may be written. */
  wipe(pointers: Pointers, seen = new Set<Local>()): void {
    this.write(pointers, [-ENDLESS, ENDLESS]);
    for (const { root, via } of pointers.keys()) {
      if (typeof root === "object") {
        if (seen.size < seen.add(root).size) this.wipe(this.locals.get(root) ?? NOWHERE, seen);
      } else if (root !== undefined && via === undefined) {
        const { beneath } = this.marksOf(root);
        beneath.set("any", beneath.get("any") ?? false);
      }
    }
  }

  release(pointers: Pointers): void {
    this.weaken("none");
    for (const { root, via } of pointers.keys()) {
      if (typeof root === "object" || root === undefined) continue;
      if (via === undefined) this.marksOf(root).isReleased = true;
      else this.marksOf(root).beneath.set(via, true);
    }
  }

  giveBack(pointers: Pointers): void {
    for (const { root, via } of pointers.keys()) {
      if (typeof root !== "object" && root !== undefined)
        this.marksOf(root)[via === undefined ? "isReturned" : "returnsBeneath"] = true;
    }
  }

  get effects(): Effects {
    const all = [...this.marks].map(([root, marks]): Reach => {
      const writes = (marks.writes = mergeStretches(marks.writes));
      const isAnyKept = [...marks.beneath.values()].includes(true);
      const isLumped = marks.beneath.size > MAX_PARTS || marks.beneath.has("any");
      return {
        ...marks,
        root,
        // A copy, since a function that calls itself adds to its writes while it goes through these.
        writes: writes.length > MAX_PARTS ? [[writes[0]![0], writes.at(-1)![1]]] : [...writes],
        beneath: isLumped ? [["any", isAnyKept]] : [...marks.beneath].sort(([a], [b]) => Number(a) - Number(b)),
      };
    });
    const callsUnknown = this.callsUnknown || all.filter(({ root }) => typeof root === "string").length > MAX_GLOBALS;
    const reaches = all
      .filter(
        ({ root, isReturned, returnsBeneath }) =>
          typeof root === "number" || !callsUnknown || isReturned || returnsBeneath,
      )
      .sort((a, b) => (String(a.root) < String(b.root) ? -1 : 1));
    return { reaches, callsUnknown, purity: this.purity, touchesHolds: this.touchesHolds };
  }

  private marksOf(root: number | string): Marks {
    return remember(this.marks, root, () => new Marks());
  }
}

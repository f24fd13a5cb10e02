/** Makes one outcome of two, so that all which either allows is allowed. */
import { intKind } from "../support/int";
import { remember } from "../support/remember";
import { baseOf, type Datum, heldBy, intOf, keyOfDatum, type Numeral, pointersTo, type Width, ZERO } from "./datum";
import {
  type Basis,
  type Case,
  type Condition,
  mergeStretches,
  type NewResource,
  type Outcome,
  type Stored,
  type Stretch,
  type Written,
} from "./summary";

/** Beyond this many reasons for one outcome, only what they have in common is kept. */
const MAX_CASES = 3;
const STRENGTH: Readonly<Record<Basis, number>> = { failure: 2, condition: 1, defence: 0 };

export const strongestBasis = (cases: readonly Case[]): Basis =>
  cases.reduce<Basis>((best, { basis }) => (STRENGTH[basis] > STRENGTH[best] ? basis : best), "defence");

const same = (a: Datum, b: Datum): boolean => keyOfDatum(a) === keyOfDatum(b);
const lesser = (a: Numeral, b: Numeral): Numeral => (intOf(a) < intOf(b) ? a : b);
const greater = (a: Numeral, b: Numeral): Numeral => (intOf(a) > intOf(b) ? a : b);
const isWithin = (a: Condition, b: Condition) => intOf(a.low) >= intOf(b.low) && intOf(a.high) <= intOf(b.high);
const isApart = (a: Condition, b: Condition) => intOf(a.high) < intOf(b.low) || intOf(b.high) < intOf(a.low);

function implies(a: Condition, b: Condition): boolean {
  if (!same(a.of, b.of)) return false;
  return a.inside ? (b.inside ? isWithin(a, b) : isApart(a, b)) : !b.inside && isWithin(b, a);
}

/** Whether no call meets a case of both. */
export function areExclusive(a: Outcome, b: Outcome): boolean {
  const contradicts = (x: Condition, y: Condition) => implies(x, { ...y, inside: !y.inside });
  return a.cases.every((x) => b.cases.every((y) => x.when.some((p) => y.when.some((q) => contradicts(p, q)))));
}

const follows = (from: Case, condition: Condition): boolean => from.when.some((known) => implies(known, condition));

export function commonConditions(cases: readonly Case[]): Condition[] {
  const all = cases.flatMap(({ when }) => when).filter((it) => cases.every((each) => follows(each, it)));
  return all.filter((it, index) => all.findIndex((other) => implies(other, it) && implies(it, other)) === index);
}

function joinCases(all: readonly Case[]): Case[] {
  const cases: Case[] = [];
  for (const next of all.toSorted((a, b) => STRENGTH[b.basis] - STRENGTH[a.basis] || a.when.length - b.when.length)) {
    if (!cases.some(({ when }) => when.every((condition) => follows(next, condition)))) cases.push(next);
  }
  if (cases.length <= MAX_CASES) return cases;
  return (["failure", "condition", "defence"] as const).flatMap((basis) => {
    const alike = cases.filter((it) => it.basis === basis);
    return alike.length > 0 ? { when: commonConditions(alike), basis } : [];
  });
}

/** Whether the outcome comes about only where the pointer, or one on the way to it, names nothing. */
function isAbsent({ cases, acquires }: Outcome, datum: Datum): boolean {
  const pointers = pointersTo(datum);
  const base = baseOf(datum);
  if (base.op === "new") return !acquires.some(({ id }) => id === base.id);
  const saysNull = ({ of, low, high, inside }: Condition) =>
    inside && intOf(high) <= 0 && pointers.some((it) => same(it, of) && (it !== base || low === 0 || intOf(high) < 0));
  return cases.every(({ when }) => when.some(saysNull));
}

function boundsOf(datum: Datum): readonly [Numeral, Numeral] | undefined {
  return datum.op === "number"
    ? [datum.value, datum.value]
    : datum.op === "unknown"
      ? [datum.low, datum.high]
      : undefined;
}

/** The largest step into a block that is told apart from any other, as that past a header. */
const MAX_HEADER = 4096;

/** Undefined if no datum covers both. */
function joinData(a: Datum, b: Datum, width: Width): Datum | undefined {
  if (same(a, b)) return a;
  const [x, y] = [boundsOf(a), boundsOf(b)];
  if (x && y) {
    const has = (flag: "isInput" | "isFallible") => [a, b].some((it) => it.op === "unknown" && it[flag]);
    const flags = {
      ...(has("isInput") && { isInput: true as const }),
      ...(has("isFallible") && { isFallible: true as const }),
    };
    return { op: "unknown", width, low: lesser(x[0], y[0]), high: greater(x[1], y[1]), ...flags };
  }
  const [base, other] = [baseOf(a), baseOf(b)];
  if (base.op === "new" && same(base, other))
    return { op: "add", left: base, right: { op: "unknown", width: "uint16", low: 0, high: MAX_HEADER }, width };
  if (a.op === "new" && same(b, ZERO)) return a;
  return b.op === "new" && same(a, ZERO) ? b : undefined;
}

export const bytesOf = (width: Width, pointerSize: number): number =>
  width === "pointer" ? pointerSize : Number(width.replace(/\D+/, "")) >> 3;

function distinct(data: readonly Datum[]): Datum[] {
  return [...new Map(data.map((datum) => [keyOfDatum(datum), datum])).values()];
}

export function joinWrites(writes: readonly Written[]): Written[] {
  const groups = new Map<string, Written[]>();
  for (const each of writes) remember(groups, `${keyOfDatum(each.at)} ${each.isInput}`, () => []).push(each);
  return [...groups.values()].flatMap((group) =>
    mergeStretches(group.map(({ stretch }) => stretch)).map((stretch) => ({ ...group[0]!, stretch })),
  );
}

/** What the join of two outcomes has had to give up. */
class Joining {
  /** Whether the fate of an argument or a new resource was known, and no longer is. */
  isLossy = false;
  readonly keeps: Datum[];
  readonly writes: Written[];
  /** The new resources that are null in one of the two. */
  readonly optional = new Set<string>();

  constructor(
    readonly a: Outcome,
    readonly b: Outcome,
    private readonly pointerSize: number,
  ) {
    this.keeps = [...a.keeps, ...b.keeps];
    this.writes = [...a.writes, ...b.writes];
    const differs = (own: Outcome, other: Outcome) =>
      own.keeps.some(
        (it) => it.op === "argument" && !other.keeps.some((kept) => same(kept, it)) && !isAbsent(other, it),
      );
    this.isLossy = differs(a, b) || differs(b, a);
  }

  forget(datum: Datum | undefined): void {
    const held = datum ? heldBy(datum).filter(({ op }) => op !== "load") : [];
    this.keeps.push(...held);
    this.isLossy ||= held.some(({ op }) => op === "new");
  }

  value(a: Datum, b: Datum, width: Width): Datum | undefined {
    const joined = joinData(a, b, width);
    if (joined?.op === "new" && !same(a, b)) this.optional.add(joined.id);
    if (!joined) [a, b].forEach((datum) => this.forget(datum));
    return joined;
  }

  stores(): Stored[] {
    const { pointerSize } = this;
    const placeOf = (stored: Stored) => `${keyOfDatum(stored.at)} ${stretchOf(stored, pointerSize).join()}`;
    const seen = new Set<string>();
    const all = [this.a, this.b].flatMap((own) => {
      const other = own === this.a ? this.b : this.a;
      const others = new Map(other.stores.map((stored) => [placeOf(stored), stored]));
      return own.stores.flatMap((stored): Stored | [] => {
        if (seen.size === seen.add(placeOf(stored)).size) return [];
        const rival =
          others.get(placeOf(stored)) ??
          (staysZero(other, stored, pointerSize) ? { ...stored, value: ZERO } : undefined);
        if (!rival && isAbsent(other, stored.at)) return stored;
        const width = rival && commonWidth(stored, rival);
        if (!width) [stored.value, rival?.value].forEach((datum) => this.forget(datum));
        const value = width && this.value(stored.value, rival.value, width);
        if (value) return { ...stored, width, value };
        this.writes.push({ at: stored.at, stretch: stretchOf(stored, pointerSize) });
        return [];
      });
    });
    // What a new block holds exists only if the block does, and an outcome cannot say so.
    for (const { at, value } of all) {
      if (at.op === "new" && this.optional.has(at.id) && baseOf(value).op === "new") this.forget(value);
    }
    return all;
  }

  /** Those that both have, and those of one where the other has nothing to do them to. */
  shared<T extends { readonly what: Datum }>(of: (outcome: Outcome) => readonly T[], isAlike: (x: T, y: T) => boolean) {
    const [kept, dropped]: [T[], T[]] = [[], []];
    for (const [own, other] of [
      [this.a, this.b],
      [this.b, this.a],
    ] as const) {
      for (const item of of(own)) {
        const hasTwin = of(other).some((it) => same(it.what, item.what) && isAlike(it, item));
        if (hasTwin ? own === this.a : isAbsent(other, item.what)) kept.push(item);
        else if (!hasTwin) dropped.push(item);
      }
    }
    return { kept, dropped };
  }
}

function stretchOf({ offset, width }: Stored, pointerSize: number): Stretch {
  return [offset, offset + bytesOf(width, pointerSize)];
}

/** A constant does not tell whether its place is signed, so it is read as its rival is, if it fits. */
function commonWidth(a: Stored, b: Stored): Width | undefined {
  const fits = ({ value }: Stored, width: Width): boolean => {
    const [low, high] = boundsOf(value) ?? [];
    if (low === undefined || high === undefined || width === "pointer") return false;
    const { min, max } = intKind(bytesOf(width, 0) * 8, width.startsWith("int"));
    return intOf(low) >= min && intOf(high) <= max;
  };
  if (a.width === b.width || same(b.value, ZERO) || fits(b, a.width)) return a.width;
  return same(a.value, ZERO) || fits(a, b.width) ? b.width : undefined;
}

/** Whether the place of another outcome's store is zero at first in this one, and is left alone. */
function staysZero({ cases, acquires, stores, writes }: Outcome, stored: Stored, pointerSize: number): boolean {
  const { at, offset, width } = stored;
  const old: Datum = { op: "load", from: at, offset, width };
  const isZero =
    at.op === "new"
      ? acquires.find(({ id }) => id === at.id)?.content === "zero"
      : at.op === "argument" && cases.every((it) => follows(it, { of: old, low: 0, high: 0, inside: true }));
  const [start, end] = stretchOf(stored, pointerSize);
  const touches = (other: Datum, [from, to]: Stretch) => same(other, at) && from < end && start < to;
  return (
    isZero &&
    !writes.some((it) => touches(it.at, it.stretch)) &&
    !stores.some((it) => touches(it.at, stretchOf(it, pointerSize)))
  );
}

function joinResources({ a, b, optional, keeps }: Joining): NewResource[] {
  const byId = new Map<string, NewResource>();
  for (const next of [...a.acquires, ...b.acquires]) {
    const first = byId.get(next.id) ?? next;
    if (first.kind.name !== next.kind.name) keeps.push({ op: "new", id: next.id });
    // It is missing because its allocation failed, or because the function had no use for one.
    const without = [a, b].find(({ acquires }) => !acquires.some(({ id }) => id === next.id));
    const lack = without?.cases.every(({ basis }) => basis === "failure") ? "unchecked" : "optional";
    const absences = [first.absence, next.absence, optional.has(next.id) ? lack : undefined] as const;
    const isResult = [a, b].some(({ returns }) => returns?.op === "new" && returns.id === next.id);
    const absence = absences.find((it) => it === (isResult ? "unchecked" : "optional")) ?? absences.find(Boolean);
    const size = first.size && next.size && same(first.size, next.size) ? first.size : undefined;
    const content = first.content === next.content ? first.content : "unknown";
    byId.set(next.id, { ...first, absence, size, content, heirOf: first.heirOf ?? next.heirOf });
  }
  return [...byId.values()];
}

/** If one hands its argument back and the other a new block in its place, the two become "the argument, resized". */
function asResize(own: Outcome, other: Outcome): Outcome | undefined {
  const [given, made] = [own.returns, other.returns && baseOf(other.returns)];
  if (given?.op !== "argument" || made?.op !== "new") return undefined;
  const replaces = [...other.keeps, ...other.releases.map(({ what }) => what)].some((it) => same(it, given));
  const block = other.acquires.find(({ id }) => id === made.id);
  if (!replaces || !block) return undefined;
  const heir = { ...block, heirOf: given, size: undefined, content: "unknown" } as const;
  return { ...own, returns: other.returns, acquires: [...own.acquires, heir], keeps: [...own.keeps, given] };
}

export interface Joined {
  readonly outcome: Outcome;
  /** Whether the two told more of a resource or a lock than the one does. */
  readonly isLossy: boolean;
}

/** `width` is that of the result. */
export function joinOutcomes(first: Outcome, second: Outcome, width: Width | undefined, pointerSize: number): Joined {
  const [x, y] = [asResize(first, second), asResize(second, first)];
  const [a, b] = [x ?? first, y ?? second];
  const joining = new Joining(a, b, pointerSize);
  const range = a.range && b.range && ([lesser(a.range[0], b.range[0]), greater(a.range[1], b.range[1])] as const);
  let returns = a.returns && b.returns && width && joining.value(a.returns, b.returns, width);
  if (!a.returns || !b.returns) [a.returns, b.returns].forEach((datum) => joining.forget(datum));
  // A null that is returned for a failure is as unchecked as that of `malloc` itself.
  const fails = [a, b].some((it) => it.returns && same(it.returns, ZERO) && strongestBasis(it.cases) === "failure");
  if (!returns && range && width) returns = { op: "unknown", width, low: range[0], high: range[1] };

  const stores = joining.stores();
  const releases = joining.shared(
    (it) => it.releases,
    (p, q) => p.kind.family === q.kind.family,
  );
  joining.keeps.push(...releases.dropped.map(({ what }) => what).filter(({ op }) => op === "argument"));
  const holds = joining.shared(
    (it) => it.holds,
    (p, q) => p.action === q.action,
  );
  const acquires = joinResources(joining).map((made) =>
    fails && returns?.op === "new" && returns.id === made.id ? { ...made, absence: "unchecked" as const } : made,
  );
  const isStronger = STRENGTH[strongestBasis(b.cases)] > STRENGTH[strongestBasis(a.cases)];
  const [told, untold] = isStronger ? [b.story, a.story] : [a.story, b.story];
  const outcome: Outcome = {
    cases: joinCases([...a.cases, ...b.cases]),
    returns,
    range,
    needs: a.needs.filter((need) => b.needs.some((other) => same(need, other))),
    acquires,
    stores,
    writes: joinWrites(joining.writes),
    strings: a.strings.filter((p) => b.strings.some((q) => same(p.at, q.at) && same(p.length, q.length))),
    releases: releases.kept,
    keeps: distinct(joining.keeps),
    holds: holds.kept,
    isBalanced: a.isBalanced && b.isBalanced && holds.dropped.length === 0,
    story: [...told, ...untold.filter(({ topic }) => topic !== "why" && !told.some((it) => it.topic === topic))],
  };
  const isLossy =
    joining.isLossy || holds.dropped.length > 0 || releases.dropped.some(({ what }) => what.op === "argument");
  return { outcome, isLossy: isLossy && !x && !y };
}

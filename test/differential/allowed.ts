// Holds a recorded call against the plain data of its callee's summary, with no help from the engine.
import { keyOfDatum } from "../../server/src/models/datum";
import { anyOutcome } from "../../server/src/models/summary";

const bitsOf = (width) => (width === "pointer" ? 64 : Number(width.replace(/\D+/, "")));
const wrap = (value, width) => BigInt[width.startsWith("int") ? "asIntN" : "asUintN"](bitsOf(width), value);
const objectAt = (objects, address) =>
  objects.find(({ at, bytes }) => at <= address && address < at + BigInt(bytes.length));

function read(objects, address, width) {
  const object = objectAt(objects, address);
  if (!object) return undefined;
  const start = Number(address - object.at);
  const bytes = [...object.bytes.subarray(start, start + bitsOf(width) / 8)];
  return wrap(
    bytes.reduceRight((all, byte) => all * 256n + BigInt(byte), 0n),
    width,
  );
}

/** The words of an object that point into objects, with their addresses. */
function pointersIn(objects, { at, bytes }) {
  const places = Array.from({ length: bytes.length >> 3 }, (_, index) => at + BigInt(index * 8));
  return places.map((place) => [place, read(objects, place, "pointer")]).filter(([, to]) => objectAt(objects, to));
}

// prettier-ignore
const OPERATORS = {
  add: (a, b) => a + b, sub: (a, b) => a - b, mul: (a, b) => a * b, and: (a, b) => a & b, or: (a, b) => a | b,
  xor: (a, b) => a ^ b, shl: (a, b) => a << b, shr: (a, b) => a >> b, div: (a, b) => a / b, rem: (a, b) => a % b,
  eq: (a, b) => a === b, ne: (a, b) => a !== b, lt: (a, b) => a < b, le: (a, b) => a <= b, gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

class Check {
  /** The address of each new block that the outcome names, or 0. */
  made = new Map();

  constructor(
    readonly call,
    readonly effects,
    readonly outcome,
  ) {}

  /** Undefined if it is read through null, or is not one value. */
  value(datum) {
    const { args, before } = this.call;
    if (datum.op === "number") return BigInt(datum.value);
    if (datum.op === "argument") return args[datum.position - 1];
    if (datum.op === "global") return before.find(({ name }) => name === datum.key)?.at;
    if (datum.op === "new") return this.made.get(datum.id);
    if (datum.op === "unknown" || datum.op === "errno") return undefined;
    const left = this.value(datum.from ?? datum.left);
    if (left === undefined) return undefined;
    if (datum.op === "load") return read(before, left + BigInt(datum.offset), datum.width);
    if (datum.op === "cast") return wrap(left, datum.width);
    const right = this.value(datum.right);
    if (right === undefined) return undefined;
    return wrap(BigInt(OPERATORS[datum.op](wrap(left, datum.width), wrap(right, datum.width))), datum.width);
  }

  matches(datum, real, width) {
    if (datum.op === "new" && !this.made.has(datum.id)) this.made.set(datum.id, real);
    if (datum.op === "unknown")
      return BigInt(datum.low) <= wrap(real, datum.width) && wrap(real, datum.width) <= BigInt(datum.high);
    const value = this.value(datum);
    return value === undefined || wrap(value, width) === wrap(real, width);
  }

  holds({ of, low, high, inside }) {
    const value = this.value(of);
    return value === undefined || (BigInt(low) <= value && value <= BigInt(high)) === inside;
  }

  /** The objects that the pointers at an offset in an object lead to, however far. */
  beneath(address, offset) {
    const { before } = this.call;
    const root = objectAt(before, address);
    const first = root
      ? pointersIn(before, root).filter(([at]) => offset === "any" || at === address + BigInt(offset))
      : [];
    const found = new Set(first.map(([, to]) => objectAt(before, to)));
    for (const object of found) for (const [, to] of pointersIn(before, object)) found.add(objectAt(before, to));
    return [...found];
  }

  /** What the caller forgets: stretches of addresses, and the objects that it no longer answers for. */
  forgotten() {
    const { call, effects, outcome } = this;
    const [stretches, kept] = [[], []];
    const whole = ({ at, bytes }) => stretches.push([at, at + BigInt(bytes.length)]);
    const add = (address, [start, end]) => {
      const object = address && objectAt(call.after, address);
      if (!object) return;
      const [from, to, limit] = [
        address + BigInt(start),
        address + BigInt(end),
        object.at + BigInt(object.bytes.length),
      ];
      stretches.push([from > object.at ? from : object.at, to < limit ? to : limit]);
    };
    const lose = (objects, isKept) => objects.forEach((it) => (whole(it), isKept && kept.push(it)));
    for (const { at, stretch } of outcome.writes) add(this.value(at), stretch);
    for (const { root, writes, beneath, isKept, isReleased } of effects.reaches) {
      const isGlobal = typeof root === "string";
      const address = this.value(isGlobal ? { op: "global", key: root } : { op: "argument", position: root });
      if (isGlobal) for (const stretch of writes) add(address, stretch);
      for (const [offset, keeps] of address ? beneath : []) lose(this.beneath(address, offset), keeps);
      // What a struct that is passed by value points to is forgotten whole.
      const isTouched = isKept || isReleased || writes.length + beneath.length > 0;
      if (root === 6 && call.isByValue && isTouched) lose([objectAt(call.before, address)], true);
    }
    for (const global of effects.callsUnknown ? call.before.filter(({ name }) => call.globals.includes(name)) : [])
      lose([global, ...this.beneath(global.at, "any")], true);
    for (const address of outcome.keeps.map((it) => this.value(it))) {
      const object = address && objectAt(call.before, address);
      if (object) kept.push(object, ...this.beneath(address, "any"));
    }
    return { isForgotten: (address) => stretches.some(([from, to]) => from <= address && address < to), kept };
  }

  /** Why the outcome does not allow the call. */
  objection() {
    const { call, outcome } = this;
    const { before, after, result } = call;
    const { returns, range } = outcome;
    if (!outcome.cases.some(({ when }) => when.every((it) => this.holds(it)))) return "no case holds";
    if (range && (result < BigInt(range[0]) || result > BigInt(range[1]))) return `the result is ${result}`;
    if (returns && !this.matches(returns, result, "int64")) return `the result is not ${keyOfDatum(returns)}`;
    const unmet = outcome.needs.find((it) => this.value(it) === 0n);
    if (unmet) return `it does without ${keyOfDatum(unmet)}`;

    const told = new Set();
    const isFreed = (address) => objectAt(after, address)?.name === "freed";
    // A new block is found through the store that holds it, which may come later in the list.
    for (const { at, offset, width, value } of [...outcome.stores, ...outcome.stores]) {
      const base = this.value(at);
      const real = base && !isFreed(base) ? read(after, base + BigInt(offset), width) : undefined;
      if (real === undefined) continue;
      if (!this.matches(value, real, width)) return `${keyOfDatum(at)}+${offset} is ${real}, not ${keyOfDatum(value)}`;
      for (let byte = 0; byte < bitsOf(width) / 8; byte++) told.add(base + BigInt(offset + byte));
    }
    const { isForgotten, kept } = this.forgotten();
    const isKept = (datum) => outcome.keeps.some((it) => keyOfDatum(it) === keyOfDatum(datum));
    for (const { id, absence, size, content, heirOf } of outcome.acquires) {
      const address = this.made.get(id);
      if (address === 0n && !absence) return `the new block ${id} is null`;
      if (!address || heirOf || isKept({ op: "new", id })) continue;
      const block = objectAt(after, address);
      if (block?.name !== "block" || objectAt(before, address)) return `${id} is no new block`;
      if (size && !this.matches(size, BigInt(block.bytes.length), "uint64")) return `${id} has another size`;
      const isPlain = (byte, index) =>
        byte === (content === "zero" ? 0 : 0xaa) ||
        told.has(address + BigInt(index)) ||
        isForgotten(address + BigInt(index));
      if (content !== "unknown" && !block.bytes.every(isPlain)) return `the content of ${id} is not ${content}`;
    }

    const released = outcome.releases.map(({ what }) => this.value(what)).filter(Boolean);
    if (!released.every(isFreed)) return "a block that it releases is not freed";
    for (const [index, old] of before.entries()) {
      const { name, at, bytes } = after[index];
      if (name === "freed") {
        if (!released.includes(at) && !kept.includes(old)) return "a block is freed";
        continue;
      }
      const isUntold = (place) => !told.has(place) && !isForgotten(place);
      const changed = bytes.findIndex((byte, offset) => byte !== old.bytes[offset] && isUntold(at + BigInt(offset)));
      if (changed >= 0) return `${name}+${changed} is written`;
      for (const [place, to] of pointersIn(after, after[index])) {
        const isNew = read(before, place, "pointer") !== to && !told.has(place);
        if (isNew && call.args.includes(to) && !kept.includes(objectAt(before, to))) return `${name} keeps an argument`;
      }
    }
    const taken = outcome.holds.reduce((sum, { action }) => sum + (action === "give" ? -1 : 1), 0);
    if (taken !== call.held && (outcome.isBalanced || taken !== 0)) return `it holds ${call.held} locks`;
    return undefined;
  }
}

/** Undefined if the summary allows the call, and otherwise what each outcome has against it. */
export function objectionsTo(call, { outcomes, effects, isComplete }) {
  const all = isComplete ? outcomes : [...outcomes, anyOutcome(effects)];
  const objections = all.map((outcome) => new Check(call, effects, outcome).objection());
  return objections.every(Boolean) ? objections.join("; ") || "it returns" : undefined;
}

/** C17 6.7.9. */
import type { Expression, Initializer, InitializerEntry } from "../ast";
import { convertAsAssigned, isConvertible } from "../semantics/conversions";
import { InitializerEntries } from "../semantics/initializer-entries";
import { findMember } from "../semantics/members";
import { requireComplete } from "../semantics/operators";
import { fail, SourceError, spanAt } from "../semantics/source-error";
import { arrayOf, isVariablySized } from "../semantics/target-types";
import { Tok } from "../tokens";
import { spellType } from "../type-spelling";
import { type CType, type Field, sizeOf } from "../types";
import { constantExpression } from "./attributes";
import { NONE, type Parser } from "./parser";

/** A range designator makes an entry for each element. */
const MAX_ENTRIES = 4_000_000;

interface Subobject {
  readonly type: CType;
  readonly offset: number;
  readonly field: Field | undefined;
}

/** An aggregate that is being filled, and which of its parts comes next. */
interface Level {
  readonly type: CType;
  readonly offset: number;
  index: number;
}

/** `[low ... high]`: what is given for `high` is copied this many times, downward. */
interface Repeat {
  readonly count: number;
  readonly stride: number;
}

/** Gives the type too, which the initializer completes if it is an array of unknown length. */
export function initializer(p: Parser, type: CType): { value: Initializer; type: CType } {
  const first = p.loc;
  if (type.kind !== "array") requireComplete(type, spanAt(first));
  if (type.kind === "void" || type.kind === "function")
    fail(`A '${spellType(type)}' cannot be initialized`, spanAt(first));
  if (isVariablySized(type) && p.peek() !== Tok.RightBrace)
    fail("An array of variable length takes only '{}'", spanAt(first));
  let value: Initializer;
  let length: number;
  if (p.kind === Tok.LeftBrace) {
    const entries = new InitializerEntries();
    length = list(p, { type, offset: 0, field: undefined }, entries);
    value = { kind: "list", first, last: p.loc - 1, at: first, entries: entries.finish() };
  } else {
    value = p.grammar.assignment(p);
    if (type.kind !== "array") return { value: convertAsAssigned(p.types, value, type), type };
    if (value.kind === "compound-literal" && isConvertibleArray(value.type, type))
      return { value: value.initializer, type: type.length === undefined ? value.type : type };
    if (!fills(value, type)) fail("An array is initialized by a list in braces, or by a string of its kind", value);
    length = value.units.length + 1;
  }
  const isOpen = type.kind === "array" && type.length === undefined && !type.variableBound;
  return { value, type: isOpen ? arrayOf(type.element, length) : type };
}

function isConvertibleArray(from: CType, to: CType & { kind: "array" }): boolean {
  return (
    from.kind === "array" && sizeOf(from.element) === sizeOf(to.element) && from.length! <= (to.length ?? Infinity)
  );
}

function fills(value: Expression, type: CType): value is Expression & { kind: "string" } {
  return (
    value.kind === "string" &&
    type.kind === "array" &&
    type.element.kind === "int" &&
    type.element.size === value.unitSize
  );
}

function isAggregate({ kind }: CType): boolean {
  return kind === "array" || kind === "record" || kind === "vector";
}

/** The part that comes next, or undefined if the level is full. */
function partAt(level: Level): Subobject | undefined {
  const { type, offset } = level;
  if (type.kind === "array" || type.kind === "vector") {
    if (level.index >= (type.length ?? Infinity)) return undefined;
    return { type: type.element, offset: offset + level.index * (sizeOf(type.element) ?? 0), field: undefined };
  }
  if (type.kind !== "record") return undefined;
  const { fields } = type.record;
  while (fields[level.index]?.bits && fields[level.index]!.name === undefined) level.index++;
  const field = fields[level.index];
  return field && { type: field.type, offset: offset + field.offset, field };
}

function advance(level: Level): void {
  level.index = level.type.kind === "record" && level.type.record.isUnion ? Infinity : level.index + 1;
}

/** Leaves the levels that are full. Undefined if the outermost is. */
function nextPart(levels: Level[]): Subobject | undefined {
  for (;;) {
    const part = partAt(levels[levels.length - 1]!);
    if (part || levels.length === 1) return part;
    levels.pop();
    advance(levels[levels.length - 1]!);
  }
}

/** "{" ( designation? initializer ),* ,? "}". Gives how many elements of an array it reaches. Excess ones are dropped. */
function list(p: Parser, whole: Subobject, entries: InitializerEntries): number {
  p.descend();
  p.next();
  const outermost: Level = { type: whole.type, offset: whole.offset, index: 0 };
  const levels = [outermost];
  entries.enter(whole.type, whole.offset);
  let length = 0;
  for (let isFirst = true; p.kind !== Tok.RightBrace; isFirst = false) {
    const repeats = startsDesignation(p) ? designation(p, levels, entries) : undefined;
    const mark = entries.count;
    let part = isAggregate(whole.type) ? nextPart(levels) : isFirst ? whole : undefined;
    if (part) length = Math.max(length, outermost.index + 1);
    if (p.kind === Tok.LeftBrace) {
      if (!part) p.skipBrackets();
      else {
        if (!part.field?.bits && mark > 0) clearCopies(entries, part.offset, sizeOf(part.type) ?? 0, repeats ?? NONE);
        if (list(p, part, entries) === 0 && part.field?.bits) entries.add(entry(p, part, zero(p)));
      }
    } else {
      const value = p.grammar.assignment(p);
      if (isFirst && !repeats && fills(value, whole.type)) {
        part = whole;
        length = value.units.length + 1;
        outermost.index = Infinity;
      }
      part &&= partTaking(value, part, levels, entries);
      if (part) entries.add(entry(p, part, value));
    }
    if (repeats) for (const repeat of repeats) copyDown(p, entries, mark, repeat);
    advance(levels[levels.length - 1]!);
    if (!p.accept(Tok.Comma)) break;
  }
  p.expect(Tok.RightBrace);
  p.nesting--;
  return length;
}

function zero(p: Parser): Expression {
  return { kind: "integer", type: p.types.int, first: p.loc - 2, last: p.loc - 1, at: p.loc - 2, value: 0 };
}

/** Goes down into an aggregate whose braces were left out. */
function partTaking(
  value: Expression,
  start: Subobject,
  levels: Level[],
  entries: InitializerEntries,
): Subobject | undefined {
  let part: Subobject | undefined = start;
  while (part && isAggregate(part.type)) {
    const { type, offset }: Subobject = part;
    if (type.kind === "array" ? fills(value, type) : value.type.kind === type.kind && isConvertible(value.type, type))
      break;
    const level: Level = { type, offset, index: 0 };
    entries.enter(type, offset);
    part = partAt(level);
    if (part) levels.push(level);
  }
  return part;
}

function entry(p: Parser, { type, offset, field }: Subobject, value: Expression): InitializerEntry {
  if (type.kind !== "array") return { offset, type, field, value: convertAsAssigned(p.types, value, type) };
  const length = type.length ?? (value.type.kind === "array" ? value.type.length : 0);
  return { offset, type: length === type.length ? type : arrayOf(type.element, length), field, value };
}

function startsDesignation(p: Parser): boolean {
  return p.kind === Tok.Dot || p.kind === Tok.LeftBracket || (p.kind === Tok.Identifier && p.peek() === Tok.Colon);
}

/** ( . name | "[" constant ( ... constant )? "]" )+ =, or the old GNU `name :`. Points `levels` at what it names. */
function designation(p: Parser, levels: Level[], entries: InitializerEntries): Repeat[] {
  const repeats: Repeat[] = [];
  levels.length = 1;
  let level = levels[0]!;
  const goDown = () => {
    const { type, offset } = partAt(level)!;
    levels.push((level = { type, offset, index: 0 }));
  };
  for (;;) {
    const first = p.loc;
    const { type } = level;
    if (p.accept(Tok.LeftBracket)) {
      const low = Number(constantExpression(p));
      const high = p.accept(Tok.Ellipsis) ? Number(constantExpression(p)) : low;
      p.expect(Tok.RightBracket);
      if (type.kind !== "array" && type.kind !== "vector") fail(`'${spellType(type)}' has no elements`, p.span(first));
      if (low < 0 || high < low || high >= (type.length ?? 2 ** 48))
        fail("This index is outside the array", p.span(first));
      level.index = high;
      if (high > low) repeats.push({ count: high - low, stride: sizeOf(type.element) ?? 0 });
      if (repeats.reduce((copies, { count }) => copies * (count + 1), 1) > MAX_ENTRIES) tooLarge(p);
    } else {
      const isOld = !p.accept(Tok.Dot);
      const { spelling } = p;
      p.expect(Tok.Identifier);
      findMember(type, spelling, p.span(first)).forEach(({ field, index }, depth) => {
        if (depth > 0) goDown();
        level.index = index;
        if (level.type.kind === "record" && level.type.record.isUnion)
          entries.chooseMember(level.type.record, level.offset, field);
      });
      if (isOld && p.accept(Tok.Colon)) return repeats;
    }
    if (p.kind !== Tok.Dot && p.kind !== Tok.LeftBracket) break;
    goDown();
  }
  p.accept(Tok.Assign);
  return repeats;
}

function clearCopies(entries: InitializerEntries, offset: number, size: number, repeats: readonly Repeat[]): void {
  const inner = repeats.at(-1);
  if (!inner) return entries.clear(offset, size);
  const { count, stride } = inner;
  const outer = repeats.slice(0, -1);
  if (stride === size) return clearCopies(entries, offset - count * stride, (count + 1) * stride, outer);
  for (let back = 0; back <= count; back++) clearCopies(entries, offset - back * stride, size, outer);
}

function copyDown(p: Parser, entries: InitializerEntries, mark: number, { count, stride }: Repeat): void {
  if (entries.count + (entries.count - mark) * count > MAX_ENTRIES) tooLarge(p);
  entries.repeat(mark, count, stride);
}

function tooLarge(p: Parser): never {
  const limit = MAX_ENTRIES.toLocaleString("en-US");
  throw new SourceError(
    `The ranges of this initializer go beyond the limit of ${limit} values`,
    spanAt(p.loc - 1),
    "limit",
  );
}

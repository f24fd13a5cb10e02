/** Prints a row of the tables in the words of `functions`. */
import { UsageError } from "../support/usage-error";
import { Catalogue } from "./catalogue";
import type { Argument, Model, Result, Size } from "./model";
import { MALLOC } from "./resource-kinds";
import { familyKind } from "./user-kinds";
import type { Wording } from "./wording";
import * as words from "./words";

export interface PrintedRow {
  /** Reads back to the same behaviour. */
  readonly wording: Wording;
  /** If that is `like`: as much of the row as words can say. */
  readonly nearest?: Wording;
}

/** Equal for equal data, in whatever order its keys stand. The blocks of the settings' `malloc` are the library's. */
function canonical(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => {
    if (typeof value === "bigint") return String(value);
    if (value === familyKind(MALLOC.name)) return MALLOC.name;
    const isMap = typeof value === "object" && value !== null && !Array.isArray(value);
    return isMap ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  });
}

function printSize(size: Size): string {
  switch (size.kind) {
    case "product":
      return size.positions.length === 1 ? String(size.positions[0]) : `product(${size.positions.join(", ")})`;
    case "fixed":
      return `fixed(${size.count})`;
    case "storedAt":
      return `storedAt(${size.position})`;
    case "elements":
      return `elements(${printSize(size.count)})`;
    case "object":
      return "elements(fixed(1))";
    case "unknown":
    case "named":
      return "unknownSize";
  }
}

const wrapped = (inner: string, wrappers: Readonly<Record<string, unknown>>): string =>
  Object.entries(wrappers).reduce((text, [word, applies]) => (applies ? `${word}(${text})` : text), inner);

function printStep({ resource }: Argument): string | undefined {
  switch (resource?.action) {
    case "use":
    case "release":
    case "receive":
      return `${resource.action}s(${resource.kind})`;
    case "take":
    case "give":
      return wrapped(`${resource.action}s(${resource.kind})`, { tries: resource.isTry });
    default:
      return undefined;
  }
}

function printUse({ isString, limit, reads, writes, isCapacity, terminates, sink, ...rest }: Argument): string {
  if (sink) return sink;
  if (writes?.kind === "object") return reads ? "inOut" : "out";
  if (writes) return `${terminates ? "stringBuffer" : isCapacity ? "buffer" : "writes"}(${printSize(writes)})`;
  if (isString) return limit ? `stringUpTo(${printSize(limit)})` : "string";
  if (reads) return `reads(${printSize(reads)})`;
  const { allowed, isKept, pointer } = rest;
  // The words have no number as large as that which stands for "no limit".
  const [low, high] = [allowed?.ranges[0]![0], allowed?.ranges.at(-1)![1]];
  if (allowed) return typeof high === "bigint" ? "nonNegative" : `within(${low}, ${high})`;
  return isKept ? "kept" : pointer ? "object" : "any";
}

function printArgument(role: Argument): string {
  const plain = (["released", "descriptor", "nonNegative"] as const).find(
    (word) => canonical(words[word]) === canonical(role),
  );
  const wrappers = { wide: role.isWide, input: role.isInput, optional: role.pointer === "optional" };
  return plain ?? wrapped(printStep(role) ?? printUse(role), wrappers);
}

function printSuccess(result: Result): string {
  if (result.resource && result.resource.kind !== MALLOC.name) return `acquired(${result.resource.kind})`;
  switch (result.kind) {
    case "range":
      if (result.limit) return `upTo(${result.limit})`;
      return result.max === undefined ? `atLeast(${result.min})` : `between(${result.min}, ${result.max})`;
    case "argument":
      return `argument(${result.position})`;
    case "allocated":
      return `${result.content === "zero" ? "zeroed" : "allocated"}(${result.size.join(", ")})`;
    default:
      return result.kind;
  }
}

function printResult(result: Result): string {
  const { failure, isFallible, isPure } = result;
  return wrapped(printSuccess(result), {
    orMinusOne: failure === -1,
    orNull: failure === 0 && isFallible,
    orNothing: failure === 0 && !isFallible,
    untrusted: result.isInput,
    random: result.isRandom,
    derived: result.isDerived && !isPure,
    pure: isPure,
  }).replace("orMinusOne(between(0, 0))", "status");
}

/** All that decides what a call does, but for the arguments that a function of the table is never called with. */
export function behaviourOf(model: Model): string {
  const { family = MALLOC.name, rest = words.kept } = model;
  return canonical({ ...model, family, rest, source: undefined, like: undefined });
}

function readsBack(name: string, wording: Wording, model: Model): boolean {
  try {
    return behaviourOf(new Catalogue({ functions: { [name]: wording } }, true).get(name)!) === behaviourOf(model);
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

export function printRow(name: string, model: Model): PrintedRow {
  const { args, result, family = MALLOC.name } = model;
  const nearest = {
    args: args.map(printArgument),
    ...(result && { result: printResult(result) }),
    ...(family !== MALLOC.name && { family }),
  };
  return readsBack(name, nearest, model) ? { wording: nearest } : { wording: { like: name }, nearest };
}

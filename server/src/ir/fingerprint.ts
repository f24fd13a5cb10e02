/** Hashes of all that an analysis can observe of a function or a variable, whatever its place in the file. */
import type { SourceMap, Span } from "../frontend/source-map";
import type { CType, RecordDefinition } from "../frontend/types";
import { Hasher } from "../support/hasher";
import type { GlobalFacts, IrFunction } from "./ir";

/** Properties that say where a declaration stands, which is no part of what it declares. */
const POSITIONS = new Set(["unit", "site", "span"]);

const functions = new WeakMap<IrFunction, string>();
const declarations = new WeakMap<object, Hasher>();
const layouts = new WeakMap<RecordDefinition, Shallow>();

/** The hash of some data without the records that it names, and those records. */
interface Shallow {
  readonly hash: Hasher;
  readonly records: readonly RecordDefinition[];
}

function describeShallowly(data: object): Shallow {
  const hash = new Hasher();
  const records: RecordDefinition[] = [];
  const feed = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return hash.primitive(value);
    if (Array.isArray(value)) {
      hash.word(value.length);
      return value.forEach(feed);
    }
    for (const [name, member] of Object.entries(value)) {
      if (name === "record") records.push(member as RecordDefinition);
      // The number of a bound counts the ones before it in the file.
      else if (name === "variableBound") hash.primitive(member !== undefined);
      else if (!POSITIONS.has(name)) feed(member);
    }
  };
  feed(data);
  return { hash, records };
}

/** The hash of a type, a field or a reference, with the layout of every record that can be reached from it. */
function describe(declaration: object): Hasher {
  const known = declarations.get(declaration);
  if (known) return known;
  const { hash, records } = describeShallowly(declaration);
  for (const record of records) hash.include(describeRecord(record));
  declarations.set(declaration, hash);
  return hash;
}

/** Records form cycles, so each is numbered when it is first met. */
function describeRecord(root: RecordDefinition): Hasher {
  const known = declarations.get(root);
  if (known) return known;
  const hash = new Hasher();
  const numbers = new Map([[root, 0]]);
  for (const record of numbers.keys()) {
    let layout = layouts.get(record);
    if (!layout) layouts.set(record, (layout = describeShallowly(record)));
    hash.include(layout.hash);
    for (const inner of layout.records) {
      if (!numbers.has(inner)) numbers.set(inner, numbers.size);
      hash.word(numbers.get(inner)!);
    }
  }
  declarations.set(root, hash);
  return hash;
}

/** Feeds a part of a function's body. Its sites count from the function's first token. */
function feedBody(hash: Hasher, value: unknown, origin: number): void {
  if (typeof value !== "object" || value === null) return hash.primitive(value);
  if (Array.isArray(value)) {
    hash.word(value.length);
    for (const member of value) feedBody(hash, member, origin);
    return;
  }
  const part = value as Partial<Span & Pick<CType, "qualifiers"> & { key: string; span: Span }>;
  if (part.at !== undefined) {
    hash.word(part.first! - origin);
    hash.word(part.last! - origin);
    hash.word(part.at - origin);
  } else if (part.qualifiers !== undefined || part.key !== undefined || part.span !== undefined) {
    hash.include(describe(value));
  } else {
    for (const name in value) feedBody(hash, (value as Record<string, unknown>)[name], origin);
  }
}

/** Messages quote the source, and checks treat what macros wrote differently. */
function feedSource(hash: Hasher, sources: SourceMap, site: Span): void {
  hash.text(sources.text(site).replace(/\s+/g, ""));
  hash.primitive(sources.isInSystemHeader(site.at));
  for (let loc = site.first; loc <= site.last; loc++) {
    if (!sources.isFromMacro(loc)) continue;
    hash.word((loc - site.first) * 4 + (sources.isInMacroBody(loc) ? 2 : 0) + (sources.isInSystemMacro(loc) ? 1 : 0));
    hash.text(sources.spelling(loc));
  }
}

/** 32 hexadecimal digits. */
export function fingerprintOfFunction(fn: IrFunction): string {
  let fingerprint = functions.get(fn);
  if (fingerprint === undefined) {
    const hash = new Hasher();
    hash.include(describe(fn.unit.target));
    feedBody(hash, [fn.ref, fn.site, fn.locals, fn.constants, fn.blocks], fn.site.first);
    feedSource(hash, fn.unit.sources, fn.site);
    functions.set(fn, (fingerprint = hash.digest()));
  }
  return fingerprint;
}

export function fingerprintOfGlobal(facts: GlobalFacts): string {
  const hash = new Hasher();
  feedBody(hash, [facts.type, facts.initializer, facts.neverWritten, facts.addressTaken], 0);
  return hash.digest();
}

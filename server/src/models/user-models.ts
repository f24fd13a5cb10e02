/** Reads the `functions` setting: models in the words of the built-in tables, or in those of a summary. */
import { unknownName } from "../support/nearest-name";
import { EntryError, UsageError } from "../support/usage-error";
import type { Argument, Model, Result, Row, Size } from "./model";
import {
  applied,
  integer,
  interval,
  MAX_POSITION,
  meaning,
  parsePhrase,
  type Phrase,
  type Vocabulary,
} from "./phrases";
import { MALLOC, RESOURCE_KINDS, type ResourceKind } from "./resource-kinds";
import { isMap, under } from "./summary-words/entries";
import { OUTCOME_KEYS } from "./summary-words/read-outcome";
import { readSummary, SUMMARY_KEYS } from "./summary-words/read-summary";
import { familyKind, withUserReleasers } from "./user-kinds";
import * as words from "./words";

type Library = () => ReadonlyMap<string, Model>;

const KEYS = ["like", "args", "result", "family"];

/** Reads the phrases of one model, and keeps the last position that they name. */
class ModelReader {
  lastPosition = 0;

  constructor(private readonly kinds: ReadonlyMap<string, ResourceKind>) {}

  private readonly sizes: Vocabulary<Size> = {
    product: ["(POSITION, …)", (...factors) => words.product(...this.positions(factors))],
    fixed: ["(COUNT)", (count) => words.fixed(integer(count, 0))],
    elements: ["(SIZE)", (count) => words.elements(this.size(count))],
    storedAt: ["(POSITION)", (position) => words.storedAt(this.position(position))],
    unknownSize: ["", () => words.unknownSize],
  };

  private readonly roles: Vocabulary<Argument> = {
    ...plain([
      "any",
      "object",
      "string",
      "out",
      "inOut",
      "kept",
      "released",
      "command",
      "format",
      "descriptor",
      "nonNegative",
    ]),
    ...applied<Size, Argument>(
      {
        reads: words.reads,
        writes: words.writes,
        buffer: words.buffer,
        stringBuffer: words.stringBuffer,
        stringUpTo: words.stringUpTo,
      },
      "(SIZE)",
      (size) => this.size(size),
    ),
    ...applied({ optional: words.optional, input: words.input, wide: words.wide }, "(ARGUMENT)", (inner) =>
      this.argument(inner),
    ),
    ...applied({ uses: words.uses, releases: words.releases, receives: words.receives }, "(KIND)", (name) =>
      this.kind(name, false),
    ),
    ...applied({ takes: words.takes, gives: words.gives }, "(KIND)", (name) => this.kind(name, true)),
    tries: ["(takes(KIND))", (inner) => this.tries(inner)],
    within: ["(LOW, HIGH)", (low, high) => words.within(...interval(low, high))],
  };

  private readonly results: Vocabulary<Result> = {
    ...plain(["unknown", "never", "address", "status"]),
    ...applied({ upTo: words.upTo, argument: words.argument }, "(POSITION)", (position) => this.position(position)),
    ...applied(
      {
        orNull: words.orNull,
        orMinusOne: words.orMinusOne,
        orNothing: words.orNothing,
        untrusted: words.untrusted,
        random: words.random,
        derived: words.derived,
        pure: words.pure,
      },
      "(RESULT)",
      (inner) => this.result(inner),
    ),
    acquired: ["(KIND)", (name) => this.acquired(name)],
    atLeast: ["(LOW)", (low) => words.atLeast(integer(low))],
    between: ["(LOW, HIGH)", (low, high) => words.between(...interval(low, high))],
    allocated: ["(POSITION, …)", (...factors) => words.allocated(...this.positions(factors))],
    zeroed: ["(POSITION, …)", (...factors) => words.zeroed(...this.positions(factors))],
  };

  argument(phrase: Phrase): Argument {
    return meaning("argument", this.roles, phrase);
  }

  result(phrase: Phrase): Result {
    return meaning("result", this.results, phrase);
  }

  private tries(phrase: Phrase): Argument {
    const taking = this.argument(phrase);
    if (taking.resource?.action !== "take") throw new UsageError("`tries` is written `tries(takes(KIND))`");
    return words.tries(taking);
  }

  private kind(phrase: Phrase, isHold: boolean): string {
    if (typeof phrase === "number" || phrase.operands.length > 0) {
      throw new UsageError("expected the name of a kind of resource, and nothing else");
    }
    const name = phrase.word;
    const kind = this.kinds.get(name);
    if (!kind) throw new UsageError(unknownName("kind of resource", name, this.kinds.keys()));
    if ((kind.form === "hold") === isHold) return name;
    const right = isHold ? "`acquired`, `receives`, `uses` and `releases`" : "`takes` and `gives`";
    throw new UsageError(`the words for \`${name}\` are ${right}`);
  }

  private acquired(phrase: Phrase): Result {
    const { name, form, invalid } = this.kinds.get(this.kind(phrase, false))!;
    if (form === "block") throw new UsageError("a new block of memory is written `allocated(…)`, with a `family`");
    return words.acquired(name, invalid === "negative" ? words.atLeast(0) : words.unknown);
  }

  private size(phrase: Phrase): Size {
    return typeof phrase === "number" ? words.product(this.position(phrase)) : meaning("size", this.sizes, phrase);
  }

  private positions(phrases: readonly Phrase[]): number[] {
    return phrases.map((phrase) => this.position(phrase));
  }

  private position(phrase: Phrase): number {
    const position = integer(phrase);
    if (position < 1 || position > MAX_POSITION) {
      throw new UsageError(`there is no argument ${position}: arguments count from 1`);
    }
    this.lastPosition = Math.max(this.lastPosition, position);
    return position;
  }
}

function plain<Name extends keyof typeof words>(names: readonly Name[]): Vocabulary<(typeof words)[Name]> {
  return Object.fromEntries(names.map((name) => [name, ["", () => words[name]]]));
}

/** The blocks that it allocates and frees are of that family. */
function inFamily(row: Row, family: string): Row {
  const kind = familyKind(family);
  const args = row.args.map((role) => {
    const { resource } = role;
    const isBlock = RESOURCE_KINDS.some(({ name, form }) => name === resource?.kind && form === "block");
    return resource && isBlock ? { ...role, resource: { ...resource, kind } } : role;
  });
  return { ...row, args, family: kind };
}

/** Refuses words that are right one by one, but would be ignored or give false reports together. */
function checkResources(
  roles: readonly Argument[],
  result: Result | undefined,
  kinds: ReadonlyMap<string, ResourceKind>,
): void {
  if (roles.filter(({ resource }) => resource && kinds.get(resource.kind)?.form === "hold").length > 1) {
    throw new UsageError("only one argument may have `takes` or `gives`");
  }
  const kind = result?.resource && kinds.get(result.resource.kind);
  if (!kind || result.failure === undefined) return;
  if (kind.invalid !== "minusOne" && kind.invalid !== (result.failure === 0 ? "zero" : "negative")) {
    const failure = result.failure === 0 ? "null" : "-1";
    throw new UsageError(`it fails with ${failure}, which is not the \`invalid\` value of \`${kind.name}\``);
  }
}

const isSummary = (written: unknown): boolean => isMap(written) && SUMMARY_KEYS.some((key) => key in written);

function readRow(written: unknown, library: Library, kinds: ReadonlyMap<string, ResourceKind>): Row {
  if (written === "noreturn") return { args: [], rest: words.any, result: words.never };
  if (!isMap(written))
    throw new UsageError("expected `noreturn`, or a map with `like`, `args`, `result`, `family` or `outcomes`");
  if (isSummary(written)) {
    const rival = KEYS.find((key) => key in written);
    if (rival) throw new EntryError([rival], `\`${rival}\` cannot stand beside the words of a summary`);
    // The engine applies the summary, and no checker takes the call for one of the library's.
    return { args: [], rest: words.any, isPartial: true };
  }
  const wrongKey = Object.keys(written).find((key) => !KEYS.includes(key));
  if (wrongKey === "noreturn") throw new UsageError("a function that does not return has `result: never`");
  if (OUTCOME_KEYS.some((key) => key === wrongKey))
    throw new EntryError(
      [wrongKey!],
      `\`${wrongKey}\` belongs in an item of \`outcomes\`; a plain model has \`args\` and \`result\``,
    );
  if (wrongKey !== undefined)
    throw new EntryError([wrongKey], unknownName("key", wrongKey, [...KEYS, ...SUMMARY_KEYS]));
  const { like, args, result, family } = written;
  const base = typeof like === "string" ? library().get(like) : undefined;
  if (like !== undefined && !base) {
    throw new UsageError(unknownName("library function", typeof like === "string" ? like : "", library().keys()));
  }
  if (args !== undefined && base) throw new UsageError("`like` gives the arguments, so `args` cannot stand beside it");
  if (args !== undefined && !Array.isArray(args)) throw new UsageError("`args` expects a list, one word an argument");
  if (family !== undefined && typeof family !== "string") throw new UsageError("`family` expects a name");

  const reader = new ModelReader(kinds);
  const roles = base
    ? [...base.args]
    : under("args", () =>
        (args ?? []).map((word: unknown, index) => under(index, () => reader.argument(parsePhrase(word)))),
      );
  const returned = result === undefined ? undefined : under("result", () => reader.result(parsePhrase(result)));
  checkResources(roles, returned, kinds);
  while (roles.length < reader.lastPosition) roles.push(words.kept);
  // Of an argument that is not described, nothing is known.
  const row = {
    rest: words.kept,
    ...(base && { ...base, like: like as string }),
    args: roles,
    ...(returned && { result: returned }),
  };
  const isOfMalloc = !row.family && roles.every(({ resource }) => !resource || resource.kind === MALLOC.name);
  return family !== undefined || isOfMalloc ? inFamily(row, family ?? MALLOC.name) : row;
}

/** Throws a `UsageError` that names the function whose model is wrong. */
export function readUserModels(
  functions: Readonly<Record<string, unknown>>,
  library: Library,
  kinds: ReadonlyMap<string, ResourceKind>,
): Map<string, Model> {
  const models = new Map<string, Model>();
  const entries = Object.entries(functions);
  for (const [name, written] of entries) {
    inModel(name, () => {
      if (!/^[\p{L}_$][\p{L}\d_$]*$/u.test(name)) throw new UsageError("that is not the name of a C function");
      models.set(name, { name, ...readRow(written, library, kinds), source: "settings" });
    });
  }
  // A summary holds its kinds whole, with the releasers that the other models give them.
  const allKinds = withUserReleasers(kinds, models);
  for (const [name, written] of entries.filter(([, model]) => isSummary(model)))
    inModel(name, () => models.set(name, { ...models.get(name)!, summary: readSummary(name, written, allKinds) }));
  return models;
}

function inModel(name: string, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new EntryError(error instanceof EntryError ? error.path : [], `the model of \`${name}\`: ${error.message}`);
  }
}

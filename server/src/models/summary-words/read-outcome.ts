/** Reads one item of `outcomes`. */
import { unknownName } from "../../support/nearest-name";
import { UsageError } from "../../support/usage-error";
import { baseOf, type Datum, keyOfDatum, type Width } from "../datum";
import { MALLOC, type ResourceKind } from "../resource-kinds";
import type { Held, Measured, NewResource, Outcome, Released, Stored, Written } from "../summary";
import { kindOfFamily } from "../user-kinds";
import { RESULT_ID, usualHandleWidth, usualRange } from "./defaults";
import { Entries, isMap, under } from "./entries";
import { isAtRange, type Range, readRange, readStretch, readWidth } from "./ranges";
import { type Scope, ValueReader } from "./read-values";
import { scan, type Scanner } from "./scanner";

// prettier-ignore
export const OUTCOME_KEYS = [
  "when", "returns", "range", "needs", "acquires", "stores", "writes", "strings", "releases", "keeps", "holds", "balanced",
] as const;
const RESOURCE_KEYS = ["kind", "by", "width", "size", "content", "absence", "replaces"] as const;
const HOLD_ACTIONS = { takes: "take", shares: "share", gives: "give" } as const;

export interface OutcomeContext extends Pick<Scope, "noteArgument"> {
  /** The function's own. */
  readonly name: string;
  readonly kinds: ReadonlyMap<string, ResourceKind>;
  readonly hasRivals: boolean;
  readonly callsUnknown: boolean;
}

const idOf = (name: string) => (name === "new" ? RESULT_ID : name);

export class OutcomeReader {
  private readonly entries: Entries<(typeof OUTCOME_KEYS)[number]>;
  private readonly ids = new Set<string>();
  private readonly acquires: NewResource[] = [];

  constructor(
    written: unknown,
    private readonly context: OutcomeContext,
  ) {
    this.entries = new Entries(written, OUTCOME_KEYS);
  }

  read(): Outcome {
    const { entries, acquires, context } = this;
    entries.get("acquires", (written) => this.resources(written));
    const { returns, range, isFailure } = this.result();
    const stores = entries.list("stores", (scanner) => this.stored(scanner));
    const cases = entries.list("when", (scanner) => this.values(scanner).case());
    if (cases.length === 0) cases.push({ when: [], basis: isFailure && context.hasRivals ? "failure" : "condition" });
    return {
      ...{ cases, returns, range, acquires, stores },
      needs: entries.list("needs", (scanner) => this.subject(scanner)),
      writes: entries.list("writes", (scanner) => this.written(scanner)),
      strings: entries.list("strings", (scanner) => this.measured(scanner)),
      releases: entries.list("releases", (scanner) => this.released(scanner)),
      keeps: entries.list("keeps", (scanner) => this.subject(scanner)),
      holds: entries.list("holds", (scanner) => this.held(scanner)),
      isBalanced: entries.flag("balanced") ?? !context.callsUnknown,
      story: [],
    };
  }

  /** `newId` is the id that a `new(KIND)` gets here. */
  private values(scanner: Scanner, newId?: string): ValueReader {
    const resource = (name: string) => {
      if (this.ids.has(idOf(name))) return idOf(name);
      throw new UsageError(`this outcome has no \`${name}\` under \`acquires\`; or write \`new(KIND)\``);
    };
    const declare = (id: string) => {
      if (this.ids.has(id)) throw new UsageError("this resource is declared twice");
      this.ids.add(id);
      this.acquires.push(this.plainResource(id, this.kind(scanner, false)));
      return id;
    };
    const { noteArgument } = this.context;
    return new ValueReader(scanner, { noteArgument, resource, ...(newId && { declare: () => declare(newId) }) });
  }

  private subject(scanner: Scanner): Datum {
    const { datum } = this.values(scanner).value();
    if (datum.op === "number") throw new UsageError(`expected a value such as \`arg1\`, not \`${scanner.text}\``);
    return datum;
  }

  /** KIND: NAME | `family(` NAME `)` */
  private kind(scanner: Scanner, isHold: boolean): ResourceKind {
    const { kinds } = this.context;
    const name = scanner.name("a kind of resource");
    const family = name === "family" && scanner.peek() === "(" && scanner.enclosed(() => scanner.name("a family"));
    const kind = family ? kindOfFamily(family, kinds) : kinds.get(name);
    if (!kind) throw new UsageError(unknownName("kind of resource", name, kinds.keys()));
    if ((kind.form === "hold") === isHold) return kind;
    throw new UsageError(`\`${name}\` belongs under ${isHold ? "`acquires` and `releases`" : "`holds`"}`);
  }

  private plainResource(id: string, kind: ResourceKind): NewResource {
    return { id, kind, by: this.context.name, width: usualHandleWidth(kind), content: "unknown" };
  }

  private resources(written: unknown): void {
    if (!isMap(written)) throw new UsageError("`acquires` expects a map, such as `{ new: malloc }`");
    for (const name in written) this.ids.add(idOf(name));
    for (const name in written) this.acquires.push(under(name, () => this.resource(name, written[name])));
  }

  private resource(name: string, written: unknown): NewResource {
    if (!/^new\d*$/.test(name)) throw new UsageError("a new resource is named `new`, `new1`, `new2` and so on");
    const readKind = (scanner: Scanner) => this.kind(scanner, false);
    if (!isMap(written)) return this.plainResource(idOf(name), scan(written, readKind));
    const entries = new Entries(written, RESOURCE_KEYS);
    const plain = this.plainResource(idOf(name), entries.words("kind", readKind) ?? MALLOC);
    const given = (scanner: Scanner) => {
      const resource = () => {
        throw new UsageError("a new resource cannot be described by another");
      };
      return new ValueReader(scanner, { noteArgument: this.context.noteArgument, resource }).value().datum;
    };
    return {
      ...plain,
      by: entries.get("by", (by) => (typeof by === "string" ? by : scan(by, (it) => it.name("a name")))) ?? plain.by,
      width: entries.words("width", readWidth) ?? plain.width,
      content: entries.words("content", (it) => it.oneOf("content", ["undefined", "zero", "unknown"])) ?? plain.content,
      absence: entries.words("absence", (it) => it.oneOf("absence", ["unchecked", "optional"])),
      size: entries.words("size", given),
      heirOf: entries.words("replaces", given),
    };
  }

  private result(): Pick<Outcome, "returns" | "range"> & { readonly isFailure: boolean } {
    const { entries, acquires } = this;
    type Result = { datum?: Datum; width?: Width; range?: Range; isNull?: boolean };
    // A range with no width is one of whatever type the function returns.
    const result = entries.words("returns", (scanner): Result => {
      if (scanner.accept("null")) return { datum: { op: "number", value: 0 }, isNull: true };
      return isAtRange(scanner) ? { range: readRange(scanner, undefined) } : this.values(scanner, RESULT_ID).value();
    });
    const returns = result?.datum;
    const range = entries.has("range")
      ? entries.words("range", (scanner) => (scanner.accept("none") ? undefined : readRange(scanner, result?.width)))
      : (result?.range ?? usualRange({ returns, acquires }));
    return { returns, range, isFailure: result?.isNull ?? (range !== undefined && BigInt(range[1]) < 0) };
  }

  /** PLACE `=` VALUE */
  private stored(scanner: Scanner): Stored {
    const { datum: place } = this.values(scanner).operand();
    if (place.op !== "load") throw new UsageError(`a store is written \`arg1->0 = VALUE\`, not \`${scanner.text}\``);
    scanner.expect("=");
    const { from: at, offset } = place;
    const { datum: value } = this.values(scanner, `${keyOfDatum(at)}+${offset}`).value(place.width);
    return { at, offset, width: place.width, value };
  }

  /** VALUE [`bytes` RANGE] [`with input`] */
  private written(scanner: Scanner): Written {
    const [at, stretch] = [this.subject(scanner), readStretch(scanner)];
    return scanner.accept("with") ? (scanner.expect("input"), { at, stretch, isInput: true }) : { at, stretch };
  }

  /** VALUE `has length` VALUE [`in units of` SIZE] */
  private measured(scanner: Scanner): Measured {
    const at = this.subject(scanner);
    ["has", "length"].forEach((word) => scanner.expect(word));
    const { datum: length } = this.values(scanner).value();
    if (!scanner.accept("in")) return { at, length, unitSize: 1 };
    ["units", "of"].forEach((word) => scanner.expect(word));
    return { at, length, unitSize: scanner.integerWithin(1, 4) };
  }

  /** VALUE [`as` KIND] [`by` NAME] */
  private released(scanner: Scanner): Released {
    const what = this.subject(scanner);
    if (baseOf(what).op === "new") throw new UsageError("a resource that is acquired and released is left out");
    const kind = scanner.accept("as") ? this.kind(scanner, false) : MALLOC;
    return { what, kind, by: scanner.accept("by") ? scanner.name("a function") : this.context.name };
  }

  /** (`takes` | `shares` | `gives`) VALUE [`as` KIND] */
  private held(scanner: Scanner): Held {
    const action = HOLD_ACTIONS[scanner.oneOf("action", ["takes", "shares", "gives"])];
    const what = this.subject(scanner);
    return { what, action, kind: scanner.accept("as") ? this.kind(scanner, true) : this.context.kinds.get("lock")! };
  }
}

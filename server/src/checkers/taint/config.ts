/** Reads a taint configuration in clang's YAML format. Arguments count from 0 there, and -1 is the result. */
import type * as Yaml from "yaml";
import { unknownName } from "../../support/nearest-name";
import { LineError, messageOf } from "../../support/usage-error";

export const RESULT = -1;

export interface Propagation {
  /** With none, and no variadic ones, the function is a source. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly variadic: "None" | "Src" | "Dst";
  readonly firstVariadic: number;
}

export interface TaintConfig {
  readonly propagations: Map<string, Propagation>;
  readonly filters: Map<string, readonly number[]>;
  readonly sinks: Map<string, readonly number[]>;
}

type Entry = Readonly<Record<string, unknown>>;

const SECTIONS = {
  Propagations: ["Name", "Scope", "SrcArgs", "DstArgs", "VariadicType", "VariadicIndex"],
  Filters: ["Name", "Scope", "Args"],
  Sinks: ["Name", "Scope", "Args"],
};

function mapOf(value: unknown, what: string, keys: readonly string[]): Entry {
  if (typeof value !== "object" || value === null || Array.isArray(value)) throw new Error(`${what} must be a map`);
  const wrong = Object.keys(value).find((key) => !keys.includes(key));
  if (wrong !== undefined) throw new Error(`${unknownName("key", wrong, keys)} (in ${what})`);
  return value as Entry;
}

function listOf(file: Entry, name: string): unknown[] {
  const list = file[name] ?? [];
  if (!Array.isArray(list)) throw new Error(`\`${name}\` must be a list`);
  return list;
}

function indexes(entry: Entry, key: string, least: number): number[] {
  const list = entry[key] ?? [];
  if (Array.isArray(list) && list.every((index): index is number => Number.isInteger(index) && index >= least)) {
    return list;
  }
  const result = least === RESULT ? ", or -1 for the result" : "";
  throw new Error(`\`${key}\` of \`${String(entry.Name)}\` expects a list of argument numbers from 0${result}`);
}

function propagation(entry: Entry): Propagation {
  const { Name, VariadicType: variadic = "None", VariadicIndex: firstVariadic = 0 } = entry;
  if (variadic !== "None" && variadic !== "Src" && variadic !== "Dst") {
    throw new Error(`\`VariadicType\` of \`${String(Name)}\` expects \`None\`, \`Src\` or \`Dst\``);
  }
  if (typeof firstVariadic !== "number" || !Number.isInteger(firstVariadic) || firstVariadic < 0) {
    throw new Error(`\`VariadicIndex\` of \`${String(Name)}\` expects a non-negative integer`);
  }
  return { from: indexes(entry, "SrcArgs", 0), to: indexes(entry, "DstArgs", RESULT), variadic, firstVariadic };
}

/** Throws a `LineError` that says what is wrong with the text. */
export function readTaintConfig(text: string): TaintConfig {
  if (text === "") return { propagations: new Map(), filters: new Map(), sinks: new Map() };
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few runs have a file, and none may wait for it.
  const { isMap, isNode, LineCounter, parseDocument } = require("yaml") as typeof Yaml;
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const wrong = (offset: number, cause: string) =>
    new LineError(lineCounter.linePos(offset).line, `the taint configuration is wrong: ${cause}`);
  const at = <T>(node: unknown, read: () => T): T => {
    try {
      return read();
    } catch (error) {
      throw wrong((isNode(node) && node.range?.[0]) || 0, messageOf(error));
    }
  };
  const [syntax] = document.errors;
  if (syntax) throw wrong(syntax.pos[0], syntax.message);

  const { contents } = document;
  const stray = isMap(contents) && contents.items.find(({ key }) => !Object.hasOwn(SECTIONS, String(key)));
  const file = at(stray ? stray.key : contents, () => mapOf(document.toJS() ?? {}, "the file", Object.keys(SECTIONS)));
  const section = <T>(name: keyof typeof SECTIONS, read: (entry: Entry) => T): Map<string, T> => {
    const rules = new Map<string, T>();
    at(document.get(name, true), () => listOf(file, name)).forEach((item, index) =>
      at(document.getIn([name, index], true), () => {
        const entry = mapOf(item, `an entry of \`${name}\``, SECTIONS[name]);
        if (typeof entry.Name !== "string") throw new Error(`an entry of \`${name}\` has no \`Name\``);
        const rule = read(entry);
        // An entry with a `Scope` is about C++.
        if (!entry.Scope) rules.set(entry.Name, rule);
      }),
    );
    return rules;
  };
  return {
    propagations: section("Propagations", propagation),
    filters: section("Filters", (entry) => indexes(entry, "Args", 0)),
    sinks: section("Sinks", (entry) => indexes(entry, "Args", 0)),
  };
}

/** Reads a taint configuration in clang's YAML format. Arguments count from 0 there, and -1 is the result. */
import type * as Yaml from "yaml";
import { unknownName } from "../../support/nearest-name";
import { messageOf, UsageError } from "../../support/usage-error";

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

/** An entry with a `Scope` is about C++, and is left out. */
function section<T>(file: Entry, name: keyof typeof SECTIONS, read: (entry: Entry) => T): Map<string, T> {
  const list = file[name] ?? [];
  if (!Array.isArray(list)) throw new Error(`\`${name}\` must be a list`);
  const rules = new Map<string, T>();
  for (const item of list) {
    const entry = mapOf(item, `an entry of \`${name}\``, SECTIONS[name]);
    if (typeof entry.Name !== "string") throw new Error(`an entry of \`${name}\` has no \`Name\``);
    const rule = read(entry);
    if (!entry.Scope) rules.set(entry.Name, rule);
  }
  return rules;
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

function parseYaml(text: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Few runs have a file, and none may wait for it.
  return text === "" ? undefined : (require("yaml") as typeof Yaml).parse(text);
}

/** Throws a `UsageError` that says what is wrong with the text. */
export function readTaintConfig(text: string): TaintConfig {
  try {
    const file = mapOf(parseYaml(text) ?? {}, "the file", Object.keys(SECTIONS));
    return {
      propagations: section(file, "Propagations", propagation),
      filters: section(file, "Filters", (entry) => indexes(entry, "Args", 0)),
      sinks: section(file, "Sinks", (entry) => indexes(entry, "Args", 0)),
    };
  } catch (error) {
    throw new UsageError(`the taint configuration is wrong: ${messageOf(error).split("\n")[0]}`);
  }
}

/** Reads the `resources` setting: the kinds of resource that a project has of its own. */
import { unknownName } from "../support/nearest-name";
import { UsageError } from "../support/usage-error";
import type { Model } from "./model";
import { ACQUIRES, blockKind, GENERAL_CHECK, RESOURCE_KINDS, type ResourceKind } from "./resource-kinds";

const KEYS = ["handle", "invalid", "noun"];

/** The form that each value of `handle` stands for, and what marks a failure unless the settings say otherwise. */
const HANDLES: Readonly<Record<string, Pick<ResourceKind, "form" | "invalid" | "nests">>> = {
  pointer: { form: "handle", invalid: "zero" },
  integer: { form: "handle", invalid: "negative" },
  lock: { form: "hold", invalid: "none" },
  count: { form: "hold", invalid: "none", nests: true },
};

const INVALID: Readonly<Record<string, ResourceKind["invalid"]>> = {
  null: "zero",
  0: "zero",
  "-1": "minusOne",
  negative: "negative",
  none: "none",
};

function choice<T>(key: string, written: unknown, choices: Readonly<Record<string, T>>): T {
  const word = String(written);
  if (!Array.isArray(written) && Object.hasOwn(choices, word)) return choices[word]!;
  const shown = typeof written === "string" ? written : JSON.stringify(written);
  const names = Object.keys(choices).map((name) => `\`${name}\``);
  throw new UsageError(`\`${key}\` expects one of ${names.join(", ")}, not \`${shown}\``);
}

function readKind(name: string, written: unknown): ResourceKind {
  if (!/^[A-Za-z_]\w*$/.test(name)) throw new UsageError("its name must be one word, as a name in C is");
  if (RESOURCE_KINDS.some((kind) => kind.name === name)) throw new UsageError("that is a built-in kind");
  const entries = typeof written === "string" ? { handle: written } : written;
  if (typeof entries !== "object" || entries === null || Array.isArray(entries)) {
    throw new UsageError("expected a word such as `pointer`, or a map with `handle`, `invalid` or `noun`");
  }
  const wrongKey = Object.keys(entries).find((key) => !KEYS.includes(key));
  if (wrongKey !== undefined) throw new UsageError(unknownName("key", wrongKey, KEYS));
  const { handle = "pointer", invalid, noun = name.replaceAll("_", " ") } = entries as Record<string, unknown>;
  if (typeof noun !== "string" || noun === "")
    throw new UsageError("`noun` expects the words that messages use for it");
  const shape = choice("handle", handle, HANDLES);
  if (shape.form === "hold" && invalid !== undefined) {
    throw new UsageError("`invalid` is only for a `pointer` or an `integer`");
  }
  return {
    ...{ name, family: name, check: GENERAL_CHECK, noun, verbs: ACQUIRES, releasers: [] },
    ...shape,
    ...(invalid !== undefined && { invalid: choice("invalid", invalid, INVALID) }),
  };
}

/** Throws a `UsageError` that names the kind that is wrong. */
export function readUserKinds(resources: Readonly<Record<string, unknown>>): ResourceKind[] {
  return Object.entries(resources).map(([name, written]) => {
    try {
      return readKind(name, written);
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`the resource \`${name}\`: ${error.message}`) : error;
    }
  });
}

/** The kind of block that `family` in a model of the settings stands for. It never is one of the library's. */
export const familyKind = (family: string): string => `family ${family}`;

/** The blocks of a family, also if no model with `family` names it. */
export function kindOfFamily(family: string, kinds: ReadonlyMap<string, ResourceKind>): ResourceKind {
  const name = familyKind(family);
  const builtIn = kinds.get(family)?.form === "block" ? kinds.get(family) : undefined;
  return kinds.get(name) ?? blockKind(name, builtIn?.releasers ?? [], builtIn?.family ?? family);
}

/** Adds the kinds that `family` names, and gives each of the user's kinds the functions that release it. */
export function withUserReleasers(
  kinds: ReadonlyMap<string, ResourceKind>,
  models: ReadonlyMap<string, Model>,
): ReadonlyMap<string, ResourceKind> {
  const releasersOf = (kind: string) =>
    [...models].flatMap(([name, { args, result }]) => {
      const step = args.length === 1 && result?.kind !== "allocated" ? args[0]!.resource : undefined;
      return step?.action === "release" && step.kind === kind ? { name } : [];
    });
  const all = new Map(kinds);
  for (const kind of kinds.values()) {
    if (!RESOURCE_KINDS.includes(kind)) all.set(kind.name, { ...kind, releasers: releasersOf(kind.name) });
  }
  for (const { family: name } of models.values()) {
    if (name === undefined || all.has(name)) continue;
    const plain = kindOfFamily(name.slice(familyKind("").length), kinds);
    all.set(name, { ...plain, releasers: [...releasersOf(name), ...plain.releasers] });
  }
  return all;
}

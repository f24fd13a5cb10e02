import { createRequire } from "node:module";
import { checksOf } from "../analysis/configuration";
import { builtinCheckers } from "../checkers";
import type { Checker } from "../engine/checker";
import type { Check } from "../engine/declaration";
import { messageOf, UsageError } from "../support/usage-error";

function isChecker(value: unknown): value is Checker {
  const { name, checks, on } = Object(value) as Partial<Checker>;
  const isDeclared = Array.isArray(checks) && checks.every((check) => check?.name && Array.isArray(check.profiles));
  return typeof name === "string" && isDeclared && on !== undefined;
}

/** A plugin exports checkers, or lists of them, under any names. It may be a CommonJS or an ES module. */
function loadPlugin(file: string): Checker[] {
  let exported: unknown;
  try {
    exported = createRequire(file)(file);
  } catch (error) {
    throw new UsageError(`cannot load the plugin ${file}: ${messageOf(error).split("\n")[0]}`);
  }
  const checkers = isChecker(exported) ? [exported] : Object.values(Object(exported)).flat().filter(isChecker);
  if (checkers.length === 0) throw new UsageError(`the plugin ${file} exports no checker; make one with defineChecker`);
  return [...new Set(checkers)];
}

/** The built-in checkers, and then those of the plugins. Throws a UsageError for a plugin that cannot be used. */
export function loadCheckers(plugins: readonly string[]): Checker[] {
  const checkers = [...builtinCheckers];
  for (const file of new Set(plugins)) {
    const added = loadPlugin(file);
    const taken = new Set(checkers.flatMap(({ checks }) => checks.map(({ name }) => name)));
    const twin = added.flatMap(({ checks }) => checks).find(({ name }) => taken.has(name));
    if (twin) throw new UsageError(`the plugin ${file} defines \`${twin.name}\`, which exists already`);
    checkers.push(...added);
  }
  return checkers;
}

export function loadChecks(plugins: readonly string[]): Check[] {
  return checksOf(loadCheckers(plugins));
}

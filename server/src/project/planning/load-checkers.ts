import Module, { createRequire } from "node:module";
import * as api from "../../analysis/checker-api";
import { checksOf } from "../../analysis/configuration";
import { builtinCheckers } from "../../checkers";
import type { Checker } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import { messageOf, UsageError } from "../../support/usage-error";
import { installedFile } from "../files/installed-file";

function isChecker(value: unknown): value is Checker {
  const { name, checks, on } = Object(value) as Partial<Checker>;
  const isDeclared = Array.isArray(checks) && checks.every((check) => check?.name && Array.isArray(check.profiles));
  return typeof name === "string" && isDeclared && on !== undefined;
}

/**
 * The engine tells its values apart by their classes, so a plugin must get this copy of the interface and not load
 * another. `require("bugpath")` then also works where no bugpath is installed beside the plugin.
 */
function requireWithApi(file: string): unknown {
  const load = createRequire(file);
  const library = installedFile("index.js") ?? "";
  const original = Module.prototype.require;
  // An ES module's import does not go through `require`, but it does look here.
  load.cache[library] ??= Object.assign(new Module(library), { exports: api, loaded: true, filename: library });
  Module.prototype.require = function (this: Module, id: string): unknown {
    return id === "bugpath" ? api : original.call(this, id);
  } as typeof original;
  try {
    return load(file);
  } finally {
    Module.prototype.require = original;
  }
}

/** A plugin exports checkers, or lists of them, under any names. It may be a CommonJS or an ES module. */
function loadPlugin(file: string): Checker[] {
  let exported: unknown;
  try {
    exported = requireWithApi(file);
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

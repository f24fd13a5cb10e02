import type { FunctionSymbol, Variable } from "../frontend/ast";
import { fingerprintOfFunction, fingerprintOfGlobal } from "../ir/fingerprint";
import { factsOfFunction, resultFactsOf } from "./code-facts";
import { digestOf } from "./digest";
import type { UnitFacts } from "./program-index";
import { sampleCalls } from "./statistics/samples";
import type { TranslationUnit } from "./translation-unit";

/** These lower every function, so they are made only when they are needed. */
export interface OptionalFacts {
  readonly calls: boolean;
  readonly code: boolean;
  /** For a file with several commands, which may or may not give the same definitions. */
  readonly fingerprints: boolean;
}

/** A weak definition may give way to one that is out of sight. */
function isLinkable({ linkage, attributes }: FunctionSymbol | Variable): boolean {
  return linkage === "external" && !attributes.some(({ name }) => name === "weak");
}

function fingerprintOf(unit: TranslationUnit): string {
  const { program } = unit;
  const bodies = unit.ownBodies();
  const named = bodies.flatMap(({ constants }) => constants.flatMap((it) => (it.kind === "global" ? it.global : [])));
  const linkable = program.syntax.variables.filter((variable) => variable.isDefined && isLinkable(variable));
  const variables = new Set([
    ...named,
    ...linkable.flatMap(({ name }) => program.globalByKey(name) ?? []),
    ...program.definedVariables(() => true),
  ]);
  return digestOf(
    bodies.map(fingerprintOfFunction).join(),
    [...variables].map((variable) => variable.key + fingerprintOfGlobal(program.global(variable))).join(),
  );
}

function headerResultsOf(unit: TranslationUnit): NonNullable<UnitFacts["headerResults"]> {
  const all = unit
    .headerEntries()
    .map(({ name, line, file }) => [`${name} ${line} ${file}`, resultFactsOf([unit.bodyOf(unit.file, name)])] as const);
  return Object.fromEntries(all.filter(([, results]) => Object.keys(results).length > 0));
}

export function factsOfUnit(unit: TranslationUnit, parts: OptionalFacts): UnitFacts {
  const { program } = unit;
  const { target, definitions, variables, unread } = program.syntax;
  const headerFunctions: Record<string, { name: string; line: number }[]> = {};
  for (const { name, file, line } of unit.headerEntries()) (headerFunctions[file] ??= []).push({ name, line });
  const weakBodies = () => unit.ownBodies().filter(({ ref }) => !program.definition(ref));
  return {
    target: digestOf(JSON.stringify(target)),
    functions: definitions.flatMap(({ symbol, isInlineOnly }) =>
      isLinkable(symbol) && !isInlineOnly ? symbol.name : [],
    ),
    variables: variables.flatMap((variable) => (variable.isDefined && isLinkable(variable) ? variable.name : [])),
    headerFunctions,
    written: program.uses.externalNames("written"),
    addressed: program.uses.externalNames("addressed"),
    isWhole: unread.length === 0 && unit.problems.every(({ kind }) => kind === "warning"),
    ...(parts.fingerprints && { fingerprint: fingerprintOf(unit) }),
    ...(parts.code && {
      code: unit.codeFacts,
      weakFunctions: weakBodies().map(factsOfFunction),
      headerResults: headerResultsOf(unit),
    }),
    ...(parts.calls && { calls: unit.ownBodies().flatMap(sampleCalls) }),
  };
}

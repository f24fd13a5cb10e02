import type { FunctionSymbol, Variable } from "../frontend/ast";
import { fingerprintOfFunction, fingerprintOfGlobal } from "../ir/fingerprint";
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

export function factsOfUnit(unit: TranslationUnit, parts: OptionalFacts): UnitFacts {
  const { program } = unit;
  const { target, definitions, variables, unread } = program.syntax;
  const functions = definitions
    .filter(({ symbol, isInlineOnly }) => isLinkable(symbol) && !isInlineOnly)
    .map((definition) => {
      const body = parts.fingerprints ? program.lower(definition) : undefined;
      return [definition.symbol.name, body ? fingerprintOfFunction(body) : ""] as const;
    });
  const objects = variables
    .filter((variable) => variable.isDefined && isLinkable(variable))
    .map(({ name }) => {
      const variable = parts.fingerprints ? program.globalByKey(name) : undefined;
      return [name, variable ? fingerprintOfGlobal(program.global(variable)) : ""] as const;
    });
  return {
    target: digestOf(JSON.stringify(target)),
    functions: Object.fromEntries(functions),
    variables: Object.fromEntries(objects),
    written: program.uses.externalNames("written"),
    addressed: program.uses.externalNames("addressed"),
    isWhole: unread.length === 0 && unit.problems.every(({ kind }) => kind === "warning"),
    ...(parts.code && { code: unit.codeFacts }),
    ...(parts.calls && { calls: unit.ownBodies().flatMap(sampleCalls) }),
  };
}

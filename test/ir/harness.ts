import { expect } from "vitest";
import { parse } from "../../server/src/frontend/parser/parse";
import { preprocess } from "../../server/src/frontend/preprocessor/preprocess";
import { hostOf, SourceFile } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { LoweredUnit } from "../../server/src/ir/lowered-unit";
import { faultsOf } from "./verify";

const OPTIONS = standaloneOptions();

export function unitOf(source) {
  const { unit, problems } = parse(preprocess(new SourceFile("/a.c", source), OPTIONS, hostOf({})), OPTIONS);
  return { program: new LoweredUnit(unit, "/a.c"), problems };
}

/** The last function of a text that has no errors, held against the verifier. */
export function lowered(source) {
  const { program, problems } = unitOf(source);
  expect(problems).toEqual([]);
  const fn = program.lower(program.syntax.definitions.at(-1));
  expect(faultsOf(fn)).toEqual([]);
  return fn;
}

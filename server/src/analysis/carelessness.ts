/** The one report for a project that as a rule does not test its allocations. */
import type { Report } from "../../../shared/report";
import { missingNullCheck } from "../checkers/resources/missing-null-check";
import { uncheckedNull } from "../checkers/resources/unchecked";
import type { CallSample } from "./statistics/samples";

export interface Carelessness extends Pick<CallSample, "callee" | "place" | "functionName" | "functionLine"> {
  readonly tested: number;
  readonly untested: number;
}

export function carelessnessReport({
  callee,
  place,
  functionName,
  functionLine,
  tested,
  untested,
}: Carelessness): Report {
  const { name, severity, cwe } = missingNullCheck;
  const message =
    `The result of \`${callee}\` is not tested for null, and neither are ${untested - 1} more of the project's ` +
    `${tested + untested} allocations; \`-e ${uncheckedNull.name}\` lists them`;
  return {
    ...{ checker: name, message, title: "Unchecked results", severity, cwe, place, functionName, functionLine },
    entryFunction: functionName,
    cause: `${name} as a rule`,
    steps: [{ kind: "report", place, message, depth: 0, functionName }],
    notes: [],
    macros: [],
  };
}

/** Makes our kind of report of what another analyzer wrote. */
import type { Report, Severity, Step } from "../../../../shared/report";
import { HASH_FORM } from "../../reports/identity/compare";

/** clang's output says neither. The first row that matches the checker, a space and the kind of bug decides. */
const CLASSES: readonly (readonly [pattern: RegExp, cwe: number, severity: Severity])[] = [
  [/double (free|delete)|(free|release|delete) (already )?released|freed twice/i, 415, "high"],
  [/use.after.free|after it is (freed|released)|^cplusplus\.InnerPointer/i, 416, "high"],
  [/^unix\.Stream .*leak/i, 775, "medium"],
  [/leak/i, 401, "medium"],
  [/MismatchedDeallocator|ArrayDelete/, 762, "high"],
  [/^(unix\.Malloc|cplusplus\.NewDelete) .*offset/i, 761, "high"],
  [/^(unix\.Malloc|cplusplus\.NewDelete) /, 590, "high"],
  [/uninitialized|undefined|garbage/i, 457, "high"],
  [/null/i, 476, "high"],
  [/DivideZero|TaintedDiv/, 369, "high"],
  [/StackAddressEscape/, 562, "high"],
  [/ArrayBound|OutOfBounds|PlacementNew/, 119, "high"],
  [/^cplusplus\.Move/, 672, "high"],
  [/DeadStores/, 563, "low"],
  [/taint/i, 20, "high"],
  [/^(core|cplusplus)\./, 758, "high"],
  [/^(unix|security|optin|alpha|nullability)\./, 0, "medium"],
];

type Told = Pick<Report, "analyzer" | "checker" | "message" | "place" | "steps"> & Partial<Report>;

export function foreignReport(told: Told): Report {
  const { checker, message, place, functionName = "" } = told;
  const title = told.title ?? checker;
  const [, cwe = 0, severity = "unspecified"] =
    CLASSES.find(([pattern]) => pattern.test(`${checker} ${told.title ?? message}`)) ?? [];
  const last = told.steps.at(-1);
  const endsPath =
    last?.message === message && last.place.file === place.file && last.place.caret.line === place.caret.line;
  const end: Step = { message, place, depth: 0, functionName, ...(endsPath && last), kind: "report" };
  return {
    notes: [],
    macros: [],
    functionLine: place.caret.line,
    ...told,
    functionName,
    entryFunction: "",
    title,
    cwe: told.cwe ?? cwe,
    severity: told.severity ?? severity,
    place: { ...end.place, caret: place.caret },
    cause: [checker, place.file, place.caret.line, place.caret.column, message].join(":"),
    steps: [...(endsPath ? told.steps.slice(0, -1) : told.steps), end],
    hash: HASH_FORM.test(told.hash ?? "") ? told.hash?.toLowerCase() : undefined,
  };
}

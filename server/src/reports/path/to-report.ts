/** Findings and remarks as plain reports. */
import type { Place, Repair, Report } from "../../../../shared/report";
import { editableRange } from "../../engine/api/sites";
import type { Check } from "../../engine/declaration";
import type { Finding } from "../../engine/finding";
import type { Remark } from "../../engine/inspection";
import type { Moment } from "../../engine/path";
import { UNDEFINED } from "../../engine/values/value";
import { isScalar, sizeOf } from "../../frontend/types";
import type { IrFunction, Unit } from "../../ir/ir";
import { Narration } from "./narration";
import type { Relevance } from "./relevance";

const nameOf = ({ file, caret }: Place): string => `${file}:${caret.line}:${caret.column}`;

export function remarkReport(
  check: Check,
  remark: Omit<Remark, "check">,
  unit: Unit,
  fn: IrFunction | undefined,
): Report {
  const { message, site, notes = [], repair, unnecessary } = remark;
  const { sources } = unit;
  const place = sources.place(site);
  const functionName = fn?.ref.name ?? "";
  const macro = sources.isInMacroBody(site.at) ? sources.expansionAt(site.at) : undefined;
  return {
    checker: check.name,
    message,
    title: remark.title ?? check.summary.replace(/\.$/, ""),
    severity: check.severity,
    cwe: remark.cwe ?? check.cwe,
    place,
    functionName,
    functionLine: (fn ? sources.place(fn.site) : place).start.line,
    entryFunction: functionName,
    cause: `${check.name} ${nameOf(place)} ${message}`,
    steps: [{ kind: "report", place, message, depth: 0, functionName }],
    notes: notes.map((note) => ({ place: sources.place(note.site), message: note.message })),
    macros: macro ? [macro] : [],
    ...(unnecessary && { unnecessary }),
    ...(sources.isInSystemHeader(site.at) && { inSystemHeader: true }),
    ...(repair && { repair }),
  };
}

/** A moment as the code outside the system's headers sees it: a bug in one of their inline functions is the caller's. */
function inUserCode({ frame, site }: Moment): Moment {
  while (frame.parent && frame.fn.unit.sources.isInSystemHeader(site.at))
    [frame, site] = [frame.parent, frame.call!.site];
  return { frame, site };
}

/** Where the cause lies. An allocation in a wrapper counts as made where the function with the bug called that. */
function causeOf(finding: Finding): Moment {
  let { frame, site } = finding.details.origin ?? finding;
  while (!frame.encloses(finding.frame)) [frame, site] = [frame.parent!, frame.call!.site];
  return inUserCode({ frame, site });
}

/** Equal for the findings of one bug, whichever path or entry function they come from. */
export function originKey(finding: Finding): string {
  const { check, details, message } = finding;
  const { frame, site } = causeOf(finding);
  const kind = details.verbatim ? message : (details.title ?? "");
  return `${check.name} ${nameOf(frame.fn.unit.sources.place(site))} ${kind}`;
}

/** Each exit that leaks needs a repair of its own, so it is a cause of its own. Those of `main` end the process. */
export function causeKey(finding: Finding): string {
  const { frame, site } = inUserCode(finding);
  const isExit = finding.details.unlessExiting && causeOf(finding).frame === frame && frame.fn.ref.name !== "main";
  return isExit ? `${originKey(finding)} ${nameOf(frame.fn.unit.sources.place(site))}` : originKey(finding);
}

function initializeRepair({ data, tracked, finding }: Relevance): Repair | undefined {
  if (!tracked.some(({ value }) => value === UNDEFINED) && finding.details.cwe !== 457 && finding.check.cwe !== 457)
    return undefined;
  for (const { event } of data.direct) {
    const { instruction, frame } = event;
    if (instruction.op !== "declare" || instruction.initialized) continue;
    const { name, type, site } = instruction.local;
    const at = name && sizeOf(type) ? editableRange(frame.fn.unit, site) : undefined;
    return (
      at && {
        kind: "initialize",
        at,
        variable: name,
        value: type.kind === "pointer" ? "NULL" : isScalar(type) ? "0" : "{0}",
      }
    );
  }
  return undefined;
}

export function findingReport(relevance: Relevance): Report {
  const { finding } = relevance;
  const { check, message, details, run } = finding;
  const { frame, site } = inUserCode(finding);
  const { steps, macros } = new Narration(relevance, frame, site);
  const repair = details.repair ?? initializeRepair(relevance);
  const remark = { ...details, message, site, repair, notes: frame === finding.frame ? details.notes : [] };
  return {
    ...remarkReport(check, remark, frame.fn.unit, frame.fn),
    entryFunction: run.analysis.fn.ref.name,
    cause: causeKey(finding),
    steps,
    macros,
  };
}

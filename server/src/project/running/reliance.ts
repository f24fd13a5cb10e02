/** What a stored result took from the rest of its program, so that a later run can tell whether it still holds. */
import { answerTo, type Link } from "../../analysis/linkage";
import type { LinkedProgram } from "./link-units";
import type { Linkage } from "./workers/jobs";

export interface Reliance {
  readonly answers: readonly (readonly [link: Link, answer: string])[];
  /** The units whose bodies or initializers were read. */
  readonly versions: readonly (readonly [unit: string, digest: string])[];
}

/** Only a result with reports has told the stories of summaries, and so changes when their steps move. */
export function relianceOf(
  asked: { readonly links: ReadonlySet<Link>; readonly foreignUnits: ReadonlyMap<string, string> },
  linkage: Linkage,
  hasReports = false,
): Reliance {
  const links = [...asked.links].map((link) => (hasReports ? link.replace(/^s/, "S") : link));
  return {
    answers: links.map((link) => [link, answerTo(link, linkage)]),
    versions: [...asked.foreignUnits],
  };
}

export function stillHolds({ answers, versions }: Reliance, program: LinkedProgram, linkage: Linkage): boolean {
  return (
    answers.every(([link, answer]) => answerTo(link, linkage) === answer) &&
    versions.every(([id, digest]) => program.outlineOf(id)?.digest === digest)
  );
}

/** The keys of the summaries that were asked for. */
export function summarizedIn({ answers }: Reliance): string[] {
  return answers.flatMap(([link]) => (/^s/i.test(link) ? link.slice(1) : []));
}

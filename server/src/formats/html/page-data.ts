/** What page.ts puts into the page as JSON, and the viewer reads. */
import type { Report, ReviewStatus, Step } from "../../../../shared/report";

export interface PageData {
  readonly files: readonly PageFile[];
  readonly reports: readonly PageReport[];
  readonly problems: readonly PageProblem[];
}

export interface PageFile {
  readonly name: string;
  /** By number. A long file has only those near a step. */
  readonly lines: Readonly<Record<number, string>>;
}

/** A stretch of one line. `file` is an index into the page's files, and columns count from 0. */
export interface Spot {
  readonly file: number;
  readonly line: number;
  readonly from: number;
  readonly to: number;
}

export type PageStep = Spot & Omit<Step, "place">;

export interface PageReport
  extends Spot, Pick<Report, "checker" | "message" | "severity" | "cwe" | "functionName" | "hash"> {
  readonly analyzer: string;
  readonly status: ReviewStatus;
  readonly reason: string | undefined;
  /** The title of its fix. */
  readonly fix: string | undefined;
  readonly steps: readonly PageStep[];
  readonly notes: readonly (Spot & { readonly message: string })[];
}

export interface PageProblem {
  /** Whether some code was not analyzed because of it. */
  readonly isFault: boolean;
  readonly where: string;
  readonly message: string;
  readonly skipped: readonly string[];
}

import type { Problem, Range, Report } from "../../../shared/report";
import type { FileResult, PartialResult } from "../project/workspace-interface";
import type { FileName } from "./documents";
import type { Snapshot } from "./snapshot";

/** A report, with the texts that its positions refer to. */
export interface TrackedReport {
  readonly id: string;
  readonly report: Report;
  readonly snapshot: Snapshot;
  /** The file whose analysis found it. */
  readonly origin: FileName;
}

/** What is known of one analyzed file. */
export interface Analysis extends FileName {
  readonly trackedReports: readonly TrackedReport[];
  /** Those of the settings and the database included. */
  readonly problems: readonly Problem[];
  readonly snapshot: Snapshot;
  /** Of the last analysis that ran to its end. */
  readonly conclusion: Conclusion | undefined;
  /** The ids of the reports that the file gave alone, from then until the analysis ends. */
  readonly foundAlone?: ReadonlySet<string>;
}

export interface Conclusion extends Pick<FileResult, "setup" | "problems" | "skipped"> {
  readonly functionCount: number;
  /** The ids of the reports that the rest of the program added to those of the file alone, and of those it withdrew. */
  readonly added: ReadonlySet<string>;
  readonly withdrawn: ReadonlySet<string>;
}

/** The latest analysis of each file. A change returns the files in which something may now show differently. */
export class Results {
  private readonly analyses = new Map<string, Analysis>();
  /** For each file, the analyses with a report, a step or a problem in it. */
  private readonly touching = new Map<string, Set<Analysis>>();
  private readonly serials = new Map<string, number>();

  all(): Analysis[] {
    return [...this.analyses.values()];
  }

  of(key: string): Analysis | undefined {
    return this.analyses.get(key);
  }

  /** The file's own analysis comes first. */
  concerning(key: string): Analysis[] {
    return [...(this.touching.get(key) ?? [])].sort(
      (left, right) => Number(right.key === key) - Number(left.key === key),
    );
  }

  tracked(id: string): TrackedReport | undefined {
    return this.all()
      .flatMap(({ trackedReports }) => trackedReports)
      .find((tracked) => tracked.id === id);
  }

  complete(name: FileName, result: FileResult, snapshot: Snapshot): FileName[] {
    const { setup, problems, skipped, analyzed, reports } = result;
    const trackedReports = this.track(name, reports, snapshot);
    const ids = new Set(trackedReports.map(({ id }) => id));
    const { foundAlone, conclusion } = this.of(name.key) ?? {};
    // A batch does not look at a file alone, so then the steps must tell.
    const isAdded = ({ id, report }: TrackedReport) =>
      foundAlone
        ? !foundAlone.has(id)
        : conclusion?.added.has(id) || report.steps.some(({ place }) => snapshot.of(place.file).key !== name.key);
    const added = new Set(trackedReports.filter(isAdded).map(({ id }) => id));
    const withdrawn = new Set([...(foundAlone ?? conclusion?.withdrawn ?? [])].filter((id) => !ids.has(id)));
    return this.replace(name, {
      trackedReports,
      problems: [...problems, ...setup.problems],
      snapshot,
      conclusion: { setup, problems, skipped, functionCount: analyzed.length, added, withdrawn },
    });
  }

  /**
   * Takes in what is known so far. What the analysis has not come to yet stays as it was, and so does all on which the
   * rest of the program had the last word.
   */
  advance(name: FileName, partial: PartialResult, snapshot: Snapshot): FileName[] {
    const earlier = this.of(name.key);
    const conclusion = earlier?.conclusion;
    const fresh = this.track(name, partial.reports, snapshot);
    const ids = new Set(fresh.map(({ id }) => id));
    const pending = new Set(partial.pending);
    const kept = earlier?.trackedReports.filter(
      ({ id, report }) => !ids.has(id) && (pending.has(report.entryFunction) || conclusion?.added.has(id)),
    );
    return this.replace(name, {
      trackedReports: [...fresh.filter(({ id }) => !conclusion?.withdrawn.has(id)), ...(kept ?? [])],
      problems: [...partial.problems, ...(conclusion?.setup.problems ?? [])],
      snapshot,
      conclusion,
      ...(partial.stage === "file" && { foundAlone: ids }),
    });
  }

  remove(name: FileName): FileName[] {
    return this.replace(name, undefined);
  }

  private track({ file, key }: FileName, reports: readonly Report[], snapshot: Snapshot): TrackedReport[] {
    if (!this.serials.has(key)) this.serials.set(key, this.serials.size + 1);
    const occurrences = new Map<string, number>();
    return reports.filter(isShown).map((report) => {
      const identity = report.hash ?? report.cause;
      occurrences.set(identity, (occurrences.get(identity) ?? 0) + 1);
      return {
        id: `${this.serials.get(key)}-${identity}-${occurrences.get(identity)}`,
        report,
        snapshot,
        origin: { file, key },
      };
    });
  }

  private replace({ file, key }: FileName, content: Omit<Analysis, keyof FileName> | undefined): FileName[] {
    const [before, after] = [this.analyses.get(key), content && { file, key, ...content }];
    const [left, entered] = [before ? filesOf(before) : [], after ? filesOf(after) : []];
    for (const name of left) {
      const analyses = this.touching.get(name.key);
      if (before && analyses?.delete(before) && analyses.size === 0) this.touching.delete(name.key);
    }
    if (after) {
      for (const name of entered)
        this.touching.set(name.key, (this.touching.get(name.key) ?? new Set<Analysis>()).add(after));
      this.analyses.set(key, after);
    } else {
      this.analyses.delete(key);
    }
    return [{ file, key }, ...left, ...entered];
  }
}

/** The analyzed file, and each one that its results lie in. */
export function filesOf({ file, trackedReports, problems, snapshot }: Analysis): FileName[] {
  const rangesOf = ({ place, steps, notes, repair }: Report): Range[] => [
    place,
    ...[...steps, ...notes].map((each) => each.place),
    ...(repair ? [repair.at] : []),
  ];
  const names = [
    snapshot.of(file),
    ...trackedReports.flatMap((tracked) => rangesOf(tracked.report).map((range) => tracked.snapshot.of(range.file))),
    ...problems.filter(({ range }) => range.file !== "").map(({ range }) => snapshot.of(range.file)),
  ];
  return [...new Set(names)];
}

function isShown({ review }: Report): boolean {
  return !review || review.status === "unreviewed" || review.status === "confirmed";
}

import type { PathSelection, ReportTarget } from "../../../shared/protocol";
import type { Documents } from "./documents";
import { covers } from "./positions";
import type { TrackedReport, Results } from "./results";
import { locationOf } from "./snapshot";
import { type Shown, shownIn, viewOf } from "./views";

/** The one path that the user is walking, and how far they have come. */
export class PathWalk {
  private id: string | undefined;
  private step = 1;

  constructor(
    private readonly documents: Documents,
    private readonly results: Results,
  ) {}

  /** Undefined once the report is gone. */
  tracked(): TrackedReport | undefined {
    const tracked = this.id === undefined ? undefined : this.results.tracked(this.id);
    if (!tracked) this.id = undefined;
    return tracked && !tracked.snapshot.locate(tracked.report.place).isGone ? tracked : undefined;
  }

  selection(): PathSelection | null {
    const tracked = this.tracked();
    if (!tracked) return null;
    const { report, snapshot, origin } = tracked;
    this.step = Math.max(Math.min(this.step, report.steps.length), 1);
    return {
      uri: this.documents.uriFor(origin),
      report: viewOf(tracked),
      step: this.step,
      location: locationOf(snapshot.locate(report.steps[this.step - 1]?.place ?? report.place)),
    };
  }

  select(target: ReportTarget | undefined, step = 1): void {
    this.id = target && this.resolve(target)?.id;
    this.step = Math.trunc(step) || 1;
  }

  /** Unless the selected path passes through its file, enters the one at `from`, at the end that `by` leads into. */
  move(by: number, from: ReportTarget | undefined): void {
    const [walked, there] = [this.tracked(), from && this.resolve(from)];
    const key = from && "uri" in from ? this.documents.nameAt(from.uri)?.key : undefined;
    const isNear =
      !there || !key || walked?.report.steps.some(({ place }) => walked.snapshot.of(place.file).key === key);
    if (walked && isNear) this.step += Math.trunc(by) || 0;
    else this.select(from, by < 0 ? Infinity : 1);
  }

  private resolve(target: ReportTarget): TrackedReport | undefined {
    if ("id" in target) return this.results.tracked(target.id);
    const name = this.documents.nameAt(target.uri);
    const { position } = target;
    const distance = ({ at }: Shown) =>
      covers(at.range, position) ? -1 : Math.abs(at.range.start.line - position.line);
    return name && shownIn(this.results, name.key).sort((left, right) => distance(left) - distance(right))[0]?.tracked;
  }
}

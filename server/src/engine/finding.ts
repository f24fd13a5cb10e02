import type { Site } from "../ir/ir";
import type { Check } from "./declaration";
import type { BugDetails } from "./path";
import type { Run } from "./run";
import type { Constraints } from "./solver/terms";
import type { Frame } from "./state/frame";
import type { Assumed, Event } from "./trace";

/** A bug that a checker saw on one path, before it is weighed and explained. */
export interface Finding {
  readonly check: Check;
  readonly message: string;
  readonly details: BugDetails;
  readonly site: Site;
  readonly frame: Frame;
  readonly trace: Event | undefined;
  readonly assumed: Assumed | undefined;
  readonly constraints: Constraints;
  readonly run: Run;
}

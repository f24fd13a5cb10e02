/** The report of an access that may leave its object, for a reason that lies in the code. */
import type { BugDetails, Moment, Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";

export interface Slip {
  /** Follows the fault and a colon. */
  readonly reason: string;
  /** Where the mistake lies, if several accesses may suffer from it. */
  readonly origin?: Moment;
}

/** Reports that `fault` may happen, and goes on where it does not. An object of unknown size has no such condition. */
export function reportSlip(
  path: Path,
  slip: Slip,
  fault: Term | undefined,
  message: string,
  details: BugDetails,
): void {
  if (fault !== undefined && !path.canBe(fault, true)) return;
  path.report(`${message}: ${slip.reason}`, { ...details, ...(slip.origin && { origin: slip.origin }) });
  if (fault !== undefined) path.assume(fault, false);
}

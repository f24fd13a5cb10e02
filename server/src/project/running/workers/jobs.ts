/** What is sent to a worker, and what comes back. All of it is plain data. */
import type { Position, Problem } from "../../../../../shared/report";
import type { Configuration } from "../../../analysis/configuration";
import type { Entry, FunctionRecord } from "../../../analysis/function-result";
import type { ProgramData } from "../../../analysis/linkage";
import type { UnitFacts } from "../../../analysis/program-index";
import type { Planned } from "../../../analysis/summaries/order";
import type { Summary } from "../../../models/summary";
import type { SourceMarks } from "../../../reports/review/review";
import type { CurrentTexts, Overlays } from "../../files/current-texts";
import type { UnitRecipe } from "../../planning/unit-recipe";
import type { FunctionGraph } from "../../workspace-interface";
import type { Derived } from "../cache/store";

/** What reading a unit shows, before any path is followed. */
export interface Outline extends Derived {
  /** Differs whenever the text of any input does. */
  readonly digest: string;
  readonly problems: readonly Problem[];
  readonly facts: UnitFacts;
  readonly marks: SourceMarks;
  /** The canonical paths of the inputs that exist. */
  readonly files: readonly string[];
}

export interface Linkage extends ProgramData {
  /** Equal for equal contents, so that a worker is sent each linkage once. */
  readonly id: string;
  readonly units: ReadonlyMap<string, UnitRecipe>;
}

interface UnitJob {
  readonly unit: UnitRecipe;
  /** Jobs with one id belong to one request, and a thread looks at each file once for all of them. */
  readonly view: { readonly id: number; readonly overlays: Overlays };
}

export function viewOf({ id, overlays }: CurrentTexts): UnitJob["view"] {
  return { id, overlays };
}

export interface OutlineJob extends UnitJob {
  readonly kind: "outline";
  readonly withCalls: boolean;
  readonly withCode: boolean;
}

export interface SummaryJob extends UnitJob {
  readonly kind: "summaries";
  readonly configuration: Configuration;
  /** Functions of the unit, callees first. */
  readonly plan: readonly Planned[];
  /** The summaries of their other callees. */
  readonly known: ReadonlyMap<string, Summary>;
  readonly keepsRecords: boolean;
  readonly control: Int32Array;
}

export interface GraphJob extends UnitJob {
  readonly kind: "graph";
  readonly file: string;
  readonly position: Position;
}

export interface AnalysisJob extends UnitJob {
  readonly kind: "analysis";
  /** The file whose functions are the entries: the unit's own, or a header of it. */
  readonly focus: string;
  /** If given, the entries are these functions of the unit's headers instead. */
  readonly headerFunctions: readonly string[] | undefined;
  readonly configuration: Configuration;
  readonly plugins: readonly string[];
  readonly withCalls: boolean;
  /** Whether the unit is seen as part of the program that the thread was last linked with. */
  readonly isLinked: boolean;
  readonly first: readonly string[];
  /** The functions that have killed a worker, and are not tried again. */
  readonly lost: readonly string[];
  readonly records: ReadonlyMap<string, FunctionRecord>;
  /** False if no later run will ask, so that finding out what a result rests on would be wasted. */
  readonly keepsRecords: boolean;
  /** Whether the thread only shares the work of another, which sends the plan. */
  readonly isHelper: boolean;
  readonly queue: Int32Array;
  readonly control: Int32Array;
}

export type Job = OutlineJob | SummaryJob | GraphJob | AnalysisJob;

export interface Plan {
  readonly outline: Outline;
  /** In the order in which they are handed out. */
  readonly entries: readonly Entry[];
  readonly tokenCount: number;
}

export type JobEvent =
  | { readonly kind: "outline"; readonly outline: Outline }
  | { readonly kind: "graph"; readonly graph: FunctionGraph }
  | { readonly kind: "plan"; readonly plan: Plan }
  /** Without a record, the one that came with the job still holds. */
  | { readonly kind: "function"; readonly name: string; readonly record?: FunctionRecord }
  /** `digest` is that of the unit. */
  | { readonly kind: "summary"; readonly key: string; readonly summary: Summary; readonly digest: string }
  /** The answer that the program gave on a link, and the version of a foreign unit, were relied on. */
  | { readonly kind: "link"; readonly name: string }
  | { readonly kind: "foreign-unit"; readonly id: string; readonly digest: string };

export type Notice =
  { readonly kind: "linkage"; readonly linkage: Linkage } | { readonly kind: "release"; readonly file: string };

export type WorkerReply = JobEvent | { readonly kind: "done" } | { readonly kind: "failed"; readonly message: string };

export interface Limits {
  /** The longest that one file may take, in seconds. */
  readonly timeout: number | undefined;
  /** Whether a later run may ask for what this one finds. */
  readonly keepsRecords: boolean;
}

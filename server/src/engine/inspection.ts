/** What a checker is given apart from any path: the settings, the function or unit, and a way to report. */
import type { Repair } from "../../../shared/report";
import type { IrFunction, Program, Site, Unit } from "../ir/ir";
import type { Catalogue } from "../models/catalogue";
import type { Check, OptionValue } from "./declaration";

/** A report that needs no path. */
export interface Remark {
  /** May be left out by a checker that has only one. */
  readonly check?: Check;
  readonly message: string;
  /** The kind of bug in a few fixed words. The check's summary if left out. */
  readonly title?: string;
  readonly cwe?: number;
  readonly site: Site;
  readonly notes?: readonly { readonly site: Site; readonly message: string }[];
  readonly unnecessary?: boolean;
  readonly repair?: Repair | undefined;
}

export interface Settings {
  isEnabled(check: Check): boolean;
  option(check: Check, name: string): OptionValue;
  /** The user's models of their own functions, as written in the settings. */
  readonly functions: Readonly<Record<string, unknown>>;
  /** Those models and the built-in ones. */
  readonly models: Catalogue;
}

interface InspectionBase {
  readonly program: Program;
  readonly settings: Settings;
  report(remark: Remark): void;
  /** Debugging output: text for standard error, or with `file` the content of a file of that name. */
  print(text: string, file?: string): void;
}

export interface Inspection extends InspectionBase {
  readonly fn: IrFunction;
}

export interface UnitInspection extends InspectionBase {
  readonly unit: Unit;
  /** The functions of the main file. Calling it lowers them all. */
  functions(): readonly IrFunction[];
}

export interface Statistics {
  steps: number;
  paths: number;
  /** Paths that ended because an equal one had come by. */
  merged: number;
  inlinedCalls: number;
  blocks: number;
  unreachedBlocks: number;
  /** Whether some paths were left unexplored. */
  exhausted: boolean;
}

import type { Name } from "../../support/names";
import type { PackChange } from "../tokens";
import type { Meaning } from "./macro-table";
import type { Site } from "./origins";

/** An immutable stack. */
export type Stack<T> = { readonly top: T; readonly rest: Stack<T> } | undefined;

/** `#pragma bugpath diagnostic ignored`, up to the `pop` that undoes it, or else the end of its file. */
export interface Ignored {
  readonly checker: string;
  readonly from: Site;
  readonly to: Site | undefined;
}

/** What pragmas have said so far. */
export class PragmaState {
  /** Paths of the files with `#pragma once`. */
  once = new Set<string>();
  packChanges: PackChange[] = [];
  packStack: Stack<{ readonly label: string | undefined; readonly alignment: number }>;
  savedMacros = new Map<Name, Stack<Meaning>>();
  ignored: Ignored[] = [];
  /** The indices in `ignored` that no `pop` has ended, and what that was at each `push`. */
  openIgnored: Stack<number>;
  diagnosticStack: Stack<Stack<number>>;

  copy(): PragmaState {
    return Object.assign(new PragmaState(), this, {
      once: new Set(this.once),
      packChanges: [...this.packChanges],
      savedMacros: new Map(this.savedMacros),
      ignored: [...this.ignored],
    });
  }
}

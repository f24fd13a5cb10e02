import { defineChecker, type Callbacks, type Checker } from "../../engine/checker";

/** A checker in the `debug` group, which no profile turns on. */
export function dump(name: string, summary: string, on: Callbacks): Checker {
  return defineChecker({ name: `debug.${name}`, summary, cwe: 0, severity: "unspecified", profiles: [], on });
}

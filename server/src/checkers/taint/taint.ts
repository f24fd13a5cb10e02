/** The taint checks, and the user's own sources, propagations, filters and sinks. */
import { type Callbacks, type CallEvent, defineFamily } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { type Expression, TAINTED } from "../../engine/values/value";
import { CONST, isScalar, sizeOf } from "../../frontend/types";
import { libraryCall } from "../library/modelled";
import { genericTaint, taintPropagation } from "./checks";
import { type Propagation, readTaintConfig, RESULT } from "./config";
import { carriesTaint, checkSinks, evidenceFor } from "./sinks";
import { vouchFor } from "./tainted";

/** Writes an unknown value with these flags to what the argument points to. A pointer to bytes points to a buffer. */
function rewrite(path: Path, { value, type }: Expression, flags: number): void {
  const at = type.kind === "pointer" && !path.mustBeZero(value) ? path.locate(value) : undefined;
  if (!at || type.kind !== "pointer") return;
  const size = sizeOf(type.pointee);
  path.overwrite(at, size === 1 ? undefined : size, flags);
}

function propagate(path: Path, { args, instruction, name }: CallEvent, rule: Propagation): false | void {
  const variadic = args.map((_, index) => index).slice(rule.firstVariadic);
  const from = rule.variadic === "Src" ? [...rule.from, ...variadic] : rule.from;
  const to = rule.variadic === "Dst" ? [...rule.to, ...variadic] : rule.to;
  const isSource = rule.from.length === 0 && rule.variadic !== "Src";
  if (!isSource && !from.some((index) => args[index] && carriesTaint(path, args[index]))) return false;
  path.callUnknown();
  const scope = { from: from.flatMap((index) => args[index]?.value ?? []) };
  const verb = isSource ? "gives" : "passes on";
  for (const index of to) {
    const target = args[index];
    if (target?.type.kind === "pointer" && !(target.type.pointee.qualifiers & CONST)) {
      rewrite(path, target, TAINTED);
      const place = path.describe(target, `argument ${index + 1}`);
      path.note(target.value, () => `\`${name}\` ${verb} input from outside through ${place}`, scope);
    } else if (index === RESULT && instruction.type.kind !== "void") {
      const result = path.fresh(instruction.type, { flags: TAINTED });
      path.note(result, () => `\`${name}\` ${verb} input from outside as its result`, scope);
      path.returns(result);
    }
  }
}

function filter(path: Path, { args }: CallEvent, indexes: readonly number[]): void {
  for (const target of indexes.flatMap((index) => args[index] ?? [])) {
    const { value, type } = target;
    vouchFor(path, value);
    const at = type.kind === "pointer" && carriesTaint(path, target) ? path.locate(value) : undefined;
    if (!at || type.kind !== "pointer") continue;
    if (isScalar(type.pointee) && type.pointee.size > 1) vouchFor(path, path.read(at, type.pointee));
    else path.untaint(at, sizeOf(type.pointee) === 1 ? undefined : sizeOf(type.pointee));
  }
}

/** A filter without a body is taken to touch only its arguments, or else what it vouched for would be forgotten. */
function callFilter(path: Path, { args }: CallEvent): void {
  const written = args.filter(({ type }) => type.kind === "pointer" && !(type.pointee.qualifiers & CONST));
  path.invalidate(
    written.map(({ value }) => value),
    false,
  );
}

function sink(path: Path, { args, name }: CallEvent, indexes: readonly number[]): void {
  for (const index of indexes) {
    const given = args[index];
    if (!given || !carriesTaint(path, given)) continue;
    const subject = path.describe(given, `Argument ${index + 1}`);
    path.report(`${subject} holds input from outside, which \`${name}\` must not be given`, {
      check: genericTaint,
      title: "Untrusted input reaches a sink",
      ...evidenceFor(path, given),
    });
  }
}

function byRule<Rule, R>(rules: ReadonlyMap<string, Rule>, apply: (path: Path, event: CallEvent, rule: Rule) => R) {
  return (path: Path, event: CallEvent): R | undefined => {
    const rule = rules.get(event.name);
    return rule === undefined ? undefined : apply(path, event, rule);
  };
}

function checkLibraryCall(path: Path, event: CallEvent): void {
  const call = libraryCall(path, event);
  if (call) checkSinks(call);
}

function callbacks(settings: Settings): Callbacks {
  const { propagations, filters, sinks } = readTaintConfig(String(settings.option(taintPropagation, "Config")));
  const evaluate = byRule(propagations, propagate);
  return {
    ...(settings.isEnabled(genericTaint) && {
      modelled: () => ({ before: checkLibraryCall }),
    }),
    ...(sinks.size > 0 && { beforeCall: byRule(sinks, sink) }),
    ...(filters.size > 0 && { afterCall: byRule(filters, filter) }),
    evaluate: {
      ...Object.fromEntries([...filters.keys()].map((name) => [name, callFilter])),
      ...Object.fromEntries([...propagations.keys()].map((name) => [name, evaluate])),
    },
    overrides: [...propagations.keys()],
  };
}

export const taint = defineFamily({
  name: "taint",
  checks: [taintPropagation, genericTaint],
  models: true,
  on: callbacks,
});

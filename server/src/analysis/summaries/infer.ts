/** Makes the summary of one function from its body and the summaries of its callees. */
import { builtinCheckers } from "../../checkers";
import { resourceCheck } from "../../checkers/resources/checks";
import { c11LockCheck, pthreadLockCheck } from "../../checkers/resources/lock-checks";
import { exposed } from "../../checkers/resources/outcomes";
import { defineFamily } from "../../engine/checker";
import type { Engine } from "../../engine/config";
import { isTiny } from "../../engine/execution/inlining";
import { exploreReturns } from "../../engine/exploration/explorer";
import type { ProgramView } from "../../engine/program-view";
import { Sym } from "../../engine/solver/terms";
import { HANDLE } from "../../engine/values/value";
import { widthOfType } from "../../engine/values/widths";
import type { IrFunction } from "../../ir/ir";
import { groupOutcomes } from "../../models/group-outcomes";
import { type Summary, UNKNOWN_SUMMARY } from "../../models/summary";
import { type Configuration, createEngine } from "../configuration";
import { digestOf } from "../digest";
import { countsOf } from "./counts";
import { mayEffectsOf } from "./may-effects";
import { outcomesOf } from "./read-outcome";

/** The steps for one summary. No callee is followed, so this goes much further than it does for a check. */
const BUDGET = 1500;
/** A function that takes no more than this to explore is followed where it is called, as that is exact. */
const LIGHT_STEPS = 160;
const LIGHT_PATHS = 6;

/** Whether each argument has gone where the analysis cannot follow. */
const watcher = defineFamily({
  name: "summaries.Arguments",
  checks: [],
  models: true,
  on: {
    enterFunction(path, parameters) {
      for (const given of path.frame.parent ? [] : parameters)
        if (given instanceof Sym && given.flags & HANDLE) path.set(exposed, given, false);
    },
  },
});

/** The settings on which summaries depend. The checks that are on, and the engine's options, are not among them. */
export function summaryConfiguration({ functions, resources, checkerOptions }: Configuration): Configuration {
  const isModelling = ([name]: [string, unknown]) => /:(ModelPOSIX|Config)$/.test(name);
  return {
    // Locks are followed only while a check wants them.
    enabled: [pthreadLockCheck.name, c11LockCheck.name, resourceCheck.name],
    checkerOptions: Object.fromEntries(Object.entries(checkerOptions).filter(isModelling)),
    analyzerOptions: {},
    functions,
    resources,
    refutation: false,
  };
}

export function summaryEngine(configuration: Configuration): Engine {
  return createEngine([...builtinCheckers, watcher], summaryConfiguration(configuration), []);
}

export function inferSummary(fn: IrFunction, program: ProgramView, engine: Engine): Summary {
  const effects = mayEffectsOf(fn, program, engine.settings.models);
  const parameterCount = fn.parameters.length;
  const itself: Summary = { ...UNKNOWN_SUMMARY, parameterCount, effects };
  const view: ProgramView = Object.assign(Object.create(program) as ProgramView, {
    summaryOf: (key: string) => (key === fn.ref.key ? itself : program.summaryOf(key)),
  });
  const inspection = { program: view, settings: engine.settings, fn, report() {}, print() {} };
  const returns = exploreReturns(engine, inspection, view, BUDGET);
  const { statistics, hasFailed } = returns.run;
  const isComplete = !statistics.exhausted && !hasFailed;
  const all = outcomesOf(returns, effects, isComplete);
  const outcomes = groupOutcomes(all, widthOfType(fn.ref.type.returns), fn.unit.target.pointerSize);
  const isLight = !statistics.exhausted && statistics.steps <= LIGHT_STEPS && statistics.paths <= LIGHT_PATHS;
  const weight = isTiny(fn) ? "tiny" : isLight ? "light" : "heavy";
  const size = 2 ** Math.ceil(Math.log2(fn.instructionCount));
  const rest = { parameterCount, effects, counts: countsOf(all, effects), isComplete, weight, size } as const;
  return {
    ...rest,
    digest: digestOf(JSON.stringify([rest, outcomes.map((outcome) => ({ ...outcome, story: 0 }))])),
    outcomes: outcomes.map((outcome) => ({ ...outcome, story: outcome.story.map((told) => ({ ...told })) })),
  };
}

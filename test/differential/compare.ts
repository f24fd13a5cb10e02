// Runs one program for real and through the engine. Some path of the engine must allow each value that really occurs.
import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { configure, createEngine } from "../../server/src/analysis/configuration";
import { summaryEngine } from "../../server/src/analysis/summaries/infer";
import { TranslationUnit } from "../../server/src/analysis/translation-unit";
import { UnitKnowledge } from "../../server/src/analysis/unit-knowledge";
import { ProgramAround, Witness } from "../../server/src/analysis/witness";
import { builtinCheckers } from "../../server/src/checkers";
import { defineFamily } from "../../server/src/engine/checker";
import { hostOf } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { analyzeFunction } from "../../server/src/analysis/analyze-function";
import { fromBig, intKind } from "../../server/src/support/int";

// Both have three lines, so that the two runs agree on line numbers.
const REAL = `int printf(const char *, ...); static void touch(void *object) {}
#define INPUT(value) (value)
#define OBSERVE(value) printf("%d %lu\\n", __LINE__, (unsigned long)(value))
`;
const ANALYZED = `int input(void); void touch(void *object); void observe(int line, unsigned long value);
#define INPUT(value) input()
#define OBSERVE(value) observe(__LINE__, value)
`;
const GCC = "-w -fno-strict-aliasing -fsanitize=undefined -fsanitize-undefined-trap-on-error -xc -".split(" ");
const FILE = "/program.c";
/** csmith leaves dangling pointers in globals, and never reads them. */
const NOT_UNDEFINED = ["-deadcode", "-core.StackAddressEscape"];
const STEPS = 200_000;

/** The observations in order. Undefined if the program runs for long, as some of csmith's do. */
function realRun(program, folder) {
  const executable = path.join(folder, "program");
  execFileSync("gcc", [...GCC, "-o", executable, "-lm"], { input: REAL + program });
  const { stdout, status, signal, error } = spawnSync(executable, { encoding: "utf8", timeout: 1000 });
  if (error) return undefined;
  if (status !== 0) throw new Error(`The program itself is faulty: it ended with ${signal ?? status}`);
  const lines = stdout.split("\n").slice(0, -1);
  return lines.map((line) => line.split(" ")).map(([line, value]) => ({ line: Number(line), value: BigInt(value) }));
}

/** For each real value on each line: whether some path `allowed` it, and whether some path was `sure` of it. */
function observerOf(real) {
  const lines = new Map();
  for (const { line, value } of real) {
    if (!lines.has(line)) lines.set(line, { verdicts: new Map(), seen: new Set() });
    lines.get(line).verdicts.set(value, "denied");
  }
  const observe = (state, { args: [line, observed] }) => {
    const { verdicts, seen } = lines.get(state.constant(line.value)) ?? { verdicts: new Map(), seen: new Set() };
    const constant = state.constant(observed.value);
    if (constant !== undefined) {
      if (verdicts.has(BigInt(constant))) verdicts.set(BigInt(constant), "sure");
      return void seen.add(constant);
    }
    for (const [value, verdict] of verdicts) {
      const isEqual = () => state.compare("eq", observed.value, fromBig(value), intKind(64, false));
      if (verdict === "denied" && state.canBe(isEqual(), true)) verdicts.set(value, "allowed");
    }
  };
  const on = { evaluate: { observe, input() {} } };
  return { lines, checker: defineFamily({ name: "test.Observer", checks: [], models: true, on }) };
}

/** `faults` says what the engine got wrong; it was sure of `sure` of the `total` values, and gave up before `unreached`. */
export async function compare(program, folder) {
  const real = realRun(program, folder);
  if (!real) return { faults: [], sure: 0, unreached: 0, total: 0 };
  const { lines, checker } = observerOf(real);
  const checkers = [checker, ...builtinCheckers];
  const settings = {
    checks: NOT_UNDEFINED,
    analyzerConfig: { "max-inlinable-size": 100_000, "max-inline-depth": 12, "max-nodes": STEPS },
  };
  const fault = (_, message) => {
    throw new Error(message);
  };
  const configuration = configure(checkers, [{ settings, readFile: () => "", fault }]);
  const engine = createEngine(checkers, configuration);
  const unit = new TranslationUnit(FILE, standaloneOptions(), hostOf({ [FILE]: ANALYZED + program }));
  const faults = unit.problems.map(({ range, message }) => `line ${range.start.line}: ${message}`);
  if (faults.length > 0) return { faults, sure: 0, unreached: 0, total: 0 };

  const knowledge = new UnitKnowledge(unit, { engine: summaryEngine(configuration), records: undefined });
  const request = { engine, program: new Witness(new ProgramAround(unit.program, knowledge)) };
  const { reports, complete } = await analyzeFunction(unit.bodyOf(FILE, "main"), request);
  faults.push(...reports.map(({ place, message, checker }) => `line ${place.start.line}: ${message} [${checker}]`));
  let [sure, unreached, total] = [0, 0, 0];
  for (const [line, { verdicts, seen }] of lines) {
    for (const [value, verdict] of verdicts) {
      total++;
      if (verdict === "sure") sure++;
      if (verdict !== "denied") continue;
      if (!complete) unreached++;
      else faults.push(`line ${line}: really ${value}, but found {${[...seen]}}`);
    }
  }
  return { faults, sure, unreached, total };
}

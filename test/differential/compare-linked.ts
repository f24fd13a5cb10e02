// Holds the real runs of a linked program against its summaries, and against what the product says of its callers.
import fs from "node:fs";
import path from "node:path";
import { configure } from "../../server/src/analysis/configuration";
import { summaryEngine } from "../../server/src/analysis/summaries/infer";
import { TranslationUnit } from "../../server/src/analysis/translation-unit";
import { UnitKnowledge } from "../../server/src/analysis/unit-knowledge";
import { builtinCheckers } from "../../server/src/checkers";
import { hostOf } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { checkInProcess } from "../cases/in-process";
import { objectionsTo } from "./allowed";
import { runScenes } from "./linked-run";

// A path goes on only with the real value, so the last one is reached only if one path allows them all together.
const PRELUDE = `#include "program.h"
void clang_analyzer_eval(int);
#define block(value) ({ int *fresh = malloc(sizeof(int)); if (!fresh) abort(); *fresh = value; fresh; })
#define INPUT(value) inputs[__COUNTER__]
extern const int inputs[];
#define SHOW(object)
#define BEFORE(...)
#define AFTER(result)
#define ASSUME(value, real) if ((value) != real) abort();
#define EXPECT(value, real) { int is = (value) == real; clang_analyzer_eval(is); if (!is) abort(); }
`;
const ARGS = "-e debug.ExprInspection -d deadcode --analyzer-config max-inline-depth=0".split(" ");
const GLOBALS = ["root", "current", "total", "cache"];

/** The summaries of all the files as one unit. */
export function summariesOf(files) {
  const texts = Object.fromEntries(Object.entries(files).map(([name, text]) => [`/${name}`, text]));
  texts["/all.c"] = Object.keys(files)
    .map((name) => `#include "${name}"\n`)
    .join("");
  const unit = new TranslationUnit("/all.c", standaloneOptions(), hostOf(texts));
  const engine = summaryEngine(configure(builtinCheckers, []));
  return new UnitKnowledge(unit, { engine, records: undefined });
}

function faultsOfData(files, calls) {
  const knowledge = summariesOf(files);
  return calls.flatMap((call) => {
    const isByValue = files["program.h"].includes(`struct pair ${call.callee}(`);
    const summary = knowledge.summaryOf(call.callee);
    const objections = call.isApart && objectionsTo({ ...call, isByValue, globals: GLOBALS }, summary);
    return objections ? `${call.title}: no outcome allows the call: ${objections}` : [];
  });
}

/** The product is asked about one value in `step`, and about the last of each scene. */
async function askProduct({ files, scenes }, calls, folder, step) {
  const expecting = ({ text }, scene) => {
    const { values } = calls[scene];
    let index = -1;
    return text.replace(/^OBSERVE\((.*)\)$/gm, (_, value) => {
      const isAsked = (++index + scene) % step === 0 || index === values.length - 1;
      return `${isAsked ? "EXPECT" : "ASSUME"}(${value}, ${values[index]})`;
    });
  };
  const [file, text] = [path.join(folder, "scenes.c"), PRELUDE + scenes.map(expecting).join("")];
  fs.writeFileSync(file, text);
  const faults = [];
  const parts = Object.keys(files).filter((name) => name.endsWith(".c"));
  const { results } = await checkInProcess(file, [...parts, ...ARGS]);
  const answers = new Map();
  for (const { problems, reports } of results) {
    faults.push(...problems.map(({ message }) => message));
    for (const { place, checker, message } of reports) {
      const { line } = place.start;
      if (checker === "debug.ExprInspection") answers.set(line, [...(answers.get(line) ?? []), message]);
      else faults.push(`${path.basename(place.file)}:${line}: ${message} [${checker}]`);
    }
  }
  let [sure, total, title, isLost] = [0, 0, "", false];
  for (const [index, line] of text.split("\n").entries()) {
    if (line.startsWith("void scene")) [title, isLost] = [line.slice(5, line.indexOf("(")), false];
    if (!line.startsWith("EXPECT") || isLost) continue;
    const said = answers.get(index + 1) ?? [];
    total++;
    if (said.length > 0 && said.every((it) => it === "TRUE")) sure++;
    isLost = said.every((it) => it === "FALSE");
    if (isLost) faults.push(`${title}: scenes.c:${index + 1}: ${line} is ${said[0] ?? "not reached"}`);
  }
  return { faults, sure, total };
}

/** `faults` says what is wrong. The callers were sure of `sure` of the `total` values that they were asked about. */
export async function compareLinked(program, seed, folder) {
  const { files } = program;
  for (const name in files) fs.writeFileSync(path.join(folder, name), files[name]);
  const calls = runScenes(program, seed, folder);
  const rough = await askProduct(program, calls, folder, 30);
  // Only an answer for each value tells which one is wrong.
  const { faults } = rough.faults.length > 0 ? await askProduct(program, calls, folder, 1) : rough;
  return { ...rough, faults: [...faultsOfData(files, calls), ...(faults.length > 0 ? faults : rough.faults)] };
}

// What `bugpath explain` prints must read back as the data that it was printed from.
// SOURCES=FOLDER tries the C files of another folder.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { configure } from "../../server/src/analysis/configuration";
import { explainBody } from "../../server/src/analysis/explaining/explanation";
import { SourceSpelling } from "../../server/src/analysis/explaining/spelling";
import { summaryEngine } from "../../server/src/analysis/summaries/infer";
import { TranslationUnit } from "../../server/src/analysis/translation-unit";
import { UnitKnowledge } from "../../server/src/analysis/unit-knowledge";
import { builtinCheckers } from "../../server/src/checkers";
import { yamlOf } from "../../server/src/cli/explain-text";
import { hostOf } from "../../server/src/frontend/source-file";
import { standaloneOptions } from "../../server/src/frontend/standalone";
import { builtInModels, Catalogue } from "../../server/src/models/catalogue";
import { printRow } from "../../server/src/models/print-row";

const folder = process.env.SOURCES ?? path.resolve(import.meta.dirname, "../cases");
const names = fs.readdirSync(folder, { recursive: true }).filter((name) => /\.[ch]$/.test(name));
const host = hostOf(
  Object.fromEntries(names.map((name) => [`/${name}`, fs.readFileSync(path.join(folder, name), "utf8")])),
);
const engine = summaryEngine(configure(builtinCheckers, []));

const readBack = (name, wording) => new Catalogue({ functions: parse(yamlOf({ [name]: wording })) }, true).get(name);

/**
 * All that a call is taken to do. The rest tells of the body, which a model replaces. New resources are numbered,
 * since their ids only tell them apart; and a kind that no setting can name, as one from an attribute, is its family.
 */
function meaningOf(summary) {
  const ids = ["result"];
  for (const { id } of summary.outcomes.flatMap(({ acquires }) => acquires)) ids.push(id);
  const plain = (key, value) => {
    if (["story", "digest", "weight"].includes(key)) return undefined;
    if (key === "kind" && value.form === "block") return value.family;
    return key === "id" ? ids.indexOf(value) : value;
  };
  return JSON.parse(JSON.stringify({ ...summary, size: undefined }, plain));
}

describe("the summaries of the test cases", () => {
  const printed = [];

  test.each(names.filter((name) => name.endsWith(".c")).sort())("%s", (name) => {
    const unit = new TranslationUnit(`/${name}`, standaloneOptions({}), host);
    const knowledge = new UnitKnowledge(unit, { engine, records: undefined });
    for (const fn of unit.ownBodies()) {
      const summary = knowledge.summaryOf(fn.ref.key);
      if (!summary) continue;
      const spelling = new SourceSpelling(fn, (key) => unit.program.globalByKey(key)?.type, String);
      const { wording } = explainBody(fn, summary, engine.settings.models, spelling);
      printed.push(yamlOf(wording));
      expect(meaningOf(readBack(fn.ref.name, wording).summary), printed.at(-1)).toEqual(meaningOf(summary));
    }
  });

  test("use every key", () => {
    const keys = `parameters complete purity counts may when returns range needs acquires stores writes strings
      releases keeps holds balanced kind by size content absence`.split(/\s+/);
    expect(keys.filter((key) => !printed.some((text) => text.includes(`${key}:`)))).toEqual([]);
  });
});

describe("the rows of the tables", () => {
  const rows = [...builtInModels(true)];
  /** The settings name the library's blocks by their family, and take any further argument. */
  const rowOf = ({ family = "malloc", rest = { isKept: true }, ...model }) =>
    JSON.parse(
      JSON.stringify({ ...model, family, rest, source: undefined, like: undefined }, (_, value) =>
        typeof value === "bigint" ? String(value) : value === "family malloc" ? "malloc" : value,
      ),
    );

  test("each reads back", () => {
    for (const [name, model] of rows)
      expect(rowOf(readBack(name, printRow(name, model).wording)), name).toEqual(rowOf(model));
  });

  test("the nearest words of each are valid", () => {
    for (const [name, model] of rows) {
      const { wording, nearest = wording } = printRow(name, model);
      expect(readBack(name, nearest).args.length, name).toBeGreaterThanOrEqual(model.args.length);
    }
  });

  test("words are used where they say all, and `like` where they do not", () => {
    const printed = (name) => printRow(name, builtInModels(true).get(name)).wording;
    expect(printed("calloc")).toEqual({ args: ["any", "any"], result: "orNull(zeroed(1, 2))" });
    expect(printed("free")).toEqual({ args: ["released"] });
    expect(printed("strcpy")).toEqual({ like: "strcpy" });
  });
});

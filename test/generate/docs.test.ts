// Holds the generated files against their sources. `npm run generate` writes them again.
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadChecks } from "../../server/src/project/planning/load-checkers";
import { SETTINGS } from "../../server/src/project/planning/settings/declarations";
import { settingsSchema } from "../../server/src/project/planning/settings/schema";
import { checkersPage } from "./checkers-page";

const inDocs = (name) => path.resolve(import.meta.dirname, "../../docs", name);
const checks = loadChecks([]);

test.each([
  ["checkers.md", () => checkersPage(checks)],
  ["bugpath.schema.json", () => JSON.stringify(settingsSchema(checks))],
])("docs/%s is current; if not, run `npm run generate`", async (name, content) => {
  const filepath = inDocs(name);
  await expect(await format(content(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
});

test("the manual names every setting, and the schema takes its example but no wrong setting", () => {
  const manual = fs.readFileSync(inDocs("settings.md"), "utf8");
  expect(Object.keys(SETTINGS).filter((name) => !manual.includes(`| \`${name}\``))).toEqual([]);
  const isValid = new Ajv({ allowUnionTypes: true, allowMatchingProperties: true }).compile(settingsSchema(checks));
  expect(isValid(parse(/```yaml\n([^`]*)/.exec(manual)[1]))).toBe(true);
  const wrong = [{ check: [] }, { crossFile: 1 }, { analyzerConfig: { "max-nodes": -1 } }, { plugins: ["a.js"] }];
  expect(wrong.filter((settings) => isValid(settings))).toEqual([]);
});

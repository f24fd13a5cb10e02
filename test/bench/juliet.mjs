// Scores bugpath and clang on a checkout of the Juliet 1.3 test suite. docs/accuracy.md gives the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { casesOf, KINDS, sampleOf } from "./juliet/suite.mjs";
import { openBugpath, openClang } from "./juliet/tools.mjs";

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive integer.");
  return Number(text);
}

function cweList(text) {
  const cwes = text.split(",").map(Number);
  if (!cwes.every((cwe) => KINDS.has(cwe))) throw new InvalidArgumentError(`Expected some of ${[...KINDS.keys()]}.`);
  return cwes;
}

const command = new Command("npm run juliet --")
  .argument("<checkout>", "the folder that holds testcases/ and testcasesupport/, or its parent")
  .option("--cwe <list>", "score only these, as 121,122", cweList, [...KINDS.keys()])
  .option("--sample <n>", "score at most this many cases of each CWE", count, Infinity)
  .option("--seed <text>", "chooses the sample", "1")
  .option("--only <pattern>", "score only the cases whose names match", (text) => new RegExp(text), /./)
  .option("--one-file", "leave out the cases of several files")
  .option("--list", "list bugpath's misses and false alarms")
  .option("--clang <command>", "the clang to compare with", "clang-22")
  .option("--no-clang", "leave clang out")
  .option("--cache <folder>", "where clang's results are kept", path.join(os.tmpdir(), "bugpath-juliet"))
  .parse();
const options = command.opts();
const checkout = [".", "C"]
  .map((folder) => path.resolve(command.args[0], folder))
  .find((folder) => fs.existsSync(path.join(folder, "testcasesupport/io.c")));
if (!checkout) command.error(`error: ${command.args[0]} has no testcasesupport/io.c`);

const support = path.join(checkout, "testcasesupport");
const tools = {
  bugpath: await openBugpath(path.join(support, "io.c")),
  ...(options.clang && { clang: openClang(options.clang, options.cache) }),
};
const shown = ({ file, line, message, cwe }) => `\n    ${path.basename(file).slice(-12)}:${line}: ${message} (${cwe})`;

async function score(tool, { cwe, name, files }) {
  const reportsWith = (macro) => tools[tool](files, [`-I${support}`, `-D${macro}`]);
  const isOwn = (report) => KINDS.get(cwe).includes(report.cwe);
  const bad = await reportsWith("OMITGOOD");
  const alarms = (await reportsWith("OMITBAD")).filter(isOwn);
  const found = bad.some(isOwn);
  if (options.list && tool === "bugpath") {
    if (!found) console.log(`missed ${name}${bad.map(shown).join("")}`);
    if (alarms.length > 0) console.log(`false  ${name}${alarms.map(shown).join("")}`);
  }
  return { found, false: alarms.length > 0 };
}

const scored = new Map();
for (const cwe of options.cwe) {
  const cases = casesOf(checkout, cwe).filter(
    ({ name, files }) => options.only.test(name) && (!options.oneFile || files.length === 1),
  );
  const rows = [];
  for (const testCase of sampleOf(cases, options.sample, options.seed)) {
    const row = { isOneFile: testCase.files.length === 1 };
    for (const tool of Object.keys(tools)) row[tool] = await score(tool, testCase);
    rows.push(row);
  }
  scored.set(cwe, rows);
}

/** A Markdown table. In its last row each CWE has the same weight. */
function printTable(title, belongs) {
  const columns = Object.keys(tools).flatMap((tool) => ["found", "false"].map((what) => [tool, what]));
  const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
  const lines = [...scored].flatMap(([cwe, all]) => {
    const rows = all.filter(belongs);
    const rates = columns.map(([tool, what]) => mean(rows.map((row) => Number(row[tool][what]))));
    return rows.length > 0 ? [{ label: cwe, cases: rows.length, rates }] : [];
  });
  if (lines.length === 0) return;
  const cases = lines.reduce((sum, line) => sum + line.cases, 0);
  lines.push({ label: "all", cases, rates: columns.map((_, at) => mean(lines.map(({ rates }) => rates[at]))) });
  const heads = ["CWE", "cases", ...columns.map((column) => column.join(" "))];
  const print = (cells) =>
    console.log(`| ${cells.map((cell, at) => `${cell}`.padStart(heads[at].length)).join(" | ")} |`);
  console.log(`\n${title}\n`);
  print(heads);
  print(heads.map((head) => `${"-".repeat(head.length - 1)}:`));
  for (const line of lines) print([line.label, line.cases, ...line.rates.map((rate) => `${(100 * rate).toFixed(1)}%`)]);
}

if ([...scored.values()].every((rows) => rows.length === 0)) command.error("error: no case is chosen");
printTable("Cases of one file", (row) => row.isOneFile);
if (!options.oneFile) printTable("All cases", () => true);
// Z3 keeps threads of its own, which would hold the process open.
process.stdout.write("", () => process.exit());

// How far bugpath agrees with clang on the C files of clang's test/Analysis. docs/accuracy.md gives the method.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    clang: { type: "string", default: "clang-22" },
    cache: { type: "string", default: path.join(os.tmpdir(), "bugpath-agreement") },
    only: { type: "string", default: "" },
    jobs: { type: "string", default: "2" },
    list: { type: "boolean", default: false },
  },
});
if (positionals.length !== 1) {
  console.error("usage: npm run agreement -- FOLDER [--list] [--only TEXT] [--jobs N] [--clang COMMAND] [--cache DIR]");
  process.exit(1);
}
const folder = path.resolve(positionals[0]);
const bugpath = path.join(import.meta.dirname, "../../server/dist/bugpath.js");
const INSPECTION = "debug.ExprInspection";
const ANSWERS = ["TRUE", "FALSE", "UNKNOWN", "UNDEFINED"];

function run(command, args) {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}`);
  return result;
}

const clangVersion = run(options.clang, ["--version"]).stdout;

/** Clang's reports on the file, or null if it does not compile it. */
function clangReports(file, text) {
  // Older files use what newer versions of C forbid.
  const lenient = ["implicit-function-declaration", "implicit-int", "int-conversion", "incompatible-pointer-types"];
  const flags = [
    ...[
      "--analyze",
      "--analyzer-output",
      "text",
      "-Xclang",
      `-analyzer-checker=${INSPECTION}`,
      "-fblocks",
      "-o",
      os.devNull,
    ],
    ...[...lenient, "incompatible-function-pointer-types", "return-mismatch"].map((name) => `-Wno-${name}`),
  ];
  const key = createHash("sha256").update([clangVersion, flags, file, text].join("\0")).digest("hex");
  const cached = path.join(options.cache, `${key}.json`);
  if (fs.existsSync(cached)) return JSON.parse(fs.readFileSync(cached, "utf8"));
  const { status, stderr } = run(options.clang, [...flags, file]);
  const reports = [...stderr.matchAll(/^(.+?):(\d+):\d+: warning: (.*) \[([a-z]+\.[\w.]+)\]$/gm)]
    .filter((match) => match[1] === file)
    .map(([, , line, message, checker]) => ({ line: Number(line), message, checker }));
  fs.mkdirSync(options.cache, { recursive: true });
  fs.writeFileSync(cached, JSON.stringify(status === 0 ? reports : null));
  return status === 0 ? reports : null;
}

function ourReports(files) {
  const args = ["check", "--no-cache", "--no-ctu", "-j", options.jobs, "--format", "json", "-e", INSPECTION];
  const { status, stdout, stderr } = run(process.execPath, [bugpath, ...args, ...files, "--", "-std=gnu17"]);
  if (status === 1 || !stdout) throw new Error(`bugpath failed:\n${stderr}`);
  if (options.list) process.stderr.write(stderr);
  return JSON.parse(stdout).reports.map(({ file, line, message, checker_name: checker }) => ({
    file: file.path,
    line,
    message,
    checker,
  }));
}

/** The texts that comments expect on each line; none where one says `no-warning`. */
function expectations(text) {
  const byLine = new Map();
  text.split("\n").forEach((source, index) => {
    if (/no[- ]warning/.test(source) && !byLine.has(index + 1)) byLine.set(index + 1, []);
    for (const [, at = "+0", expected] of source.matchAll(
      /expected-warning(?:-re)?(?:@([+-]?\d+))?[\s\d+]*\{\{(.*?)\}\}/g,
    )) {
      const line = /^[+-]/.test(at) ? index + 1 + Number(at) : Number(at);
      byLine.set(line, [...(byLine.get(line) ?? []), expected.trim()]);
    }
  });
  return byLine;
}

const answersIn = (texts) => ANSWERS.filter((answer) => texts.includes(answer)).join();

/** The measure that a line belongs to, and whether a tool's reports on it do what the comment expects. */
function classify(expected) {
  const answer = answersIn(expected);
  if (answer === "TRUE" || answer === "FALSE") {
    return ["TRUE/FALSE answers", (reports) => answersIn(reports.map(({ message }) => message)) === answer];
  }
  if (answer) return [];
  if (expected.length === 0) return ["no-warning lines", (reports) => reports.length === 0];
  return ["reported lines", (reports) => reports.some(({ message }) => !ANSWERS.includes(message))];
}

const names = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith(".c") && name.includes(options.only));
const subjects = names.sort().flatMap((name) => {
  const file = path.join(folder, name);
  const text = fs.readFileSync(file, "utf8");
  const theirs = clangReports(file, text);
  return theirs ? [{ name, file, text, theirs }] : [];
});
if (subjects.length === 0) throw new Error(`${options.clang} analyzes no C file in ${folder}`);
const ours = ourReports(subjects.map(({ file }) => file));

const totals = new Map(
  ["TRUE/FALSE answers", "reported lines", "no-warning lines"].map((name) => [name, { lines: 0, agreed: 0 }]),
);
for (const { name, file, text, theirs } of subjects) {
  for (const [line, expected] of expectations(text)) {
    const [measure, holds] = classify(expected);
    const clangs = theirs.filter((report) => report.line === line);
    if (!measure || !holds(clangs)) continue;
    const mine = ours.filter((report) => report.file === file && report.line === line);
    const total = totals.get(measure);
    total.lines++;
    if (holds(mine)) total.agreed++;
    else if (options.list) {
      const show = (reports) =>
        reports
          .map(({ message, checker }) => (checker === INSPECTION ? message : `${message} [${checker}]`))
          .join("; ") || "nothing";
      console.log(`${name}:${line}: clang: ${show(clangs)} | bugpath: ${show(mine)}`);
    }
  }
}
console.log(`${subjects.length} of ${names.length} C files compile with ${options.clang}`);
for (const [measure, { lines, agreed }] of totals) {
  console.log(`${measure.padEnd(20)} ${agreed} of ${lines}${lines ? `, ${((100 * agreed) / lines).toFixed(1)}%` : ""}`);
}

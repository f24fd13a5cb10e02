// The rows that are measured on `bugpath check`.
import fs from "node:fs";
import path from "node:path";
import { faster, median, slowerAtMost, timed, under } from "./figures.mjs";
import { Subject } from "./subject.mjs";

const REPEATS = 5;
const timeOf = async (work) => (await timed(work)).ms;

export async function project(subject) {
  const alone = await timeOf(() => subject.check(["--no-cache", "--no-ctu"]));
  const linked = await timeOf(() => subject.check(["--no-cache"]));
  return [
    faster("Whole project, no cache, `--no-ctu`", alone, await subject.clangProjectTime(), 3),
    slowerAtMost("Whole project, no cache, across files", linked, "`--no-ctu`", alone, 2),
  ];
}

export async function again(subject) {
  const env = subject.freshEnvironment();
  await subject.check([], { env });
  const times = [];
  while (times.length < REPEATS) times.push(await timeOf(() => subject.check([], { env })));
  return [faster("Whole project again, nothing changed", median(times), await subject.clangProjectTime(), 100)];
}

/** Functions with branches, a loop, the heap and a call, none of which has a bug. */
function functions(prefix, count) {
  const one = (index) => `
int ${prefix}_${index}(const int *values, int count, int mode) {
  int *copy = malloc(sizeof(int) * 8);
  if (!copy) return -1;
  int total = 0;
  for (int i = 0; i < count && i < 8; i++) {
    copy[i] = values[i] > ${index} ? values[i] : mode;
    total += mode & 1 ? copy[i] : -copy[i];
  }
  free(copy);
  return mode > 2 ? ${index % 4 === 0 ? "total" : `${prefix}_${index - 1}(values, count, total)`} : total;
}`;
  return `#include <stdlib.h>\n${Array.from({ length: count }, (_, index) => one(index)).join("\n")}\n`;
}

export async function scaling(subject) {
  const time = (files, each) => {
    const generated = subject.generated(Array.from({ length: files }, (_, index) => functions(`f${index}`, each)));
    return timeOf(() => generated.check(["--no-cache"]));
  };
  return [
    slowerAtMost("2,000 functions in a file", await time(1, 2000), "200", await time(1, 200), 12),
    slowerAtMost("200 files in a project", await time(200, 10), "20", await time(20, 10), 12),
  ];
}

/** A file of constructors, each of which calls the one of its number in each of the other files given. */
function constructors(file, callees) {
  const one = (index) => `
${callees.map((callee) => `int *make${callee}_${index}(int count, int mode);`).join("\n")}
int *make${file}_${index}(int count, int mode) {
  int *block = ${callees.map((callee, at) => `mode == ${at} ? make${callee}_${index}(count - 1, count) : `).join("")}malloc(64);
  if (!block) return NULL;
  for (int i = 0; i < count && i < 8; i++) block[i] = mode & (1 << i) ? i : ${index};
  return block;
}`;
  return `#include <stdlib.h>\n${[0, 1, 2, 3].map(one).join("\n")}\n`;
}

/** For each shape of program, the files that one file calls. */
const SHAPES = {
  "one chain of calls": (file) => (file > 0 ? [file - 1] : []),
  "a wide tree of calls": (file) =>
    file > 0 ? [...new Set([Math.floor(file / 10), file % 5].filter((it) => it < file))] : [],
};

/** The CPU time of all threads, since a chain leaves cores idle and a tree does not. */
async function cpuTimeOf(subject) {
  const probe = path.join(subject.scratch, "cpu.cjs");
  fs.writeFileSync(probe, 'process.on("exit", () => console.error(`cpu ${JSON.stringify(process.cpuUsage())}`));');
  const { stderr } = await subject.check(["--no-cache"], { nodeArgs: ["--require", probe] });
  const times = [...stderr.matchAll(/^cpu (.*)$/gm)].map((match) => JSON.parse(match[1]));
  return Math.max(...times.map(({ user, system }) => user + system)) / 1000;
}

export async function summaries(subject) {
  const rows = [];
  for (const [shape, calleesOf] of Object.entries(SHAPES)) {
    const time = (length) =>
      cpuTimeOf(subject.generated(Array.from({ length }, (_, file) => constructors(file, calleesOf(file)))));
    rows.push(slowerAtMost(`2,000 files in ${shape}, CPU time`, await time(2000), "200", await time(200), 12));
  }
  return rows;
}

export async function peakMemory(subject) {
  const [largest] = subject.files;
  const probe = path.join(subject.scratch, "peak.cjs");
  fs.writeFileSync(probe, 'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`));');
  const { stderr } = await subject.check(["--no-cache", "--no-ctu", largest], { nodeArgs: ["--require", probe] });
  const kilobytes = Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map((match) => Number(match[1])));
  return under(`Peak memory of \`check ${path.basename(largest)}\``, kilobytes / 1024, 1500);
}

/** Marks each `return` that starts a line and follows a whole statement, a brace or a label. Lines keep their numbers. */
function plantMarkers(file) {
  const lines = fs.readFileSync(file, "latin1").split("\n");
  const codeOf = (line) => line.replace(/\/\*.*?\*\/|\/\/.*/g, "").trim();
  let previous = "";
  const planted = lines.map((line) => {
    const isPlain = /^\s*return\b/.test(line) && /[;{}:]$/.test(previous) && !line.trimEnd().endsWith("\\");
    previous = codeOf(line) || previous;
    return isPlain ? line.replace("return", "clang_analyzer_warnIfReached(); return") : line;
  });
  fs.writeFileSync(file, planted.join("\n"), "latin1");
  return planted.filter((line, index) => line !== lines[index]).length;
}

export async function reach(subject) {
  const { folder, scratch, options } = subject;
  const header = path.join(scratch, "marker.h");
  fs.writeFileSync(header, "void clang_analyzer_warnIfReached(void);\n");
  const marked = Subject.copyOf(folder, scratch, { ...options, flags: [...options.flags, "-include", header] });
  const total = marked.files.map(plantMarkers).reduce((sum, count) => sum + count);

  const ours = new Set();
  const { stdout } = await marked.check(["--no-cache", "--no-ctu", "-e", "debug.ExprInspection", "--format", "json"]);
  for (const { message, file, line } of JSON.parse(stdout).reports) {
    if (message === "REACHABLE") ours.add(`${file.path}:${line}`);
  }
  const theirs = await subject.ofClang("reach", async () => {
    const places = new Set();
    await marked.inParallel(async (file) => {
      const { stderr } = await marked.clang(file, ["-Xclang", "-analyzer-checker=debug.ExprInspection"]);
      for (const [, place] of stderr.matchAll(/^(.*:\d+):\d+: warning: REACHABLE/gm)) places.add(place);
    });
    return places.size;
  });
  const counts = { ours: `${ours.size}`, theirs: `clang: ${theirs}`, result: `${ours.size} of ${total}` };
  return [{ what: "Returns reached", ...counts, target: "as many as clang", met: ours.size >= theirs }];
}

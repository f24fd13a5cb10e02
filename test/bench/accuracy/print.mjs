// The results as text. Tables are Markdown, so that they can go into the docs as they are.
import { KINDS } from "./kinds.mjs";
import { isGained, isLost, tally } from "./measures.mjs";

function printTable(heads, rows) {
  const widths = heads.map((head, at) => Math.max(3, head.length, ...rows.map((row) => `${row[at]}`.length)));
  const print = (cells) =>
    console.log(`| ${cells.map((cell, at) => `${cell}`[at ? "padStart" : "padEnd"](widths[at])).join(" | ")} |`);
  console.log();
  print(heads);
  print(widths.map((width, at) => (at ? ":" : "").padStart(width, "-")));
  rows.forEach(print);
}

function printList(title, items, show) {
  if (items.length > 0)
    console.log(`\n${title} (${items.length}):\n${items.map((item) => `  ${show(item)}`).join("\n")}`);
}

const share = (part, whole) => `${part} (${Math.round((100 * part) / whole)}%)`;

/** `groups` are [name, tally]. */
function printScores(heading, groups) {
  const tools = Object.keys(groups[0][1].tools);
  const cell = ({ found, notAnalyzed }, cases) =>
    share(found, cases) + (notAnalyzed > 0 ? `, ${notAnalyzed} not analyzed` : "");
  printTable(
    [heading, "cases", ...tools],
    groups.map(([name, group]) => [name, group.cases, ...tools.map((tool) => cell(group.tools[tool], group.cases))]),
  );
}

function groupsOf(cases, key, names = new Set(cases.map((each) => each[key]))) {
  const groups = [...names].map((name) => [name, tally(cases.filter((each) => each[key] === name))]);
  return groups.filter(([, group]) => group.cases > 0);
}

const showReport = ({ file, line, message, checker }) => `${file}:${line}: ${message} [${checker}]`;

const showCase = ({ id, kind, file, line, slip, isAside, function: name }) =>
  `${id}${slip ? "" : ` ${kind} in ${name}`}, ${file}:${line}${isAside ? " (set aside)" : ""}`;

function showMiss(each) {
  const { why, reports = [], command } = each.scores.bugpath;
  const finders = Object.keys(each.scores).filter((tool) => each.scores[tool].outcome === "found");
  const head = [showCase(each), each.slip, why, finders.length > 0 && `found by ${finders.join(", ")}`];
  const lines = [head.filter(Boolean).join("; "), ...reports.map((report) => `has ${showReport(report)}`), command];
  return lines.filter(Boolean).join("\n      ");
}

/** Fixed bugs or planted slips. */
export function printCases(title, { total, aside, cases, faults = [] }, listsMisses) {
  console.log(`\n## ${title}`);
  printList("Projects that were not analyzed", faults, ({ project, fault }) => `${project}: ${fault}`);
  if (total.cases === 0) return console.log("\nThere are none.");
  const open = cases.filter(({ isAside }) => !isAside);
  const withOutcome = (outcome) => cases.filter(({ scores }) => scores.bugpath.outcome === outcome);
  if (listsMisses) printList("Missed", withOutcome("missed"), showMiss);
  printList("Not analyzed", withOutcome("not analyzed"), showMiss);
  for (const tool of Object.keys(total.tools).filter((name) => name !== "bugpath")) {
    const gaps = cases.filter(({ scores }) => scores[tool].outcome === "not analyzed");
    printList(`Not analyzed by ${tool}`, gaps, ({ id, scores }) => `${id}: ${scores[tool].why}`);
  }
  if (open.length > 0) printScores("project", groupsOf(open, "project"));
  const parts = aside
    ? [
        ["in sight", tally(open)],
        ["set aside", aside],
      ].filter(([, part]) => part.cases > 0)
    : [];
  printScores("kind", [...groupsOf(open, "kind", KINDS), ...parts, ["all", total]]);
  if (!total.tools.other) return;
  const [gained, lost] = [cases.filter(isGained), cases.filter(isLost)];
  printList("Gained", gained, showCase);
  printList("Lost", lost, showMiss);
  const apart = aside ? ` Of those set aside, ${aside.gained} gained and ${aside.lost} lost.` : "";
  console.log(
    `\nAgainst the other build: ${open.filter(isGained).length} gained, ${open.filter(isLost).length} lost.${apart}`,
  );
}

function showChange({ project, change, aspects = {}, ...report }) {
  const details = Object.entries(aspects).flatMap(([name, sides]) => {
    const [was, is] = sides.map((side) => side.split("\n"));
    const only = (sign, lines, others) =>
      lines.filter((line) => !others.includes(line)).map((line) => `${sign} ${line}`);
    return [`${name}:`, ...[...only("-", was, is), ...only("+", is, was)].map((line) => `  ${line}`)];
  });
  return [`${change}: ${project} ${showReport(report)}`, ...details].join("\n      ");
}

export function printLabels(projects) {
  console.log("\n## Labels");
  const all = (key) =>
    projects.flatMap((each) => (each[key] ?? []).map((item) => ({ project: each.project, ...item })));
  const [labels, unread, changes] = ["labels", "unread", "changes"].map(all);
  const showLabel = (label) =>
    `${label.label}: ${label.project} ${label.file}:${label.line} in ${label.function} [${label.checker}]`;
  printList(
    "Not analyzed whole",
    projects.filter(({ fault }) => fault),
    ({ project, fault }) => `${project}: ${fault}`,
  );
  printList(
    "Gone",
    labels.filter(({ outcome }) => outcome === "gone"),
    showLabel,
  );
  printList(
    "Moved",
    labels.filter(({ movedTo }) => movedTo),
    (label) => `${showLabel(label)}\n      to ${showReport(label.movedTo)}`,
  );
  const folderOf = (project) => projects.find((each) => each.project === project).folder;
  printList("New, and still to be read", unread, (report) => {
    const file = report.file.startsWith("/") ? report.file : `${folderOf(report.project)}/${report.file}`;
    return `${showReport({ ...report, file })}${report.function ? ` in ${report.function}` : ""}`;
  });
  const names = [...new Set(["true", "harmless", "false", ...labels.map(({ label }) => label)])];
  const rowOf = (title, belongs) => [
    title,
    ...names.map((name) => {
      const own = labels.filter((label) => belongs(label) && label.label === name);
      return `${own.filter(({ outcome }) => outcome === "remains").length} of ${own.length}`;
    }),
    unread.filter(belongs).length,
  ];
  const analyzed = projects.filter((each) => each.labels);
  const rows = analyzed.map(({ project }) => rowOf(project, (each) => each.project === project));
  if (rows.length > 0) printTable(["reports that remain", ...names, "new"], [...rows, rowOf("all", () => true)]);
  if (!projects.some((each) => each.changes)) return;
  printList("Changes from the other build", changes, showChange);
  const counts = ["new", "gone", "changed"].map(
    (name) => `${changes.filter(({ change }) => change === name).length} ${name}`,
  );
  const reports = analyzed.reduce((sum, each) => sum + each.reports, 0);
  console.log(`\nAgainst the other build: ${counts.join(", ")}; there are ${reports} reports, with dead stores.`);
}

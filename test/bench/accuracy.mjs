// Scores bugpath on real code: fixed bugs, planted slips and labelled reports. docs/accuracy.md gives the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { openBuild } from "./accuracy/builds.mjs";
import { quarterOf } from "./accuracy/fixed-bugs.mjs";
import { KINDS } from "./accuracy/kinds.mjs";
import { isGained, isLost, measureFixed, measureLabels, measureSlips } from "./accuracy/measures.mjs";
import { openPeer, PEER_NAMES } from "./accuracy/peers.mjs";
import { printCases, printLabels } from "./accuracy/print.mjs";
import { queue } from "./accuracy/programs.mjs";
import { openStore } from "./accuracy/store.mjs";
import { InputError, readFixedBugs, readLabels, readProjects } from "./accuracy/tables.mjs";
import { openTrees } from "./accuracy/trees.mjs";

/** The tables that each measure needs, by their options. */
const MEASURES = { fixed: ["fixed"], slips: ["projects"], labels: ["projects", "labels"] };
const TABLE_FILES = { fixed: "fixed-bugs.tsv", projects: "projects.tsv", labels: "labels.tsv" };

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a positive integer.");
  return Number(text);
}

const list = (text, earlier = []) => [...earlier, ...text.split(",")];

const someOf = (choices) => (text, earlier) => {
  const chosen = list(text, earlier);
  if (!chosen.every((each) => choices.includes(each))) throw new InvalidArgumentError(`Expected some of ${choices}.`);
  return chosen;
};

const command = new Command("npm run accuracy --")
  .requiredOption("--repos <folders>", "where the git repositories are, as OWNER/NAME, OWNER+NAME or NAME", list)
  .option("--tables <folder>", `holds ${Object.values(TABLE_FILES).join(", ")}, or some of them`)
  .option("--fixed <file>", "the table of fixed bugs")
  .option("--projects <file>", "the table of projects")
  .option("--labels <file>", "the table of labelled reports")
  .option(
    "--measure <list>",
    `some of ${Object.keys(MEASURES)} (default: all that have their tables)`,
    someOf(Object.keys(MEASURES)),
  )
  .option("--row <list>", "only these fixed bugs or slips, by the name that is printed, the fix or the function", list)
  .option("--kind <list>", `only these of ${KINDS}`, someOf(KINDS))
  .option("--project <list>", "only these projects", list)
  .option("--without <list>", "leave these projects out", list)
  .option("--aside", "set a quarter of the fixed bugs aside, and give only their total")
  .option("--show-aside", "set that quarter aside, but list its rows too")
  .option("--slips <n>", "plant at most this many slips of each kind in each project", count, 25)
  .option("--alone", "plant each slip in a copy of its own, which is slow")
  .option("--seed <text>", "chooses that quarter, and the slips", "1")
  .option(
    "--bugpath <build>",
    "the checkout to score, or the digest of a kept build",
    path.join(import.meta.dirname, "../.."),
  )
  .option("--against <build>", "show what is gained, lost and changed since this build")
  .option("--peers <list>", `some of ${PEER_NAMES} (default: those that are installed)`, someOf(PEER_NAMES))
  .option("--no-peers", "score bugpath alone")
  .option("--peers-on-slips", "score the peers on the slips too, which is slow")
  .option("--clang <command>", "the clang to compare with", "clang-22")
  .option("--clang-checkers <list>", "turn these on beside clang's default checks", list)
  .option("--gcc <command>", "the gcc to compare with", "gcc")
  .option("--cppcheck <command>", "the cppcheck to compare with", "cppcheck")
  .option("--peer-seconds <n>", "the processor time that a peer gets for one file", count, 120)
  .option("--work <folder>", "where trees, builds and results are kept", path.join(os.tmpdir(), "bugpath-accuracy"))
  .option("-j, --jobs <n>", "how many bugpaths run at once", count, os.availableParallelism())
  .option("--json <file>", "also write the results there")
  .option("--brief", "leave out the lists of misses")
  .addHelpText(
    "after",
    "\nExit status: 0, or 1 wrong use, 2 a difference from --against, 3 bugpath did not analyze something.",
  )
  .parse();
const options = command.opts();

function tableFile(name) {
  const inFolder = options.tables && path.join(options.tables, TABLE_FILES[name]);
  return options[name] ?? (inFolder && fs.existsSync(inFolder) ? inFolder : undefined);
}

function chooseMeasures() {
  for (const measure of options.measure ?? []) {
    const absent = MEASURES[measure].find((name) => !tableFile(name));
    if (absent)
      throw new InputError(`the measure \`${measure}\` needs --${absent}, or ${TABLE_FILES[absent]} in --tables`);
  }
  const possible = Object.keys(MEASURES).filter((measure) => MEASURES[measure].every(tableFile));
  if (possible.length === 0) throw new InputError("no table is given: see --tables, --fixed and --projects");
  // Labels have neither rows nor kinds. Only the name of a slip has a colon.
  const isWanted = {
    fixed: options.row?.some((name) => !name.includes(":")) ?? true,
    slips: options.row?.some((name) => name.includes(":")) ?? true,
    labels: !options.row && !options.kind,
  };
  return options.measure ?? possible.filter((measure) => isWanted[measure]);
}

const isProject = (row) => (name) => name === row.project || name === row.repository;
const isRow = (row) => (name) =>
  [row.id, row.function].includes(name) || (name.length >= 6 && row.fix?.startsWith(name));
const hasChosenProject = (row) =>
  (options.project?.some(isProject(row)) ?? true) && !options.without?.some(isProject(row));
const isChosen = (row) => (options.row?.some(isRow(row)) ?? true) && (options.kind?.includes(row.kind) ?? true);

function openPeers(store, inTurn) {
  if (options.peers === false) return [];
  return (options.peers ?? PEER_NAMES).flatMap((name) => {
    const checkers = name === "clang" ? (options.clangCheckers ?? []) : [];
    const more = checkers.flatMap((checker) => ["-Xclang", `-analyzer-checker=${checker}`]);
    const peer = openPeer(store, name, { command: options[name], seconds: options.peerSeconds, more }, inTurn);
    if (peer) return [peer];
    if (options.peers || command.getOptionValueSource(name) === "cli")
      throw new InputError(`cannot run ${options[name]}`);
    console.error(`${options[name]} is not installed, and is left out`);
    return [];
  });
}

/** Queues that count their tasks on one line of a terminal. */
function countedQueues(...sizes) {
  let [done, all] = [0, 0];
  const show = () =>
    process.stderr.isTTY && process.stderr.write(`\r\x1b[K${done < all ? `${done} of ${all} analyses` : ""}`);
  return sizes.map(queue).map((inTurn) => (task) => {
    all++;
    show();
    return inTurn(task).finally(() => show(++done));
  });
}

function exitStatus({ fixed, slips, labels = [] }) {
  const scored = [fixed, slips].filter(Boolean);
  const hasGap = ({ total }) => ["bugpath", "other"].some((tool) => total.tools[tool]?.notAnalyzed > 0);
  if (scored.some(hasGap) || [...labels, ...(slips?.faults ?? [])].some(({ fault }) => fault)) return 3;
  if (!options.against) return 0;
  const differs = ({ cases, aside }) => cases.some(isGained) || cases.some(isLost) || aside?.gained || aside?.lost;
  return scored.some(differs) || labels.some(({ changes }) => changes.length > 0) ? 2 : 0;
}

async function main() {
  const measures = chooseMeasures();
  const [allBugs, allProjects, labels] = Object.entries({
    fixed: readFixedBugs,
    projects: readProjects,
    labels: readLabels,
  }).map(([name, read]) => (tableFile(name) ? read(tableFile(name)) : []));
  const unknown = [...(options.project ?? []), ...(options.without ?? [])].find(
    (name) => ![...allBugs, ...allProjects].some((row) => isProject(row)(name)),
  );
  if (unknown !== undefined) throw new InputError(`the tables have no project \`${unknown}\``);
  const bugs = measures.includes("fixed") ? allBugs.filter(hasChosenProject).filter(isChosen) : [];
  const projects = measures.some((measure) => measure !== "fixed") ? allProjects.filter(hasChosenProject) : [];

  const store = openStore(options.work);
  const trees = openTrees(
    store,
    options.repos,
    [...bugs, ...projects].flatMap(({ packages }) => packages),
  );
  if (trees.missing.length > 0)
    console.error(`Some rows cannot be analyzed until: apt-get install ${trees.missing.join(" ")}`);
  const [ours, theirs] = countedQueues(options.jobs, 1);
  const build = await openBuild(store, options.bugpath, ours);
  const other = options.against && { ...(await openBuild(store, options.against, ours)), name: "other" };
  const peers = bugs.length > 0 || options.peersOnSlips ? openPeers(store, theirs) : [];
  const bench = { store, trees, build, other, peers };
  const tools = [build, other, ...peers].filter(Boolean);
  for (const { name, version, root } of tools) console.log(`${name}: ${version}${root ? `, from ${root}` : ""}`);

  const results = { tools: Object.fromEntries(tools.map(({ name, version }) => [name, version])), seed: options.seed };
  if (bugs.length > 0) {
    const aside = options.aside || options.showAside ? quarterOf(allBugs, options.seed) : new Set();
    results.fixed = await measureFixed(bench, bugs, aside, options.showAside);
    printCases("Fixed bugs", results.fixed, !options.brief);
  }
  if (measures.includes("slips") && projects.length > 0) {
    const { seed, slips: most, alone: isAlone } = options;
    const choice = { seed, most, isAlone, isChosen, isWholeProject: !options.row };
    const slips = await measureSlips({ ...bench, peers: options.peersOnSlips ? peers : [] }, projects, choice);
    if (slips.cases.length + slips.faults.length > 0) {
      results.slips = slips;
      printCases("Planted slips", slips, !options.brief);
    }
  }
  if (measures.includes("labels") && projects.length > 0) {
    results.labels = await measureLabels(bench, projects, labels);
    printLabels(results.labels);
  }
  const unmatched = options.row?.find(
    (name) => ![...bugs, ...(results.slips?.cases ?? [])].some((row) => isRow(row)(name)),
  );
  if (unmatched !== undefined) throw new InputError(`none of the chosen rows is \`${unmatched}\``);
  if (!results.fixed && !results.labels && !results.slips) throw new InputError("nothing is chosen");
  if (options.json) fs.writeFileSync(options.json, `${JSON.stringify(results, null, 2)}\n`);
  return exitStatus(results);
}

try {
  process.exitCode = await main();
} catch (error) {
  // The system's errors name the file or program at fault.
  if (!(error instanceof InputError) && !error.syscall) throw error;
  command.error(`error: ${error.message}`);
}

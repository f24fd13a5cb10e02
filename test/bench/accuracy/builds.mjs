// A build of bugpath as a tool. A tool is { name, check(tree, files) }, and `check` gives { reports, fault? }:
// `fault` says why some of the code was not analyzed.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { kindOfCwe } from "./kinds.mjs";
import { run, shellWord } from "./programs.mjs";
import { digest } from "./store.mjs";
import { InputError } from "./tables.mjs";

const COMMAND = "server/dist/bugpath.js";

/** `given` is a checkout, its server/dist or its command, or the digest of a build that was scored before. */
function findBuild(store, given) {
  const checkout = path.resolve(given).replace(/[\\/]server[\\/]dist([\\/]bugpath\.js)?$/, "");
  const root = [checkout, path.join(store.root, "builds", given)].find((each) =>
    fs.existsSync(path.join(each, COMMAND)),
  );
  if (!root) throw new InputError(`${given} is not a built checkout of bugpath, nor the digest of a kept build`);
  return root;
}

/** Where Node would find the solver, which is optional and changes the results. */
function solverOf(folder) {
  const place = path.join(folder, "node_modules/z3-solver");
  if (fs.existsSync(place)) return fs.realpathSync(place);
  return path.dirname(folder) === folder ? undefined : solverOf(path.dirname(folder));
}

function digestOf(root, solver) {
  const hash = createHash("sha256").update(solver ? fs.readFileSync(path.join(solver, "package.json")) : "");
  const dist = path.dirname(path.join(root, COMMAND));
  for (const name of fs.readdirSync(dist).sort()) {
    if (name.endsWith(".js")) hash.update(fs.readFileSync(path.join(dist, name)));
  }
  return hash.digest("hex").slice(0, 10);
}

/** The build is run from a copy, so that its checkout can be built again meanwhile. */
async function keepBuild(store, root) {
  const solver = solverOf(root);
  const id = digestOf(root, solver);
  const folder = await store.folder(`builds/${id}`, (draft) => {
    const filter = (file) => !/\.map$|[\\/]dist[\\/]types$/.test(file);
    for (const part of ["server/dist", "grammars", "package.json"]) {
      fs.cpSync(path.join(root, part), path.join(draft, part), { recursive: true, filter });
    }
    if (digestOf(draft, solver) !== id) throw new InputError(`${root} was built again while it was read`);
    fs.mkdirSync(path.join(draft, "node_modules"));
    if (solver) fs.symlinkSync(solver, path.join(draft, "node_modules/z3-solver"));
  });
  // The checkout that lent the solver may be gone.
  if (solver && !solverOf(folder)) throw new InputError(`${folder} has lost its z3-solver: delete it`);
  return { id, folder };
}

function readReports(json, tree) {
  const inTree = (text) => text.replaceAll(tree.folder + path.sep, "");
  const placeOf = ({ file, line, column, message }) => ({
    file: inTree(file.path),
    line,
    column,
    message: inTree(message),
  });
  return JSON.parse(json).reports.map((report) => ({
    ...placeOf(report),
    checker: report.checker_name,
    cwe: report.cwe,
    hash: report.report_hash,
    steps: report.bug_path_events.map(placeOf),
  }));
}

/** A header may be installed later, and a crash may be the machine's fault. */
const lasts = ({ fault = "", isBroken }) => !isBroken && !/not found|cannot find|cannot read/i.test(fault);

export async function openBuild(store, given, inTurn) {
  const root = findBuild(store, given);
  const { id, folder } = await keepBuild(store, root);
  // The user's own settings are looked for where there are none.
  const env = { ...process.env, XDG_CONFIG_HOME: folder, NODE_EXTRA_CA_CERTS: undefined };

  async function analyze(tree, files) {
    const args = [path.join(folder, COMMAND), "check", "--no-cache", "-q", "-j", "1", "--format", "json", ...files];
    const { status, signal, stdout, stderr } = await run(process.execPath, args, { cwd: tree.folder, env });
    const lines = stderr
      .replaceAll(tree.folder + path.sep, "")
      .trim()
      .split("\n");
    const reason = lines.find((line) => /error/i.test(line)) ?? lines[0];
    if (![0, 2, 3].includes(status) || !stdout) {
      return { reports: [], fault: `bugpath ended with ${signal ?? status}: ${reason}`, isBroken: true };
    }
    return { reports: readReports(stdout, tree), ...(status === 3 && { fault: reason || "exit status 3" }) };
  }

  return {
    name: "bugpath",
    version: id,
    root,
    async check(tree, files) {
      const name = `results/${id}/${tree.name}-${digest(files).slice(0, 6)}`;
      const { reports, fault } = await store.value(name, () => inTurn(() => analyze(tree, files)), lasts);
      return { reports: reports.map((report) => ({ ...report, kind: kindOfCwe(report.cwe) })), fault };
    },
    commandFor: (tree, file) =>
      ["node", path.join(root, COMMAND), "check", path.join(tree.folder, file)].map(shellWord).join(" "),
  };
}

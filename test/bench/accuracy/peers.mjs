// The other analyzers, as tools (see builds.mjs). Each sees one file at a time, and runs its default checks.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { kindOfCwe, kindOfWording } from "./kinds.mjs";
import { run, versionOf } from "./programs.mjs";
import { digest } from "./store.mjs";

/** Old code uses what newer compilers refuse. */
const LENIENT = ["implicit-function-declaration", "implicit-int", "int-conversion", "incompatible-pointer-types"].map(
  (name) => `-Wno-${name}`,
);

/** cppcheck has its own knowledge of libraries, and is not meant to read their headers. */
const cppcheckFlags = ({ folder, flags }) =>
  flags.flatMap((flag, at) => {
    if (flag === "-include")
      return fs.existsSync(path.join(folder, flags[at + 1])) ? [`--include=${flags[at + 1]}`] : [];
    return /^-[DUI]./.test(flag) && !flag.startsWith("-I/usr/") ? [flag] : [];
  });

/** Each is made to print `FILE:LINE:COLUMN: warning: TEXT [CHECK]`, and then each step as a note. */
const PEERS = {
  clang: {
    args: ({ flags }) => [
      "--analyze",
      "--analyzer-output",
      "text",
      "-fno-caret-diagnostics",
      "-w",
      "-o",
      os.devNull,
      ...LENIENT,
      ...flags,
    ],
    check: /\[([a-z]+\.[\w.]+)\]$/,
  },
  gcc: {
    args: ({ flags }) => [
      ...["-fanalyzer", "-fdiagnostics-plain-output", "-fdiagnostics-path-format=separate-events"],
      ...["-S", "-o", os.devNull, ...LENIENT, ...flags],
    ],
    check: /\[-W(analyzer-[\w-]+)=?\]$/,
  },
  cppcheck: {
    args: (tree) => [
      ...["--quiet", "--enable=warning", "--library=posix", "--library=gnu"],
      "--template={file}:{line}:{column}: warning: {message} [CWE-{cwe}] [{id}]",
      "--template-location={file}:{line}:{column}: note: {info}",
      ...cppcheckFlags(tree),
    ],
    check: /\[(\w+)\]$/,
    fault:
      /^.*\[(syntaxError|unknownMacro|preprocessorErrorDirective|internalAstError|internalError|cppcheckError)\]$/m,
  },
};

export const PEER_NAMES = Object.keys(PEERS);

function readReports(output, check) {
  const reports = [];
  let current;
  for (const [, file, line, level, text] of output.matchAll(/^(.+?):(\d+):\d+: (warning|note): (.*)$/gm)) {
    const place = { file: path.normalize(file), line: Number(line), message: text };
    if (level === "note") current?.steps.push(place);
    else {
      const checker = check.exec(text)?.[1];
      const kind = kindOfCwe(Number(/\[CWE-(\d+)\]/.exec(text)?.[1])) ?? kindOfWording(text);
      current = checker && { ...place, checker, kind, steps: [] };
      if (current) reports.push(current);
    }
  }
  return reports;
}

/** Undefined if `command` is not installed. `seconds` limits the processor time for one file; `more` are arguments. */
export function openPeer(store, name, { command, seconds, more }, inTurn) {
  const version = versionOf(command);
  if (!version) return undefined;
  const peer = PEERS[name];

  async function analyze(tree, args) {
    // The soft limit comes first, so that the signal says why the program ended.
    const limited = ["-c", `ulimit -c 0 && ulimit -S -t ${seconds} && exec nice -n 19 "$@"`, "sh", command, ...args];
    const env = { ...process.env, LC_ALL: "C" };
    const { status, signal, stderr } = await run("sh", limited, { cwd: tree.folder, env });
    const output = stderr.replaceAll(tree.folder + path.sep, "");
    if (signal === "SIGXCPU" || /CPU time limit exceeded/.test(output)) {
      return { output, fault: `it takes over ${seconds} s` };
    }
    if (status === 0) return { output };
    const fault = /^.*error.*$/m.exec(output)?.[0] ?? `${command} ended with ${signal ?? status}`;
    return { output, fault, mayPass: Boolean(signal) || /not found|No such file|Killed/.test(fault) };
  }

  async function checkFile(tree, file) {
    const args = [...peer.args(tree), ...more, file];
    const { output, fault } = await store.value(
      `results/${name}/${tree.name}-${digest(version, args, seconds)}`,
      () => inTurn(() => analyze(tree, args)),
      ({ mayPass }) => !mayPass,
    );
    return { reports: readReports(output, peer.check), fault: fault ?? peer.fault?.exec(output)?.[0] };
  }

  return {
    name,
    version,
    isFileByFile: true,
    async check(tree, files) {
      const results = await Promise.all(files.map((file) => checkFile(tree, file)));
      return { reports: results.flatMap(({ reports }) => reports), fault: results.find(({ fault }) => fault)?.fault };
    },
  };
}

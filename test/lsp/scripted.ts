/** A workspace whose analyses end when, and with what, a test says. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { IndexedText } from "../../server/src/support/indexed-text";
import { DEFAULT_SETTINGS } from "../../shared/settings";
import { Editor, eventually, makeFolder } from "./editor";

export async function scripted(files, capabilities = {}, more = {}) {
  const folder = makeFolder(files);
  const overlays = new Map();
  const waiting = [];
  let options;
  const setupOf = (file) => ({
    file,
    commands: [{ arguments: ["-DX"] }],
    origin: { kind: "database", database: join(folder, "compile_commands.json") },
    settings: { ...DEFAULT_SETTINGS, ...options.settings },
    problems: [],
  });
  const isFile = (file) => existsSync(file) && statSync(file).isFile();
  const readText = (file) => overlays.get(file) ?? (isFile(file) ? readFileSync(file, "utf8") : undefined);
  const resultOf = (file, reports, rest) => ({
    file,
    setup: setupOf(file),
    reports,
    problems: [],
    analyzed: [{}],
    skipped: [],
    dependencies: [file],
    ...rest,
  });
  const workspace = {
    release() {},
    close: async () => {},
    filesChanged: () => [],
    takeOutdated: () => [],
    configure: (given) => (options = given),
    setupOf: async (file) => setupOf(file),
    sourceFiles: async () => Object.keys(files).map((name) => join(folder, name)),
    readText,
    setOverlay: (file, text) => overlays.set(file, text),
    analyzeFile: (file, request) => enqueue({ ...request, file }, (reports, rest) => resultOf(file, reports, rest)),
    analyzeFiles: (all, request) =>
      enqueue({ ...request, result: (index, reports) => resultOf(all[index], reports) }, () => []),
  };
  const enqueue = (run, outcome) =>
    new Promise((resolve, reject) => {
      run.signal.addEventListener("abort", () => reject(run.signal.reason));
      waiting.push({ ...run, finish: (...given) => resolve(outcome(...given)) });
    });

  /** The place of the first `needle` in a file as the analysis reads it. */
  const place = (name, needle) => {
    const file = join(folder, name);
    const source = new IndexedText(readText(file));
    const start = source.positionAt(source.text.indexOf(needle));
    return { file, start, caret: start, end: source.positionAt(source.text.indexOf(needle) + needle.length) };
  };
  const step = (name, needle, message, rest = {}) => ({
    kind: "event",
    place: place(name, needle),
    message,
    depth: 0,
    functionName: "f",
    ...rest,
  });
  const report = (checker, steps, rest = {}) => {
    const { place, message } = steps.at(-1);
    return {
      checker,
      title: "Bug",
      message,
      severity: "medium",
      cwe: 1,
      place,
      hash: checker,
      entryFunction: "f",
      steps,
      notes: [],
      macros: [],
      ...rest,
    };
  };
  const editor = await Editor.host(folder, (given) => ((options = given), workspace)).initialize(capabilities, more);
  const next = () => eventually(() => waiting.shift() ?? Promise.reject(new Error("no analysis was started")));
  return {
    editor,
    next,
    waiting,
    place,
    step,
    report,
    readText: (name) => readText(join(folder, name)),
    options: () => options,
    folder,
  };
}

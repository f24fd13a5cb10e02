// The rows that are measured on the language server.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { peakMemory } from "./command-rows.mjs";
import { Editor } from "./editor.mjs";
import { faster, median, slowerAtMost, timed, under } from "./figures.mjs";

const editorFiles = ({ files, options }) => files.slice(0, options.editorFiles);

/** The bug is on one path only, so the rest of the function still has to be analyzed. */
function withBug(text, offset, name) {
  const bug = `\n  { int bench_unknown(void); int *${name} = 0; if (bench_unknown()) *${name} = 1; }`;
  return text.slice(0, offset) + bug + text.slice(offset);
}

/** The server is running, and has analyzed the subject's smallest file, or if that is measured an unrelated one. */
async function warmUp(editor, subject) {
  const spare = subject.files.slice(subject.options.editorFiles).at(-1);
  const file = spare ?? subject.generated(["int first(int *p) { return p ? *p : 0; }\n"]).files[0];
  await editor.open(file);
  await editor.analyzed(file);
}

async function timeSaves(editor, file, count) {
  const text = fs.readFileSync(file, "utf8");
  await editor.open(file);
  await editor.analyzed(file);
  const bodies = await editor.bodiesOf(file, text);
  const times = [];
  for (let round = 0; round < count; round++) {
    const name = `planted${round}_`;
    let arrival;
    void editor.diagnosticOn(name).then((time) => (arrival = time));
    const start = performance.now();
    await editor.save(file, withBug(text, bodies[Math.floor((round * bodies.length) / count)], name));
    await editor.analyzed(file);
    await sleep(20);
    // A function that the preprocessor leaves out gets no diagnostic.
    if (arrival !== undefined) times.push(arrival - start);
    await editor.save(file, text);
    await editor.analyzed(file);
  }
  if (times.length === 0) throw new Error(`no save of ${file} brought its diagnostic`);
  return times;
}

export async function save(subject) {
  const rows = [];
  for (const file of editorFiles(subject)) {
    const times = await Editor.with(subject, (editor) => timeSaves(editor, file, subject.options.saves));
    const [name, clang] = [path.basename(file), await subject.clangTimeOf(file)];
    rows.push(faster(`Save in ${name}, median of ${times.length}`, median(times), clang, 50));
    rows.push(faster(`Save in ${name}, worst`, Math.max(...times), clang, 10));
  }
  return rows;
}

export async function open(subject) {
  const times = await Editor.with(subject, async (editor) => {
    await warmUp(editor, subject);
    const found = new Map();
    for (const file of editorFiles(subject)) {
      found.set(file, (await timed(() => editor.open(file).then(() => editor.analyzed(file)))).ms);
    }
    return found;
  });
  const rows = [];
  for (const [file, ms] of times)
    rows.push(faster(`Open ${path.basename(file)}`, ms, await subject.clangTimeOf(file), 5));
  return rows;
}

export function hover(subject) {
  const [largest] = subject.files;
  const [file] = subject.generated(["int first(int *p) { if (p) return 0; return *p; }\n"]).files;
  return Editor.with(subject, async (editor) => {
    const sample = async (goesOn) => {
      const times = [];
      do {
        times.push((await timed(() => editor.hover(file).then(() => editor.codeActions(file)))).ms);
        await sleep(10);
      } while (await goesOn(times));
      return median(times);
    };
    const fifty = (times) => times.length < 50;
    await editor.open(file);
    await editor.analyzed(file);
    // The first answers come from code that has never run, busy or not.
    await sample(fifty);
    const idle = await sample(fifty);
    await editor.open(largest);
    const busy = await sample(async () => !(await editor.isAnalyzed(largest)));
    return [slowerAtMost("Hover and code action while analysis runs, median", busy, "idle", idle, 2)];
  });
}

export async function memory(subject) {
  const files = subject.files.slice(0, 10);
  const { edits } = subject.options;
  const rows = await Editor.with(subject, async (editor) => {
    const opened = [];
    for (const file of files) {
      const text = fs.readFileSync(file, "utf8");
      await editor.open(file);
      await editor.analyzed(file);
      opened.push({ file, text, bodies: await editor.bodiesOf(file, text) });
    }
    const atStart = editor.megabytes;
    const editable = opened.filter(({ bodies }) => bodies.length > 0);
    const samples = [];
    for (let round = 0; round < edits; round++) {
      const { file, text, bodies } = editable[round % editable.length];
      await editor.save(file, withBug(text, bodies[round % bodies.length], `planted${round}_`));
      await editor.analyzed(file);
      samples.push(editor.megabytes);
    }
    for (const { file, text } of editable) fs.writeFileSync(file, text);
    const quarter = (index) =>
      median(samples.slice(Math.floor((edits * index) / 4), Math.ceil((edits * (index + 1)) / 4)));
    const [early, late] = [quarter(1), quarter(3)];
    const growth = {
      what: `Memory over ${edits} saves, last quarter`,
      ...{ ours: `${Math.round(late)} MB`, theirs: `second quarter: ${Math.round(early)} MB` },
      ...{ result: `${(late / early).toFixed(2)}x`, target: "flat (1.1x)", met: late / early <= 1.1 },
    };
    return [under(`Memory with ${files.length} files open`, atStart, 400), growth];
  });
  return [...rows, await peakMemory(subject)];
}

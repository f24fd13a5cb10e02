// The three tables, which are tab-separated and have a line of headings. docs/accuracy.md describes their columns.
import fs from "node:fs";
import { KINDS } from "./kinds.mjs";

/** A fault in what the user gave, shown without a stack. */
export class InputError extends Error {}

function readTable(file, columns, convert) {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new InputError(`${file} is not a file`);
  const [heading, ...lines] = fs.readFileSync(file, "utf8").split(/\r?\n/);
  const names = heading.split("\t");
  const absent = columns.filter((column) => !names.includes(column));
  if (absent.length > 0) throw new InputError(`${file} lacks the columns ${absent.join(", ")}`);
  return lines.flatMap((line, index) => {
    if (!line.trim()) return [];
    const cells = line.split("\t");
    const row = Object.fromEntries(names.map((name, at) => [name, cells[at] ?? ""]));
    try {
      const empty = columns.find((column) => !row[column]);
      if (empty) throw new InputError(`\`${empty}\` is empty`);
      return [{ repository: row.repository, project: row.repository.split("/").at(-1), ...convert(row) }];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${file}:${index + 2}: ${error.message}`) : error;
    }
  });
}

/** Splits as a shell does, with quotes and backslashes but no expansion. */
function words(text = "") {
  const part = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|([^\s'"\\]+)/g;
  if (text.replace(part, "").trim()) throw new InputError(`a quote is not closed in ${text}`);
  return (text.match(new RegExp(`(?:${part.source})+`, "g")) ?? []).map((word) =>
    word.replace(
      part,
      (_, single, double, escaped, plain) => single ?? escaped ?? plain ?? double.replace(/\\(["\\])/g, "$1"),
    ),
  );
}

function lineOf({ line }) {
  if (!/^[1-9]\d*$/.test(line)) throw new InputError(`\`${line}\` is not a line number`);
  return Number(line);
}

const setupOf = (row) => ({
  emptyFiles: words(row.empty_files),
  packages: words(row.packages),
  flags: words(row.flags),
});

export const readFixedBugs = (file) =>
  readTable(file, ["repository", "fix", "file", "function", "kind", "line"], (row) => {
    if (!KINDS.includes(row.kind)) throw new InputError(`the kind \`${row.kind}\` is none of ${KINDS.join(", ")}`);
    const id = `${row.repository.split("/").at(-1)}@${row.fix.slice(0, 7)}`;
    const place = { file: row.file, function: row.function, line: lineOf(row) };
    return { id, fix: row.fix, kind: row.kind, ...place, otherFiles: words(row.other_files), ...setupOf(row) };
  });

export const readProjects = (file) =>
  readTable(file, ["repository", "commit", "files"], (row) => ({
    commit: row.commit,
    patterns: words(row.files),
    leftOut: words(row.left_out),
    ...setupOf(row),
  }));

export const readLabels = (file) =>
  readTable(file, ["repository", "file", "line", "function", "checker", "label"], (row) => ({
    ...row,
    line: lineOf(row),
  }));

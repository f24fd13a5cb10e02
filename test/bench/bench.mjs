// Times bugpath beside clang on the C files of a folder. The folder itself is never changed.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Command, Option } from "commander";
import { again, project, reach, scaling, summaries } from "./command-rows.mjs";
import { hover, memory, open, save } from "./editor-rows.mjs";
import { Subject } from "./subject.mjs";

const ROWS = { save, open, project, again, hover, scaling, summaries, memory, reach };

const separator = process.argv.includes("--") ? process.argv.indexOf("--") : process.argv.length;
const command = new Command("npm run bench --")
  .usage("DIR [options] [-- FLAGS...]")
  .argument("<dir>", "the C files directly in this folder are measured, under the compiler flags after --")
  .addOption(new Option("--rows <row...>", "only these rows").choices(Object.keys(ROWS)))
  .option("--exclude <file...>", "leave these files out", [])
  .option("--editor-files <n>", "the editor's rows use this many files, the largest", Number, 3)
  .option("--saves <n>", "timed saves of each of them", Number, 20)
  .option("--edits <n>", "edits and saves for the memory row", Number, 1000)
  .option("-j, --jobs <n>", "cores for each tool", Number, 2)
  .option("--clang <program>", "the clang to compare with", "clang-22")
  .option("--clang-times <file>", "keep clang's figures in this file, and use those that it has")
  .parse(process.argv.slice(0, separator));
const options = { ...command.opts(), flags: process.argv.slice(separator + 1) };

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-bench-")));
try {
  const subject = Subject.copyOf(command.args[0], scratch, options);
  const machine = `${os.cpus()[0].model}, ${options.jobs} of ${os.availableParallelism()} cores, Node ${process.version}`;
  console.log(`${subject.files.length} files of ${command.args[0]}; ${machine}\n`);
  console.log("| What | bugpath | Compared with | Result | Target | Met |\n| --- | --- | --- | --- | --- | --- |");
  for (const name of options.rows ?? Object.keys(ROWS)) {
    for (const { what, ours, theirs, result, target, met } of await ROWS[name](subject)) {
      console.log(`| ${[what, ours, theirs, result, target, met ? "yes" : "NO"].join(" | ")} |`);
    }
  }
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}

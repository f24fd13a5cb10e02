import type { Command } from "commander";
import { toJson } from "../formats/format";
import { writeAtomically } from "../project/files/atomic-write";
import { exists } from "../project/files/existence";
import { NOTHING_RECORDED, recordBuild } from "../project/host/build-log/record-build";
import { counted } from "../support/printable";
import { UsageError } from "../support/usage-error";
import { examples, outputPath } from "./command";

interface LogOptions {
  readonly build: string;
  readonly output: string;
  readonly quiet?: boolean;
}

export function define(command: Command): void {
  command
    .requiredOption("-b, --build <command>", "the build command, which runs in a shell")
    .option("-o, --output <file>", "the compilation database to write", outputPath, "compile_commands.json")
    .option("-q, --quiet", "hide the build's standard output")
    .addHelpText("after", examples(['bugpath log -b "make clean && make -j8"', "record a whole build"]))
    .action(() => log(command.opts()));
}

async function log({ build, output, quiet }: LogOptions): Promise<void> {
  const { entries, failure } = await recordBuild(build, quiet ? undefined : process.stdout);
  // A build with nothing to do must not cost the database that the last one gave.
  if (entries.length === 0) {
    const kept = exists(output) ? `. ${output} is left as it was` : "";
    throw new UsageError(`${failure ? `${failure} before it compiled anything` : NOTHING_RECORDED}${kept}`);
  }
  writeAtomically(output, toJson(entries));
  const recorded = counted(entries.length, "compile command");
  if (failure) throw new UsageError(`${failure}; ${output} has only the ${recorded} up to there`);
  if (!quiet) process.stderr.write(`Recorded ${recorded} in ${output}.\n`);
}

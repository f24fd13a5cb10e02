import type { Command } from "commander";
import { textOnDisk } from "../project/files/input-text";
import { UsageError } from "../support/usage-error";
import { examples } from "./command";
import { addConfigOption } from "./config-option";
import { addOutputOptions, type OutputOptions } from "./output/options";
import { present } from "./output/present";
import { addSelectionOptions } from "./selection";
import { changeWarnings, selectedResults, type StoredOptions } from "./stored-results";

export function define(command: Command): void {
  command.argument("<results...>", "folders that `analyze` filled, or plist and SARIF files of any analyzer");
  addConfigOption(addSelectionOptions(addOutputOptions(command, "stored")))
    .option("--review-status-config <file>", "a review-status YAML file, for the reports that are unreviewed")
    .addHelpText(
      "after",
      examples(
        ["bugpath parse results --print-steps", "each report with its path"],
        ["bugpath parse results -e html -o report", "write report/index.html"],
        ["bugpath parse part1 part2 part3 -e sarif -o bugpath.sarif", "merge shards"],
        ["bugpath parse results -e baseline -o known.baseline", "accept today's reports"],
      ),
    )
    .action(async (inputs: string[]) => {
      const options = command.opts<OutputOptions & StoredOptions>();
      const results = await selectedResults(inputs, options);
      if (results.length === 0 && options.file)
        throw new UsageError("--file matches none of the files of these results");
      const defaults = { printSteps: false, summary: (options.format ?? "text") === "text" };
      const presentation = { results, problems: changeWarnings(results), readText: textOnDisk };
      process.exitCode = await present(presentation, { ...defaults, ...options });
    });
}

import type { Command } from "commander";
import { UsageError } from "../support/usage-error";

/** `--config`: CodeChecker's file of arguments for each command. Those on the command line come after, and so win. */
export function addConfigOption(command: Command): Command {
  return command
    .option("--config <file>", "a JSON or YAML file that lists arguments under `analyze` and `parse`")
    .hook("preAction", async () => {
      const file: string | undefined = command.getOptionValue("config");
      if (file === undefined) return;
      const { configuredArguments } = await import("../project/results/config-file");
      const { operands, unknown } = command.parseOptions(configuredArguments(file, command.name()));
      const [stray] = [...operands, ...unknown];
      if (stray !== undefined) throw new UsageError(`${file}: \`${stray}\` is not an option of \`${command.name()}\``);
      command.parseOptions(command.parent?.args.slice(1) ?? []);
    });
}

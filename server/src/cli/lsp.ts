import type { Command } from "commander";
import { serveOverStdio } from "../lsp/stdio";
import { examples } from "./command";

export function define(command: Command): void {
  command
    .option("--stdio", "talk to the editor over standard input and output (the default)")
    .option("--clientProcessId <id>", "exit when this process has ended")
    .addHelpText("after", examples(["bugpath lsp --stdio", "the command to give your editor"]))
    .action(serveOverStdio);
}

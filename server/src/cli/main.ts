import { Command, CommanderError } from "commander";
import { version } from "../../../package.json";
import { printable } from "../support/printable";
import { causeOf, messageOf, UsageError } from "../support/usage-error";
import { examples, EXIT } from "./command";
import { COMMANDS } from "./commands";

// Standard output belongs to the reports or to the protocol, whatever a plugin prints.
console.log = console.info = console.debug = (...parts) => console.error(...parts);

const COMPILER_FLAG = /(unknown option '(?:-[IDUWOm]|-std=|--sysroot|--target)[^']*')[^]*/;
const FLAG_ADVICE = "$1; the compiler's flags go last, after `--`\n";

async function run(argv: readonly string[]): Promise<void> {
  const separator = COMMANDS.find(({ name }) => name === argv[0])?.takesFlags ? argv.indexOf("--") : -1;
  const words = separator < 0 ? argv : argv.slice(0, separator);
  const flags = separator < 0 ? undefined : argv.slice(separator + 1);
  const empty = words.indexOf("");
  if (empty >= 0)
    throw new UsageError(`the argument after \`${words[empty - 1] ?? "bugpath"}\` is empty; is a variable not set?`);

  const program = new Command("bugpath")
    .description("Finds bugs in C by following each function's paths, and shows the path that leads to each bug.")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`bugpath: ${text.replace(COMPILER_FLAG, FLAG_ADVICE)}`) })
    .addHelpText(
      "after",
      examples(
        ["bugpath check main.c", "analyze one file"],
        ["bugpath check src -- -Iinclude -DNDEBUG", "a folder, with these compiler flags"],
        ["bugpath check -p build -e sensitive", "a compilation database, with more checks"],
        ["bugpath doctor main.c", "see why a file is not analyzed"],
      ),
    );
  const chosen = words[0] === "help" ? words[1] : words[0];
  for (const { name, summary, load } of COMMANDS) {
    const command = program.command(name).description(summary);
    if (name === chosen) (await load()).define(command, flags);
  }
  await program.parseAsync(words, { from: "user" });
}

const printableLines = (text: string) => text.split("\n").map(printable).join("\n");

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.clean : EXIT.wrongUse;
  } else if (error instanceof UsageError) {
    process.stderr.write(`bugpath: error: ${printableLines(error.message)}\n`);
    process.exitCode = EXIT.wrongUse;
  } else if (error instanceof Error && "syscall" in error) {
    // The system refused, as when a folder is unreadable or gone: the user can mend that, and we cannot.
    const place = "path" in error ? error.path : error.syscall === "uv_cwd" ? "the working directory" : error.syscall;
    fail(new UsageError(`${String(place)}: ${causeOf(error)}`));
  } else {
    const detail = process.env.BUGPATH_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error);
    process.stderr.write(`bugpath: internal error: ${printableLines(detail)}\n`);
    process.exitCode = EXIT.incomplete;
  }
}

// A reader that has seen enough, such as `head`, closes the pipe: that is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(new UsageError(`cannot write the output: ${causeOf(error)}`));
});
// With no standard error there is nowhere to complain, and the exit status must still be that of the run.
process.stderr.on("error", () => {});

run(process.argv.slice(2)).catch(fail);

import path from "node:path";
import type { Command } from "commander";
import { version } from "../../../package.json";
import type { Problem } from "../../../shared/report";
import { DEFAULT_SETTINGS, type Settings } from "../../../shared/settings";
import { isBundledPath } from "../frontend/headers/folders";
import type { IncludeDirectory } from "../frontend/options";
import { writeAtomically } from "../project/files/atomic-write";
import { exists, whatIsAt } from "../project/files/existence";
import { userSettingsFile } from "../project/planning/planner";
import type { Compilation } from "../project/planning/toolchain/compilation";
import { cacheFolder } from "../project/running/cache/disk-cache";
import type { FileResult, FileSetup, FlagsOrigin } from "../project/workspace-interface";
import { counted, printable } from "../support/printable";
import { UsageError } from "../support/usage-error";
import { addSetupOptions, type AnalysisOptions, workspaceOptions } from "./analysis-options";
import { examples, EXIT, outputPath } from "./command";
import { setupProblems, withWorkspace } from "./run-analysis";

type Section = readonly [title: string, lines: readonly string[]];

export function define(command: Command, flags: readonly string[] | undefined): void {
  command.usage("[options] <file> [-- compiler flags...]").argument("<file>", "a source file or a header");
  addSetupOptions(command)
    .option("--reproducer <out.c>", "write the file with its headers expanded, to attach to a bug report", outputPath)
    .addHelpText(
      "after",
      examples(
        ["bugpath doctor src/main.c", "its flags, compiler and settings, and what is missing"],
        ["bugpath doctor src/main.c -- -Iinclude", "try other flags"],
      ),
    )
    .action(async (given: string, options: AnalysisOptions & { reproducer?: string }) => {
      const file = path.resolve(given);
      if (!exists(file) || whatIsAt(file) === "folder") throw new UsageError(`there is no file ${given}`);
      const result = await withWorkspace(workspaceOptions(options, flags), async (workspace) => {
        await setupProblems(workspace, [file]);
        return workspace.analyzeFile(file, { alone: true });
      });
      const indented = ([title, lines]: Section) => [title, ...lines.map((line) => `  ${printable(line)}`)].join("\n");
      process.stdout.write(`${sectionsOf(result).map(indented).join("\n\n")}\n`);
      if (options.reproducer !== undefined) {
        writeAtomically(
          path.resolve(options.reproducer),
          (await import("../project/results/reproducer")).reproducerOf(result.setup),
        );
        process.stdout.write(`\nWrote ${options.reproducer}. It holds your code: read it before you share it.\n`);
      }
      const isWhole = [...result.setup.problems, ...result.problems].every(({ kind }) => kind === "warning");
      process.exitCode = isWhole ? EXIT.clean : EXIT.incomplete;
    });
}

function sectionsOf({ setup, problems, analyzed, skipped }: FileResult): Section[] {
  const { file, includer, origin, commands, toolchain } = setup;
  const missing = [...setup.problems, ...problems].map(describeProblem);
  return [
    [`bugpath ${version} on Node ${process.version}`, [`file: ${file}`, `cache: ${cacheFolder()}`]],
    [
      "Flags",
      [
        ...(includer === undefined ? [] : [`borrowed from ${includer}, which includes this file`]),
        describeOrigin(origin),
        ...commands.map((each) => `in ${each.directory}: ${[each.compiler ?? "cc", ...each.arguments].join(" ")}`),
      ],
    ],
    ...(toolchain ? toolchainSections(toolchain) : [["Compiler", ["C++ is handed to an installed clang"]] as const]),
    ["Settings", describeSettings(setup)],
    [`Checks (${setup.checks.length} on)`, setup.checks.join(", ").match(/\S.{0,100}(?:,|$)/g) ?? []],
    ["Analysis", [`${counted(analyzed.length, "function")} analyzed, ${skipped.length} left out`]],
    ["Missing or wrong", missing.length > 0 ? missing : ["nothing"]],
  ];
}

function describeOrigin(origin: FlagsOrigin): string {
  switch (origin.kind) {
    case "command-line":
      return "from the command line";
    case "database":
      return `from ${origin.database}`;
    case "neighbour":
      return `those of ${origin.neighbour}, since ${origin.database} does not list this file`;
    case "guessed":
      return "guessed, since there is no compile_commands.json or compile_flags.txt above the file";
  }
}

function toolchainSections({ options, account }: Compilation): Section[] {
  const { compiler, target, bundledLibrary } = account;
  const { gnu, standard } = options.dialect;
  const describe = ({ path: folder, kind }: IncludeDirectory) =>
    `${kind.padEnd(6)} ${folder}${isBundledPath(folder) || exists(folder) ? "" : " (does not exist)"}`;
  return [
    [
      "Compiler",
      [
        compiler ? `asked: ${[compiler.path, ...compiler.flags].join(" ")}` : "none was asked",
        `target: ${target}`,
        `language: ${gnu ? "gnu" : "c"}${String(standard).slice(2)}`,
        `C library: ${bundledLibrary ? "the bundled declarations" : "the system's headers"}`,
      ],
    ],
    ["Include paths", options.includeDirectories.map(describe)],
  ];
}

function describeSettings({ settings, settingsFile }: FileSetup): string[] {
  const userFile = userSettingsFile();
  const changed = Object.entries(settings).filter(
    ([key, value]) => JSON.stringify(value) !== JSON.stringify(DEFAULT_SETTINGS[key as keyof Settings]),
  );
  return [
    `yours: ${userFile}${exists(userFile) ? "" : " (does not exist)"}`,
    `the project's: ${settingsFile ?? "none"}`,
    ...changed.map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
    changed.length > 0 ? "all others have their defaults" : "all have their defaults",
  ];
}

function describeProblem({ range, message, skipped = [] }: Problem): string {
  const cost = skipped.length > 0 ? ` (left out: ${skipped.join(", ")})` : "";
  return `${range.file}:${range.start.line}: ${message}${cost}`;
}

import type { CommandModule } from "./command";

interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Whether what follows `--` is for the compiler. Otherwise `--` only ends the options. */
  readonly takesFlags?: true;
  /** Only the command that is run gets loaded. */
  readonly load: () => Promise<CommandModule>;
}

export const COMMANDS: readonly CommandEntry[] = [
  { name: "check", summary: "analyze files and print the reports", takesFlags: true, load: () => import("./check") },
  { name: "lsp", summary: "run the language server", load: () => import("./lsp") },
  { name: "checkers", summary: "list the checkers, profiles and options", load: () => import("./checkers") },
  {
    name: "doctor",
    summary: "show how a file is analyzed, and what is missing",
    takesFlags: true,
    load: () => import("./doctor"),
  },
  {
    name: "explain",
    summary: "print what is known of a function, in the words of the settings",
    takesFlags: true,
    load: () => import("./explain"),
  },
  { name: "log", summary: "record a build as a compilation database", load: () => import("./log") },
  {
    name: "analyze",
    summary: "analyze files and store the results in a folder",
    takesFlags: true,
    load: () => import("./analyze"),
  },
  { name: "parse", summary: "print or convert stored results", load: () => import("./parse") },
  { name: "diff", summary: "compare two results, or one with a baseline", load: () => import("./diff") },
  { name: "fixit", summary: "list and apply the fixes of stored results", load: () => import("./fixit") },
];

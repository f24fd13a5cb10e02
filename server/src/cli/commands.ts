import type { CommandModule } from "./command";

interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that is run gets loaded. */
  readonly load: () => Promise<CommandModule>;
}

export const COMMANDS: readonly CommandEntry[] = [
  // { name: "lsp", summary: "run the language server", load: () => import("./lsp") },
];

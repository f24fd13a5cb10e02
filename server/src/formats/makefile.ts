/** The Makefile of `analyze --makefile`. Targets are the results' names, so no name of a source file is ever in it. */
import { shellQuote } from "../support/shell-quote";
import { UsageError } from "../support/usage-error";

export const MAKEFILE_HEADING = "# Written by `bugpath analyze --makefile`, version 1.";

export interface MakefilePlan {
  readonly directory: string;
  /** The command that makes one target is `before`, the target's name, and `after`. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly targets: readonly string[];
}

function recipeWords(words: readonly string[]): string {
  if (words.some((word) => /[\r\n]/.test(word))) {
    throw new UsageError("a Makefile cannot hold the line break in this command line or folder name");
  }
  return words.map(shellQuote).join(" ").replaceAll("$", "$$$$");
}

export function formatMakefile({ directory, before, after, targets }: MakefilePlan): string {
  return `${MAKEFILE_HEADING}
# Every target always runs: bugpath itself knows what has changed.
MAKEFLAGS += -k

RESULTS =${targets.map((target) => ` \\\n  ${target}`).join("")}

.PHONY: all $(RESULTS)
all: $(RESULTS)

$(RESULTS):
\t@${recipeWords(["cd", directory])} && ${recipeWords(before)} $@ ${recipeWords(after)}
`;
}

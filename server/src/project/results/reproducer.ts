import { version } from "../../../../package.json";
import { preprocess } from "../../frontend/preprocessor/preprocess";
import { SourceFile } from "../../frontend/source-file";
import { Tok } from "../../frontend/tokens";
import { UsageError } from "../../support/usage-error";
import { DiskSources } from "../files/disk-sources";
import type { FileSetup } from "../workspace-interface";

/** One C file that means what this one does with its flags and headers, and needs none of them. */
export function reproducerOf({ file, includer, toolchain, settings }: FileSetup): string {
  const host = new DiskSources();
  const source = host.read(includer ?? file);
  if (!toolchain || !(source instanceof SourceFile)) throw new UsageError(`${file} cannot be read as C`);
  const { tokens, sourceMap } = preprocess(source, toolchain.options, host);
  const { checks, checkerConfig, analyzerConfig, functions } = settings;
  const parts = [
    `// Written by bugpath ${version} for ${toolchain.account.target}\n`,
    `// ${JSON.stringify({ ...toolchain.options.dialect, checks, checkerConfig, analyzerConfig, functions })}\n`,
  ];
  const packing = new Map(tokens.packChanges.map(({ loc, alignment }) => [loc, alignment]));
  for (let loc = 0; loc < tokens.count - 1; loc++) {
    if (packing.has(loc)) parts.push(`\n#pragma pack(${packing.get(loc) || ""})\n`);
    const kind = tokens.kinds[loc];
    const endsLine = kind === Tok.Semicolon || kind === Tok.LeftBrace || kind === Tok.RightBrace;
    parts.push(sourceMap.spelling(loc), endsLine ? "\n" : " ");
  }
  return parts.join("");
}

// A temporary project that is analyzed in this process.
import path from "node:path";
import { onTestFinished, vi } from "vitest";
import { openWorkspace } from "../../server/src/project/workspace";
import { sandbox } from "../workflow/sandbox";

export function project(files = {}) {
  const box = sandbox(files);
  vi.stubEnv("BUGPATH_CACHE_DIR", box.env.BUGPATH_CACHE_DIR);
  vi.stubEnv("XDG_CONFIG_HOME", box.at("../config"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const open = (options = {}) => {
    const workspace = openWorkspace({ roots: [box.root], jobs: 0, ...options });
    onTestFinished(() => workspace.close());
    return workspace;
  };
  /** Every source file, by a workspace that has seen none of them. */
  const analyze = async (options = {}) => {
    const workspace = open(options);
    return workspace.analyzeFiles(await workspace.sourceFiles([box.root])).finally(() => workspace.close());
  };
  return { ...box, open, analyze };
}

export const found = (results) =>
  [results]
    .flat()
    .flatMap(({ reports }) =>
      reports.map(({ place, checker }) => `${path.basename(place.file)}:${place.caret.line} ${checker}`),
    );

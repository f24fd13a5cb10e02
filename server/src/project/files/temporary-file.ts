import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Gives `work` the path of a file with this name and content, which is removed afterwards. */
export async function withTemporaryFile<T>(
  name: string,
  content: string,
  work: (file: string) => Promise<T>,
): Promise<T> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-"));
  try {
    const file = path.join(folder, name);
    fs.writeFileSync(file, content);
    return await work(file);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

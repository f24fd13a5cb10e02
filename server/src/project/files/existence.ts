import fs from "node:fs";

/** What is at a path, once symbolic links are followed. `special` is a device, a pipe or a socket. */
export function whatIsAt(path: string): "file" | "folder" | "special" | undefined {
  if (!exists(path)) return undefined;
  const stats = fs.statSync(path);
  return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "special";
}

export function exists(path: string): boolean {
  return fs.existsSync(path);
}

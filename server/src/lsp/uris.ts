import * as path from "node:path";
import { URI } from "vscode-uri";

/** The path that a `file:` URI names, however its drive letter, slashes and escapes are written. */
export function pathOf(uri: string, system: path.PlatformPath = path): string | undefined {
  const isWindows = system.sep === "\\";
  const { scheme, authority, path: inside } = URI.parse(isWindows ? uri.replace(/\\|%5c/gi, "/") : uri);
  if (scheme.toLowerCase() !== "file") return undefined;
  const host = authority === "localhost" ? "" : authority;
  if (!isWindows) return system.normalize(inside);
  const whole = /^[a-z]:$/i.test(host)
    ? host + inside
    : host
      ? `//${host}${inside}`
      : inside.replace(/^\/(?=[a-z]:)/i, "");
  return system.normalize(whole.replace(/^[a-z]:/, (drive) => drive.toUpperCase()));
}

export function uriOf(file: string): string {
  return URI.file(file).toString();
}

/** A name in `folder` for a buffer that is no file, so that it finds the folder's headers and settings. */
export function standInPath(uri: string, folder: string, extension: string): string {
  return path.join(
    folder,
    `(${uri
      .replace(/[^\w.-]+/g, " ")
      .trim()
      .slice(-120)})${extension}`,
  );
}

import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const EXAMPLE = "docs/example/session.c";

/** A home of its own for an editor, with a project that holds a copy of the example. */
export class Scratch {
  readonly home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-editor-")));
  readonly project = path.join(this.home, "example");
  readonly env = {
    ...process.env,
    XDG_CONFIG_HOME: path.join(this.home, "config"),
    XDG_DATA_HOME: path.join(this.home, "data"),
    XDG_STATE_HOME: path.join(this.home, "state"),
    XDG_CACHE_HOME: path.join(this.home, "cache"),
  };

  constructor() {
    this.copy(EXAMPLE);
  }

  /** Copies a file into the project, and returns its text. */
  copy(file: string): string {
    const text = fs.readFileSync(file, "utf8");
    this.write(`example/${path.basename(file)}`, text);
    return text;
  }

  /** `name` starts at the home. Returns the whole path. */
  write(name: string, content: string | object): string {
    const file = path.join(this.home, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
    return file;
  }

  read(name: string): string {
    return fs.readFileSync(path.join(this.home, name), "utf8");
  }

  remove(): void {
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The number of the example's last line that holds `text`. */
export function lineOf(text: string): number {
  const lines = fs.readFileSync(EXAMPLE, "utf8").split("\n");
  return lines.findLastIndex((line) => line.includes(text)) + 1;
}

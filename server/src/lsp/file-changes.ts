import { basename, dirname, join, relative } from "node:path";
import { DidChangeWatchedFilesNotification } from "vscode-languageserver";
import { PROJECT_SETTINGS_FILE } from "../../../shared/settings";
import { FolderWatcher } from "../project/files/folder-watcher";
import { nameOf } from "./documents";
import type { Session } from "./session";

const DATABASES = ["compile_commands.json", "compile_flags.txt"];
const EXTENSIONS = ["c", "h", "inc", "inl", "def", "cc", "cpp", "cxx", "hh", "hpp", "hxx", "yaml", "yml"];
const BUILD_FOLDER = "build";

/** Learns of files that change outside the editor: from the client if it watches files, or else by watching them. */
export class FileChanges {
  private readonly watcher = new FolderWatcher((files) => this.noticed(files));

  constructor(private readonly session: Session) {}

  async register(): Promise<void> {
    if (!this.session.client.watchesFiles) return;
    const patterns = [
      `**/*.{${EXTENSIONS.join(",")}}`,
      ...[PROJECT_SETTINGS_FILE, ...DATABASES].map((name) => `**/${name}`),
    ];
    await this.session.connection.client.register(DidChangeWatchedFilesNotification.type, {
      watchers: patterns.map((globPattern) => ({ globPattern })),
    });
  }

  /** An open document is the editor's to speak for, whatever happens to its file. */
  changed(files: readonly string[]): void {
    const closed = files.filter((file) => !this.session.documents.withKey(nameOf(file).key));
    if (closed.length > 0) this.session.scheduler.changedOnDisk(closed);
  }

  /** Watches where the open files' headers are, and where settings and databases for them are or could be. */
  update(): void {
    const { client, documents, results, roots, scheduler } = this.session;
    if (client.watchesFiles) return;
    const homes = [...roots, ...documents.all().map(({ file }) => dirname(dirname(file)))];
    const isInProject = (folder: string) => homes.some((home) => !relative(home, folder).startsWith(".."));
    const folders = new Set([...new Set(scheduler.filesRead().map(dirname))].filter(isInProject));
    for (const { file, key } of documents.all()) {
      for (let folder = dirname(file); ; folder = dirname(folder)) {
        folders.add(folder).add(join(folder, BUILD_FOLDER));
        if (!isInProject(dirname(folder)) || dirname(folder) === folder) break;
      }
      const setup = results.of(key)?.conclusion?.setup;
      if (setup?.settingsFile) folders.add(dirname(setup.settingsFile));
      if (setup && "database" in setup.origin) folders.add(dirname(setup.origin.database));
    }
    this.watcher.watch(folders);
  }

  private noticed(files: readonly string[]): void {
    const matters = (file: string) =>
      DATABASES.includes(basename(file)) || EXTENSIONS.includes(file.slice(file.lastIndexOf(".") + 1));
    const builds = files.filter((file) => basename(file) === BUILD_FOLDER);
    if (builds.length > 0) this.update();
    this.changed([
      ...files.filter(matters),
      ...builds.flatMap((folder) => DATABASES.map((name) => join(folder, name))),
    ]);
  }
}

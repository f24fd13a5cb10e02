/** Finds out how each file is to be analyzed: its settings, its commands, and the program that it is part of. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Problem } from "../../../../shared/report";
import { PROJECT_SETTINGS_FILE } from "../../../../shared/settings";
import { remember } from "../../support/remember";
import { UsageError } from "../../support/usage-error";
import { canonicalPath } from "../files/canonical-path";
import type { CurrentTexts } from "../files/current-texts";
import { kindOf } from "../files/file-kind";
import { foldersAbove, isInside } from "../files/folders";
import { startOf } from "../files/start-of";
import type { Store } from "../running/cache/store";
import type { CompileCommand, FileSetup, FlagsOrigin, WorkspaceOptions } from "../workspace-interface";
import { byLikeness, COMMANDS_FILE, type Database, FLAGS_FILE, readDatabase } from "./commands/database";
import { guessFlags } from "./commands/guess";
import { findIncluder } from "./commands/includer";
import { isSource, sourcesIn, sourcesNear } from "./commands/source-walk";
import type { ResolvedSettings, SettingsSources } from "./settings/resolve";
import type { Compilation, ToolchainPolicy } from "./toolchain/compilation";
import type { Toolchains } from "./toolchain/toolchains";
import { type UnitRecipe, unitRecipe } from "./unit-recipe";

const DATABASE_PLACES = [COMMANDS_FILE, `build/${COMMANDS_FILE}`, FLAGS_FILE, `build/${FLAGS_FILE}`];

/** What outlives a planner. */
export interface PlannerContext {
  readonly options: WorkspaceOptions;
  readonly store: Store;
  readonly cacheFolder: string | undefined;
  toolchains(policy: ToolchainPolicy): Toolchains;
  /** Says that something was not in the cache, so that analysis is likely to follow. */
  expectWork(): void;
}

/** What holds for all the files of a folder. */
export interface Surroundings {
  readonly settingsFile: string | undefined;
  readonly resolved: ResolvedSettings;
  readonly database: Database | undefined;
  readonly policy: ToolchainPolicy;
}

export interface FilePlan {
  readonly setup: FileSetup;
  readonly surroundings: Surroundings;
  /** The canonical path of the file. */
  readonly focus: string;
  /** One for each command that makes a difference. None for C++. */
  readonly units: readonly UnitRecipe[];
  /** For each of `setup.commands`, the id of the unit that it comes to. */
  readonly unitIds: readonly string[];
}

export function userSettingsFile(env = process.env): string {
  const folder = env.XDG_CONFIG_HOME || (process.platform === "win32" && env.APPDATA) || `${os.homedir()}/.config`;
  return path.resolve(folder, "bugpath/settings.yaml");
}

/** One request's look at the project. All that it reuses from earlier ones is first held against the files. */
export class Planner {
  private readonly roots: readonly string[];
  private readonly folders = new Map<string, Promise<Surroundings>>();
  private readonly settings = new Map<string, Promise<ResolvedSettings>>();
  private readonly databases = new Map<string, Promise<Database>>();
  private readonly guesses = new Map<string, string[]>();
  private readonly compilations = new Map<string, Promise<Compilation>>();
  private readonly plans = new Map<string, Promise<FilePlan>>();

  constructor(
    private readonly context: PlannerContext,
    readonly files: CurrentTexts,
  ) {
    this.roots = context.options.roots.map((root) => canonicalPath(root));
  }

  surroundingsOf(folder: string): Promise<Surroundings> {
    return remember(this.folders, folder, async () => {
      const { options, cacheFolder } = this.context;
      const settingsFile = options.settingsFile ?? this.findAbove(folder, [PROJECT_SETTINGS_FILE]);
      const root = this.roots.find((each) => isInside(each, folder)) ?? this.roots[0] ?? folder;
      const resolved = await this.resolve({
        userFile: userSettingsFile(),
        projectFile: settingsFile,
        overrides: options.settings,
        folder: root,
      });
      const { compilationDatabase, trustedCompilers } = resolved.settings;
      const database = options.flags ? undefined : await this.databaseOf(folder, compilationDatabase);
      const homes = [settingsFile, database?.file].flatMap((file) => (file ? projectFolderOf(file) : []));
      const known = [...this.roots, ...homes];
      const projectRoots = known.some((each) => isInside(each, folder)) ? known : [...known, folder];
      return { settingsFile, resolved, database, policy: { projectRoots, trustedCompilers, cacheFolder } };
    });
  }

  planOf(file: string): Promise<FilePlan> {
    return remember(this.plans, file, async () => {
      const focus = canonicalPath(file);
      const surroundings = await this.surroundingsOf(path.dirname(focus));
      const includer = await this.includerOf(focus, surroundings);
      const lender = includer === undefined ? undefined : await this.planOf(includer);
      const own = await this.planAlone(file, focus, surroundings);
      if (!lender) return own;
      const { commands, origin, toolchain } = lender.setup;
      const { units, unitIds } = lender;
      return { ...own, setup: { ...own.setup, commands, origin, toolchain, includer }, units, unitIds };
    });
  }

  /** The source files that a database speaks for. */
  filesOf({ commands, flags, file }: Database): string[] {
    return flags ? sourcesNear(projectFolderOf(file), Infinity) : [...commands.keys()].filter(isCompiled);
  }

  async sourceFiles(paths: readonly string[]): Promise<string[]> {
    const groups = paths.length > 0 ? paths.map((each) => this.filesAt(each)) : this.roots.map(this.filesListed, this);
    const files = (await Promise.all(groups)).flat();
    return [...new Map(files.map((file) => [canonicalPath(file), file])).values()].sort();
  }

  async withoutExcluded(files: readonly string[]): Promise<string[]> {
    const matchers = new Map<ResolvedSettings, (file: string) => boolean>();
    const kept: string[] = [];
    for (const file of files) {
      const { resolved } = await this.surroundingsOf(path.dirname(file));
      const globs = resolved.settings.exclude.flatMap((glob) => [glob, `${glob}/**`]);
      const picomatch = globs.length > 0 ? (await import("picomatch")).default : undefined;
      const isExcluded = picomatch && remember(matchers, resolved, () => picomatch(globs, { dot: true }));
      if (!isExcluded?.(file.replaceAll(path.sep, "/"))) kept.push(file);
    }
    return kept;
  }

  private async filesListed(root: string): Promise<string[]> {
    const { database } = await this.surroundingsOf(root);
    return database ? this.withoutExcluded(this.filesOf(usable(database))) : [];
  }

  private async filesAt(given: string): Promise<string[]> {
    const place = canonicalPath(given);
    if (!fs.existsSync(place)) throw new UsageError(`there is no file or folder ${given}`);
    if (!fs.statSync(place).isDirectory()) return [given];
    const { database } = await this.surroundingsOf(place);
    const listed = database && this.filesOf(usable(database)).filter((file) => isInside(place, file));
    return this.withoutExcluded(listed?.length ? listed : sourcesIn(place));
  }

  private findAbove(folder: string, names: readonly string[]): string | undefined {
    const places = foldersAbove(folder).flatMap((above) => names.map((name) => path.join(above, name)));
    return places.find((place) => this.files.exists(place));
  }

  private resolve(sources: SettingsSources): Promise<ResolvedSettings> {
    const { store } = this.context;
    const key = `settings ${JSON.stringify(sources)}`;
    return remember(this.settings, key, async () => {
      const kept = store.current<ResolvedSettings>(key, this.files);
      if (kept) return kept;
      this.context.expectWork();
      const resolved = await (await import("./settings/resolve")).resolveSettings(sources, this.files);
      store.set(key, resolved, isRepeatable(resolved) && resolved.problems.length === 0);
      return resolved;
    });
  }

  private async databaseOf(folder: string, named: string): Promise<Database | undefined> {
    const inNamed = (name: string) => path.join(named, name);
    const file =
      named === ""
        ? this.findAbove(folder, DATABASE_PLACES)
        : ([named, ...DATABASE_PLACES.map(inNamed)].find((place) => this.files.exists(place)) ??
          (path.extname(named) === "" ? inNamed(COMMANDS_FILE) : named));
    if (file === undefined) return undefined;
    const { store } = this.context;
    return remember(this.databases, file, async () => {
      const database =
        store.current<Database>(`database ${file}`, this.files) ?? (await readDatabase(file, this.files));
      store.set(`database ${file}`, database, false);
      return database;
    });
  }

  private commandsOf(file: string, database: Database | undefined): [FlagsOrigin, readonly CompileCommand[]] {
    const only = (directory: string, flags: readonly string[]) => [
      { file, directory, compiler: undefined, arguments: flags },
    ];
    const given = this.context.options.flags;
    if (given) return [{ kind: "command-line" }, only(given.directory, given.arguments)];
    if (database) {
      const listed = database.flags ? only(path.dirname(database.file), database.flags) : database.commands.get(file);
      if (listed) return [{ kind: "database", database: database.file }, listed];
      const [neighbour] = byLikeness(file, this.filesOf(database));
      const lent = neighbour && database.commands.get(neighbour)?.[0];
      if (lent) return [{ kind: "neighbour", database: database.file, neighbour }, [{ ...lent, file }]];
    }
    const folder = path.dirname(file);
    const guessed = remember(this.guesses, folder, () => guessFlags(folder, this.roots));
    return [{ kind: "guessed" }, only(folder, guessed)];
  }

  private async planAlone(file: string, focus: string, surroundings: Surroundings): Promise<FilePlan> {
    const { resolved, database, settingsFile, policy } = surroundings;
    const { settings, configuration } = resolved;
    const [origin, found] = this.commandsOf(focus, database);
    const commands = found.map((each) => ({ ...each, arguments: [...each.arguments, ...settings.extraFlags] }));
    const language = languageOf(focus, commands[0]?.arguments ?? []);
    const compile = ({ compiler, arguments: flags, directory }: CompileCommand): Promise<Compilation> =>
      this.context.toolchains(policy).resolve({ compiler, flags, directory }, this.compilations);
    const compilations = language === "c" ? await Promise.all(commands.map(compile)) : [];
    const recipes = compilations.map(({ options }) => unitRecipe(focus, options, compilations.length > 1));
    const range = startOf(database?.file ?? focus);
    const warnings = new Set(compilations.flatMap(({ account }) => account.warnings));
    const problems = [
      ...resolved.problems,
      ...(database?.problems ?? []),
      ...[...warnings].map((message): Problem => ({ kind: "warning", message, range })),
    ];
    const setup = { file, language, commands, origin, includer: undefined, settings, settingsFile, problems };
    return {
      setup: { ...setup, checks: configuration.enabled, toolchain: compilations[0] },
      surroundings,
      focus,
      units: [...new Map(recipes.map((unit) => [unit.id, unit])).values()],
      unitIds: recipes.map(({ id }) => id),
    };
  }

  private async includerOf(header: string, { database }: Surroundings): Promise<string | undefined> {
    if (kindOf(header) !== "header" || database?.commands.has(header)) return undefined;
    const folder = path.dirname(header);
    const near = () => [...sourcesNear(folder, 0), ...sourcesNear(path.dirname(folder), 1)];
    const sources = new Set(database ? this.filesOf(database) : near());
    const candidates = byLikeness(header, sources)
      .filter((file) => kindOf(file) === "c")
      .map((file) => ({ file, folders: () => this.includeFoldersOf(file) }));
    return findIncluder(header, candidates, this.files);
  }

  private async includeFoldersOf(file: string): Promise<string[]> {
    const folders = (await this.planOf(file)).units[0]?.options.includeDirectories ?? [];
    return folders.filter(({ kind }) => kind !== "system").map((folder) => folder.path);
  }
}

/** A plugin may load files of which nothing is known here, so nothing that it shaped is kept on disk. */
export function isRepeatable({ settings }: ResolvedSettings): boolean {
  return settings.plugins.length === 0;
}

/** A database also lists assembler and other languages. */
function isCompiled(file: string): boolean {
  return isSource(file) || kindOf(file) === "c";
}

function usable(database: Database): Database {
  const fault = database.problems.find(({ kind }) => kind === "unreadable");
  if (!fault) return database;
  throw new UsageError(`${fault.range.file}:${fault.range.start.line}: ${fault.message}`);
}

function projectFolderOf(file: string): string {
  const folder = path.dirname(file);
  return path.basename(folder) === "build" ? path.dirname(folder) : folder;
}

function languageOf(file: string, flags: readonly string[]): FileSetup["language"] {
  const [, forced] = [...flags.join("\n").matchAll(/^-x\n?(c\+\+|c)(?:-header)?$/gm)].at(-1) ?? [];
  return (forced ?? kindOf(file)) === "c++" ? "c++" : "c";
}

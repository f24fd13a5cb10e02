/** Settings as plain data. `.bugpath.yaml`, the editor and the command line each give one layer of them. */

export const PROJECT_SETTINGS_FILE = ".bugpath.yaml";
export const SETTINGS_VERSION = 1;

export const REPORT_HASHES = [
  "context-sensitive",
  "context-free",
  "context-free-v2",
  "diagnostic-message",
  "path-sensitive",
] as const;

export type SettingValue = boolean | number | string;

/** What a project may say about itself. Relative paths start at the folder of the file that gives them. */
export interface ProjectSettings {
  /** Checkers, groups and profiles, applied in order on top of `default`. A leading `-` turns one off. */
  readonly checks: readonly string[];
  /** By `checker:Option`. */
  readonly checkerConfig: Readonly<Record<string, SettingValue>>;
  readonly analyzerConfig: Readonly<Record<string, SettingValue>>;
  /** Models of the project's own allocators, releasers and noreturn functions, by name. The engine validates them. */
  readonly functions: Readonly<Record<string, unknown>>;
  /** The project's own kinds of resource, by name, for those models to speak of. */
  readonly resources: Readonly<Record<string, unknown>>;
  /** A compilation database or its folder. Empty to look for one above each file. */
  readonly compilationDatabase: string;
  /** Compiler flags added to those of every file. */
  readonly extraFlags: readonly string[];
  /** Globs of the files that are left out when a folder or a whole project is analyzed. */
  readonly exclude: readonly string[];
  readonly crossFile: boolean;
  readonly statistics: boolean;
  readonly statisticsMinSamples: number;
  readonly statisticsThreshold: number;
  readonly z3Refutation: boolean;
  /** Whether reports that lie in system headers are shown. */
  readonly systemHeaders: boolean;
  readonly reportHash: (typeof REPORT_HASHES)[number];
  /** The review-status YAML file. Empty for none. */
  readonly reviewStatusFile: string;
  readonly analyzeOn: "save" | "type" | "command";
  /** The pause in typing, in milliseconds, after which `analyzeOn: type` starts. */
  readonly typingDelay: number;
}

/** What runs code, and so is taken only from the user's own settings, the editor or the command line. */
export interface TrustSettings {
  /** Globs of the compilers that may be run although they are not on PATH, or lie inside the project. */
  readonly trustedCompilers: readonly string[];
  /** JavaScript files that export checkers. */
  readonly plugins: readonly string[];
}

export interface Settings extends ProjectSettings, TrustSettings {}

/** Lists are appended to those of the layers below, maps are merged by key, and other values replace. */
export type SettingsLayer = Partial<Settings>;

export const DEFAULT_SETTINGS: Settings = {
  checks: [],
  checkerConfig: {},
  analyzerConfig: {},
  functions: {},
  resources: {},
  compilationDatabase: "",
  extraFlags: [],
  exclude: [],
  crossFile: true,
  statistics: false,
  statisticsMinSamples: 10,
  statisticsThreshold: 0.85,
  z3Refutation: true,
  systemHeaders: false,
  reportHash: "context-sensitive",
  reviewStatusFile: "",
  analyzeOn: "save",
  typingDelay: 500,
  trustedCompilers: [],
  plugins: [],
};

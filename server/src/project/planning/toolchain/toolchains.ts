import { basename } from "node:path";
import { LIBRARY_FOLDER } from "../../../frontend/headers/folders";
import { DEFAULT_DIALECT, type Dialect } from "../../../frontend/options";
import { describeTarget, isWindows, type Platform, platformOf, targetOf } from "../../../frontend/platform";
import { macrosFor, predefinedText } from "../../../frontend/predefined";
import type { Target } from "../../../frontend/target";
import { remember } from "../../../support/remember";
import { type CompilerFacts, CompilerProbe } from "../../host/compiler-probe";
import { findTrustedProgram, type Verdict } from "../../host/trust";
import type { Compilation, Invocation, ToolchainAccount, ToolchainPolicy } from "./compilation";
import { type Flags, parseFlags } from "./flags";
import { includeDirectories } from "./include-directories";
import {
  defaultStandard,
  hostPlatform,
  platformOfMacros,
  requestedTriple,
  targetOfMacros,
  withWidthFlags,
} from "./machine";
import { expandResponseFiles } from "./response-files";

/** A compiler that was asked, or one that is imagined. */
interface Toolchain extends CompilerFacts {
  readonly compiler: ToolchainAccount["compiler"];
  readonly platform: Platform | undefined;
  readonly target: Target;
  readonly standard: Dialect["standard"];
}

type Warn = (message: string) => void;

const SYSTEM_COMPILERS = ["cc", "gcc", "clang"];

/** Turns compile commands into options. It assumes that PATH stays as it is while it lives. */
export class Toolchains {
  private readonly probe: CompilerProbe;
  private readonly verdicts = new Map<string, Verdict>();

  constructor(private readonly policy: ToolchainPolicy) {
    this.probe = new CompilerProbe(policy);
  }

  /**
   * Never fails: what cannot be learned is guessed, and the account says so. Commands that come to the same flags get
   * one object for as long as the caller passes the same `known`.
   */
  resolve(invocation: Invocation, known = new Map<string, Promise<Compilation>>()): Promise<Compilation> {
    const { compiler, directory } = invocation;
    const warnings: string[] = [];
    const warn = (message: string) => void warnings.push(message);
    const flags = parseFlags({ compiler, flags: expandResponseFiles(invocation.flags, directory, warn) });
    const key = JSON.stringify([compiler, directory, flags, warnings, this.policy]);
    return remember(known, key, () => this.compile(invocation, flags, warnings));
  }

  private async compile(invocation: Invocation, flags: Flags, warnings: string[]): Promise<Compilation> {
    const { directory } = invocation;
    const warn = (message: string) => void warnings.push(message);
    const toolchain = await this.choose(invocation, flags, warn);
    const { platform } = toolchain;
    const target = { ...toolchain.target, ...flags.target };
    const standard = flags.dialect.standard ?? toolchain.standard;
    const microsoft = platform !== undefined && isWindows(platform);
    const dialect = { ...DEFAULT_DIALECT, standard, microsoft, gnuInline: standard === 1989, ...flags.dialect };
    const directories = includeDirectories(flags, directory, toolchain.directories, platform);
    return {
      options: {
        dialect,
        target,
        includeDirectories: directories,
        predefined: predefinedText(toolchain.macros, dialect, target),
        macros: flags.macros,
        forcedIncludes: flags.forcedIncludes,
        directory,
      },
      account: {
        compiler: toolchain.compiler,
        target: describeTarget(platform?.architecture ?? "unknown processor", target),
        bundledLibrary: directories.some(({ path }) => path === LIBRARY_FOLDER),
        warnings,
      },
    };
  }

  /** The command's own compiler; or else the system's, if that is for the same machine; or else none. */
  private async choose({ compiler, directory }: Invocation, flags: Flags, warn: Warn): Promise<Toolchain> {
    const triple = requestedTriple(compiler, flags);
    const requested = triple === undefined ? undefined : platformOf(triple);
    const wanted = requested && withWidthFlags(requested, flags);
    const fits = ({ platform }: Toolchain) =>
      !wanted || (platform?.architecture === wanted.architecture && platform.system === wanted.system);
    if (compiler !== undefined && !flags.isMicrosoft) {
      const own = await this.consult(compiler, directory, flags, warn);
      if (typeof own === "string") warn(`The compiler ${compiler} was not used: ${own}.`);
      else if (flags.triple === undefined || fits(own)) return own;
    }
    if (triple !== undefined && !requested) warn(`The target ${triple} is not known, so this machine's is assumed.`);
    for (const name of flags.isMicrosoft ? [] : SYSTEM_COMPILERS) {
      const notes: string[] = [];
      const system = await this.consult(name, directory, flags, (note) => notes.push(note));
      if (typeof system === "string") continue;
      if (!fits(system)) break;
      notes.forEach(warn);
      return system;
    }
    return imagine(wanted ?? withWidthFlags(hostPlatform(), flags), flags);
  }

  /** Asks a compiler, with fewer flags if it rejects some. Gives the reason, as a clause, if it cannot be used. */
  private async consult(name: string, directory: string, flags: Flags, warn: Warn): Promise<Toolchain | string> {
    const verdict = this.verdictOn(name, directory);
    if ("refusal" in verdict) return verdict.refusal;
    const { path } = verdict;
    const takesTriple = basename(path).includes("clang") && /^\w[\w.-]*$/.test(flags.triple ?? "");
    const all = [...(takesTriple ? [`--target=${flags.triple}`] : []), ...flags.machineFlags];
    const essential = all.filter((flag) => /^(--target=|-m(32|64|x32)$)/.test(flag));
    let asked = all;
    let answer = await this.probe.ask(path, all);
    if ("failure" in answer && essential.length < all.length) {
      const { failure } = answer;
      answer = await this.probe.ask(path, (asked = essential));
      if (!("failure" in answer))
        warn(`The compiler ${path} was asked without the machine's flags, as with them ${failure}.`);
    }
    if ("failure" in answer) return answer.failure;
    const platform = platformOfMacros(answer.macros);
    return {
      ...answer,
      compiler: { path, flags: asked },
      platform,
      target: targetOfMacros(answer.macros, platform),
      standard: defaultStandard(answer.macros),
    };
  }

  private verdictOn(name: string, directory: string): Verdict {
    const key = `${name}\0${directory}`;
    let verdict = this.verdicts.get(key);
    if (!verdict) this.verdicts.set(key, (verdict = findTrustedProgram(name, directory, this.policy)));
    return verdict;
  }
}

function imagine(platform: Platform, flags: Flags): Toolchain {
  const target = { ...targetOf(platform), ...flags.target };
  // Microsoft's tools keep their folders in this variable.
  const directories = platform.system === "msvc" ? (process.env.INCLUDE ?? "").split(";").filter(Boolean) : [];
  const { standard } = DEFAULT_DIALECT;
  return { compiler: undefined, platform, target, standard, macros: macrosFor(platform, target), directories };
}

/** Analyzes files as parts of one program: with what the others tell of each, and before that alone if someone waits. */
import fs from "node:fs";
import { setImmediate as breathe } from "node:timers/promises";
import { needsCalls } from "../../analysis/statistics/checks";
import { remember } from "../../support/remember";
import type { FilePlan, Planner } from "../planning/planner";
import type { UnitRecipe } from "../planning/unit-recipe";
import type { BatchRequest, FileResult, Progress } from "../workspace-interface";
import { type FileAnalysis, type Part, unlinkedProblem } from "./analyze-file";
import { type BuiltUnit, programsAmong } from "./configurations";
import { type Claimant, isOwnHeader, shareHeaderFunctions } from "./header-owners";
import type { ProgramSummaries } from "./program-summaries";
import type { OutlineParts, UnitResults } from "./unit-results";
import { programVersion } from "./watchlist";
import type { Linkage, Outline } from "./workers/jobs";
import { JobFailure } from "./workers/thread";

/** A server answers other requests after this many files, even if all of them come from the cache. */
const FILES_PER_BREATH = 32;

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** A unit as one file's plan has it. A header's plan has the units of its includer. */
type Member = BuiltUnit & Claimant;

export class ProgramAnalysis {
  constructor(
    private readonly planner: Planner,
    private readonly units: UnitResults,
    private readonly request: BatchRequest,
  ) {}

  /** The results are in the order of `files`. */
  async run(files: readonly FileAnalysis[]): Promise<FileResult[]> {
    const results = new Map<FileAnalysis, FileResult>();
    const finish = async (file: FileAnalysis) => {
      const result = await file.result();
      results.set(file, result);
      this.request.onResult?.(result);
    };
    // Listing a program may walk a whole tree, which must not hold up a file's own reports.
    let programs: Promise<Map<string, Set<string>>> | undefined;
    const waitingFor = new Map<FileAnalysis, ReadonlySet<string>>();
    const wantsProgram = ({ plan, request }: FileAnalysis) =>
      !request.alone && plan.units.length > 0 && (countsCalls(plan) || plan.setup.settings.crossFile);
    const programOf = async ({ plan }: FileAnalysis) =>
      (await (programs ??= this.programsOf(files))).get(homeOf(plan))!;

    // The largest go first, so that no thread is left with one of them at the end.
    const sizes = new Map(files.map((file) => [file, sizeOf(file.plan.focus)]));
    const largestFirst = files.toSorted((a, b) => sizes.get(b)! - sizes.get(a)!);
    const isLinked = async (file: FileAnalysis) => wantsProgram(file) && followsCalls(file.plan, await programOf(file));
    const early: FileAnalysis[] = [];
    for (const file of largestFirst) {
      if (!file.request.onPartial && (await isLinked(file))) waitingFor.set(file, await programOf(file));
      else early.push(file);
    }
    await this.each("files", early, nameOf, async (file) => {
      await file.analyzeAlone();
      if (!file.request.alone) await file.announce();
      const needsOthers = (wantsProgram(file) && countsCalls(file.plan)) || hasHeaderFunctions(file);
      const waits = needsOthers || (await isLinked(file));
      if (waits) waitingFor.set(file, await programOf(file));
      else await finish(file);
    });

    for (const [home, program] of (await programs) ?? []) {
      const waiting = largestFirst.filter((file) => waitingFor.get(file) === program);
      if (waiting.length === 0) continue;
      await this.link(home, waiting, program, await this.claimantsOf(home, files));
      const linkages = await this.summarize(waiting.filter(({ plan }) => followsCalls(plan, program)));
      await this.each("cross-file", waiting, nameOf, async (file) => {
        for (const part of file.parts) await file.analyzeWith(part, linkages.get(part));
        await finish(file);
      });
    }
    return files.map((file) => results.get(file)!);
  }

  /** Gives the units of the files their programs, as `run` would, and analyzes nothing. */
  async linkOnly(files: readonly FileAnalysis[]): Promise<void> {
    for (const [home, program] of await this.programsOf(files)) {
      const linked = files.filter(({ plan }) => homeOf(plan) === home && followsCalls(plan, program));
      if (linked.length > 0) await this.link(home, linked, program, new Set());
    }
  }

  /** The files of each program: those that share a database make one with all that it lists, and the rest make one. */
  private async programsOf(files: readonly FileAnalysis[]): Promise<Map<string, Set<string>>> {
    const others = await Promise.all(this.request.program?.map((file) => this.planner.planOf(file)) ?? []);
    const programs = new Map<string, Set<string>>();
    for (const plan of [...files.map((file) => file.plan), ...others]) {
      const { database } = plan.surroundings;
      const program = remember(programs, homeOf(plan), () => new Set(database && this.planner.filesOf(database)));
      program.add(plan.setup.includer ?? plan.focus);
    }
    return programs;
  }

  /** The files of a program among which the functions of its headers are shared out, by their canonical paths. */
  private async claimantsOf(home: string, files: readonly FileAnalysis[]): Promise<Set<string>> {
    const { planner, request } = this;
    const own = files.map(({ plan }) => plan).filter((plan) => homeOf(plan) === home);
    const database = own.find(({ setup }) => setup.settings.crossFile)?.surroundings.database;
    const others = request.selected ?? (database ? await planner.withoutExcluded(planner.filesOf(database)) : []);
    const plans = [...own, ...(await Promise.all(others.map((file) => planner.planOf(file))))];
    return new Set(plans.filter((plan) => homeOf(plan) === home).map(({ focus }) => focus));
  }

  /** Outlines the program, and takes each unit of `waiting` into the configurations that it belongs to. */
  private async link(
    home: string,
    waiting: readonly FileAnalysis[],
    program: ReadonlySet<string>,
    claimants: ReadonlySet<string>,
  ): Promise<void> {
    const parts = {
      withCalls: waiting.some(({ plan }) => countsCalls(plan)),
      withCode: waiting.some(({ plan }) => followsCalls(plan, program)),
    };
    const isLinked = parts.withCalls || parts.withCode;
    const { members, isWhole } = await this.outline(waiting, isLinked ? [...program, ...claimants] : claimants, parts);
    const headers = new Set<string>();
    for (const { plan, unit, outline } of members) {
      for (const header in outline.facts.headerFunctions)
        if (!headers.has(header) && isOwnHeader(header, plan, unit)) headers.add(header);
    }
    const wanted = new Set(await this.planner.withoutExcluded([...headers].filter((it) => !this.request.skips?.(it))));
    const ownParts = waiting.flatMap((file) => file.parts.map((part) => ({ file, part })));
    const units = [...new Map(members.map((member) => [member.unit.id, member])).values()];

    const programs = programsAmong(units).map(({ members: all, settled, hasEveryFile }, index) => {
      const linked = isLinked ? this.units.programOf(home, index, all, isWhole && hasEveryFile) : undefined;
      const ids = new Set(settled.map(({ unit }) => unit.id));
      const able = members.filter(({ unit, plan }) => ids.has(unit.id) && claimants.has(plan.focus));
      const shares = shareHeaderFunctions(able, (header) => wanted.has(header));
      for (const { file, part } of ownParts) {
        const { unit, focus } = part.task;
        if (ids.has(unit.id) && !part.failure)
          file.join(part, linked, focus === unit.file ? shares.get(unit.id) : undefined);
      }
      return linked;
    });
    const version = home === "" ? undefined : programVersion(units, programs);
    for (const file of waiting) file.program = version;
  }

  private async outline(waiting: readonly FileAnalysis[], others: Iterable<string>, parts: OutlineParts) {
    const { planner } = this;
    const members: Member[] = [];
    let isWhole = true;
    const add = (plan: FilePlan, unit: UnitRecipe, outline: Outline | undefined) => {
      if (!outline) return void (isWhole = false);
      const commands = plan.setup.commands.filter((_, index) => plan.unitIds[index] === unit.id);
      members.push({ plan, unit, outline, commands: commands.length > 0 ? commands : plan.setup.commands });
    };
    const outlineOther = async (plan: FilePlan, unit: UnitRecipe) => {
      const found = await this.units.outline(unit, parts, planner.files);
      if (!(found instanceof JobFailure)) return add(plan, unit, found);
      add(plan, unit, undefined);
      // Its callers fall back to what is safe, and nobody has asked for its own analysis.
      for (const file of waiting) file.programProblems.push({ ...unlinkedProblem(found, unit.file), kind: "warning" });
    };
    const outline = async (file: FileAnalysis | string) => {
      if (typeof file !== "string") {
        await file.outline(parts);
        return file.parts.forEach(({ task, outline, failure }) =>
          add(file.plan, task.unit, failure ? undefined : outline),
        );
      }
      const plan = await planner.planOf(file);
      isWhole &&= plan.units.length > 0;
      await Promise.all(plan.units.map((unit) => outlineOther(plan, unit)));
    };
    const own = new Set(waiting.map(({ plan }) => plan.focus));
    const all = [...waiting, ...[...new Set(others)].filter((file) => !own.has(file))];
    const fileOf = (file: FileAnalysis | string) => (typeof file === "string" ? file : nameOf(file));
    await unlessAborted(this.each("index", all, fileOf, outline), this.request.signal);
    return { members, isWhole };
  }

  private async summarize(files: readonly FileAnalysis[]): Promise<Map<Part, Linkage>> {
    const groups = new Map<ProgramSummaries, { readonly file: FileAnalysis; readonly part: Part }[]>();
    for (const file of files) {
      for (const part of file.parts) {
        const summaries = part.program && this.units.summariesOf(part.program, part.task.resolved);
        if (summaries) remember(groups, summaries, () => []).push({ file, part });
      }
    }
    const { signal, onProgress } = this.request;
    const linkages = new Map<Part, Linkage>();
    // The other configurations take over what they can of the first one's summaries.
    for (const [summaries, users] of [...groups].sort(
      ([a], [b]) => a.program.configuration - b.program.configuration,
    )) {
      const linkage = await summaries.linkageFor(
        users.map(({ part }) => part.task),
        {
          files: this.planner.files,
          signal,
          onProgress: (done, total, file) => onProgress?.({ phase: "summaries", done, total, file }),
        },
      );
      for (const { file, part } of users) {
        linkages.set(part, linkage);
        file.programProblems.push(...summaries.problemsFor(part.task));
      }
    }
    return linkages;
  }

  private async each<T>(
    phase: Progress["phase"],
    items: readonly T[],
    fileOf: (item: T) => string,
    work: (item: T) => Promise<void>,
  ): Promise<void> {
    let done = 0;
    const run = async (item: T, turn: Promise<unknown>) => {
      await turn;
      this.request.signal?.throwIfAborted();
      await work(item);
      this.request.onProgress?.({ phase, done: ++done, total: items.length, file: fileOf(item) });
    };
    let turn: Promise<unknown> = Promise.resolve();
    await Promise.all(
      items.map((item, index) => {
        if (index > 0 && index % FILES_PER_BREATH === 0) turn = turn.then(() => breathe());
        return run(item, turn);
      }),
    );
  }
}

const nameOf = ({ plan }: FileAnalysis) => plan.setup.file;
const homeOf = ({ surroundings }: FilePlan) => surroundings.database?.file ?? "";

const countsCalls = ({ surroundings }: FilePlan) => needsCalls(surroundings.resolved.configuration);

function hasHeaderFunctions({ plan, parts, request }: FileAnalysis): boolean {
  const hasOwn = ({ task: { unit }, outline }: Part) =>
    Object.keys(outline?.facts.headerFunctions ?? {}).some((header) => isOwnHeader(header, plan, unit));
  return !request.alone && parts.some((part) => part.task.unit.file === plan.focus && hasOwn(part));
}

function followsCalls(plan: FilePlan, program: ReadonlySet<string>): boolean {
  return plan.setup.settings.crossFile && program.size > 1;
}

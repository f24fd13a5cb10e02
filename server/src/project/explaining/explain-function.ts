/** Finds out what the analysis of a program would take a function to do. */
import path from "node:path";
import { explainBody, explainRow, explainUnseen, type Explanation } from "../../analysis/explaining/explanation";
import { SourceSpelling } from "../../analysis/explaining/spelling";
import { summaryEngine } from "../../analysis/summaries/infer";
import { TranslationUnit } from "../../analysis/translation-unit";
import { UnitKnowledge } from "../../analysis/unit-knowledge";
import { withoutBuiltinPrefix } from "../../engine/config";
import type { IrFunction } from "../../ir/ir";
import { builtInModels, type Catalogue } from "../../models/catalogue";
import { type Summary, UNKNOWN_SUMMARY } from "../../models/summary";
import type { Wording } from "../../models/wording";
import { mergeProblems } from "../../reports/identity/merge";
import { unknownName } from "../../support/nearest-name";
import { remember } from "../../support/remember";
import { UsageError } from "../../support/usage-error";
import { canonicalPath } from "../files/canonical-path";
import type { Planner, Surroundings } from "../planning/planner";
import { relativeKey } from "../planning/settings/static-keys";
import type { UnitRecipe } from "../planning/unit-recipe";
import { FileAnalysis, type Part } from "../running/analyze-file";
import { ProgramAnalysis } from "../running/analyze-program";
import type { UnitResults } from "../running/unit-results";
import type { ExplainRequest, ExplainResult } from "../workspace-interface";

const SEVERAL_DEFINITIONS =
  "The program has several definitions of it, so calls from other files do not use this summary.";

interface Member extends Part {
  readonly surroundings: Surroundings;
}

const nameIn = (key: string): string => key.replace(/@.*/s, "");
const definedIn = ({ outline }: Part): string[] => Object.keys(outline?.facts.code?.functions ?? {});

export class Explainer {
  private readonly parsed = new Map<string, TranslationUnit>();

  /** `root` gives the settings where there are no files. */
  constructor(
    private readonly planner: Planner,
    private readonly units: UnitResults,
    private readonly root: string,
    private readonly name: string,
    private readonly request: ExplainRequest,
  ) {}

  async run(files: readonly string[]): Promise<ExplainResult> {
    const members = await this.membersOf(files);
    const defining = members.filter((member) => definedIn(member).some((key) => nameIn(key) === this.name));
    const explanations = await this.explanations(files, members, defining);
    // Where no body was found, what could not be read may hold one.
    const read = (defining.length > 0 ? defining : members).flatMap(({ outline }) => outline?.problems ?? []);
    return { explanations, problems: mergeProblems(read.filter(({ kind }) => kind !== "warning")) };
  }

  private async explanations(files: readonly string[], members: readonly Member[], defining: readonly Member[]) {
    const { name, planner, request } = this;
    const [first] = files;
    const surroundings =
      defining[0]?.surroundings ?? (await planner.surroundingsOf(first ? path.dirname(first) : this.root));
    const bodies = await this.bodies(defining);
    if (bodies.length > 0) return bodies;
    if (request.file !== undefined) throw new UsageError(this.notFound(members, surroundings, request.file));

    const models = modelsOf(surroundings);
    const model = models.get(withoutBuiltinPrefix(name));
    const found =
      this.fromSettings(surroundings) ??
      this.unreadable(members) ??
      (model && explainRow(name, model)) ??
      this.unseen(members);
    if (!found) throw new UsageError(this.notFound(members, surroundings));
    return [found];
  }

  /** All units of the programs that the files belong to, linked as for an analysis. */
  private async membersOf(given: readonly string[]): Promise<Member[]> {
    const { planner, units, request } = this;
    const plansOf = (files: readonly string[]) => Promise.all(files.map((file) => planner.planOf(file)));
    const own = await plansOf(given);
    const databases = new Set(own.flatMap(({ surroundings }) => surroundings.database ?? []));
    const listed = await plansOf([...databases].flatMap((database) => planner.filesOf(database)));
    const files = [...new Map([...own, ...listed].map((plan) => [plan.focus, plan])).values()].map(
      (plan) => new FileAnalysis(plan, units, planner.files, { signal: request.signal, priority: "background" }),
    );
    await new ProgramAnalysis(planner, units, request).linkOnly(files);
    const alone = files.filter(({ parts }) => parts.length === 0);
    await Promise.all(alone.map((file) => file.outline({ withCalls: false, withCode: true })));
    return files.flatMap(({ parts, plan }) => parts.map((part) => ({ ...part, surroundings: plan.surroundings })));
  }

  private async bodies(defining: readonly Member[]): Promise<Explanation[]> {
    const { name, request } = this;
    const wanted = request.file && canonicalPath(request.file);
    const found = new Map<string, Explanation>();
    const headers = new Set<string>();
    for (const member of defining) {
      const { task, outline, surroundings } = member;
      // The function of a header is shown once, and not for each file that includes it.
      if (outline!.files.some((file) => headers.has(file)) || (wanted && !outline!.files.includes(wanted))) continue;
      const { program } = this.parse(task.unit);
      const ref = program.functionByKey(definedIn(member).find((key) => nameIn(key) === name)!);
      const fn = ref && program.definition(ref);
      const file = fn?.unit.sources.place(fn.site).file;
      if (!fn || !file || (wanted && wanted !== file && wanted !== task.unit.file)) continue;
      if (file !== task.unit.file) headers.add(file);
      const explanation = this.fromSettings(surroundings) ?? (await this.body(member, fn));
      found.set(JSON.stringify(explanation), explanation);
    }
    return [...found.values()];
  }

  private async body(member: Member, fn: IrFunction): Promise<Explanation> {
    const { task, program, surroundings } = member;
    const { key } = fn.ref;
    const folder = surroundings.settingsFile ? path.dirname(surroundings.settingsFile) : this.root;
    const typeOf = (variable: string) => this.parse(task.unit).program.globalByKey(variable)?.type;
    const spelling = new SourceSpelling(fn, typeOf, (variable) => relativeKey(folder, variable));
    const explanation = explainBody(fn, await this.summaryOf(member, key), modelsOf(surroundings), spelling);
    return program && !program.unitOf(key) ? { ...explanation, notes: [SEVERAL_DEFINITIONS] } : explanation;
  }

  private async summaryOf(member: Member, key: string): Promise<Summary> {
    const { task, program } = member;
    if (!program?.unitOf(key)) return this.knowledgeOf(member).summaryOf(key) ?? UNKNOWN_SUMMARY;
    const { signal, onProgress } = this.request;
    const { summaries } = await this.units.summariesOf(program, task.resolved).linkageFor([], {
      ...{ files: this.planner.files, signal, keys: [key] },
      onProgress: (done, total, file) => onProgress?.({ phase: "summaries", done, total, file }),
    });
    return summaries.get(key) ?? UNKNOWN_SUMMARY;
  }

  private fromSettings({ resolved }: Surroundings): Explanation | undefined {
    const { name } = this;
    const { functions } = resolved.configuration;
    if (!Object.hasOwn(functions, name)) return undefined;
    const notes = ["It takes the place of any body, and of any row of the tables."];
    return { name, source: "settings", notes, wording: functions[name] as Wording };
  }

  /** A body that cannot be analyzed is as good as none. */
  private unreadable(members: readonly Member[]): Explanation | undefined {
    const { name } = this;
    const problem = members
      .flatMap(({ outline }) => outline?.problems ?? [])
      .find(({ skipped }) => skipped?.includes(name));
    if (!problem) return undefined;
    const place = { file: problem.range.file, line: problem.range.start.line };
    const notes = [`Its body cannot be analyzed: ${problem.message}`];
    return { name, source: "body", place, isComplete: false, notes, wording: { result: "unknown" } };
  }

  private unseen(members: readonly Member[]): Explanation | undefined {
    const { name, planner } = this;
    for (const member of members) {
      const { task, outline, program, surroundings } = member;
      const isCalled = Object.values(outline?.facts.code?.functions ?? {}).some(({ calls }) => calls.includes(name));
      if (!isCalled && !planner.files.text(task.unit.file)?.includes(name)) continue;
      const unit = this.parse(task.unit);
      unit.ownBodies();
      const ref = unit.program.functionByKey(name);
      if (!ref) continue;
      const habit = program ? program.linkage.habits.get(name) : this.knowledgeOf(member).habitOf(name);
      return explainUnseen(ref, habit, modelsOf(surroundings));
    }
    return undefined;
  }

  private notFound(members: readonly Member[], { resolved }: Surroundings, file?: string): string {
    const { name } = this;
    if (file !== undefined) {
      const own = members.filter(({ outline }) => outline?.files.includes(canonicalPath(file)));
      if (own.length === 0) return `${file} is no part of the program`;
      const others = own.flatMap(definedIn).map(nameIn);
      return `${file}: ${unknownName("function", name, new Set(others.filter((other) => other !== name)))}`;
    }
    const facts = members.flatMap(({ outline }) => Object.values(outline?.facts.code?.functions ?? {}));
    const own = [...members.flatMap(definedIn), ...facts.flatMap(({ calls }) => calls)].map(nameIn);
    const known = [...own, ...Object.keys(resolved.configuration.functions), ...builtInModels(true).keys()];
    const hint = members.length === 0 ? "\nno source was read: name a file or a folder, or with -p a database" : "";
    return unknownName("function", name, new Set(known.filter((other) => other !== name))) + hint;
  }

  /** What a unit that is not linked with others knows. */
  private knowledgeOf({ task }: Member): UnitKnowledge {
    const context = { engine: summaryEngine(task.resolved.configuration), records: undefined };
    return new UnitKnowledge(this.parse(task.unit), context);
  }

  private parse({ id, file, options }: UnitRecipe): TranslationUnit {
    return remember(this.parsed, id, () => new TranslationUnit(file, options, this.planner.files));
  }
}

function modelsOf({ resolved }: Surroundings): Catalogue {
  return summaryEngine(resolved.configuration).settings.models;
}

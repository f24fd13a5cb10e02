/** Finds the model of a function. */
import type { CallEvent } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import type { Expression } from "../../engine/values/value";
import { countOf } from "./arguments";
import { LibraryCall } from "./call";
import { stdCLibraryFunctions } from "./checks";
import { wideTwin } from "./combinators";
import type { Model, Models } from "./model";
import { FILES } from "./tables/files";
import { NETWORK } from "./tables/network";
import { NUMBERS } from "./tables/numbers";
import { PROCESSES } from "./tables/processes";
import { STDIO } from "./tables/stdio";
import { STDLIB } from "./tables/stdlib";
import { STRINGS } from "./tables/strings";
import { THREADS } from "./tables/threads";
import { addVariants } from "./tables/variants";
import { readUserModels } from "./user-models";

type Catalogue = ReadonlyMap<string, Model>;

const ownModels = new WeakMap<Settings, Catalogue>();
const libraries = new Map<boolean, Catalogue>();
const catalogues = new WeakMap<Settings, { readonly own: Catalogue; readonly all: Catalogue }>();

function addRows(models: Map<string, Model>, table: Models, complete = (row: Model) => row): void {
  for (const names in table) {
    let model = complete(table[names]!);
    for (const name of names.split(" ")) {
      if (name === "|") model = wideTwin(model);
      else models.set(name, model);
    }
  }
}

export function builtInModels(withPosix: boolean): Catalogue {
  let known = libraries.get(withPosix);
  if (!known) {
    const models = new Map<string, Model>();
    addRows(models, STRINGS, (row) => ({ ...row, isStringFunction: true }));
    for (const table of [STDIO, STDLIB, NUMBERS]) addRows(models, table);
    for (const table of withPosix ? [FILES, NETWORK, PROCESSES, THREADS] : []) addRows(models, table);
    addVariants(models);
    libraries.set(withPosix, (known = models));
  }
  return known;
}

function catalogueOf(settings: Settings) {
  let catalogue = catalogues.get(settings);
  if (!catalogue) {
    const own = userModels(settings);
    const builtIn = builtInModels(settings.option(stdCLibraryFunctions, "ModelPOSIX") === true);
    catalogues.set(settings, (catalogue = { own, all: own.size === 0 ? builtIn : new Map([...builtIn, ...own]) }));
  }
  return catalogue;
}

/** The models in the `functions` setting. Throws a `UsageError` if one is wrong. */
export function userModels(settings: Settings): Catalogue {
  let own = ownModels.get(settings);
  if (!own) ownModels.set(settings, (own = readUserModels(settings.functions, () => builtInModels(true))));
  return own;
}

export function allModels(settings: Settings): Catalogue {
  return catalogueOf(settings).all;
}

export function isLibraryFunction(name: string): boolean {
  return builtInModels(true).has(name);
}

/** Undefined if the callee has no model, or is a function of the program's that only shares a name with one. */
export function libraryCall(path: Path, event: CallEvent): LibraryCall | undefined {
  const { own, all } = catalogueOf(path.settings);
  const model = all.get(event.name);
  if (!model) return undefined;
  const call = new LibraryCall(path, event, model);
  if (own.has(event.name)) return call.args.length >= model.args.length ? call : undefined;
  return !event.body && call.fitsModel ? call : undefined;
}

/** The arguments that a library function is about to follow, so that they must not be null. */
export function dereferencedArguments(path: Path, event: CallEvent): Expression[] {
  const call = libraryCall(path, event);
  const isFollowed = (position: number) =>
    call!.role(position).pointer === "required" && countOf(call!, position) !== 0;
  return call?.args.filter((_, index) => isFollowed(index + 1)) ?? [];
}

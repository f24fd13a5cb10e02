import { type CallEvent, defineFamily } from "../../engine/checker";
import { withoutBuiltinPrefix } from "../../engine/config";
import type { Settings, UnitInspection } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { stringChecks } from "../strings/checks";
import { checkArguments } from "./arguments";
import { stdCLibraryFunctions } from "./checks";
import { evaluateCall } from "./effects";
import { libraryCall } from "./modelled";

function before(path: Path, event: CallEvent): void {
  const call = libraryCall(path, event);
  if (call) checkArguments(call);
}

function evaluate(path: Path, event: CallEvent): false | void {
  const call = libraryCall(path, event);
  return call ? evaluateCall(call) : false;
}

function listModels(inspection: UnitInspection): void {
  const { models } = inspection.settings;
  const constants = inspection.functions().flatMap((fn) => fn.constants);
  const names = constants.flatMap((constant) => (constant.kind === "function" ? constant.callee.name : []));
  for (const name of new Set(names.sort())) {
    const model = models.get(withoutBuiltinPrefix(name));
    if (model && !model.isPartial) inspection.print(`Modelled: ${name}\n`);
  }
}

export const libraryFunctions = defineFamily({
  name: "library",
  checks: [stdCLibraryFunctions, ...stringChecks],
  models: true,
  on: (settings: Settings) => ({
    modelled: (model) => (model.isPartial ? undefined : { before, evaluate }),
    ...(settings.option(stdCLibraryFunctions, "DisplayLoadedSummaries") === true && { inspectUnit: listModels }),
  }),
});

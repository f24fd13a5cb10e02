/** The `FILE` streams of stdio. Opening and closing are evaluated here; their states are those of any resource. */
import { type CallEvent, defineFamily, type ModelCallbacks } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { type Expression, FALLIBLE, HANDLE } from "../../engine/values/value";
import type { Catalogue } from "../../models/catalogue";
import type { Model, StreamOperation } from "../../models/model";
import { argumentAt, byTrait, constantAt } from "./arguments";
import { streamCheck } from "./stream-check";
import {
  askIndicator,
  checkIndicators,
  clearIndicators,
  followIndicators,
  forgetIndicators,
  recordOperation,
} from "./stream-state";
import { keyOf } from "./table";
import { requireChecked, uncheckedNull } from "./unchecked";

/** `SEEK_SET`, `SEEK_CUR` and `SEEK_END` are 0, 1 and 2 in every C library. */
const LAST_WHENCE = 2;

function requireStream(path: Path, call: CallEvent, stream: Expression): void {
  const name = () => path.describe(stream, "a stream");
  const details = { check: streamCheck, title: "Null stream", cwe: 476, track: stream };
  if (path.mustBeZero(stream)) return path.fail(`\`${call.name}\` is given ${name()}, which is null`, details);
  requireChecked(path, stream, stream.site, `is passed to \`${call.name}\``);
  path.assumeNonZero(stream);
}

function beforeOperation(path: Path, call: CallEvent, position: number, operation: StreamOperation): void {
  const stream = argumentAt(call, position);
  if (stream?.type.kind !== "pointer") return;
  requireStream(path, call, stream);
  if (path.hasFinished) return;
  checkIndicators(path, call, stream, operation);
  const whence = call.model!.traits?.includes("seeksFrom") ? constantAt(path, call, 2) : undefined;
  if (whence !== undefined && (whence < 0 || whence > LAST_WHENCE) && path.settings.isEnabled(streamCheck)) {
    path.fail(`\`${call.name}\` seeks from ${whence}, which is none of \`SEEK_SET\`, \`SEEK_CUR\` and \`SEEK_END\``, {
      check: streamCheck,
      title: "Wrong origin for a seek",
      cwe: 687,
      track: call.args[2]!,
    });
  }
}

function opens(path: Path, call: CallEvent): false | void {
  if (call.instruction.type.kind !== "pointer") return false;
  // As a new object it differs from every other stream, such as `stdin`.
  const flags = HANDLE | FALLIBLE;
  const mayFail = call.model!.result!.failure !== undefined;
  const stream = path.allocate({ storage: "heap", size: undefined, content: "unknown", mayFail, flags });
  followIndicators(path, stream);
  path.returns(stream);
}

function opensOnMemory(path: Path, call: CallEvent): false | void {
  path.callUnknown();
  for (const { value } of call.args) path.escape(value);
  return opens(path, call);
}

/** The result is the stream again, and programs close it by either name, so neither is taken to leak. */
function reopens(path: Path, call: CallEvent): false | void {
  const stream = call.args[2];
  if (!stream) return false;
  requireStream(path, call, stream);
  if (path.hasFinished) return;
  path.escape(stream.value);
  return opens(path, call);
}

function closes(path: Path, call: CallEvent, position: number): false | void {
  const [stream, { result }] = [argumentAt(call, position), call.model!];
  if (stream?.type.kind !== "pointer") return false;
  requireStream(path, call, stream);
  if (path.hasFinished) return;
  const subject = keyOf(stream.value);
  if (subject) forgetIndicators(path, subject);
  if (result?.kind !== "range") return;
  path.returns(path.freshInt(path.kinds.int, { min: result.failure ?? result.min, max: result.max, flags: FALLIBLE }));
}

const evaluatorOf = byTrait({
  opensOnMemory: { evaluate: opensOnMemory },
  reopensStream: { evaluate: reopens },
  asksEnd: { evaluate: (path, call) => askIndicator(path, call, "eof") },
  asksError: { evaluate: (path, call) => askIndicator(path, call, "error") },
  clearsIndicators: { evaluate: clearIndicators },
});

function callbacksFor(model: Model, models: Catalogue): ModelCallbacks | undefined {
  const isStream = (step: { readonly kind: string } | undefined) =>
    step !== undefined && models.kind(step.kind)?.check === streamCheck.name;
  const position = model.args.findIndex(({ resource }) => isStream(resource)) + 1;
  const { stream: operation } = model;
  if (isStream(model.result?.resource)) return evaluatorOf(model) ?? { evaluate: opens };
  if (model.args[position - 1]?.resource?.action === "release")
    return { evaluate: (path, call) => closes(path, call, position) };
  if (!operation) return undefined;
  return {
    ...evaluatorOf(model),
    before: (path, call) => beforeOperation(path, call, position, operation),
    after: (path, call, result) =>
      recordOperation(path, call, keyOf(argumentAt(call, position)?.value), result, operation),
  };
}

export const streams = defineFamily({
  name: "unix.StreamModeling",
  checks: [streamCheck],
  models: true,
  needs: [uncheckedNull.name],
  on: ({ models }) => ({
    modelled: (model) => callbacksFor(model, models),
    beforeCall(path, { isDefined, model, args }) {
      if (isDefined || model?.stream) return;
      for (const { type, value } of args) {
        const key = type.kind === "pointer" && type.pointee.kind === "record" && keyOf(value);
        if (key) forgetIndicators(path, key);
      }
    },
  }),
});

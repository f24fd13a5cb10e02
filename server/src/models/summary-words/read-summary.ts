/** Reads a model that is written in the words of a summary. docs/summaries.md lists them. */
import { UsageError } from "../../support/usage-error";
import { MAX_POSITION } from "../phrases";
import type { ResourceKind } from "../resource-kinds";
import type { Count, Summary } from "../summary";
import { EffectsBuilder, effectsOfOutcomes, originOf } from "./defaults";
import { Entries, under } from "./entries";
import { readStretch } from "./ranges";
import { OutcomeReader } from "./read-outcome";
import { type Scope, ValueReader } from "./read-values";
import type { Scanner } from "./scanner";

export const SUMMARY_KEYS = ["outcomes", "may", "parameters", "complete", "purity", "counts"] as const;

const VERBS = ["read", "write", "keep", "release", "return", "callUnknown", "changeHolds"] as const;
const FLAGS = { keep: "isKept", release: "isReleased", return: "isReturned" } as const;

/** VERB ROOT | `write` ROOT `bytes` RANGE | VERB `beneath` ROOT [`->` OFFSET] | `callUnknown` | `changeHolds` */
function readEffect(scanner: Scanner, scope: Scope, builder: EffectsBuilder): void {
  const verb = scanner.oneOf("effect", VERBS);
  if (verb === "callUnknown") return void (builder.callsUnknown = true);
  if (verb === "changeHolds") return void (builder.touchesHolds = true);
  const isBeneath = scanner.accept("beneath");
  const origin = originOf(new ValueReader(scanner, scope).operand().datum);
  if (!origin) throw new UsageError(`expected an argument or a global in \`${scanner.text}\``);
  const { root, via } = origin;
  if (verb === "read") builder.of(root);
  else if (isBeneath || via !== undefined) {
    if (verb === "return") builder.of(root).returnsBeneath = true;
    else builder.reachBeneath(root, via ?? "any", verb !== "write");
  } else if (verb === "write") builder.write(root, readStretch(scanner));
  else builder.of(root)[FLAGS[verb]] = true;
}

/** (`takes` | `gives`) ARGUMENT `->` OFFSET */
function readCount(scanner: Scanner, scope: Scope): Count {
  const action = scanner.oneOf("action", ["takes", "gives"]) === "takes" ? "take" : "give";
  const { datum } = new ValueReader(scanner, scope).operand();
  if (datum.op !== "load" || datum.from.op !== "argument")
    throw new UsageError(`a count is written \`takes arg1->OFFSET\`, not \`${scanner.text}\``);
  return { position: datum.from.position, offset: datum.offset, action };
}

export function readSummary(name: string, written: unknown, kinds: ReadonlyMap<string, ResourceKind>): Summary {
  const entries = new Entries(written, SUMMARY_KEYS);
  const declared = entries.words("parameters", (scanner) => scanner.integerWithin(0, MAX_POSITION));
  let lastPosition = 0;
  const scope: Scope = {
    noteArgument(position) {
      // One past the last parameter stands for the variadic ones.
      if (declared !== undefined && position > declared + 1)
        throw new UsageError(`there is no argument ${position}: \`parameters\` is ${declared}`);
      lastPosition = Math.max(lastPosition, position);
    },
    resource() {
      throw new UsageError("a new resource can be named only in an outcome");
    },
  };
  const builder = new EffectsBuilder();
  entries.list("may", (scanner) => readEffect(scanner, scope, builder));
  const outcomes = entries.get("outcomes", (items) => {
    if (!Array.isArray(items)) throw new UsageError("`outcomes` expects a list, one map for each way to return");
    const context = { ...scope, name, kinds, hasRivals: items.length > 1, callsUnknown: builder.callsUnknown };
    return items.map((item, index) => under(index, () => new OutcomeReader(item, context).read()));
  });
  const purity = entries.words("purity", (scanner) => scanner.oneOf("purity", ["const", "pure", "none"])) ?? "none";
  const counts = entries.list("counts", (scanner) => readCount(scanner, scope));
  return {
    digest: JSON.stringify([name, written]),
    parameterCount: declared ?? lastPosition,
    effects: entries.has("may") ? builder.effects(purity) : effectsOfOutcomes(outcomes ?? [], purity),
    outcomes: outcomes ?? [],
    counts,
    isComplete: entries.flag("complete") ?? outcomes !== undefined,
    // The model takes the place of the body, which is never followed.
    weight: "heavy",
    size: 0,
  };
}

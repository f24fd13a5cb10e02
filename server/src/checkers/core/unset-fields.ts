import { defineChecker } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import { Aggregate, hashOf, isTerm, UNDEFINED, type Value } from "../../engine/values/value";
import { rangeCell, type Source } from "../../engine/memory/cells";
import { Origin } from "../../engine/memory/origin";
import { Sym } from "../../engine/solver/terms";
import { spellType } from "../../frontend/type-spelling";
import { CONST, type CType } from "../../frontend/types";
import { UsageError } from "../../support/usage-error";
import { plural } from "../wording";
import { allMembers, unsetMembers } from "./members";

/** The first parameter of the analyzed function, which may be dead by the time that it returns. */
const firstParameter = defineSlot<Value>("first parameter", 0, (value) => String(hashOf(value)));

function isInitial(source: Source, pointer: Value): boolean {
  const meaning = source instanceof Sym && source.op === "atom" ? meaningOf(source) : undefined;
  const origin = source instanceof Origin ? source : meaning?.kind === "content" ? meaning.origin : undefined;
  return origin !== undefined && origin.isInitial && origin.object?.address === pointer;
}

/** What the caller left in the object is as good as unset to the function that should fill it. */
function withoutInitialContent({ cells }: Aggregate, pointer: Value): Aggregate {
  return new Aggregate(
    cells.map((cell) => (isInitial(cell.source, pointer) ? rangeCell(cell.start, cell.end, UNDEFINED) : cell)),
  );
}

/** The struct that the function makes: the one it returns, or else the one that its first parameter points to. */
function objectOf(path: Path, returned: Value | undefined): { type: CType; content: Value } | undefined {
  const { returns, parameters } = path.frame.fn.ref.type;
  if (returns.kind === "record") return returned === undefined ? undefined : { type: returns, content: returned };
  const isStructPointer = (type: CType | undefined) => type?.kind === "pointer" && type.pointee.kind === "record";
  const [type, pointer] = isStructPointer(returns)
    ? [returns, returned]
    : [parameters[0], path.getSlot(firstParameter)];
  if (type?.kind !== "pointer" || !isStructPointer(type) || type.pointee.qualifiers & CONST) return undefined;
  // A negative status says that the function gave up.
  if (returns.kind === "int" && returned !== undefined && isTerm(returned) && path.max(returned) < 0) return undefined;
  const at = pointer === undefined || path.mustBeZero(pointer) ? undefined : path.locate(pointer);
  if (!at || (at.object.storage.kind !== "heap" && pointer !== path.getSlot(firstParameter))) return undefined;
  const content = path.read(at, type.pointee);
  return {
    type: type.pointee,
    content: content instanceof Aggregate ? withoutInitialContent(content, pointer!) : content,
  };
}

function patternOf(option: string, text: string): RegExp | undefined {
  try {
    return text ? new RegExp(text) : undefined;
  } catch {
    throw new UsageError(`${unsetFields.name}:${option} must be a regular expression, and \`${text}\` is not one`);
  }
}

const example = (rest: string) =>
  `struct range { int low, high; };\n\nvoid range_init(struct range *range) {\n  range->low = 0;\n${rest}}\n`;

export const unsetFields = defineChecker({
  name: "optin.core.UninitializedObject",
  aliases: ["optin.cplusplus.UninitializedObject"],
  summary: "An initializing function leaves some fields of its object unset.",
  doc: "The object is the struct that the function returns, by value or newly allocated, or else the one that its first parameter points to. There is one report for the object, with a note for each field.",
  cwe: 665,
  cert: ["EXP33-C"],
  severity: "medium",
  profiles: ["extreme"],
  options: {
    Functions: {
      type: "string",
      default:
        "(^|_)(init|initiali[sz]e|new|create|make|construct|ctor|setup)($|[_A-Z0-9])|(Init|Initiali[sz]e|New|Create|Make|Setup)($|[_A-Z0-9])|init$",
      summary: "A regular expression for the names of initializing functions.",
    },
    Pedantic: { type: "boolean", default: false, summary: "Also report an object of which no field at all is set." },
    IgnoreRecordsWithField: {
      type: "string",
      default: "",
      summary:
        "A regular expression: a struct with a field of such a name, as a tag that says which are in use, is not reported.",
    },
  },
  example: { faulty: example(""), repaired: example("  range->high = 0;\n") },
  on(settings) {
    const pattern = (option: string) => patternOf(option, String(settings.option(unsetFields, option)));
    const [functions, ignored] = [pattern("Functions"), pattern("IgnoreRecordsWithField")];
    const isPedantic = settings.option(unsetFields, "Pedantic");
    // A helper that fills only a part is judged by its own analysis, not again for each caller.
    const isInitializer = ({ frame }: Path) => !frame.parent && functions?.test(frame.fn.ref.name);
    return {
      enterFunction(path, [first]) {
        if (first !== undefined && isInitializer(path)) path.setSlot(firstParameter, first);
      },
      // A function that reads what the caller left in the object is changing it, and not making it.
      access(path, { instruction, location }) {
        const first = path.getSlot(firstParameter);
        if (instruction.op !== "load" || location?.object.address !== first) return;
        const value = path.read(location, instruction.type);
        if (value instanceof Sym && isInitial(value, first)) path.setSlot(firstParameter, 0);
      },
      return(path, { returned }) {
        const object = isInitializer(path) ? objectOf(path, returned?.value) : undefined;
        if (!(object?.content instanceof Aggregate)) return;
        const all = allMembers(object.type);
        const unset = unsetMembers(object.type, object.content);
        if (unset.length === 0 || (unset.length === all.length && !isPedantic)) return;
        if (all.some(({ field }) => ignored?.test(field.name!))) return;
        const { name } = path.frame.fn.ref;
        const listed =
          unset
            .slice(0, 3)
            .map((member) => `\`${member.path}\``)
            .join(", ") + (unset.length > 3 ? ", …" : "");
        path.report(
          `\`${name}\` leaves ${plural(unset.length, "field")} of \`${spellType(object.type)}\` unset: ${listed}`,
          {
            title: "Fields left unset",
            notes: unset.map((member) => ({ site: member.field.span, message: `\`${member.path}\` is not set` })),
          },
        );
      },
    };
  },
});

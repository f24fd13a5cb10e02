/** What the compiler knows without a declaration. */
import { type CType, CONST, type FunctionType, type RecordDefinition } from "../types";
import { layOut } from "./layout";
import { signatureOf } from "./signatures";
import { spanAt } from "./source-error";
import { arrayOf, complexOf, functionOf, qualified, recordOf, type TargetTypes, VOID } from "./target-types";

const vaLists = new WeakMap<TargetTypes, CType>();

function vaList(types: TargetTypes): CType {
  let type = vaLists.get(types);
  if (!type) vaLists.set(types, (type = { ...vaListOfAbi(types), alias: "__builtin_va_list" }));
  return type;
}

function vaListOfAbi(types: TargetTypes): CType {
  const { int, unsigned, voidPointer: pointer, target } = types;
  const struct = (tag: string, fields: Record<string, CType>) => {
    const span = spanAt(0);
    const record: RecordDefinition = { isUnion: false, tag, span, complete: false, fields: [], size: 0, align: 1 };
    const members = Object.entries(fields).map(([name, type]) => ({
      name,
      type,
      width: undefined,
      packed: false,
      align: 0,
      span,
    }));
    layOut(record, members, { packed: false, align: 0, pack: 0, microsoft: false }, target);
    return recordOf(record);
  };
  switch (target.vaList) {
    case "x86-64":
      return arrayOf(
        struct("__va_list_tag", {
          gp_offset: unsigned,
          fp_offset: unsigned,
          overflow_arg_area: pointer,
          reg_save_area: pointer,
        }),
        1,
      );
    case "aarch64":
      return struct("__va_list", {
        __stack: pointer,
        __gr_top: pointer,
        __vr_top: pointer,
        __gr_offs: int,
        __vr_offs: int,
      });
    case "arm":
      return struct("__va_list", { __ap: pointer });
    case "pointer":
      return types.pointer(types.char);
  }
}

export function builtinTypedefs(types: TargetTypes): [string, CType][] {
  return [
    ["__builtin_va_list", vaList(types)],
    ["__builtin_sysv_va_list", vaList(types)],
    ["__builtin_ms_va_list", types.pointer(types.char)],
    ["__int128_t", types.integer("int128", true)],
    ["__uint128_t", types.integer("int128", false)],
  ];
}

/** The type of a builtin, or of a function of the C library with or without `__builtin_` before its name. */
export function knownFunction(types: TargetTypes, name: string): FunctionType | undefined {
  const signature = signatureOf(name);
  if (!signature) return undefined;
  const [returns = "", list = ""] = signature.slice(0, -1).split("(");
  const words = list === "" ? [] : list.split(", ");
  const variadic = words.at(-1) === "...";
  const parameters = (variadic ? words.slice(0, -1) : words).map((word) => typeOfWord(types, word));
  const type = functionOf(typeOfWord(types, returns), parameters, variadic, true);
  return returns === "never" ? { ...type, noreturn: true } : type;
}

function typeOfWord(types: TargetTypes, word: string): CType {
  if (word.endsWith("*")) return types.pointer(typeOfWord(types, word.slice(0, -1)));
  if (word.startsWith("const ")) return qualified(typeOfWord(types, word.slice("const ".length)), CONST);
  if (word.startsWith("complex ")) return complexOf(types.float(word.slice("complex ".length)));
  const exact = /^uint(\d+)$/.exec(word);
  if (exact) return types.integerOfSize(Number(exact[1]) / 8, false)!;
  const rank = word.replace("unsigned ", "");
  if (rank === "int" || rank === "long" || rank === "long long") return types.integer(rank, rank === word);
  if (word === "va_list") {
    const list = vaList(types);
    return list.kind === "array" ? types.pointer(list.element) : list;
  }
  const named = {
    void: VOID,
    never: VOID,
    bool: types.bool,
    char: types.char,
    size_t: types.size,
    ssize_t: types.ptrdiff,
    wchar_t: types.wchar,
  };
  return (named as Record<string, CType>)[word] ?? types.float(word);
}

// Small C functions that try what a row of the tables says. `CALLEE` stands for the function under test.
import { indexOf } from "../../server/src/models/model";

const ON_REALS = /^(absolute|squareRoot|floor|ceiling|truncate|round|remainder)$/;
const RETURNS_POINTER = /ToEnd$|^(nextToken|separate)$/;

/** How to get a resource of each kind, and how to give it back. */
const RESOURCES = {
  malloc: ["malloc(8)", "free"],
  stream: ['fopen("a", "r")', "fclose"],
  pipe: ['popen("a", "r")', "pclose"],
  descriptor: ['open("a", 0)', "close"],
  folder: ['opendir("a")', "closedir"],
};

function typeOf(role, model, position) {
  const { resource, writes, isWide } = role;
  if (resource?.action === "receive") return resource.kind === "descriptor" ? "int *" : "char **";
  if (role.allowed) return "int";
  if (model.traits?.includes("consumesList") && position === model.args.length) return "__builtin_va_list";
  if (position === 1 && model.traits?.some((it) => /readsLine|allocatesFormatted/.test(it))) return "char **";
  if (model.effect === (position === 1 ? "separate" : "parseNumber") && position < 3) return "char **";
  if (writes?.kind === "object") return "long *";
  if (isWide) return "int *";
  if (role.pointer || role.isKept || role.sink || resource) return "char *";
  return ON_REALS.test(model.effect) ? "double" : "long";
}

function returnTypeOf({ result, effect, traits }) {
  if (ON_REALS.test(effect)) return "double";
  const isPointer = /address|allocated|argument/.test(result?.kind) || result?.resource?.kind === "mapping";
  return isPointer || RETURNS_POINTER.test(effect) || traits?.includes("alloca") ? "char *" : "long";
}

/** With the arguments that a fortified form adds. */
function withExtra(model, args, extra) {
  const all = Array(args.length + (model.extra?.length ?? 0)).fill(extra);
  args.forEach((arg, index) => (all[indexOf(model, index + 1)] = arg));
  return all;
}

const typesOf = (model) => model.args.map((role, index) => typeOf(role, model, index + 1));

export function prototypeOf(name, model) {
  const parameters = withExtra(model, typesOf(model), "long").map((type, index) => `${type} p${index}`);
  const list = parameters.length > 0 ? parameters.join(", ") + (model.rest ? ", ..." : "") : model.rest ? "" : "void";
  return `${returnTypeOf(model)} ${name}(${list})`;
}

/** The parameters of every scenario, which serve as arguments of which nothing is known. */
export const parametersOf = (model) =>
  typesOf(model)
    .map((type, index) => `${type} a${index}`)
    .join(", ") || "void";

function callWith(model, choose = () => undefined, ...more) {
  const args = model.args.map((_, index) => choose(index) ?? `a${index}`);
  return `CALLEE(${[...withExtra(model, args, "-1"), ...more].join(", ")})`;
}

const text = (role, characters) => `${role.isWide ? "L" : ""}"${characters}"`;

/** A call with known arguments, and a look at all that it leaves. `size` is given for every number. */
function inspection(model, size) {
  const types = typesOf(model);
  const written = model.args.flatMap((role, index) => (role.writes || role.isKept ? index : []));
  const arrays = written.filter((index) => types[index].endsWith("*"));
  const call = callWith(model, (index) => {
    if (arrays.includes(index)) return `b${index}`;
    if (!types[index].includes("*")) return types[index].includes("va_list") ? undefined : size;
    return model.args[index].isString || model.args[index].reads ? text(model.args[index], "12345") : undefined;
  });
  const type = returnTypeOf(model);
  return [
    ...arrays.map((index) => `${types[index].slice(0, -1)} b${index}[8] = {0};`),
    `shared = 1; ${type} r = ${call}; clang_analyzer_value(r); clang_analyzer_value(shared);`,
    ...arrays.map((index) => `clang_analyzer_value(b${index}[0]); shared = 9 / (long)b${index}[1];`),
    type === "char *" ? "shared = r[0]; r[4] = 0;" : "shared = 9 / r;",
  ].join(" ");
}

/** Those that every name gets, since a checker may know a function by its name. */
export function commonScenarios(model) {
  const call = callWith(model);
  const type = returnTypeOf(model);
  const format = model.args.findIndex((role) => role.sink === "format");
  const formatted = (characters, ...more) =>
    callWith(model, (index) => (index === format ? text(model.args[format], characters) : undefined), ...more);
  return [
    inspection(model, "4"),
    `pthread_mutex_lock(guard); ${call}; if (errno) shared = 1; ${call}; pthread_mutex_lock(guard);`,
    ...(type === "char *"
      ? [
          `char *first = ${call}; ${call}; shared = *first; free(first);`,
          `static double *kept; kept = (double *)${callWith(model, (index) => (index === model.result?.size?.[0] - 1 ? "sizeof(short)" : undefined))};`,
        ]
      : []),
    ...(format >= 0 && model.rest
      ? [
          `${formatted("%s %d", "1.5")};`,
          `char small[2]; ${formatted("%s", "small")};`,
          `long *gone = (long *)malloc(8); free((char *)gone); ${formatted("%p", "gone")};`,
        ]
      : []),
  ];
}

export function argumentScenarios(model, index) {
  const [role, type] = [model.args[index], typesOf(model)[index]];
  const given = (argument) => `${callWith(model, (at) => (at === index ? argument : undefined))};`;
  if (type.includes("va_list")) return [`__builtin_va_list list; ${given("list")}`];
  const isPointer = type.endsWith("*");
  const kind = role.resource?.kind in RESOURCES ? role.resource.kind : isPointer ? "malloc" : undefined;
  const [acquire, release] = RESOURCES[kind] ?? [];
  const held = `${isPointer ? "void *" : "int "}held = ${acquire};`;
  return [
    ...(role.pointer || role.allowed ? [given(isPointer ? "0" : "-7")] : []),
    ...(kind ? [`${held} ${given("held")}`, `${held} ${release}(held); ${given("held")}`] : []),
    ...(role.resource && isPointer ? [`void *other = if_nameindex(); ${given("other")}`] : []),
    ...(role.isString || role.reads || role.isKept ? [`${type.slice(0, -1)} unset[2]; ${given("unset")}`] : []),
    ...(role.writes && role.writes.kind !== "object" ? [given(text(role, "x"))] : []),
    ...(role.sink ? [given(`(${type})getenv("A")`)] : []),
  ];
}

/** Those that one name of each row gets. */
export function rowScenarios(model) {
  const call = callWith(model);
  const types = typesOf(model);
  const numbers = (value) => callWith(model, (index) => (types[index] === "long" ? value : undefined));
  return [
    `${returnTypeOf(model)} r = ${call}; clang_analyzer_eval(r == ${call}); if (r == 0 || (long)r == -1) clang_analyzer_value(errno);`,
    ...(types.includes("long") && types.some((type) => type.endsWith("*")) ? [inspection(model, "99")] : []),
    ...(model.result?.kind === "allocated" ? [`${numbers("0")};`, `${numbers('atol(getenv("A"))')};`] : []),
  ];
}

/** Faults that take several calls or particular values. Each call in one is under test in turn. */
export const STORIES = [
  'if (chroot("/jail") == 0) sync_all();',
  'if (chroot("/jail") == 0 && chdir("/") == 0) sync_all();',
  "if (setuid(getuid()) == 0) shared = setgid(getgid());",
  "if (setuid(getuid()) == 0 && seteuid(0) == 0) shared = setgid(getgid());",
  'if (vfork() == 0) { execv("a", 0); _exit(1); }',
  "if (vfork() == 0) exit(1);",
  'char *home = getenv("A"); setenv("A", "b", 1); if (home) shared = *home;',
  'char *gone; { char inner[2] = ""; gone = inner; } puts(gone);',
  'if (unlink("a") == 0 && getpid() && errno) shared = 1;',
  "char *first = strerror(1); strerror(2); shared = *first;",
  'char entry[] = "A=b"; putenv(entry);',
  "static char *kept; kept = alloca(4);",
  "free(alloca(4));",
  'char line[8] = ""; strncat(line, guard, sizeof line);',
  'char line[8] = ""; strncat(line, guard, sizeof line - strlen(line));',
  "char line[8]; strlcpy(line, guard, 9); strlcat(line, guard, 9);",
  'char line[8]; strcpy(line, "a"); strcat(line, "b"); printf(line);',
  'shared = mkstemp("aXX"); shared = mkstemps("aXXXXXX.c", 3);',
  'close(open("a", 0100));',
  "char *map = mmap(0, 8, 7, 2, -1, 0); munmap(map, 8); shared = *map;",
  'char *file = fopen("a", "r"); if (!file) return; if (fgetc(file) == -1 && feof(file)) fgetc(file); fclose(file);',
  "pthread_mutex_lock(guard); free(guard); sleep(1);",
  "pthread_mutex_lock(guard); if (shared) return; pthread_mutex_unlock(guard);",
  "long once = 0; pthread_once(&once, guard);",
  'char *block = malloc(8); if (!block) return; strcpy(block, "a:b"); free(strchr(block, 58));',
  'clang_analyzer_eval(strcmp(guard, "a") == 0 && strcmp(guard, "a") != 0);',
];

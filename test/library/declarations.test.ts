// Holds each row of the tables against the declaration in the system's headers.
import { expect, test } from "vitest";
import { TranslationUnit } from "../../server/src/analysis/translation-unit";
import { builtInModels } from "../../server/src/models/catalogue";
import { SourceFile } from "../../server/src/frontend/source-file";
import { CONST } from "../../server/src/frontend/types";
import { disk, includesOf, MAIN, reference, toolchains } from "../preprocessor/harness";

const INCLUDES =
  includesOf(`assert.h ctype.h dirent.h dlfcn.h err.h fcntl.h fnmatch.h grp.h inttypes.h libgen.h locale.h
  malloc.h math.h netdb.h poll.h pthread.h pwd.h semaphore.h signal.h spawn.h stdio.h stdlib.h string.h syslog.h threads.h
  time.h unistd.h utime.h wchar.h wctype.h arpa/inet.h sys/epoll.h sys/eventfd.h sys/file.h sys/inotify.h sys/ioctl.h
  sys/mman.h sys/random.h sys/resource.h sys/select.h sys/socket.h sys/stat.h sys/statfs.h sys/statvfs.h sys/time.h
  sys/timerfd.h sys/uio.h sys/utsname.h sys/wait.h`);
const FLAGS = ["-D_GNU_SOURCE", "-O2", "-D_FORTIFY_SOURCE=2"];
const models = builtInModels(true);

async function declaredFunctions() {
  const tokens = reference(INCLUDES, FLAGS);
  const declared = new Set(tokens.filter((token, at) => tokens[at + 1] === "(" && models.has(token)));
  const undefs = [...declared].map((name) => `#undef ${name}\n`).join("");
  const uses = `void uses(void **all) {${[...declared].map((name) => `*all = ${name};`).join("\n")}}`;
  // The compiler has already expanded the headers, so that the fortified forms are among them.
  const source = new SourceFile(MAIN, `${undefs}${tokens.join(" ")}\n${uses}`);
  const { options } = await toolchains.resolve({ compiler: "gcc", flags: [], directory: "/" });
  const host = Object.assign(Object.create(disk), { read: (file) => (file === MAIN ? source : disk.read(file)) });
  const unit = new TranslationUnit(MAIN, options, host);
  return unit.bodyOf(MAIN, "uses").constants.flatMap((it) => (it.kind === "function" ? [it.callee] : []));
}

function faultsOf({ name, type }) {
  const { args, rest, extra = [], result } = models.get(name);
  const parameters = type.parameters.filter((_, index) => !extra.includes(index + 1));
  const returnsPointer = ["address", "allocated", "argument"].includes(result?.kind);
  const faults = [
    (rest ? parameters.length < args.length : parameters.length !== args.length) && "the number of arguments",
    type.variadic && !rest && "is variadic",
    returnsPointer && type.returns.kind !== "pointer" && "returns no pointer",
    result?.kind === "range" && type.returns.kind !== "int" && "returns no integer",
    result?.failure === -1 && !type.returns.int.signed && "cannot return -1",
    ...args.map((role, index) => {
      const { kind, pointee } = parameters[index] ?? {};
      const isWrong =
        (role.pointer && kind !== "pointer" && kind !== "record") ||
        (role.allowed && kind !== "int") ||
        (role.writes && pointee?.qualifiers & CONST) ||
        (role.isString && pointee?.size > 1 !== (role.isWide === true));
      return isWrong && `argument ${index + 1}`;
    }),
  ];
  return faults.filter(Boolean).map((fault) => `${name}: ${fault}`);
}

test("each model fits the function's declaration", async () => {
  const functions = await declaredFunctions();
  expect(functions.length).toBeGreaterThan(models.size * 0.8);
  expect(functions.flatMap(faultsOf)).toEqual([]);
});

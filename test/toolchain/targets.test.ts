import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { platformOf, targetOf } from "../../server/src/frontend/platform";
import { toolchains } from "../preprocessor/harness";

/** C that compiles only for a machine that the target describes. */
function assertions(target) {
  const inStruct = (type) => `__builtin_offsetof(struct { char c; ${type} t; }, t)`;
  const facts = {
    "sizeof(int)": target.intSize,
    "sizeof(long)": target.longSize,
    "sizeof(void *)": target.pointerSize,
    "sizeof(double)": target.doubleSize,
    "sizeof(long double)": target.longDoubleSize,
    [inStruct("long long")]: target.longLongAlign,
    [inStruct("double")]: target.doubleAlign,
    [inStruct("long double")]: target.longDoubleAlign,
    "(char)-1 < 0": target.charIsSigned,
    "sizeof(enum { A }) == 1": target.shortEnums,
    "__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__": target.bigEndian,
    "sizeof L'a'": `sizeof(${target.wcharType.rank})`,
    [`_Generic(sizeof 0, unsigned ${target.sizeType}: 1, default: 0)`]: true,
  };
  const valueOf = (value) => (typeof value === "boolean" ? Number(value) : value);
  return Object.entries(facts)
    .map(([fact, value]) => `_Static_assert((${fact}) == ${valueOf(value)}, "");\n`)
    .join("");
}

function compiles(compiler, flags, target) {
  const options = { input: assertions(target), encoding: "utf8", stdio: "pipe" } as const;
  return execFileSync(compiler, [...flags, "-fsyntax-only", "-w", "-xc", "-"], options) === "";
}

test.each([
  ["gcc", []],
  ["gcc", ["-m32"]],
  ["gcc", ["-mx32"]],
  ["gcc", ["-funsigned-char", "-fshort-enums", "-fshort-wchar"]],
  ["arm-none-eabi-gcc", ["-mcpu=cortex-m4", "-mbig-endian"]],
  ["x86_64-w64-mingw32-gcc", []],
  ["clang-22", ["--target=msp430"]],
])("the target of %s %j is learned from the compiler", async (compiler, flags) => {
  const { options, account } = await toolchains.resolve({ compiler, flags, directory: "/" });
  expect(account.warnings).toEqual([]);
  expect(compiles(compiler, flags, options.target)).toBe(true);
});

test.each(
  `x86_64-linux-gnu i686-linux-gnu aarch64-linux-gnu aarch64_be-linux-gnu armv7-linux-gnueabihf riscv64-linux-gnu riscv32
  powerpc64le-linux-gnu powerpc-linux-gnu mips-linux-gnu mips64el-linux-gnuabi64 s390x-linux-gnu loongarch64-linux-gnu
  wasm32 avr msp430 x86_64-pc-windows-msvc i686-pc-windows-msvc i686-w64-mingw32 arm64-apple-darwin x86_64-apple-darwin`.split(
    /\s+/,
  ),
)("the target %s is known without a compiler", (triple) => {
  expect(compiles("clang-22", [`--target=${triple}`], targetOf(platformOf(triple)))).toBe(true);
});

test.each([
  [undefined, ["--target=avr"], "avr, 16-bit int, 32-bit long, 16-bit pointers, signed char, little-endian"],
  ["clang-cl", [], "x86_64, 32-bit int, 32-bit long, 64-bit pointers, signed char, little-endian"],
  [
    "/gone/arm-none-eabi-gcc",
    [],
    "arm, 32-bit int, 32-bit long, 32-bit pointers, unsigned char, short enums, little-endian",
  ],
])("%s %j has its own target, and not this machine's headers", async (compiler, flags, target) => {
  const { account } = await toolchains.resolve({ compiler, flags, directory: "/" });
  expect(account).toMatchObject({ target, compiler: undefined, bundledLibrary: true });
});

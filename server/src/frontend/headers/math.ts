import { constants, each } from "./writing";

/** The functions of math.h by their signature, in which `T` is the floating type. */
const REAL_FUNCTIONS = {
  "T (T)": `acos asin atan cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 log log10 log1p log2 logb cbrt fabs
    sqrt erf erfc lgamma tgamma ceil floor nearbyint rint round trunc`,
  "T (T, T)": "atan2 hypot pow fmod remainder copysign nextafter fdim fmax fmin",
  "T (T, T, T)": "fma",
  "T (T, int)": "ldexp scalbn",
  "T (T, long)": "scalbln",
  "T (T, int *)": "frexp",
  "T (T, T *)": "modf",
  "T (T, T, int *)": "remquo",
  "T (T, long double)": "nexttoward",
  "T (const char *)": "nan",
  "int (T)": "ilogb",
  "long (T)": "lrint lround",
  "long long (T)": "llrint llround",
};

/** Those that tgmath.h has for real and for complex operands, by the real one's name. */
const TWINS = "acos asin atan cos sin tan acosh asinh atanh cosh sinh tanh exp log sqrt";
const COMPLEX_FUNCTIONS = {
  "T _Complex (T _Complex)": `${each(TWINS, (name) => `c${name}`)} conj cproj`,
  "T _Complex (T _Complex, T _Complex)": "cpow",
  "T (T _Complex)": "cabs carg cimag creal",
};

function inEachPrecision(functions: Readonly<Record<string, string>>): string {
  const declarations = Object.entries({ "": "double", f: "float", l: "long double" }).flatMap(([suffix, type]) =>
    Object.entries(functions).map(([signature, names]) => {
      return each(names, (name) => `${signature.replaceAll("T", type).replace("(", `${name}${suffix}(`)};`);
    }),
  );
  return declarations.join("\n");
}

export const MATH_HEADERS = {
  "math.h": `
typedef float float_t;
typedef double double_t;
#define HUGE_VAL (__builtin_huge_val())
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
${constants(`FP_NAN FP_INFINITE FP_ZERO FP_SUBNORMAL FP_NORMAL MATH_ERRNO=1 MATH_ERREXCEPT math_errhandling
  FP_ILOGB0=(-__INT_MAX__-1) FP_ILOGBNAN=(-__INT_MAX__-1)
  M_E=${Math.E} M_LOG2E=${Math.LOG2E} M_LOG10E=${Math.LOG10E} M_LN2=${Math.LN2} M_LN10=${Math.LN10} M_PI=${Math.PI}
  M_PI_2=${Math.PI / 2} M_PI_4=${Math.PI / 4} M_1_PI=${1 / Math.PI} M_2_PI=${2 / Math.PI}
  M_2_SQRTPI=${2 / Math.sqrt(Math.PI)} M_SQRT2=${Math.SQRT2} M_SQRT1_2=${Math.SQRT1_2}`)}
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
${each("isfinite isinf isnan isnormal signbit", (name) => `#define ${name}(x) __builtin_${name}(x)`)}
${each("isgreater isgreaterequal isless islessequal islessgreater isunordered", (name) => `#define ${name}(x, y) __builtin_${name}(x, y)`)}
${inEachPrecision(REAL_FUNCTIONS)}`,

  "complex.h": `
#define complex _Complex
#define _Complex_I (1.0iF)
#define I _Complex_I
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))
${inEachPrecision(COMPLEX_FUNCTIONS)}`,

  "fenv.h": `
typedef unsigned short fexcept_t;
typedef struct { unsigned __state[8]; } fenv_t;
#define FE_DFL_ENV ((const fenv_t *)-1)
${constants(`FE_INVALID=1 FE_DIVBYZERO=4 FE_OVERFLOW=8 FE_UNDERFLOW=16 FE_INEXACT=32 FE_ALL_EXCEPT=61
  FE_TONEAREST=0 FE_DOWNWARD=0x400 FE_UPWARD=0x800 FE_TOWARDZERO=0xc00`)}
int feclearexcept(int), feraiseexcept(int), fetestexcept(int), fegetround(void), fesetround(int);
int fegetexceptflag(fexcept_t *, int), fesetexceptflag(const fexcept_t *, int);
int fegetenv(fenv_t *), feholdexcept(fenv_t *), fesetenv(const fenv_t *), feupdateenv(const fenv_t *);`,
};

/** A macro that picks among the precisions of `real`, and of `complex`, by the type of its floating operands. */
function generic(name: string, signature: string, real: string | undefined, complex: string | undefined): string {
  const types = signature.slice(signature.indexOf("(") + 1, -1).split(", ");
  const parameters = types.map((_, index) => `x${index}`);
  const operands = parameters.filter((_, index) => types[index] === "T").map((x) => `__tgmath_type(${x})`);
  const plain = real ?? complex;
  const complexCases = `float _Complex: ${complex}f, double _Complex: ${complex}, long double _Complex: ${complex}l, `;
  const cases = `${complex ? complexCases : ""}float: ${plain}f, long double: ${plain}l, default: ${plain}`;
  return `#define ${name}(${parameters.join(", ")}) _Generic(${operands.join(" + ")}, ${cases})(${parameters.join(", ")})`;
}

const COMPLEX_TWINS = new Map([
  ...`${TWINS} pow`.split(" ").map((name) => [name, `c${name}`] as const),
  ["fabs", "cabs"],
]);

export const TGMATH_HEADER = {
  "tgmath.h": `
#include <math.h>
#include <complex.h>
/* An integer counts as a double (C17 7.25p3). */
#define __tgmath_type(x) _Generic((x), float: (x), long double: (x), float _Complex: (x), long double _Complex: (x), default: (x) + 0.0)
${Object.entries(REAL_FUNCTIONS)
  .filter(([, names]) => names !== "nan" && names !== "modf")
  .map(([signature, names]) => each(names, (name) => generic(name, signature, name, COMPLEX_TWINS.get(name))))
  .join("\n")}
${each("carg cimag creal conj cproj", (name) => generic(name, "T (T)", undefined, name))}`,
};

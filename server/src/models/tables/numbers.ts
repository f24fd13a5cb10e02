/** <ctype.h>, <math.h>, and the functions and builtins on integers. */
import type { Effect } from "../behaviours";
import type { Row, Rows } from "../model";
import { address, any, between, character, out, pure, setsErrno, unknown } from "../words";

const classifies = (members: string, byLocale = true): Row => ({
  args: [character],
  effect: { members, byLocale },
});

/** Each name with its `f` and `l` forms. */
const real = (names: string) => names.replace(/\w+/g, "$& $&f $&l");
const computed = setsErrno(pure(unknown));
const unary = (effect: Effect): Row => ({ args: [any], result: computed, effect });

// prettier-ignore
export const NUMBERS: Rows = {
  isalnum: classifies("09AZaz"),
  isalpha: classifies("AZaz"),
  isblank: classifies("\t\t  "),
  iscntrl: classifies("\0\x1f\x7f\x7f"),
  isdigit: classifies("09", false),
  isgraph: classifies("!~"),
  islower: classifies("az"),
  isprint: classifies(" ~"),
  ispunct: classifies("!/:@[`{~"),
  isspace: classifies("\t\r  "),
  isupper: classifies("AZ"),
  isxdigit: classifies("09AFaf", false),
  isascii: { ...classifies("\0\x7f", false), args: [any] },
  toupper: { args: [character], result: pure(between(-1, 255)), effect: "toUpperCase" },
  tolower: { args: [character], result: pure(between(-1, 255)), effect: "toLowerCase" },
  toascii: { args: [any], result: pure(between(0, 127)) },
  "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace iswupper iswxdigit towupper towlower btowc wctob wcwidth": { args: [any], result: pure(unknown) },
  "__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __h_errno_location": { args: [], result: pure(address) },
  __ctype_get_mb_cur_max: { args: [], result: pure(between(1, 16)) },

  "abs labs llabs imaxabs": { args: [any], effect: "magnitude" },
  "div ldiv lldiv imaxdiv": { args: [any, any] },
  "__bswap_16 __bswap_32 __bswap_64": { args: [any], result: pure(unknown), effect: "swapBytes" },
  "htons htonl ntohs ntohl": { args: [any], result: pure(unknown), effect: "toNetworkOrder" },

  [real("fabs")]: unary("absolute"),
  [real("sqrt")]: unary("squareRoot"),
  [real("floor")]: unary("floor"),
  [real("ceil")]: unary("ceiling"),
  [real("trunc")]: unary("truncate"),
  [real("round")]: unary("round"),
  [real("fmod")]: { args: [any, any], result: computed, effect: "remainder" },
  // The last bit of these differs between libraries, so they are not computed.
  [real("acos acosh asin asinh atan atanh cbrt cos cosh erf erfc exp exp2 expm1 ilogb lgamma llrint llround log log10 log1p log2 logb lrint lround nearbyint rint sin sinh tan tanh tgamma")]: { args: [any], result: computed },
  [real("atan2 copysign fdim fmax fmin hypot ldexp nextafter pow remainder scalbn")]: { args: [any, any], result: computed },
  [real("frexp modf")]: { args: [any, out] },
  "isnan isinf isinf_sign isfinite isnormal signbit": { args: [any], result: pure(unknown) },
};

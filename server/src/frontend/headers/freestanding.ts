import { constants, each } from "./writing";

/** MinGW's library adds to these headers, and expects to be reached through the compiler's own. */
function unlessMinGW(name: string, text: string): string {
  return `#if defined __MINGW32__ && __has_include_next(<${name}>)\n#include_next <${name}>\n#else\n${text}\n#endif\n`;
}

/** A C library asks for one type of stddef.h at a time, by defining `__need_size_t` and the like. */
function onNeed(name: string, text: string): string {
  return `#if (defined __need_${name} || defined __bugpath_whole) && !defined __bugpath_${name}
#define __bugpath_${name}
${text}
#endif
#undef __need_${name}`;
}

const STDDEF = `
#if !defined __need_size_t && !defined __need_ptrdiff_t && !defined __need_wchar_t && !defined __need_wint_t && !defined __need_NULL
#define __bugpath_whole
#endif
${onNeed("ptrdiff_t", "typedef __PTRDIFF_TYPE__ ptrdiff_t;")}
${onNeed("size_t", "#define _SIZE_T\ntypedef __SIZE_TYPE__ size_t;")}
${onNeed("wchar_t", "#define _WCHAR_T\ntypedef __WCHAR_TYPE__ wchar_t;")}
#if defined __need_wint_t && !defined _WINT_T
#define _WINT_T
typedef __WINT_TYPE__ wint_t;
#endif
#undef __need_wint_t
#if defined __need_NULL || defined __bugpath_whole
#undef NULL
#define NULL ((void *)0)
#endif
#undef __need_NULL
#if defined __bugpath_whole && !defined __bugpath_stddef
#define __bugpath_stddef
#define offsetof(type, member) __builtin_offsetof(type, member)
#if __STDC_VERSION__ >= 201112L
typedef struct {
  long long __integer;
  long double __real_number;
#ifdef __i386__
  char __vector[16] __attribute__((__aligned__(16)));
#endif
} max_align_t;
#endif
#if __STDC_VERSION__ > 201710L
typedef typeof(nullptr) nullptr_t;
#define unreachable() __builtin_unreachable()
#endif
#endif
#undef __bugpath_whole`;

const STDARG = `
#ifndef __GNUC_VA_LIST
#define __GNUC_VA_LIST
typedef __builtin_va_list __gnuc_va_list;
#endif
#if !defined __need___va_list && !defined va_arg
#ifndef _VA_LIST_DEFINED
#define _VA_LIST_DEFINED
typedef __gnuc_va_list va_list;
#endif
#if __STDC_VERSION__ > 201710L
#define va_start(list, ...) __builtin_va_start(list, 0)
#else
#define va_start(list, last) __builtin_va_start(list, last)
#endif
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_end(list) __builtin_va_end(list)
#define va_copy(to, from) __builtin_va_copy(to, from)
#define __va_copy(to, from) __builtin_va_copy(to, from)
#endif
#undef __need___va_list`;

const LIMITS = `
/* With both of these, gcc's own limits.h only leads on to the library's, and that one does not lead back. */
#define _GCC_LIMITS_H_
#define _GCC_NEXT_LIMITS_H
#if __STDC_HOSTED__ && __has_include_next(<limits.h>)
#include_next <limits.h>
#endif
#undef _GCC_NEXT_LIMITS_H
#ifndef MB_LEN_MAX
#define MB_LEN_MAX 16
#endif
#define CHAR_BIT __CHAR_BIT__
#define UCHAR_MAX (__SCHAR_MAX__ * 2 + 1)
#if __SHRT_MAX__ == __INT_MAX__
#define USHRT_MAX (__SHRT_MAX__ * 2U + 1U)
#else
#define USHRT_MAX (__SHRT_MAX__ * 2 + 1)
#endif
#define UINT_MAX (__INT_MAX__ * 2U + 1U)
#define ULONG_MAX (__LONG_MAX__ * 2UL + 1UL)
${each("SCHAR SHRT INT LONG", (type) => `#define ${type}_MAX __${type}_MAX__\n#define ${type}_MIN (-__${type}_MAX__ - 1)`)}
#ifdef __CHAR_UNSIGNED__
${constants("CHAR_MIN=0 CHAR_MAX=UCHAR_MAX")}
#else
${constants("CHAR_MIN=SCHAR_MIN CHAR_MAX=SCHAR_MAX")}
#endif
#if __STDC_VERSION__ >= 199901L || !defined __STRICT_ANSI__
#define LLONG_MAX __LONG_LONG_MAX__
#define LLONG_MIN (-__LONG_LONG_MAX__ - 1LL)
#define ULLONG_MAX (__LONG_LONG_MAX__ * 2ULL + 1ULL)
#endif
#if defined __USE_GNU || (!defined __GLIBC__ && !defined __STRICT_ANSI__)
${constants("LONG_LONG_MAX=LLONG_MAX LONG_LONG_MIN=LLONG_MIN ULONG_LONG_MAX=ULLONG_MAX")}
#endif
#if __STDC_VERSION__ > 201710L
${constants("BOOL_MAX=1 BOOL_WIDTH=1 CHAR_WIDTH=8 SCHAR_WIDTH=8 UCHAR_WIDTH=8 LLONG_WIDTH=64 ULLONG_WIDTH=64 BITINT_MAXWIDTH=65535")}
${each("SHRT INT LONG", (type) => `#define ${type}_WIDTH __${type}_WIDTH__\n#define U${type}_WIDTH __${type}_WIDTH__`)}
#endif`;

/** `INT8`, `INT_LEAST16`, `INTPTR`, …: the integer types of stdint.h, as macros name them. */
export const INTEGER_FAMILIES = `${each("8 16 32 64", (bits) => `INT${bits} INT_LEAST${bits} INT_FAST${bits}`)} INTPTR INTMAX`;

const STDINT = `
#if __STDC_HOSTED__ && __has_include_next(<stdint.h>)
#include_next <stdint.h>
#else
${each(
  INTEGER_FAMILIES,
  (type) => `typedef __${type}_TYPE__ ${type.toLowerCase()}_t;
typedef __U${type}_TYPE__ u${type.toLowerCase()}_t;
#define ${type}_MAX __${type}_MAX__
#define ${type}_MIN (-__${type}_MAX__ - 1)
#define U${type}_MAX __U${type}_MAX__`,
)}
${each("8 16 32 64 MAX", (bits) => `#define INT${bits}_C(c) __INT${bits}_C(c)\n#define UINT${bits}_C(c) __UINT${bits}_C(c)`)}
${each("SIZE PTRDIFF WCHAR WINT SIG_ATOMIC", (type) => `#define ${type}_MAX __${type}_MAX__`)}
${each("PTRDIFF SIG_ATOMIC", (type) => `#define ${type}_MIN (-__${type}_MAX__ - 1)`)}
#define WCHAR_MIN ((__WCHAR_MAX__ >> (__WCHAR_WIDTH__ - 1)) ? 0 : -__WCHAR_MAX__ - 1)
#define WINT_MIN 0U
#endif`;

const FLOAT_FIELDS = "MANT_DIG DIG DECIMAL_DIG MIN_EXP MAX_EXP MIN_10_EXP MAX_10_EXP MAX MIN EPSILON";
const FLOAT = `
${constants("FLT_RADIX=__FLT_RADIX__ FLT_ROUNDS=1 FLT_EVAL_METHOD=__FLT_EVAL_METHOD__ DECIMAL_DIG=__DECIMAL_DIG__")}
${each(
  "FLT DBL LDBL",
  (type) => `${each(FLOAT_FIELDS, (field) => `#define ${type}_${field} __${type}_${field}__`)}
#define ${type}_TRUE_MIN __${type}_DENORM_MIN__
#define ${type}_HAS_SUBNORM 1`,
)}`;

const ATOMIC_TYPES = {
  bool: "_Bool",
  char: "char",
  schar: "signed char",
  uchar: "unsigned char",
  short: "short",
  ushort: "unsigned short",
  int: "int",
  uint: "unsigned int",
  long: "long",
  ulong: "unsigned long",
  llong: "long long",
  ullong: "unsigned long long",
};

/** An operation of stdatomic.h, in its plain form and in the one that is given `orders` memory orders. */
function atomicOperation(name: string, parameters: string, builtin: string, operands = parameters, orders = 1): string {
  const named = ["success", "failure"].slice(0, orders).join(", ");
  return `#define atomic_${name}_explicit(${parameters}, ${named}) __atomic_${builtin}(${operands}, ${named})
#define atomic_${name}(${parameters}) __atomic_${builtin}(${operands}${", __ATOMIC_SEQ_CST".repeat(orders)})`;
}

const STDATOMIC = `
typedef enum {
${each("relaxed consume acquire release acq_rel seq_cst", (order) => `memory_order_${order} = __ATOMIC_${order.toUpperCase()},`)}
} memory_order;
${Object.entries(ATOMIC_TYPES)
  .map(([name, type]) => `typedef _Atomic ${type} atomic_${name};`)
  .join("\n")}
${each(
  `CHAR16 CHAR32 WCHAR SIZE PTRDIFF ${each(INTEGER_FAMILIES.replace(/INT\d+/g, ""), (type) => `${type} U${type}`)}`,
  (type) => `typedef _Atomic __${type}_TYPE__ atomic_${type.toLowerCase()}_t;`,
)}
${each("BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER", (type) => `#define ATOMIC_${type}_LOCK_FREE 2`)}
typedef struct { _Atomic _Bool __set; } atomic_flag;
#define ATOMIC_FLAG_INIT { 0 }
#define ATOMIC_VAR_INIT(value) (value)
#define kill_dependency(value) (value)
#define atomic_init(object, value) __atomic_store_n(object, value, __ATOMIC_RELAXED)
#define atomic_is_lock_free(object) (sizeof *(object) <= sizeof(void *))
#define atomic_thread_fence(order) __atomic_thread_fence(order)
#define atomic_signal_fence(order) __atomic_signal_fence(order)
${atomicOperation("load", "object", "load_n")}
${atomicOperation("store", "object, value", "store_n")}
${atomicOperation("exchange", "object, value", "exchange_n")}
${each("strong weak", (form, weak) => atomicOperation(`compare_exchange_${form}`, "object, expected, value", "compare_exchange_n", `object, expected, value, ${weak}`, 2))}
${each("add sub or xor and", (operator) => atomicOperation(`fetch_${operator}`, "object, value", `fetch_${operator}`))}
${atomicOperation("flag_test_and_set", "flag", "exchange_n", "&(flag)->__set, 1")}
${atomicOperation("flag_clear", "flag", "store_n", "&(flag)->__set, 0")}`;

const beforeC23 = (text: string) => `#if __STDC_VERSION__ <= 201710L\n${text}\n#endif`;

export const FREESTANDING_HEADERS = {
  "stddef.h": unlessMinGW("stddef.h", STDDEF),
  "stdarg.h": unlessMinGW("stdarg.h", STDARG),
  "float.h": unlessMinGW("float.h", FLOAT),
  "limits.h": LIMITS,
  "stdint.h": STDINT,
  "stdatomic.h": STDATOMIC,
  "stdbool.h": `${beforeC23(constants("bool=_Bool true=1 false=0"))}\n#define __bool_true_false_are_defined 1`,
  "stdalign.h": beforeC23(constants("alignas=_Alignas alignof=_Alignof __alignas_is_defined=1 __alignof_is_defined=1")),
  "stdnoreturn.h": "#define noreturn _Noreturn",
  "stdckdint.h": each(
    "add sub mul",
    (name) => `#define ckd_${name}(result, a, b) __builtin_${name}_overflow(a, b, result)`,
  ),
  "iso646.h": each(
    "and:&& and_eq:&= bitand:& bitor:| compl:~ not:! not_eq:!= or:|| or_eq:|= xor:^ xor_eq:^=",
    (pair) => {
      return `#define ${pair.replace(":", " ")}`;
    },
  ),
};

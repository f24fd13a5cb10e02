/** Function types as text, each with the names that have it. `never` is a `void` that is not reached; a `FILE *` is `void*`. */
type Table = Readonly<Record<string, string>>;

const LIBRARY: Table = {
  "never()": "abort",
  "never(int)": "exit _exit _Exit quick_exit",
  "never(void*, int)": "longjmp _longjmp siglongjmp",
  "void(void*)": "free rewind clearerr",
  "void(const char*)": "perror",
  "void(void*, size_t)": "bzero explicit_bzero",
  "void(const void*, void*, size_t)": "bcopy",
  "void*(size_t)": "malloc alloca valloc",
  "void*(size_t, size_t)": "calloc aligned_alloc memalign",
  "void*(void*, size_t)": "realloc",
  "void*(void*, size_t, size_t)": "reallocarray",
  "void*(void*, const void*, size_t)": "memcpy memmove mempcpy",
  "void*(void*, const void*, int, size_t)": "memccpy",
  "void*(void*, int, size_t)": "memset",
  "void*(const void*, int, size_t)": "memchr memrchr",
  "void*()": "tmpfile",
  "void*(const char*, const char*)": "fopen popen",
  "void*(int, const char*)": "fdopen",
  "void*(const char*, const char*, void*)": "freopen",
  "int(void**, size_t, size_t)": "posix_memalign",
  "int(const void*, const void*, size_t)": "memcmp bcmp",
  "int(const char*, const char*)": "strcmp strcasecmp strcoll",
  "int(const char*, const char*, size_t)": "strncmp strncasecmp",
  "int(const char*)": "puts atoi system",
  "int(const char*, ...)": "printf scanf",
  "int(void*, const char*, ...)": "fprintf fscanf",
  "int(char*, const char*, ...)": "sprintf",
  "int(const char*, const char*, ...)": "sscanf",
  "int(char*, size_t, const char*, ...)": "snprintf",
  "int(const char*, va_list)": "vprintf vscanf",
  "int(void*, const char*, va_list)": "vfprintf vfscanf",
  "int(char*, const char*, va_list)": "vsprintf",
  "int(const char*, const char*, va_list)": "vsscanf",
  "int(char*, size_t, const char*, va_list)": "vsnprintf",
  "int(void*)": "fclose pclose fflush fgetc getc feof ferror fileno",
  "int(int, void*)": "fputc putc ungetc",
  "int(const char*, void*)": "fputs",
  "int(int)": `abs putchar tolower toupper toascii isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint
    ispunct isspace isupper isxdigit`,
  "long(long)": "labs",
  "long(const char*)": "atol",
  "long(void*)": "ftell",
  "long long(long long)": "llabs",
  "long long(const char*)": "atoll",
  "double(const char*)": "atof",
  "double(const char*, char**)": "strtod",
  "long(const char*, char**, int)": "strtol",
  "unsigned long(const char*, char**, int)": "strtoul",
  "long long(const char*, char**, int)": "strtoll",
  "unsigned long long(const char*, char**, int)": "strtoull",
  "size_t(const char*)": "strlen",
  "size_t(const char*, size_t)": "strnlen",
  "size_t(const char*, const char*)": "strspn strcspn",
  "size_t(char*, const char*, size_t)": "strlcpy strlcat strxfrm",
  "size_t(void*, size_t, size_t, void*)": "fread",
  "size_t(const void*, size_t, size_t, void*)": "fwrite",
  "ssize_t(int, void*, size_t)": "read",
  "ssize_t(int, const void*, size_t)": "write",
  "char*(char*, const char*)": "strcpy strcat stpcpy strtok",
  "char*(char*, const char*, size_t)": "strncpy strncat stpncpy",
  "char*(const char*)": "strdup getenv",
  "char*(const char*, size_t)": "strndup",
  "char*(const char*, int)": "strchr strrchr index rindex",
  "char*(const char*, const char*)": "strstr strpbrk",
  "char*(int)": "strerror",
  "char*(char*)": "gets",
  "char*(char*, int, void*)": "fgets",
  "size_t(const wchar_t*)": "wcslen",
  "wchar_t*(const wchar_t*)": "wcsdup",
  "wchar_t*(wchar_t*, const wchar_t*)": "wcscpy wcscat",
  "wchar_t*(wchar_t*, const wchar_t*, size_t)": "wcsncpy wcsncat wmemcpy wmemmove",
  "wchar_t*(wchar_t*, wchar_t, size_t)": "wmemset",
  "wchar_t*(const wchar_t*, wchar_t)": "wcschr wcsrchr",
  "wchar_t*(const wchar_t*, wchar_t, size_t)": "wmemchr",
  "int(const wchar_t*, const wchar_t*)": "wcscmp",
  "int(const wchar_t*, const wchar_t*, size_t)": "wcsncmp wmemcmp",
};

/** `T` is the floating type that the name's suffix chooses. */
const MATH: Table = {
  "T(T)": `acos acosh asin asinh atan atanh cbrt ceil cos cosh erf erfc exp exp10 exp2 expm1 fabs floor lgamma log log10 log1p
    log2 logb nearbyint rint round roundeven sin sinh sqrt tan tanh tgamma trunc`,
  "T(T, T)": "atan2 copysign fdim fmax fmin fmod hypot nextafter pow remainder",
  "T(T, T, T)": "fma",
  "T(T, int)": "ldexp scalbn powi",
  "T(T, int*)": "frexp",
  "T(T, T*)": "modf",
  "T(const char*)": "nan nans",
  "int(T)": "ilogb",
  "long(T)": "lrint lround",
  "long long(T)": "llrint llround",
  "T(complex T)": "creal cimag cabs carg",
  "complex T(complex T)": "conj cexp clog cproj csqrt",
};
const FLOAT_SUFFIXES: Table = {
  "": "double",
  f: "float",
  l: "long double",
  q: "__float128",
  f16: "_Float16",
  f32: "_Float32",
  f64: "_Float64",
  f128: "_Float128",
  f32x: "_Float32x",
  f64x: "_Float64x",
};

/** These exist only after `__builtin_`. With `...` for a list, the arguments may be of any type. */
const BUILTINS: Table = {
  "never()": "unreachable trap",
  "never(const char*, const char*)": "verbose_trap",
  "void()": "debugtrap cpu_init unwind_init",
  "void(bool)": "assume",
  "void(const void*, ...)": "prefetch",
  "void(void*, void*)": "__clear_cache",
  "void(void*, const void*, size_t)": "memcpy_inline",
  "void(void*, int, size_t)": "memset_inline",
  "void(...)": "va_start c23_va_start va_end va_copy ms_va_start ms_va_end ms_va_copy clear_padding",
  "long(long, long)": "expect",
  "long(long, long, double)": "expect_with_probability",
  "long(long)": "unpredictable",
  "size_t(const void*, int)": "object_size dynamic_object_size",
  "void*(const void*, size_t, ...)": "assume_aligned",
  "void*(size_t)": "alloca_uninitialized",
  "void*(size_t, size_t)": "alloca_with_align alloca_with_align_uninitialized",
  "void*(size_t, size_t, size_t)": "alloca_with_align_and_max",
  "void*(unsigned int)": "return_address frame_address",
  "void*(void*)": "extract_return_addr frob_return_addr",
  "void*()": "thread_pointer stack_address dwarf_cfa",
  "const char*()": "FILE FILE_NAME FUNCTION",
  "int()": "LINE COLUMN va_arg_pack va_arg_pack_len flt_rounds",
  "int(void*)": "setjmp",
  "int(const char*)": "cpu_is cpu_supports",
  "int(...)": `fpclassify isfinite isinf isinf_sign isnan isnormal issignaling issubnormal iszero isfpclass signbit isgreater
    isgreaterequal isless islessequal islessgreater isunordered iseqsig clzg ctzg clrsbg ffsg parityg popcountg`,
  "bool(...)": "add_overflow sub_overflow mul_overflow add_overflow_p sub_overflow_p mul_overflow_p is_aligned",
  "unsigned long long()": "readcyclecounter ia32_rdtsc",
  "uint16(uint16)": "bswap16 bitreverse16",
  "uint32(uint32)": "bswap32 bitreverse32",
  "uint64(uint64)": "bswap64 bitreverse64",
  "uint128(uint128)": "bswap128",
  "void*(void*, const void*, size_t, size_t)": "__memcpy_chk __memmove_chk __mempcpy_chk",
  "void*(void*, int, size_t, size_t)": "__memset_chk",
  "char*(char*, const char*, size_t)": "__strcpy_chk __stpcpy_chk __strcat_chk",
  "char*(char*, const char*, size_t, size_t)": "__strncpy_chk __stpncpy_chk __strncat_chk",
  "size_t(char*, const char*, size_t, size_t)": "__strlcpy_chk __strlcat_chk",
  "int(int, const char*, ...)": "__printf_chk",
  "int(void*, int, const char*, ...)": "__fprintf_chk",
  "int(char*, int, size_t, const char*, ...)": "__sprintf_chk",
  "int(char*, size_t, int, size_t, const char*, ...)": "__snprintf_chk",
  "int(char*, int, size_t, const char*, va_list)": "__vsprintf_chk",
  "int(char*, size_t, int, size_t, const char*, va_list)": "__vsnprintf_chk",
};
const INTEGER_SUFFIXES: Table = { "": "int", l: "long", ll: "long long" };

const ATOMICS: Table = {
  "void(int)": "__atomic_thread_fence __atomic_signal_fence __c11_atomic_thread_fence __c11_atomic_signal_fence",
  "void()": "__sync_synchronize",
  "bool(size_t, ...)": "__atomic_always_lock_free __atomic_is_lock_free __c11_atomic_is_lock_free",
  "bool(void*, int)": "__atomic_test_and_set",
  "void(void*, int)": "__atomic_clear",
};

let signatures: Map<string, string> | undefined;

function allSignatures(): Map<string, string> {
  const all = new Map<string, string>();
  const add = (table: Table, prefixes: readonly string[], suffixes: Table = { "": "" }) => {
    for (const [signature, names] of Object.entries(table)) {
      for (const [suffix, type] of Object.entries(suffixes)) {
        const text = signature.replaceAll("T", type);
        for (const name of names.split(/\s+/)) for (const prefix of prefixes) all.set(prefix + name + suffix, text);
      }
    }
  };
  add(LIBRARY, ["", "__builtin_"]);
  add(MATH, ["", "__builtin_"], { "": "double", f: "float", l: "long double" });
  add(
    {
      "T()": "huge_val inf",
      "T(const char*)": "nan nans",
      "T(T)": "fabs sqrt",
      "T(T, T)": "copysign",
      "int(T)": "signbit isinf isnan finite",
    },
    ["__builtin_"],
    FLOAT_SUFFIXES,
  );
  add(BUILTINS, ["__builtin_"]);
  add({ "int(unsigned T)": "clz ctz popcount parity", "int(T)": "ffs clrsb" }, ["__builtin_"], INTEGER_SUFFIXES);
  for (const [suffix, type] of Object.entries(INTEGER_SUFFIXES)) {
    const checked = {
      "bool(T, T, T*)": "sadd ssub smul",
      "bool(unsigned T, unsigned T, unsigned T*)": "uadd usub umul",
    };
    add(checked, ["__builtin_"], { [`${suffix}_overflow`]: type });
  }
  add(ATOMICS, [""]);
  return all;
}

export function signatureOf(name: string): string | undefined {
  return (signatures ??= allSignatures()).get(name);
}

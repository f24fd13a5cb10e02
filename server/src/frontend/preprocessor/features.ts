/**
 * The answers to `__has_attribute` and its kin. Headers ask in order to choose between a plain form and one that uses
 * an extension, so the answer is yes for what tells the analysis something or does no harm, and no for the rest.
 */

function setOf(names: string): ReadonlySet<string> {
  return new Set(names.trim().split(/\s+/));
}

const ATTRIBUTES = setOf(`
  access alias aligned alloc_align alloc_size always_inline analyzer_noreturn artificial assume_aligned cleanup cold
  common const constructor deprecated designated_init destructor error externally_visible fallthrough flatten format
  format_arg gnu_inline hot ifunc leaf malloc may_alias mode naked no_instrument_function no_sanitize
  no_sanitize_address no_sanitize_thread no_stack_protector noclone nocommon noinline nonnull nonstring noreturn
  nothrow ownership_holds ownership_returns ownership_takes packed pure returns_nonnull returns_twice section sentinel
  suppress target tls_model transparent_union unavailable unused used vector_size visibility warn_unused_result
  warning weak weakref
`);

/** C23 6.7.13, with the date that `__has_c_attribute` gives. */
const STANDARD_ATTRIBUTES = setOf(
  "deprecated fallthrough maybe_unused nodiscard noreturn _Noreturn reproducible unsequenced",
);
const STANDARD_DATE = 202311;

const DECLSPECS = setOf("align deprecated dllexport dllimport noinline noreturn nothrow restrict selectany thread");

const FEATURES = setOf(`
  attribute_analyzer_noreturn attribute_deprecated_with_message attribute_unavailable_with_message c_alignas c_alignof
  c_generic_selections c_static_assert c_thread_local enumerator_attributes gnu_asm nullability
`);

const BUILTINS = setOf(`
  abort abs add_overflow alloca assume assume_aligned bswap16 bswap32 bswap64 choose_expr classify_type clz clzl clzll
  complex constant_p ctz ctzl ctzll debugtrap expect expect_with_probability fabs fabsf fabsl ffs ffsl ffsll fpclassify
  frame_address free huge_val huge_valf huge_vall inf inff infl isfinite isinf isnan isnormal malloc memchr memcmp
  memcpy memmove memset mul_overflow nan nanf nanl object_size offsetof parity parityl parityll popcount popcountl
  popcountll prefetch return_address sadd_overflow saddl_overflow saddll_overflow signbit smul_overflow smull_overflow
  smulll_overflow ssub_overflow ssubl_overflow ssubll_overflow strchr strcmp strcpy strlen strncmp sub_overflow trap
  types_compatible_p uadd_overflow uaddl_overflow uaddll_overflow umul_overflow umull_overflow umulll_overflow
  unreachable usub_overflow usubl_overflow usubll_overflow va_arg va_copy va_end va_start
`);

/** `__packed__` is `packed`. */
export function bare(name: string): string {
  return name.replace(/^__(.+)__$/, "$1");
}

function hasScopedAttribute(operand: string, unscoped: (name: string) => number): number {
  const [scope, name] = operand.split("::").map(bare);
  if (name === undefined) return unscoped(scope!);
  return Number((scope === "gnu" || scope === "clang") && ATTRIBUTES.has(name));
}

const hasStandardAttribute = (name: string) => (STANDARD_ATTRIBUTES.has(name) ? STANDARD_DATE : 0);
const hasFeature = (name: string) => Number(FEATURES.has(bare(name)));

/** Each takes its operand without white space. */
export const FEATURE_TESTS: Readonly<Record<string, (operand: string) => number>> = {
  __has_attribute: (operand) => hasScopedAttribute(operand, (name) => Number(ATTRIBUTES.has(name))),
  __has_c_attribute: (operand) => hasScopedAttribute(operand, hasStandardAttribute),
  __has_cpp_attribute: (operand) => hasScopedAttribute(operand, hasStandardAttribute),
  __has_declspec_attribute: (name) => Number(DECLSPECS.has(bare(name))),
  __has_feature: hasFeature,
  __has_extension: hasFeature,
  __has_builtin: (name) => Number(/^__(atomic|sync)_/.test(name) || BUILTINS.has(name.split("__builtin_")[1] ?? "")),
};

/** Only clang has these, and code takes them as a sign of it. */
export const CLANG_FEATURE_TESTS: Readonly<Record<string, (operand: string) => number>> = {
  __has_warning: () => 0,
  __building_module: () => 0,
  __has_constexpr_builtin: () => 0,
  __is_identifier: (name) => Number(!/^(_[A-Z]|__(int128|float128|fp16|declspec|auto_type)$)/.test(name)),
  __is_target_arch: () => 0,
  __is_target_vendor: () => 0,
  __is_target_os: () => 0,
  __is_target_environment: () => 0,
};

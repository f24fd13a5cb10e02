/** What the names of checkers, groups, profiles and labels stand for. */
import type { Check, Profile } from "../engine/declaration";
import { unknownName } from "../support/nearest-name";

export const PROFILES: Readonly<Record<Profile, { readonly summary: string; readonly includes: readonly Profile[] }>> =
  {
    default: { summary: "Almost never wrong. On unless it is turned off.", includes: ["default"] },
    sensitive: {
      summary: "Adds taint, locks, overflow and unchecked results.",
      includes: ["default", "sensitive"],
    },
    extreme: {
      summary: "Adds checks that are often a matter of taste.",
      includes: ["default", "sensitive", "extreme"],
    },
    security: { summary: "Bugs that an attacker could use.", includes: ["security"] },
    portability: { summary: "Code whose meaning differs between systems.", includes: ["portability"] },
  };

/** Clang's groups and checkers for other languages and for its own modelling. Settings that name them stay valid here. */
const FOREIGN_GROUPS = [
  "alpha.core.DynamicTypeChecker",
  "alpha.core.PthreadLockBase",
  "alpha.core.StackAddressAsyncEscape",
  "alpha.core.StdVariant",
  "alpha.cplusplus",
  "alpha.fuchsia",
  "alpha.llvm",
  "alpha.osx",
  "alpha.webkit",
  "apiModeling",
  "core.builtin",
  "core.DynamicTypePropagation",
  "core.NonnilStringConstants",
  "core.uninitialized.CapturedBlockVariable",
  "core.uninitialized.NewArraySize",
  "cplusplus",
  "fuchsia",
  "nullability",
  "optin.cplusplus",
  "optin.mpi",
  "optin.osx",
  "optin.performance.GCDAntipattern",
  "osx",
  "security.insecureAPI.decodeValueOfObjCType",
  "security.insecureAPI.SecuritySyntaxChecker",
  "unix.cstring.CStringModeling",
  "unix.DynamicMemoryModeling",
  "webkit",
];

/** Clang's experimental checks for C that have no counterpart here. To turn one off is harmless; to ask for it is not. */
const LACKING = [
  "alpha.clone.CloneChecker",
  "alpha.core.BoolAssignment",
  "alpha.core.CastToStruct",
  "alpha.core.Conversion",
  "alpha.core.FixedAddr",
  "alpha.core.PointerArithm",
  "alpha.core.StoreToImmutable",
  "alpha.core.TestAfterDivZero",
  "alpha.deadcode.UnreachableCode",
  "alpha.security.ReturnPtrRange",
];

function isProfile(name: string): name is Profile {
  return Object.hasOwn(PROFILES, name);
}

function isIn(group: string, name: string): boolean {
  return name === group || name.startsWith(`${group}.`);
}

const isLacking = (name: string) => LACKING.some((lacking) => isIn(name, lacking));

export const isForeign = (name: string): boolean => FOREIGN_GROUPS.some((group) => isIn(group, name));

/** Every profile that turns the check on. */
export function profilesOf(check: Check): Profile[] {
  const names = Object.keys(PROFILES).filter(isProfile);
  return names.filter((name) => PROFILES[name].includes.some((profile) => check.profiles.includes(profile)));
}

/** In CodeChecker's spelling. */
export function labelsOf(check: Check): string[] {
  const rules = check.cert ?? [];
  return [
    ...profilesOf(check).map((profile) => `profile:${profile}`),
    `severity:${check.severity.toUpperCase()}`,
    ...(check.cwe === 0 ? [] : [`cwe:${check.cwe}`]),
    ...(rules.length === 0 ? [] : ["guideline:sei-cert-c"]),
    ...rules.map((rule) => `sei-cert-c:${rule.toLowerCase()}`),
  ];
}

function normalLabel(label: string): string {
  return label
    .toLowerCase()
    .replace(/^cwe:cwe-/, "cwe:")
    .replace(/^(sei-)?cert:/, "sei-cert-c:")
    .replace(/^guideline:sei-cert$/, "guideline:sei-cert-c");
}

export function hasLabel(check: Check, label: string): boolean {
  return labelsOf(check).map(normalLabel).includes(normalLabel(label));
}

/** Without what CodeChecker and clang-tidy put around the name of a clang checker or group. */
export function plainName(name: string): string {
  return name.replace(/^(clangsa:|checker:|prefix:|group:|clang-analyzer-)/, "").replace(/\.?\*$/, "");
}

/**
 * The checks that a name stands for, or undefined if it means nothing. Turning off is the narrower: `security` is
 * then the group and not also the profile, and a group does not hold the checks that were once in it.
 */
export function checksNamed(checks: readonly Check[], name: string, turn: "on" | "off"): Check[] | undefined {
  if (name === "all" || name === "*") return checks.filter((check) => turn === "off" || !isIn("debug", check.name));
  const plain = plainName(name);
  if (plain.includes(":")) {
    const labelled = checks.filter((check) => hasLabel(check, plain));
    return labelled.length > 0 || isProfile(plain.replace(/^profile:/, "")) ? labelled : undefined;
  }
  const inGroup = (check: Check) => isIn(plain, check.name);
  const formerly = (check: Check) => check.aliases?.some((old) => (turn === "on" ? isIn(plain, old) : old === plain));
  const asProfile = isProfile(name) && (turn === "on" || !checks.some(inGroup)) ? name : undefined;
  const named = checks.filter(
    (check) => inGroup(check) || formerly(check) || (asProfile && profilesOf(check).includes(asProfile)),
  );
  const isKnown =
    named.length > 0 ||
    asProfile !== undefined ||
    isForeign(plain) ||
    (turn === "off" && isLacking(plain)) ||
    checks.some((check) => check.aliases?.some((old) => isIn(plain, old)));
  return isKnown ? named : undefined;
}

export function unknownCheck(checks: readonly Check[], name: string): string {
  if (isLacking(plainName(name))) return `clang's experimental \`${plainName(name)}\` has no counterpart in bugpath`;
  const names = checks.flatMap((check) => [check.name, ...(check.aliases ?? [])]);
  const groups = names.flatMap((known) => [...known.matchAll(/\./g)].map((dot) => known.slice(0, dot.index)));
  const known = new Set([...Object.keys(PROFILES), ...names, ...groups, ...checks.flatMap(labelsOf)]);
  return unknownName("checker, group or profile", plainName(name), known);
}

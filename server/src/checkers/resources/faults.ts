/** The reports on blocks and handles, in the words that suit their kind. */
import type { Repair } from "../../../../shared/report";
import type { CallEvent } from "../../engine/checker";
import type { Loss, Moment, Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import type { Expression } from "../../engine/values/value";
import type { Site } from "../../ir/ir";
import { GENERAL_CHECK, OPENS, type Releaser, type ResourceKind } from "../../models/resource-kinds";
import { mismatchCheck } from "../heap/checks";
import { returnShapeOf } from "../repairs";
import { checkOf } from "./checks";
import type { Deed } from "./deeds";
import { type Resource, validityTest } from "./record";

type Acquired = Resource & { readonly acquired: Deed };

const titled = (text: string): string => text[0]!.toUpperCase() + text.slice(1);
const withArticle = (noun: string): string => `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
/** "close", from "closes". */
const releaseVerb = ({ verbs }: ResourceKind): string => verbs[2].replace(/s$/, "");

function nameOf(path: Path, site: Site | undefined, kind: ResourceKind): string {
  if (kind.form === "block") return path.describe(site, "Memory");
  return `The ${kind.noun} ${path.describe(site, "")}`.trimEnd();
}

export function noteAcquired(path: Path, by: string, key: Sym, { verbs, noun }: ResourceKind): void {
  path.note(key, () => `\`${by}\` ${verbs[0]} ${withArticle(noun)}`);
}

export function noteReleased(path: Path, by: string, key: Sym, { verbs, noun }: ResourceKind, given: Expression): void {
  path.note(key, () => `\`${by}\` ${verbs[2]} ${path.describe(given, `the ${noun}`)}`);
}

function circumstance({ how, variable, place }: Loss): string {
  switch (how) {
    case "return":
      return variable
        ? `the function returns while only \`${variable}\` refers to it`
        : "nothing refers to it once the function returns";
    case "scope":
      return variable ? `\`${variable}\` goes out of scope` : "what refers to it goes out of scope";
    case "overwrite": {
      const overwritten = place ?? variable;
      return `${overwritten ? `\`${overwritten}\`` : "the last reference to it"} is overwritten`;
    }
    case "call":
      return "the last reference to it is lost in this call";
  }
}

/** The releaser that takes the handle and nothing else, so that a repair can write its call. */
export function plainReleaser({ kind, resize, size }: Resource): Releaser | undefined {
  return resize || size !== undefined ? undefined : kind.releasers[0];
}

function releaseRepair(path: Path, key: Sym, resource: Acquired, loss: Loss, isSafe: boolean): Repair | undefined {
  const variable = loss.how === "overwrite" ? (loss.place ?? loss.variable) : loss.variable;
  const [at, releaser] = [path.rangeOf(loss.site), plainReleaser(resource)];
  // What a caller passed in is not this function's to release: other callers may keep theirs.
  if (!releaser || !variable || !at || !path.frame.encloses(resource.acquired.frame)) return undefined;
  const guard = isSafe ? undefined : validityTest(resource.kind, key, variable);
  return {
    kind: "release",
    at,
    call: `${releaser.name}(${variable})`,
    variable,
    returns: returnShapeOf(path.frame.fn),
    ...(releaser.header && { header: releaser.header }),
    ...(guard && { guard }),
  };
}

/** `isSafe` is whether the releaser can be called without a test. */
export function reportLeak(path: Path, key: Sym, resource: Acquired, loss: Loss, isSafe: boolean): void {
  const { kind, acquired } = resource;
  const check = checkOf(kind);
  const what = `The ${kind.noun} that \`${acquired.by}\` ${kind.verbs[1]} on ${path.lineOf(acquired)}`;
  path.report(`${what} is leaked: ${circumstance(loss)}`, {
    check,
    title: kind.form === "block" ? "Memory leak" : `Leak of ${withArticle(kind.noun)}`,
    cwe: kind.form === "block" ? 401 : check.cwe,
    origin: acquired,
    site: loss.site,
    subject: key,
    unlessExiting: true,
    repair: releaseRepair(path, key, resource, loss, isSafe),
  });
}

/** A value that names a resource which has been released. */
export interface Dangling {
  readonly given: Expression;
  readonly subject: Sym;
  readonly resource: Resource;
  readonly released: Deed;
}

/** `use` follows "is": "used", "passed to `read`". */
export function failUse(path: Path, dangling: Dangling, site: Site | undefined, use: string): void {
  const { given, subject, resource, released } = dangling;
  const { kind } = resource;
  const isBlock = kind.form === "block";
  const when = isBlock
    ? `it was freed${/free/.test(released.by) ? "" : ` by \`${released.by}\``}`
    : `\`${released.by}\` ${kind.verbs[3]} it`;
  path.fail(`${nameOf(path, site, kind)} is ${use} after ${when} on ${path.lineOf(released)}`, {
    check: checkOf(kind),
    title: `Use after ${releaseVerb(kind)}`,
    cwe: isBlock ? 416 : kind.check === GENERAL_CHECK ? 672 : 910,
    track: given,
    subject,
    released,
  });
}

/** Removes a second release, if that is a statement of the function that made the first: a helper has other callers. */
function removeCallRepair(path: Path, call: CallEvent, first: Moment): Repair | undefined {
  const { site, result, isCleanup } = call.instruction;
  const at = path.rangeOf(site);
  const isRemovable = result !== "used" && !isCleanup && path.frame.encloses(first.frame) && first.site !== site;
  return at && isRemovable ? { kind: "remove-call", at, callee: call.name } : undefined;
}

export function failSecondRelease(path: Path, call: CallEvent, { given, subject, resource, released }: Dangling): void {
  const { kind } = resource;
  const by = `\`${released.by}\``;
  const earlier =
    kind.form !== "block"
      ? `${by} already ${kind.verbs[3]} it`
      : `it was already ${resource.isHandedOver ? `handed over to ${by}` : resource.released ? "freed" : `freed by ${by}`}`;
  path.fail(`${nameOf(path, given.site, kind)} is ${kind.verbs[3]} twice: ${earlier} on ${path.lineOf(released)}`, {
    check: checkOf(kind),
    title: `Double ${releaseVerb(kind)}`,
    cwe: kind.form === "block" ? 415 : 675,
    track: given,
    subject,
    released,
    repair: removeCallRepair(path, call, released),
  });
}

export function reportWrongReleaser(path: Path, by: string, given: Expression, subject: Sym, resource: Acquired): void {
  const { kind, acquired } = resource;
  const [right, line] = [kind.releasers[0]?.name, path.lineOf(acquired)];
  if (kind.form === "block") {
    const advice = right ? `it must be released with \`${right}\`` : `it belongs to \`${kind.family}\``;
    const pointer = path.describe(given, "a pointer");
    const message = `\`${by}\` is given ${pointer}, which \`${acquired.by}\` allocated on ${line}; ${advice}`;
    return path.report(message, { check: mismatchCheck, track: given, subject });
  }
  const advice = right ? `it must be ${kind.verbs[3]} with \`${right}\`` : `\`${by}\` cannot ${releaseVerb(kind)} it`;
  path.report(
    `${path.describe(given, titled(`the ${kind.noun}`))} comes from \`${acquired.by}\` on ${line}, so ${advice}`,
    {
      check: checkOf(kind),
      title: kind.verbs === OPENS ? "Wrong closing function" : "Wrong releasing function",
      cwe: 404,
      track: given,
    },
  );
}

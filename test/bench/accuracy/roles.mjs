// Which calls acquire and which release. A function that the project defines is judged by what it does, starting from
// the C library; one whose body cannot be seen is judged by its name.
import { bare, callOf, spelling } from "./compiled.mjs";

const ALLOCATORS = ["malloc", "calloc", "realloc", "strdup", "strndup", "fopen", "fdopen", "popen", "opendir", "mmap"];
const OPENERS = ["open", "openat", "socket", "accept", "accept4", "dup", "eventfd"];
const RELEASERS = ["free", "fclose", "pclose", "closedir", "munmap", "freeaddrinfo"];

const SAYS_ACQUIRE = /alloc|(^|_)(new|create|open|dup)(_|$)|^(getaddrinfo|v?asprintf|posix_memalign)$/i;
/** `destroy` is left out: in libraries it mostly ends the life of an object and leaves its memory. */
const SAYS_FREE = /free(?!ze)|(^|_)unref$/i;
export const SAYS_RELEASE = /free(?!ze)|destroy|release|close|delete|dispose|unref/i;

/** The variable that a pointer is made from, as `p` in `(char *)p - 8`. */
function baseOf(expression) {
  const node = bare(expression);
  const isMoved = node?.type === "binary_expression" && /^[+-]$/.test(node.childForFieldName("operator").text);
  return isMoved ? baseOf(node.childForFieldName("left")) : spelling(node);
}

/**
 * { released(call), acquiredIn(function) }. The first gives { argument, isPointer } if the call releases something. The
 * second gives { target, node } for each place where a variable gets something new.
 */
export function inferRoles(functions) {
  const defined = new Set(functions.map(({ name }) => name));
  const isHidden = (call) => call.isIndirect || !defined.has(call.name);
  const releasers = new Map(RELEASERS.map((name) => [name, { at: 0, isPointer: true }]));
  releasers.set("close", { at: 0, isPointer: false });
  const allocators = new Set([...ALLOCATORS, ...OPENERS]);
  /** The position of the parameter through which a constructor gives its object. */
  const outputs = new Map();

  function released(call) {
    const isNamed = isHidden(call) && SAYS_FREE.test(call.name) && call.args.length === 1;
    const role = (!call.isIndirect && releasers.get(call.name)) || (isNamed && { at: 0, isPointer: true });
    return role && call.args[role.at] ? { argument: call.args[role.at], isPointer: role.isPointer } : undefined;
  }

  const acquires = (call) => (isHidden(call) && SAYS_ACQUIRE.test(call.name)) || allocators.has(call.name);
  const isNew = (node) => node?.type === "call_expression" && acquires(callOf(node));

  function acquiredIn({ stores, calls }) {
    const given = calls.flatMap((call) => {
      const argument = isHidden(call)
        ? SAYS_ACQUIRE.test(call.name) && call.args.find(({ text }) => /^&\s*\w+$/.test(text))
        : call.args[outputs.get(call.name)];
      return argument && argument.text.startsWith("&")
        ? [{ target: spelling(argument).slice(1), node: call.node }]
        : [];
    });
    return [...stores.filter(({ value }) => isNew(value)), ...given];
  }

  /** It releases a parameter on every path, or on some path if its name says so too. */
  function releaseRoleOf({ name, parameters, calls, body }) {
    const saysSo = SAYS_RELEASE.test(name);
    for (const call of calls) {
      const release = released(call);
      const at = release ? parameters.indexOf(baseOf(release.argument)) : -1;
      if (at >= 0 && (saysSo || call.node.parent.parent.id === body.id)) return { at, isPointer: release.isPointer };
    }
    // A wrapper of an allocator that the user supplies: its last parameter goes to a call through a pointer.
    const hook = SAYS_FREE.test(name) && calls.length === 1 && calls[0].isIndirect && calls[0];
    const at = parameters.length - 1;
    return hook && hook.args.some((each) => spelling(each) === parameters[at]) ? { at, isPointer: true } : undefined;
  }

  function learn(each) {
    const { name, locals, stores, parameters, body } = each;
    const role = !releasers.has(name) && releaseRoleOf(each);
    if (role) releasers.set(name, role);
    const fresh = new Set(acquiredIn(each).flatMap(({ target }) => (locals.has(target) ? [target] : [])));
    for (const { target, value } of stores) if (locals.has(target) && fresh.has(baseOf(value))) fresh.add(target);
    const isFresh = (node) => isNew(bare(node)) || fresh.has(baseOf(node));
    if (body.descendantsOfType("return_statement").some((exit) => isFresh(exit.firstNamedChild))) allocators.add(name);
    const at = parameters.findIndex((out) =>
      stores.some(({ target, value }) => target === `*${out}` && isFresh(value)),
    );
    if (at >= 0) outputs.set(name, at);
  }

  const size = () => releasers.size + allocators.size + outputs.size;
  for (let before = 0; before < size();) {
    before = size();
    functions.forEach(learn);
  }
  return { released, acquiredIn };
}

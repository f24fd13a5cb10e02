// How the reports of two builds differ on the same code.
import { pairUp } from "./labels.mjs";

const ASPECTS = {
  place: ({ file, line, column }) => `${file}:${line}:${column}`,
  checker: ({ checker, cwe }) => `${checker} (CWE-${cwe})`,
  hash: ({ hash }) => hash,
  message: ({ message }) => message,
  steps: ({ steps }) => steps.map((step) => `${ASPECTS.place(step)}: ${step.message}`).join("\n"),
};

const agreeIn =
  (...aspects) =>
  (before, after) =>
    aspects.every((aspect) => ASPECTS[aspect](before) === ASPECTS[aspect](after));

/** Each is { change: "new" | "gone" | "changed", file, line, checker, message, aspects?: { NAME: [before, after] } }. */
export function changesBetween(befores, afters) {
  const tests = [Object.keys(ASPECTS), ["hash", "place"], ["hash"], ["place", "checker"], ["place", "message"]];
  const { pairs, rest } = pairUp(
    befores,
    afters,
    tests.map((aspects) => agreeIn(...aspects)),
  );
  const entry = (change, { file, line, checker, message }) => ({ change, file, line, checker, message });
  const changed = [...pairs].flatMap(([before, after]) => {
    const aspects = Object.entries(ASPECTS)
      .map(([name, show]) => [name, [show(before), show(after)]])
      .filter(([, [was, is]]) => was !== is);
    return aspects.length > 0 ? [{ ...entry("changed", after), aspects: Object.fromEntries(aspects) }] : [];
  });
  const gone = befores.filter((report) => !pairs.has(report));
  return [...rest.map((report) => entry("new", report)), ...gone.map((report) => entry("gone", report)), ...changed];
}

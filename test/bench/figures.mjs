export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const duration = (ms) => (ms < 1000 ? `${ms.toPrecision(3)} ms` : `${(ms / 1000).toPrecision(3)} s`);

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}

/** A row in which bugpath should be `target` times as fast as clang. */
export function faster(what, ours, clang, target) {
  const ratio = clang / ours;
  const times = { ours: duration(ours), theirs: `clang: ${duration(clang)}` };
  return { what, ...times, result: `${ratio.toFixed(1)}x as fast`, target: `${target}x`, met: ratio >= target };
}

/** A row in which `ours` should take at most `target` times as long as `base`. */
export function slowerAtMost(what, ours, baseName, base, target) {
  const ratio = ours / base;
  const times = { ours: duration(ours), theirs: `${baseName}: ${duration(base)}` };
  return { what, ...times, result: `${ratio.toFixed(1)}x as long`, target: `at most ${target}x`, met: ratio <= target };
}

export function under(what, megabytes, limit) {
  const ours = `${Math.round(megabytes)} MB`;
  return { what, ours, theirs: "", result: ours, target: `under ${limit} MB`, met: megabytes < limit };
}

// The kinds of bug that the tables name, and which reports are of each.

const CWES = {
  leak: [401, 772, 775],
  twice: [415, 675, 1341],
  "after-free": [416, 825, 910],
  null: [476, 690],
  uninit: [457, 824, 908],
  bounds: [119, 120, 121, 122, 124, 125, 126, 127, 131, 170, 193, 786, 787, 788, 805],
  div0: [369],
  lock: [667, 764, 765, 832],
};

export const KINDS = Object.keys(CWES);

/** For tools that give no CWE, or one that is too wide. The first match in "message [checker]" counts. */
const WORDINGS = [
  [/DeadStores|unix\.Errno/, undefined],
  [/\bleak|never closed/i, "leak"],
  [/(free|release) (already )?released memory|already closed|double-/, "twice"],
  [/after it is (freed|released)|use-after-free|deallocuse|deallocret/, "after-free"],
  [/[Uu]ninitialized|garbage|[Uu]ndefined (pointer )?value/, "uninit"],
  [/NullDereference|NonNullParam|NullArg|NullPointerArithm|nullPointer|be NULL|is null|null function/, "null"],
  [/ArrayBound|OutOfBounds|buffer with size/, "bounds"],
  [/DivideZero/, "div0"],
  [/PthreadLock|C11Lock/, "lock"],
];

export const kindOfCwe = (cwe) => KINDS.find((kind) => CWES[kind].includes(cwe));

export const kindOfWording = (text) => WORDINGS.find(([pattern]) => pattern.test(text))?.[1];

/** A double free and a use after free count as one kind, since the second release is also a use. */
const merged = (kind) => (kind === "twice" ? "after-free" : kind);

export const isOfKind = (report, kind) => merged(report.kind) === merged(kind);

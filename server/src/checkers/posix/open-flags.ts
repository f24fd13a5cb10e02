/** Flags whose values POSIX leaves to each system. */
import type { Path } from "../../engine/path";
import type { Target } from "../../frontend/target";

/** `O_CREAT`, `O_NONBLOCK` and `MSG_DONTWAIT`; 0 where the value is not known. */
interface OpenFlags {
  readonly create: number;
  readonly nonBlocking: number;
  readonly dontWait: number;
}

const BSD: OpenFlags = { create: 0x200, nonBlocking: 0x4, dontWait: 0x80 };
const UNKNOWN: OpenFlags = { create: 0, nonBlocking: 0, dontWait: 0 };

const BY_SYSTEM: Partial<Record<Target["system"], OpenFlags>> = {
  linux: { create: 0x40, nonBlocking: 0x800, dontWait: 0x40 },
  darwin: BSD,
  freebsd: BSD,
};

export function openFlagsOf(path: Path): OpenFlags {
  return BY_SYSTEM[path.target.system] ?? UNKNOWN;
}

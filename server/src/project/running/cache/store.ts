import type { CurrentTexts, Input } from "../../files/current-texts";
import type { DiskCache } from "./disk-cache";

/** A value that holds for as long as the files that it was computed from stay as they were. */
export interface Derived {
  readonly inputs: readonly Input[];
}

/** Values by key, in memory and behind that on disk. */
export class Store {
  private readonly memory = new Map<string, unknown>();
  private readonly unwritten = new Map<string, unknown>();
  private timer: NodeJS.Timeout | undefined;

  /** With a delay, a burst of saves costs one write of each entry, and none while the user waits for an answer. */
  constructor(
    private readonly disk: DiskCache | undefined,
    private readonly writeDelayMs = 0,
  ) {}

  get<T>(key: string): T | undefined {
    return ((this.memory.get(key) ?? this.unwritten.get(key)) as T | undefined) ?? this.disk?.get<T>(key);
  }

  /** The value, if it still holds. It then stays in memory. */
  current<T extends Derived>(key: string, files: CurrentTexts): T | undefined {
    const value = this.get<T>(key);
    if (!value || !files.isCurrent(value.inputs)) return undefined;
    this.memory.set(key, value);
    return value;
  }

  set(key: string, value: unknown, onDisk: boolean): void {
    this.memory.set(key, value);
    if (!onDisk || !this.disk) return;
    this.unwritten.set(key, value);
    if (this.writeDelayMs === 0) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), this.writeDelayMs).unref();
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    for (const [key, value] of this.unwritten) this.disk?.set(key, value);
    this.unwritten.clear();
  }

  /** From memory only. */
  forget(key: string): void {
    this.memory.delete(key);
  }
}

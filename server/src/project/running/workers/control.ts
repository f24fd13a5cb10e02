/** Memory that threads share, since a worker that is busy analyzing reads no messages. */

export function sharedCells(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

const [NEXT, VERSION] = [0, 1];
const [STOP, CURRENT] = [0, 1];

/** Hands out the entries of one unit, by index, to the threads that work on it. */
export class EntryQueue {
  constructor(readonly cells = sharedCells()) {}

  /** The first thread to join fixes the version of the unit. One that has read another version is refused. */
  join(digest: string): boolean {
    const version = Number.parseInt(digest.slice(0, 7), 16) + 1;
    const fixed = Atomics.compareExchange(this.cells, VERSION, 0, version);
    return fixed === 0 || fixed === version;
  }

  take(): number {
    return Atomics.add(this.cells, NEXT, 1);
  }

  get taken(): number {
    return Atomics.load(this.cells, NEXT);
  }
}

/** Between one job and the thread that gave it. */
export class JobControl {
  constructor(readonly cells = sharedCells()) {}

  stop(): void {
    Atomics.store(this.cells, STOP, 1);
  }

  get isStopped(): boolean {
    return Atomics.load(this.cells, STOP) === 1;
  }

  /** The entry in hand, which is the one to blame if the worker dies; -1 before the first. */
  get current(): number {
    return Atomics.load(this.cells, CURRENT) - 1;
  }

  set current(index: number) {
    Atomics.store(this.cells, CURRENT, index + 1);
  }
}

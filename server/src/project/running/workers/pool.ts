import type { Priority } from "../../workspace-interface";
import type { Thread } from "./thread";

/** `spare` work only shortens what another thread already does, so it waits for all else. */
export type Urgency = Priority | "spare";
const MOST_URGENT_FIRST: readonly Urgency[] = ["interactive", "background", "spare"];

export interface Claim {
  readonly urgency: Urgency;
  /** Names the work, so that it returns to the thread that has its state. */
  readonly subject: string;
  readonly signal: AbortSignal | undefined;
  /** Asks the work to end soon, as something more urgent waits. */
  readonly interrupt?: () => void;
}

interface Waiter {
  readonly claim: Claim;
  readonly grant: (thread: Thread) => void;
  readonly refuse: (reason: unknown) => void;
}

/** A thread looks this far down the queue for work whose unit it has read before. */
const LOOK_AHEAD = 16;

/** Lends threads, the most urgent claim first. They start when they are first needed, and dead ones are replaced. */
export class Pool {
  private readonly closing = new AbortController();
  private readonly idle = new Set<Thread>();
  private readonly lent = new Map<Thread, Claim>();
  private readonly waiting = new Map(MOST_URGENT_FIRST.map((urgency) => [urgency, new Set<Waiter>()]));
  private readonly lastThread = new Map<string, Thread>();

  private batches = 0;

  /** Up to `resident` threads stay; up to `most` run while a batch does. */
  constructor(
    private readonly resident: number,
    private readonly most: number,
    private readonly startThread: () => Thread,
  ) {}

  get size(): number {
    return this.batches > 0 ? this.most : this.resident;
  }

  get threads(): Thread[] {
    return [...this.idle, ...this.lent.keys()];
  }

  /** Starts threads ahead of the work that is about to come. */
  warmUp(count: number): void {
    while (this.threads.length < Math.min(count, this.size)) this.idle.add(this.startThread());
  }

  async duringBatch<T>(work: () => Promise<T>): Promise<T> {
    this.batches++;
    try {
      return await work();
    } finally {
      this.batches--;
      this.dispatch();
    }
  }

  async use<T>(claim: Claim, work: (thread: Thread) => Promise<T>): Promise<T> {
    const thread = await this.acquire(claim);
    try {
      claim.signal?.throwIfAborted();
      if (claim.urgency !== "spare") this.lastThread.set(claim.subject, thread);
      return await work(thread);
    } finally {
      this.lent.delete(thread);
      this.idle.add(thread);
      this.dispatch();
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    for (const waiters of this.waiting.values()) {
      for (const { refuse } of waiters) refuse(this.closing.signal.reason);
      waiters.clear();
    }
    await Promise.all(this.threads.map((thread) => thread.stop("the analysis was shut down")));
  }

  private acquire(claim: Claim): Promise<Thread> {
    const { signal, urgency } = claim;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      this.closing.signal.throwIfAborted();
      const giveUp = () => {
        this.waiting.get(urgency)?.delete(waiter);
        reject(signal?.reason);
      };
      const grant = (thread: Thread) => {
        signal?.removeEventListener("abort", giveUp);
        resolve(thread);
      };
      const waiter = { claim, grant, refuse: reject };
      signal?.addEventListener("abort", giveUp, { once: true });
      this.waiting.get(urgency)?.add(waiter);
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const [urgency, waiters] of this.waiting) {
      while (waiters.size > 0) {
        const waiter = this.nextOf(waiters);
        const thread = this.freeThread(waiter.claim.subject);
        if (!thread) return this.interruptBelow(urgency);
        waiters.delete(waiter);
        this.idle.delete(thread);
        this.lent.set(thread, waiter.claim);
        waiter.grant(thread);
      }
    }
    for (const thread of this.idle) {
      if (this.idle.size + this.lent.size <= this.size) break;
      this.idle.delete(thread);
      void thread.stop("it was no longer needed");
    }
  }

  /** The first that an idle thread has worked on before, or else the first that no thread has, or else the first. */
  private nextOf(waiters: ReadonlySet<Waiter>): Waiter {
    const [first] = waiters;
    let fresh: Waiter | undefined;
    let left = this.idle.size > 0 ? LOOK_AHEAD : 0;
    for (const waiter of waiters) {
      if (left-- === 0) break;
      const last = this.lastThread.get(waiter.claim.subject);
      if (last && this.idle.has(last)) return waiter;
      if (!last?.isAlive) fresh ??= waiter;
    }
    return fresh ?? first!;
  }

  private freeThread(subject: string): Thread | undefined {
    for (const thread of this.idle) if (!thread.isAlive) this.idle.delete(thread);
    const last = this.lastThread.get(subject);
    if (last && this.idle.has(last)) return last;
    const [anyIdle] = this.idle;
    return anyIdle ?? (this.lent.size < this.size ? this.startThread() : undefined);
  }

  private interruptBelow(urgency: Urgency): void {
    for (const claim of this.lent.values()) {
      if (MOST_URGENT_FIRST.indexOf(claim.urgency) > MOST_URGENT_FIRST.indexOf(urgency)) claim.interrupt?.();
    }
  }
}

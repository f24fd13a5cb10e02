/** Sees the analysis of one unit through to its end, whatever happens to the threads on the way. */
import type { Problem } from "../../../../../shared/report";
import type { FunctionRecord, FunctionResult } from "../../../analysis/function-result";
import { lostProblem } from "../../../analysis/internal-error";
import { startOf } from "../../files/start-of";
import type { Priority } from "../../workspace-interface";
import { EntryQueue, JobControl } from "./control";
import type { AnalysisJob, JobEvent, Linkage, Plan } from "./jobs";
import type { Pool } from "./pool";
import { type JobFailure, JobTimeout, type Thread } from "./thread";

/** How often it is weighed whether another thread would pay. */
const HELP_INTERVAL_MS = 30;
/** Each thread has its own copy of the unit. Beyond two, they join only while the copies stay within this size. */
const MAX_SHARED_TOKENS = 2_000_000;
/** A unit that has killed this many workers is given up. */
const MAX_LOST_FUNCTIONS = 8;

/** The reason that `abort` would make up is an error with a stack, which is slow. */
const ROUND_OVER = "the round is over";

export interface SupervisedJob {
  readonly job: Omit<AnalysisJob, "lost" | "records" | "isHelper" | "queue" | "control">;
  readonly linkage: Linkage | undefined;
  readonly priority: Priority;
  readonly signal: AbortSignal | undefined;
  readonly timeout: number | undefined;
  /** The records of earlier runs, asked for once a thread is free. New ones are put into the same map. */
  readonly records: () => Map<string, FunctionRecord>;
  readonly onFunction?: (run: UnitSupervisor, result: FunctionResult, isFresh: boolean) => void;
}

/**
 * One thread leads: it reads the unit, tells its plan and takes entries from a shared queue. Idle threads may join.
 * After an interruption or a death a new round starts, in which all that was finished is found in the records.
 */
export class UnitSupervisor {
  /** Undefined if the unit could not be read. */
  plan: Plan | undefined;
  readonly functionResults = new Map<string, FunctionResult>();
  /** The names that were looked up in the program's index, and the version of each foreign unit that was read. */
  readonly links = new Set<string>();
  readonly foreignUnits = new Map<string, string>();
  private readonly lost = new Map<string, Problem>();
  private givenUp: Problem | undefined;
  private records: Map<string, FunctionRecord> | undefined;
  private spentMs = 0;

  constructor(
    private readonly pool: Pool,
    private readonly request: SupervisedJob,
  ) {}

  /** What dead or stopped workers have cost. */
  get failures(): Problem[] {
    return [...this.lost.values(), ...(this.givenUp ? [this.givenUp] : [])];
  }

  get pending(): string[] {
    const names = this.plan?.entries.map(({ name }) => name) ?? [];
    return names.filter((name) => !this.functionResults.has(name) && !this.lost.has(name));
  }

  async finish(): Promise<this> {
    const { job, priority, signal } = this.request;
    do {
      const round = new Round();
      const interrupt = () => round.stop();
      signal?.addEventListener("abort", interrupt);
      await this.pool
        .use({ urgency: priority, subject: job.unit.id, signal, interrupt }, (thread) => this.lead(thread, round))
        .finally(() => signal?.removeEventListener("abort", interrupt));
      signal?.throwIfAborted();
    } while (!this.givenUp && (!this.plan || this.pending.length > 0));
    if (this.givenUp) this.givenUp = { ...this.givenUp, skipped: this.pending.filter(Boolean) };
    return this;
  }

  private async lead(thread: Thread, round: Round): Promise<void> {
    const { job, timeout } = this.request;
    this.plan = undefined;
    this.functionResults.clear();
    const started = performance.now();
    const helpers: Promise<void>[] = [];
    let since = { time: started, taken: 0 };
    const weighHelp = setInterval(() => {
      const now = { time: performance.now(), taken: round.queue.taken };
      // The edited functions have the machine to themselves, and say little of how long the others will take.
      if (!this.plan || now.taken <= job.first.length) return void (since = now);
      const left = this.plan.entries.length - now.taken;
      const expectedMs = ((now.time - since.time) / Math.max(now.taken - since.taken, 1)) * left;
      // A helper must read the unit too before it is of any use.
      const pays = left > 1 && expectedMs > since.time - started;
      const affordable = Math.max(2, Math.floor(MAX_SHARED_TOKENS / this.plan.tokenCount));
      if (pays && helpers.length + 1 < Math.min(this.pool.size, left, affordable)) helpers.push(this.help(round));
    }, HELP_INTERVAL_MS);
    const expiry = timeout && setTimeout(() => this.expire(round, timeout), timeout * 1000 - this.spentMs);
    try {
      await this.work(thread, round, new JobControl(), false);
      await round.end();
    } finally {
      clearInterval(weighHelp);
      clearTimeout(expiry);
      this.spentMs += performance.now() - started;
    }
  }

  private async help(round: Round): Promise<void> {
    const control = new JobControl();
    const { signal } = round.ended;
    const claim = { subject: this.request.job.unit.id, signal, interrupt: () => control.stop() };
    await this.pool
      .use({ ...claim, urgency: "spare" }, (thread) => this.work(thread, round, control, true))
      // The round may end before a thread is free.
      .catch(() => undefined);
  }

  private async work(thread: Thread, round: Round, control: JobControl, isHelper: boolean): Promise<void> {
    const { job, linkage } = this.request;
    const records = (this.records ??= this.request.records());
    if (linkage) thread.link(linkage);
    const cells = { queue: round.queue.cells, control: control.cells };
    const done = thread
      .run({ ...job, ...cells, lost: [...this.lost.keys()], records, isHelper }, (event) => this.take(event, records))
      .catch((failure: JobFailure) => {
        if (!isHelper || control.current >= 0) this.blame(failure, control.current);
      });
    round.join({ thread, control, done });
    await done;
  }

  private take(event: JobEvent, records: Map<string, FunctionRecord>): void {
    if (event.kind === "plan") this.plan = event.plan;
    else if (event.kind === "link") this.links.add(event.name);
    else if (event.kind === "foreign-unit") this.foreignUnits.set(event.id, event.digest);
    else if (event.kind === "function") {
      if (event.record) records.set(event.name, event.record);
      const { result } = records.get(event.name)!;
      this.functionResults.set(event.name, result);
      this.request.onFunction?.(this, result, event.record !== undefined);
    }
  }

  private blame({ kind, message }: JobFailure, index: number): void {
    const { focus } = this.request.job;
    const entry = this.plan?.entries[index];
    if (this.givenUp) return;
    if (entry && this.lost.size < MAX_LOST_FUNCTIONS) {
      this.lost.set(entry.name, lostProblem(kind, message, startOf(entry.file, entry.line), entry.name));
    } else {
      this.givenUp = lostProblem(kind, message, startOf(focus));
    }
  }

  private expire(round: Round, timeout: number): void {
    const failure = new JobTimeout(timeout);
    this.blame(failure, -1);
    round.kill(failure.message);
  }
}

interface Member {
  readonly thread: Thread;
  readonly control: JobControl;
  readonly done: Promise<void>;
}

/** The threads that take entries from one queue. */
class Round {
  readonly queue = new EntryQueue();
  readonly ended = new AbortController();
  private readonly members = new Set<Member>();

  join(member: Member): void {
    if (this.ended.signal.aborted) member.control.stop();
    this.members.add(member);
    void member.done.then(() => this.members.delete(member));
  }

  stop(): void {
    this.ended.abort(ROUND_OVER);
    for (const { control } of this.members) control.stop();
  }

  kill(reason: string): void {
    this.stop();
    for (const { thread } of this.members) void thread.stop(reason);
  }

  /** Waits for the helpers that have an entry in hand, but not for one that is still reading the unit. */
  async end(): Promise<void> {
    this.ended.abort(ROUND_OVER);
    const members = [...this.members];
    for (const { control } of members) if (control.current < 0) control.stop();
    await Promise.all(members.filter(({ control }) => control.current >= 0).map(({ done }) => done));
  }
}

import { Worker } from "node:worker_threads";
import { messageOf } from "../../../support/usage-error";
import { installedFile } from "../../files/installed-file";
import { type Footprint, tuneV8Soon } from "./footprint";
import type { JobRunner } from "./job-runner";
import type { Job, JobEvent, Linkage, Notice, WorkerReply } from "./jobs";

/** The front end recurses as deep as its nesting limits allow. Only the pages that are touched cost memory. */
const STACK_MB = 128;
const DEFAULT_HEAP_MB = 3072;

/** A job did not come to its end. The message is the reason, to follow "because". */
export class JobFailure extends Error {
  constructor(
    readonly kind: "limit" | "internal",
    reason: string,
  ) {
    super(reason);
  }
}

export class JobTimeout extends JobFailure {
  constructor(seconds: number) {
    super("limit", `it took longer than the time limit of ${seconds} s`);
  }
}

/** Runs one job at a time. */
export abstract class Thread {
  isAlive = true;
  private linkageId: string | undefined;

  /** Rejects with a JobFailure, and with nothing else. */
  abstract run(job: Job, onEvent: (event: JobEvent) => void): Promise<void>;
  abstract notify(notice: Notice): void;
  abstract stop(reason: string): Promise<void>;

  link(linkage: Linkage): void {
    if (linkage.id !== this.linkageId) this.notify({ kind: "linkage", linkage });
    this.linkageId = linkage.id;
  }
}

export class WorkerThread extends Thread {
  private readonly worker: Worker;
  private onReply: ((reply: WorkerReply | JobFailure) => void) | undefined;
  private death: JobFailure | undefined;

  constructor(private readonly footprint: Footprint) {
    super();
    const heap = Number(process.env.BUGPATH_HEAP_MB) || DEFAULT_HEAP_MB;
    const script = installedFile("worker.js") ?? installedFile("dist/worker.js");
    if (!script) throw new Error("worker.js is missing from this installation");
    const resourceLimits = {
      stackSizeMb: STACK_MB,
      maxOldGenerationSizeMb: heap,
      maxYoungGenerationSizeMb: footprint.youngMb,
    };
    this.worker = new Worker(script, { resourceLimits, workerData: footprint })
      .on("message", (replies: WorkerReply[]) => replies.forEach((reply) => this.onReply?.(reply)))
      .on("error", (error: NodeJS.ErrnoException) => {
        this.death ??=
          error.code === "ERR_WORKER_OUT_OF_MEMORY"
            ? new JobFailure("limit", `it needs more than ${heap} MB of memory (BUGPATH_HEAP_MB sets the limit)`)
            : new JobFailure("internal", `its worker failed: ${messageOf(error)}`);
      })
      .on("exit", (status) => {
        this.isAlive = false;
        this.death ??= new JobFailure("internal", `its worker ended with status ${status}`);
        this.onReply?.(this.death);
      });
    this.worker.unref();
  }

  run(job: Job, onEvent: (event: JobEvent) => void): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      if (!this.isAlive) return reject(this.death);
      this.onReply = (reply) => {
        if (reply instanceof JobFailure) reject(reply);
        else if (reply.kind === "failed") reject(new JobFailure("internal", `of an internal error: ${reply.message}`));
        else if (reply.kind === "done") resolve();
        else onEvent(reply);
      };
      this.worker.ref();
      tuneV8Soon(this.footprint);
      this.worker.postMessage(job);
    }).finally(() => {
      this.onReply = undefined;
      this.worker.unref();
    });
  }

  notify(notice: Notice): void {
    this.worker.postMessage(notice);
  }

  async stop(reason: string): Promise<void> {
    this.isAlive = false;
    this.death ??= new JobFailure("limit", reason);
    await this.worker.terminate();
  }
}

/** Runs jobs in the calling thread, for debuggers and tests. It has a small stack, and cannot be stopped. */
export class CallingThread extends Thread {
  private readonly runner: Promise<JobRunner>;

  constructor({ shelvedTokens }: Footprint) {
    super();
    this.runner = import("./job-runner").then(({ JobRunner }) => new JobRunner(shelvedTokens));
  }

  async run(job: Job, onEvent: (event: JobEvent) => void): Promise<void> {
    try {
      await (await this.runner).run(job, onEvent);
    } catch (error) {
      throw new JobFailure("internal", `of an internal error: ${messageOf(error)}`);
    }
  }

  notify(notice: Notice): void {
    void this.runner.then((runner) => runner.notice(notice));
  }

  async stop(): Promise<void> {
    this.isAlive = false;
  }
}

/** Runs a job, and ends the thread if it takes longer than `timeout` seconds. */
export function runWithin(
  thread: Thread,
  job: Job,
  timeout: number | undefined,
  onEvent: (event: JobEvent) => void,
): Promise<void> {
  let expired: JobTimeout | undefined;
  const expiry =
    timeout && setTimeout(() => void thread.stop((expired = new JobTimeout(timeout)).message), timeout * 1000);
  return thread
    .run(job, onEvent)
    .catch((failure: JobFailure) => Promise.reject(expired ?? failure))
    .finally(() => clearTimeout(expiry));
}

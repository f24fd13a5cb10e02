/** The entry point of a worker thread. */
import { Console } from "node:console";
import { parentPort, workerData } from "node:worker_threads";
import { describeFault } from "../../../analysis/internal-error";
import type { Footprint } from "./footprint";
import { JobRunner } from "./job-runner";
import type { Job, Notice, WorkerReply } from "./jobs";

// Standard output belongs to the reports or to the protocol, whatever a plugin prints.
globalThis.console = new Console(process.stderr);

const BATCH_MS = 100;

const footprint: Footprint = workerData;
const runner = new JobRunner(footprint.shelvedTokens);
const unsent: WorkerReply[] = [];

let lastSent = 0;

/** A message wakes the other thread, so what nobody waits for goes with a later one. */
function reply(message: WorkerReply, canWait = false): void {
  unsent.push(message);
  if (canWait && performance.now() - lastSent < BATCH_MS) return;
  lastSent = performance.now();
  parentPort?.postMessage(unsent.splice(0));
}

parentPort?.on("message", (message: Job | Notice) => {
  if (message.kind === "linkage" || message.kind === "release") return runner.notice(message);
  runner.run(message, reply).then(
    () => reply({ kind: "done" }),
    (error: unknown) => reply({ kind: "failed", message: describeFault(error) }),
  );
});

/** The entry point of a worker thread. */
import { Console } from "node:console";
import { parentPort, workerData } from "node:worker_threads";
import { describeFault } from "../../analysis/internal-error";
import type { Footprint } from "./footprint";
import { JobRunner } from "./job-runner";
import type { Job, Notice, WorkerReply } from "./jobs";

// Standard output belongs to the reports or to the protocol, whatever a plugin prints.
globalThis.console = new Console(process.stderr);

const footprint: Footprint = workerData;
const runner = new JobRunner(footprint.shelvedTokens);
const unsent: WorkerReply[] = [];

/** A message wakes the other thread, so what nobody waits for goes with the next one. */
function reply(message: WorkerReply): void {
  unsent.push(message);
  const canWait =
    message.kind === "link" || message.kind === "foreign-unit" || (message.kind === "function" && !message.record);
  if (!canWait) parentPort?.postMessage(unsent.splice(0));
}

parentPort?.on("message", (message: Job | Notice) => {
  if (message.kind === "linkage" || message.kind === "release") return runner.notice(message);
  runner.run(message, reply).then(
    () => reply({ kind: "done" }),
    (error: unknown) => reply({ kind: "failed", message: describeFault(error) }),
  );
});

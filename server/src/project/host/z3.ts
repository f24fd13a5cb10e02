/** Answers refutation queries with Z3, an optional package that is loaded when the first one needs it. */
import { CONTRADICTION } from "../../engine/solver/smt";

/** Z3 counts its own steps, so it gives up at the same point on every machine. */
const RESOURCE_LIMIT = 2_000_000;
/** A server runs for days, so it forgets its oldest answers. */
const MAX_ANSWERS = 1000;

type Evaluate = (script: string) => string;

const answers = new Map<string, Promise<boolean>>();
let z3: Promise<Evaluate | undefined> | undefined;

/** Whether the SMT-LIB query is unsatisfiable. False if Z3 is not installed, gives up or fails. */
export function isImpossible(query: string): Promise<boolean> {
  let answer = answers.get(query);
  if (!answer) {
    if (answers.size === MAX_ANSWERS) answers.delete(answers.keys().next().value!);
    answers.set(query, (answer = solve(query)));
  }
  return answer;
}

async function solve(query: string): Promise<boolean> {
  if (query === CONTRADICTION) return true;
  const evaluate = await (z3 ??= load().catch(() => undefined));
  try {
    return evaluate?.(`(set-option :rlimit ${RESOURCE_LIMIT})\n${query}`).trim() === "unsat";
  } catch {
    // A WebAssembly instance that has trapped cannot be trusted again.
    z3 = undefined;
    return false;
  }
}

async function load(): Promise<Evaluate> {
  const { init } = await import("z3-solver");
  const { Z3, em } = await init({ print: ignore, printErr: ignore });
  return (script) => {
    // A new context each time, so that no answer depends on the queries before it.
    const config = Z3.mk_config();
    const context = Z3.mk_context(config);
    Z3.del_config(config);
    // The package's own wrapper makes this call on a new thread, which would keep the process alive.
    const output: string = em.ccall("Z3_eval_smtlib2_string", "string", ["number", "string"], [context, script]);
    Z3.del_context(context);
    return output;
  };
}

/** Standard output belongs to the reports, or to the protocol. */
function ignore(): void {}

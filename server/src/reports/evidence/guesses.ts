/** Whether the code itself makes a bug possible, or only a guess of the analysis does. */
import type { Relevance } from "../path/relevance";
import {
  passesFatalCall,
  restsOnDefence,
  restsOnDistantPrecondition,
  restsOnFailingCallee,
  restsOnNestedFailure,
  restsOnUnfollowedCall,
  restsOnUnreadResult,
} from "./callees";
import { decisiveDecision, isIncidental } from "./decisive";
import { guessAboutOutcomes } from "./outcomes";
import { needsOverflow } from "./overflow";
import { restsOnDistinctPointers, restsOnEqualPointers, restsOnReferenceCount, restsOnRelinking } from "./pointers";
import { clearsErrorCode, contradictsItself, repeatsInitialization } from "./retests";
import { restsOnRounds } from "./rounds";
import {
  restsOnCalleesCases,
  restsOnForgottenFlag,
  restsOnKeptResult,
  restsOnRefusal,
  restsOnStrayStore,
  restsOnUnreadLiteral,
} from "./unseen";

/** Whether the bug follows from the branches that it lies in, with no other assumption. */
function isCertain(relevance: Relevance): boolean {
  return [...relevance.decisions].every((node) => !node.isAssumption || relevance.controlsBug(node));
}

/** What the report rests on, if that is a guess. */
export function guessBehind(relevance: Relevance): string | undefined {
  const { finding } = relevance;
  const { options } = finding.run.engine;
  const cause = decisiveDecision(relevance);
  const assumedOutcome = guessAboutOutcomes(relevance, cause);
  if (assumedOutcome) return assumedOutcome;
  const decisive = cause?.detail("decision") ? cause : undefined;
  if (restsOnRounds(relevance, decisive)) return "the number of rounds of a loop";
  if (options["suppress-inlined-defensive-checks"] && restsOnDefence(relevance, decisive)) return "a defensive check";
  if (options["suppress-null-return-paths"] && restsOnFailingCallee(relevance)) return "a callee's assumed failure";
  if (decisive && isIncidental(relevance, decisive)) return "a test that was about something else";
  if (passesFatalCall(relevance, decisive)) return "an error function that returns";
  if (restsOnNestedFailure(relevance)) return "a failure deep inside a callee";
  if (restsOnDistantPrecondition(relevance, decisive)) return "what a distant callee is given";
  if (clearsErrorCode(relevance)) return "an error code that a call clears";
  if (restsOnUnreadResult(relevance)) return "a failure that the caller does test for";
  if (restsOnUnfollowedCall(relevance)) return "the result of a call that was not followed";
  if (finding.details.onlyIfCertain && !isCertain(relevance)) return "a condition that was tested elsewhere";
  if (repeatsInitialization(relevance)) return "an initialization that leaves its flag unset";
  if (contradictsItself(relevance)) return "a condition that changed between two tests";
  if (restsOnDistinctPointers(relevance)) return "two pointers being distinct";
  if (restsOnEqualPointers(relevance)) return "two pointers being equal";
  if (decisive && restsOnRelinking(relevance, decisive)) return "the shape of a linked structure";
  if (restsOnReferenceCount(relevance)) return "a reference count";
  if (restsOnCalleesCases(relevance)) return "the sizes that a callee allows for";
  if (restsOnUnreadLiteral(relevance)) return "the result of a call that was not followed";
  if (restsOnKeptResult(relevance)) return "a result that the callee may also keep";
  if (restsOnRefusal(relevance)) return "a callee that does not take what it is given";
  if (restsOnStrayStore(relevance)) return "a store through another member";
  if (restsOnForgottenFlag(relevance)) return "the number of rounds of a loop";
  if (needsOverflow(relevance)) return "a signed overflow";
  return undefined;
}

import { diffArrays } from "diff";
import type { Extent, IndexedText } from "../support/indexed-text";
import { differenceOf } from "../support/text-difference";

/** Past this many changed lines or words, a comparison would hold up typing, and the stretch counts as rewritten. */
const MAX_CHANGES = 600;
const MAX_WORDS_LENGTH = 20_000;

interface Hunk {
  readonly before: Extent;
  readonly after: Extent;
}

const latest = new WeakMap<IndexedText, Movement>();

/**
 * Where the parts of a text are in a later version of it. It compares the two, so it is the same for a client that
 * sends whole texts, costs nothing for edits that were undone, and keeps no history.
 */
export class Movement {
  private constructor(
    private readonly to: IndexedText,
    private readonly hunks: readonly Hunk[],
  ) {}

  static between(from: IndexedText, to: IndexedText): Movement {
    let movement = latest.get(from);
    if (movement?.to !== to) {
      movement = new Movement(to, from.text === to.text ? [] : compareLines(from, to));
      latest.set(from, movement);
    }
    return movement;
  }

  /** The stretches of the later text that differ. */
  get changes(): Extent[] {
    return this.hunks.map(({ after }) => after);
  }

  /** The extent becomes empty if its text is gone. */
  forward(extent: Extent): Extent {
    const moved = move(this.hunks, extent);
    const isRewritten = this.hunks.some(({ before }) => before.start <= extent.start && extent.end <= before.end);
    return isRewritten && /[\r\n]/.test(this.to.slice(moved)) ? { start: moved.start, end: moved.start } : moved;
  }

  backward(extent: Extent): Extent {
    return move(
      this.hunks.map(({ before, after }) => ({ before: after, after: before })),
      extent,
    );
  }
}

/** Text that is inserted at either end of the extent stays outside it. */
function move(hunks: readonly Hunk[], { start, end }: Extent): Extent {
  const first = hunks.findLast(({ before }) => before.start <= start);
  const last = hunks.findLast(({ before }) => before.start < end);
  const shifted = (offset: number, hunk: Hunk | undefined, side: keyof Extent) =>
    !hunk ? offset : offset < hunk.before.end ? hunk.after[side] : offset - hunk.before.end + hunk.after.end;
  const movedStart = shifted(start, first, "start");
  return { start: movedStart, end: Math.max(movedStart, shifted(end, last, "end")) };
}

function compareLines(from: IndexedText, to: IndexedText): Hunk[] {
  // Whole lines are compared, since a new line may well begin like the one that it was put before.
  const { start, oldEnd, newEnd } = differenceOf(from.text, to.text);
  const lineStart = Math.min(from.lineAround(start).start, to.lineAround(start).start);
  const rest = from.line(from.positionAt(oldEnd).line + 1).start - oldEnd;
  const whole = { before: { start: lineStart, end: oldEnd + rest }, after: { start: lineStart, end: newEnd + rest } };
  return compare(from, to, whole, /[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g).flatMap((hunk) => compareWords(from, to, hunk));
}

function compareWords(from: IndexedText, to: IndexedText, hunk: Hunk): Hunk[] {
  const { before, after } = hunk;
  if (before.start === before.end || after.start === after.end) return [hunk];
  if (before.end - before.start + after.end - after.start <= MAX_WORDS_LENGTH)
    return compare(from, to, hunk, /\w+|\s+|./gsu);
  const { start, oldEnd, newEnd } = differenceOf(from.slice(before), to.slice(after));
  return [
    {
      before: { start: before.start + start, end: before.start + oldEnd },
      after: { start: after.start + start, end: after.start + newEnd },
    },
  ];
}

/** Narrows a hunk to the pieces that differ. Those that differ only in the space around them are paired. */
function compare(from: IndexedText, to: IndexedText, whole: Hunk, piece: RegExp): Hunk[] {
  const olds = from.slice(whole.before).match(piece) ?? [];
  const news = to.slice(whole.after).match(piece) ?? [];
  const trimmed = (pieces: readonly string[]) => pieces.map((each) => each.trim());
  const changes = diffArrays(trimmed(olds), trimmed(news), { maxEditLength: MAX_CHANGES });
  if (!changes) return [whole];

  const hunks: Hunk[] = [];
  let [oldIndex, newIndex, oldAt, newAt] = [0, 0, whole.before.start, whole.after.start];
  let isOpen = false;
  for (const { added, removed, count } of changes) {
    for (let step = 0; step < count; step++) {
      const oldPiece = added ? "" : olds[oldIndex++]!;
      const newPiece = removed ? "" : news[newIndex++]!;
      const open = isOpen && (added || removed) ? hunks.pop() : undefined;
      const before = { start: open?.before.start ?? oldAt, end: (oldAt += oldPiece.length) };
      const after = { start: open?.after.start ?? newAt, end: (newAt += newPiece.length) };
      if (oldPiece !== newPiece) hunks.push({ before, after });
      isOpen = added || removed;
    }
  }
  return hunks;
}

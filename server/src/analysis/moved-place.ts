import type { Place, Position } from "../../../shared/report";

export function movedDown({ file, start, end, caret }: Place, lines: number): Place {
  const move = (position: Position) => ({ ...position, line: position.line + lines });
  return { file, start: move(start), end: move(end), caret: move(caret) };
}

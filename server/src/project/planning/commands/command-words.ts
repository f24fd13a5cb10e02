import path from "node:path";

/** Programs that only pass a compile command on. */
const WRAPPER = /^(ccache|sccache|distcc|icecc|buildcache|gomacc|env|time)(\.exe)?$/i;

/** The compiler and its arguments, without any wrapper or assignment of variables before them. */
export function unwrap(words: readonly string[]): { compiler: string | undefined; arguments: string[] } {
  const isPrefix = (word: string) => WRAPPER.test(path.win32.basename(word)) || /^\w+=/.test(word);
  const start = words.findIndex((word) => !isPrefix(word));
  const rest = start < 0 ? [] : words.slice(start);
  const [compiler] = rest;
  // distcc may be given no compiler at all.
  return compiler?.startsWith("-") ? { compiler: undefined, arguments: rest } : { compiler, arguments: rest.slice(1) };
}

/** A backslash escapes as in a POSIX shell, but not in a command that was written for Windows. */
export function splitCommand(command: string, isWindows: boolean): string[] {
  const piece = isWindows
    ? /\\(")|"((?:\\"|[^"])*)"|([^"\s])|(\s+)|(")/gs
    : /\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'|(\s+)|(["'])|([^\\"'\s]+|\\)/gs;
  const words: string[] = [];
  let word: string | undefined;
  for (const [, escaped, quoted, literal, space, unclosed, plain] of command.matchAll(piece)) {
    if (unclosed) throw new SyntaxError(`a ${unclosed} in the command is not closed`);
    if (space && word !== undefined) words.push(word);
    const unquoted = quoted?.replace(isWindows ? /\\(")/g : /\\(["\\$`])/g, "$1");
    word = space ? undefined : (word ?? "") + (escaped ?? unquoted ?? literal ?? plain);
  }
  return word === undefined ? words : [...words, word];
}

/** Ways to write the repetitive parts of the bundled headers. */

/** One piece of text for each of the words. */
export function each(words: string, write: (word: string, index: number) => string): string {
  return words.trim().split(/\s+/).map(write).join("\n");
}

/** Macros from `NAME=value` words. A word without a value is one more than the word before, as in an enum. */
export function constants(words: string): string {
  let last = -1;
  return each(words, (word) => {
    const [name, value = String(last + 1)] = word.split("=");
    last = Number(value);
    return `#define ${name} ${value}`;
  });
}

export function includes(names: string): string {
  return each(names, (name) => `#include <${name}>`);
}

/** Control characters, and those that reorder the text around them. */
const UNSAFE = /[\p{Cc}\u200e\u200f\u2028-\u202e\u2066-\u2069\ufffe\uffff]|\p{Cs}/gu;

/** Text that is safe on a terminal and in XML: what would act rather than show is spelled out, as `<U+001B>`. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => {
    return `<U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`;
  });
}

/** "1 file", "2 files". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

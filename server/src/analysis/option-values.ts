import type { OptionDeclaration, OptionValue } from "../engine/declaration";

/** What an option takes, in words that follow "expects". */
export function expectation(option: OptionDeclaration): string {
  switch (option.type) {
    case "boolean":
      return "`true` or `false`";
    case "count":
      return "a non-negative integer";
    case "string":
      return option.oneOf ? `one of ${option.oneOf.map((value) => `\`${value}\``).join(", ")}` : "a string";
    case "file":
      return "the name of a file";
  }
}

/** The value in the option's type, or undefined if it has none. The command line gives every value as text. */
export function optionValue(option: OptionDeclaration, given: OptionValue): OptionValue | undefined {
  const text = String(given);
  switch (option.type) {
    case "boolean":
      return /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined;
    case "count":
      return /^\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
    case "string":
      return !option.oneOf || option.oneOf.includes(text) ? text : undefined;
    case "file":
      return typeof given === "string" ? given : undefined;
  }
}

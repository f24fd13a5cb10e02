/** The names of what words cannot describe. A row names one, and a checker supplies the code. */

/** Sizes that follow from the text of the arguments. */
export type NamedSize = "ownLength" | "copied" | "appended" | "appendedAtMost" | "line";

export type ExtraCheck = "printed" | "printedFits" | "scanned";

// prettier-ignore
export type Effect =
  | "copyMemory" | "copyMemoryToEnd" | "copyMemoryBackward" | "fillMemory" | "zeroMemory"
  | "copyString" | "copyStringToEnd" | "copyPadded" | "copyPaddedToEnd" | "copyTruncated"
  | "appendString" | "appendAtMost" | "appendTruncated"
  | "measure" | "measureAtMost"
  | "compareMemory" | "compareStrings" | "compareAtMost" | "compareFolded" | "compareFoldedAtMost"
  | "findFirst" | "findLast" | "findText" | "findSomething" | "spanOf" | "spanWithout" | "nextToken" | "separate"
  | "storeCounts" | "printToBuffer" | "printToSized" | "scan"
  | "parseDecimal" | "parseNumber"
  | "standardDescriptor" | "openPair" | "readVector" | "readMessage"
  | "magnitude" | "swapBytes" | "toNetworkOrder" | "toUpperCase" | "toLowerCase"
  | "absolute" | "squareRoot" | "floor" | "ceiling" | "truncate" | "round" | "remainder"
  /** A test of <ctype.h>. `members` lists the ASCII ones as pairs of first and last; `byLocale` adds some above 127. */
  | { readonly members: string; readonly byLocale: boolean };

/** What sets a function apart for some checker other than the library's. */
export type Trait =
  /** It allocates on the stack. */
  | "alloca"
  /** Its new block is a copy of a string, or of bytes. */
  | "copiesText"
  | "copiesBytes"
  /** It stores a new block of formatted text through its first argument. */
  | "allocatesFormatted"
  /** It reads a line into a block that it may resize. */
  | "readsLine"
  /** A resize that frees the old block even if it fails. */
  | "freesOnFailure"
  /** Its result points into its first argument. */
  | "finds"
  /** Its result points into the library's own storage. */
  | "lends"
  /** The bytes of its second argument go to another reader, with any pointers in them. */
  | "sends"
  /** Its result is null for a variable that is not set. */
  | "readsEnvironment"
  /** Its stream keeps the arguments, and writes through them later. */
  | "opensOnMemory"
  /** Its result is the stream of its last argument again. */
  | "reopensStream"
  | "asksEnd"
  | "asksError"
  | "clearsIndicators"
  /** Its third argument is `SEEK_SET` or its kin. */
  | "seeksFrom"
  /** The argument after its path holds flags such as `O_CREAT`. */
  | "takesOpenFlags"
  /** With a pointer as its third argument, it may lock the file. */
  | "controlsFile"
  /** It writes numbers down, perhaps for a child that will use them as descriptors. */
  | "writesNumbers"
  /** It may wait for long; `blocksUnlessFlagged` unless its fourth argument has `MSG_DONTWAIT`. */
  | "blocks"
  | "blocksUnlessFlagged"
  /** Its second argument may make the lock recursive. */
  | "mayMakeRecursive"
  /** Its first argument remembers that a routine has run. */
  | "runsOnce"
  /** Its third argument holds flags such as `PROT_EXEC`. */
  | "protects"
  /** It uses up the `va_list` of its last argument. */
  | "consumesList";

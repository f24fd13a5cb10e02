import iconv from "iconv-lite";
import { UsageError } from "../../support/usage-error";
import { bomOf, type Encoding } from "./encoding";

/** The way back from `decode`. It is kept apart because its tables are large, and only writing needs them. */
export function encode(text: string, { charset, bom }: Encoding): Buffer {
  const body = iconv.encode(text, charset);
  if (iconv.decode(body, charset, { stripBOM: false }) !== text) {
    throw new UsageError(`The text has a character that the file's encoding, ${charset}, cannot hold`);
  }
  return bom ? Buffer.concat([bomOf(charset), body]) : body;
}

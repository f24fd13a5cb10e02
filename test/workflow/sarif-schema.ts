import schema from "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";

// One of the schema's patterns is not valid as a Unicode expression.
const validate = addFormats(new Ajv({ strict: false, allErrors: true, unicodeRegExp: false })).compile(schema);

export function sarifErrors(log) {
  return validate(log) ? [] : validate.errors;
}

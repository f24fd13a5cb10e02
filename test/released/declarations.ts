// What a TypeScript user of the package sees.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { manifest, PACKAGE } from "./workspace";

/** `npm run build` leaves the declarations out, to be quick. Then the entry that they are made from stands in. */
function typesEntry() {
  const declared = path.join(PACKAGE, manifest.types);
  return fs.existsSync(declared)
    ? declared
    : path.join(PACKAGE, manifest.types.replace(/^.*\/types\/|\.d(?=\.ts$)/g, ""));
}

/** Compiles a file that imports `bugpath`. It gives the errors, and each exported name with the members of its type. */
export function compile(file) {
  const entry = typesEntry();
  const program = ts.createProgram([file], {
    strict: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.Preserve,
    types: [],
    paths: { bugpath: [entry] },
  });
  const source = program.getSourceFile(file);
  const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ start, messageText }) =>
      `${source.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
  );

  const checker = program.getTypeChecker();
  const isPublic = ({ valueDeclaration: declaration }) =>
    !declaration || !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);
  const membersOf = (type) => {
    if (type.isUnion()) return type.types.flatMap(membersOf);
    if (type.isStringLiteral()) return [`"${type.value}"`];
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || checker.isArrayLikeType(type)) return [];
    return checker
      .getPropertiesOfType(type)
      .filter(isPublic)
      .map(({ name }) => name);
  };
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .flatMap((symbol) => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const members = target.flags & ts.SymbolFlags.Type ? membersOf(checker.getDeclaredTypeOfSymbol(target)) : [];
      return [symbol.name, ...members.map((member) => `${symbol.name}.${member}`)];
    });
  return { errors, names: [...new Set(names)].sort() };
}

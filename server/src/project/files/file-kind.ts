import path from "node:path";

const CPP_EXTENSIONS = new Set([".cc", ".cpp", ".cxx", ".c++", ".cp", ".C", ".CPP", ".hh", ".hpp", ".hxx", ".h++"]);

export function kindOf(file: string): "c" | "c++" | "header" | "other" {
  const extension = path.extname(file);
  if (CPP_EXTENSIONS.has(extension)) return "c++";
  return extension === ".c" || extension === ".i" ? "c" : /^\.(h|inc|inl|def)$/i.test(extension) ? "header" : "other";
}

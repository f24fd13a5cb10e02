// The layers of docs/architecture.md, lowest first. A layer imports only from the ones before it.
const layers = ["support", "frontend", "ir", "engine", "reports", "checkers", "analysis", "project", "formats"];
const doors = ["lsp", "cli"];
const folders = (names) => `^server/src/(${names.join("|")})/`;

module.exports = {
  forbidden: [
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    ...layers.map((layer, index) => ({
      name: `${layer}-imports-downward`,
      severity: "error",
      from: { path: folders([layer]) },
      to: { path: folders([...layers.slice(index + 1), ...doors]) },
    })),
    { name: "doors-apart", severity: "error", from: { path: folders(["lsp"]) }, to: { path: folders(["cli"]) } },
    {
      name: "core-does-no-io",
      severity: "error",
      from: { path: folders(layers.slice(0, layers.indexOf("project"))) },
      to: { dependencyTypes: ["core"], pathNot: "^(node:)?(path|crypto)$" },
    },
    { name: "shared-stands-alone", severity: "error", from: { path: "^shared/" }, to: { path: "^(server|client)" } },
    { name: "client-is-thin", severity: "error", from: { path: "^client-vscode/" }, to: { path: "^server/" } },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};

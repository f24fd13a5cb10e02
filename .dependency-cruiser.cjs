// The layers of docs/architecture.md, lowest first. A layer imports only from the ones before it.
const layers = [
  "support",
  "frontend",
  "ir",
  "models",
  "engine",
  "reports",
  "checkers",
  "analysis",
  "project",
  "formats",
];
const doors = ["lsp", "cli"];
const folders = (names) => `^server/src/(${names.join("|")})/`;
const files = (names) => `^server/src/(${names.join("|")})\\.ts$`;

// Types that are defined in terms of each other. A cycle of type imports may not leave its group.
const recursiveTypes = [
  // A value holds cells, which name objects, which belong to frames, which hold values.
  files(["engine/values/(value|atoms|floats)", "engine/memory/(cells|origin|objects|contents)", "engine/state/frame"]),
  folders(["frontend/parser"]),
  folders(["ir/lower"]),
  files(["lsp/(session|publisher|status|file-changes)"]),
];
const enginesDrivers = folders(["engine/exploration", "engine/execution", "engine/summaries", "engine/api"]);
const viewer = folders(["formats/html/viewer"]);
// Node's modules that open no file, process, thread or socket.
const harmlessModules = ["path", "crypto", "url", "os", "stream", "timers/promises"];

module.exports = {
  forbidden: [
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    { name: "no-type-cycles", severity: "error", from: { pathNot: recursiveTypes }, to: { circular: true } },
    {
      name: "state-knows-no-driver",
      severity: "error",
      from: { path: folders(["engine"]), pathNot: enginesDrivers },
      to: { path: enginesDrivers },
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
    {
      name: "only-project-reaches-the-host",
      severity: "error",
      from: { path: "^server/src/", pathNot: folders(["project"]) },
      to: { dependencyTypes: ["core"], pathNot: `^(node:)?(${harmlessModules.join("|")})$` },
    },
    {
      name: "viewer-stands-alone",
      severity: "error",
      from: { path: viewer },
      to: { pathNot: [viewer, files(["formats/html/page-data"]), "^shared/"] },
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

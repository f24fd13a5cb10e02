// Stands in for library functions, and tells what its callbacks are given.
const { defineChecker } = require("bugpath");

const tell = (path, text) => path.report(`${path.analysis.fn.ref.name}: ${text}`, { verbatim: true });
const gives = (value) => (path) => path.returns(value);

exports.library = defineChecker({
  name: "example.Library",
  summary: "Tells what the engine knows.",
  cwe: 0,
  severity: "low",
  profiles: ["default"],
  on: {
    overrides: ["overridden"],
    evaluate: {
      // Release 0.1.0 has no model of these.
      regcomp: gives(0),
      regfree() {},
      glob: gives(0),
      // It has models of these, and its own checkers come first.
      atoi: gives(42),
      malloc: gives(0),
      "vendor_*": gives(7),
      declined: () => false,
      defined_here: gives(42),
      overridden: gives(42),
      either(path) {
        path.fork().returns(2);
        path.returns(1);
      },
      show: (path, { args: [{ value }] }) => tell(path, path.constant(value) ?? "unknown"),
    },
    before: { strdup: (path, call) => tell(path, `before ${call.name}(${path.spell(call.args[0])})`) },
    after: { strlen: (path, call, result) => tell(path, `after ${call.name}: ${path.constant(result)}`) },
    beforeCall(path, { name, body }) {
      if (path.frame.fn.ref.name !== "bodies") return;
      const calls = body?.blocks.flatMap((block) => block.instructions).filter(({ op }) => op === "call");
      const callees = calls?.map(({ callee }) => body.constants[~callee].callee.name);
      // Each function is first analyzed with its own file alone.
      if (name !== "small_send" || body) tell(path, body ? `${body.ref.name} calls ${callees}` : `${name} has no body`);
    },
  },
});

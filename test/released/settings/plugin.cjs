exports.greeter = require("bugpath").defineChecker({
  name: "example.Greeter",
  summary: "Reports each call of `greet`.",
  cwe: 0,
  severity: "low",
  profiles: ["default"],
  on: { before: { greet: (path) => path.report("Hello") } },
});

# Every key of release 0.1.0, with a value that is not its default. Those that run code are in own.yaml.
version: 1
checks: [sensitive, -deadcode.DeadStores]
checkerConfig:
  optin.performance.Padding:AllowedPad: 8
analyzerConfig:
  max-nodes: 20000
functions:
  nothing: { result: "between(0, 0)" }
compilationDatabase: flags
extraFlags: [-DFROM_SETTINGS]
exclude: ["*_generated.c"]
crossFile: false
statistics: true
statisticsMinSamples: 3
statisticsThreshold: 0.6
z3Refutation: false
systemHeaders: true
reportHash: context-free-v2
reviewStatusFile: review.yaml
analyzeOn: type
typingDelay: 200

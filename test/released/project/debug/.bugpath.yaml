checks: [-deadcode, debug.ExprInspection, debug.TaintTest]

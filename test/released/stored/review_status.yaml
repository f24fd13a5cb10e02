$version: 1
rules:
  - filters: { report_hash: 89984fee7a0d }
    actions: { review_status: false_positive, reason: By the start of its hash. }
  - filters: { filepath: "*/checks/*", checker_name: core.DivideZero }
    actions: { review_status: intentional }
  - filters: { checker_name: deadcode.DeadStores }
    actions: { review_status: confirmed }
  - filters: { filepath: "*/layout.c" }
    actions: { review_status: suppress }

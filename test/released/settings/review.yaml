$version: 1
rules:
  - filters: { checker_name: core.BitwiseShift }
    actions: { review_status: confirmed }

; What can be folded. A @block keeps its closing line in view; neighbouring comments and includes fold as one.

[
  (compound_statement)
  (field_declaration_list)
  (enumerator_list)
  (initializer_list)
] @block

[
  (case_statement)
  (preproc_def)
  (preproc_function_def)
] @whole

[
  (preproc_if)
  (preproc_ifdef)
  (preproc_elif)
  (preproc_elifdef)
  (preproc_else)
] @region

(comment) @comment
(preproc_include) @imports

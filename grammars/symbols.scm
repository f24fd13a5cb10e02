; The outline of a file. A capture is named after its kind of symbol; @declarator holds the name, or is it.

(function_definition declarator: (_) @declarator) @function
(declaration declarator: (_) @declarator) @variable
(type_definition declarator: (_) @declarator) @type
(field_declaration declarator: (_) @declarator) @field
(struct_specifier name: (_) @declarator body: (_)) @struct
(union_specifier name: (_) @declarator body: (_)) @struct
(enum_specifier name: (_) @declarator body: (_)) @enum
(enumerator name: (_) @declarator) @enumerator
(preproc_def name: (_) @declarator) @macro
(preproc_function_def name: (_) @declarator) @macro

Propagations:
  - { Name: next_request, DstArgs: [-1] }
  - { Name: read_field, DstArgs: [0] }
  - { Name: decode, SrcArgs: [1], DstArgs: [0] }
  - { Name: join, DstArgs: [0], VariadicType: Src, VariadicIndex: 1 }
Filters:
  - { Name: escape, Args: [0] }
  - { Name: validate, Args: [0] }
Sinks:
  - { Name: query, Args: [0] }
  - { Name: seek_row, Args: [1] }

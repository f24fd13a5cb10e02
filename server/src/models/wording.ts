/** A model as it is written under `functions`, with remarks for the reader. */

type Scalar = string | number | boolean | null;

export class Remarked {
  constructor(
    readonly words: Scalar,
    readonly remark: string,
  ) {}
}

export type Wording = Scalar | Remarked | readonly Wording[] | { readonly [key: string]: Wording };

/**
 * A table as the page carries it: numbers in a list, and text as a list of indices into its
 * distinct values.
 */
export interface PackedTable {
  readonly stage: string;
  readonly kind: string;
  readonly columns: Readonly<
    Record<
      string,
      | readonly (number | null)[]
      | { readonly levels: readonly (string | null)[]; readonly codes: readonly number[] }
    >
  >;
}

export interface RevisedTable {
  readonly table: string;
  readonly column: string;
  readonly unit: string;
  readonly revisions: readonly {
    readonly label: string;
    readonly old: number;
    readonly now: number;
  }[];
}

/** What a page's script is given. */
export type Payload =
  | {
      readonly page: 'report';
      readonly tables: readonly PackedTable[];
      readonly basis: Readonly<Record<string, string>>;
    }
  | { readonly page: 'diff'; readonly tables: readonly RevisedTable[] };

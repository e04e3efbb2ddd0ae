import type { Cell } from '../../tables/schema.ts';

/** A table that your stage makes. Cells outside the key may be missing. */
export interface TableDeclaration {
  readonly description?: string;
  readonly key: readonly string[];
  readonly columns: Readonly<Record<string, 'text' | 'integer' | 'number'>>;
}

/** For each output, a table or the name of a file. */
export type OwnOutputs = Readonly<Record<string, TableDeclaration | string>>;

type Returned<Output> = Output extends TableDeclaration
  ? Iterable<{
      readonly [Name in keyof Output['columns']]:
        | (Output['columns'][Name] extends 'text' ? string : number)
        | null;
    }>
  : string | Uint8Array;

type Results<Outputs> = { readonly [Name in keyof Outputs]: Returned<Outputs[Name]> };

export interface StageDefinition<
  Input extends string = string,
  Params extends object = Record<string, unknown>,
  Outputs extends OwnOutputs = OwnOutputs,
> {
  /** The names of the tables that it takes. */
  readonly inputs?: readonly Input[];
  /** Its parameters, with their defaults. */
  readonly params?: Params;
  readonly outputs: Outputs;
  run(context: {
    /** Each table as rows, sorted by its key. */
    readonly inputs: Readonly<Record<Input, Record<string, Cell>[]>>;
    readonly params: Params;
    /** The stage's `files`: each one's name below `data/raw`, and the path to read it from. */
    readonly files: readonly { readonly name: string; readonly path: string }[];
    /** Tells the user of something to look at. */
    warn(message: string): void;
    /** Adds a sentence to the run's closing summary. */
    headline(message: string): void;
  }): Results<NoInfer<Outputs>> | Promise<Results<NoInfer<Outputs>>>;
}

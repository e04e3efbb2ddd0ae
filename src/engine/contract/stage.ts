import type { z } from 'zod';
import type { Schema } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import type { OwnOutputs, StageDefinition } from './short-form.ts';

/** A file that a pipeline lists under `files`. */
export interface RawFile {
  /** Its path below `data/raw`. The same in every folder, so it may stand in outputs. */
  readonly name: string;
  /** Where to read it. Never put this in an output. */
  readonly path: string;
  /** The id of its source in the catalogue, if it is there. */
  readonly source?: string;
}

export interface OptionalInput<S extends Schema = Schema> {
  readonly optional: S;
}

/** An output that is a file of this name, not a table. */
export interface FileOutput {
  readonly file: string;
}

/** `'any'` takes whatever tables the pipeline names. */
export type InputDeclarations = Readonly<Record<string, Schema | OptionalInput>> | 'any';
export type OutputDeclarations = Readonly<Record<string, Schema | FileOutput>>;

export type InputsOf<Declared extends InputDeclarations> = Declared extends 'any'
  ? Readonly<Record<string, Table>>
  : {
      readonly [Name in keyof Declared]: Declared[Name] extends OptionalInput<infer S>
        ? Table<S> | undefined
        : Declared[Name] extends Schema
          ? Table<Declared[Name]>
          : Table | undefined;
    };

type Produced<Declared> = Declared extends Schema ? Table<Declared> : string | Uint8Array;
export type OutputsOf<Declared extends OutputDeclarations> = {
  readonly [Name in keyof Declared]: Produced<Declared[Name]>;
};

/** How a stage speaks. It never prints. */
export interface Notes {
  /** Something that the user should look at. */
  warn(message: string): void;
  /** A result in one short sentence, for the closing summary. */
  headline(message: string): void;
}

export interface StageContext<Params, Inputs> extends Notes {
  readonly params: Params;
  /** Each sorted by its key. */
  readonly inputs: Inputs;
  readonly files: readonly RawFile[];
}

/** A stage type: a function of its parameters, inputs and files, and of nothing else. */
export interface StageType<
  Params extends z.ZodType = z.ZodType,
  Inputs extends InputDeclarations = InputDeclarations,
  Outputs extends OutputDeclarations = OutputDeclarations,
> {
  /** One sentence, for the manual and for editors. */
  readonly summary: string;
  /** What may stand under `with`. The parsed value must be plain JSON. */
  readonly params: Params;
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  /** Whether the pipeline lists `files` for it. */
  readonly readsFiles?: true;
  /** Whether the content decides which outputs have rows; the empty ones are then not published. */
  readonly sparse?: true;
  /** Set where its inputs are separate results, so that one's base year does not hold for the whole. */
  readonly mixesResults?: true;
  /** What a reader must know of all results that rest on this stage, such as their base year. A few words. */
  describeBasis?(params: z.output<Params>): string | undefined;
  run(
    context: StageContext<z.output<Params>, InputsOf<Inputs>>,
  ): NoInfer<OutputsOf<Outputs> | Promise<OutputsOf<Outputs>>>;
}

/** Types a stage. Make it the default export of a module, and name that module under `uses`. */
export function defineStage<
  Params extends z.ZodType,
  const Inputs extends InputDeclarations,
  Outputs extends OutputDeclarations,
>(stage: StageType<Params, Inputs, Outputs>): StageType<Params, Inputs, Outputs>;
export function defineStage<
  const Input extends string,
  Params extends object,
  const Outputs extends OwnOutputs,
>(stage: StageDefinition<Input, Params, Outputs>): StageDefinition<Input, Params, Outputs>;
export function defineStage(stage: object): object {
  return stage;
}

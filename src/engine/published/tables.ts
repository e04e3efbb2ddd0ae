import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PopflowError, UsageError } from '../../errors.ts';
import { didYouMean } from '../../suggest.ts';
import { tableOf } from '../../tables/builder.ts';
import type { Cell, Row, Schema } from '../../tables/schema.ts';
import type { Table } from '../../tables/table.ts';
import { ifExists } from '../files.ts';
import { hashOf } from '../hash.ts';
import { staysBelow } from '../names.ts';
import { type Resource, schemaOfResource } from '../versions/data-package.ts';
import type { OpenVersion } from './open-version.ts';

const NEWLINE = 0x0a;
const PLACE_KEY = '"place":';

const markOf = (place: Cell | undefined): string => PLACE_KEY + JSON.stringify(place);

function rowAround(bytes: Buffer, at: number): Row {
  const start = bytes.lastIndexOf(NEWLINE, at) + 1;
  const line = bytes.toString('utf8', start, bytes.indexOf(NEWLINE, at));
  return JSON.parse(line.endsWith(',') ? line.slice(0, -1) : line);
}

/** A table of a version. It is read from its JSON file, which has one row on each line. */
export class PublishedTable {
  /** As `STAGE/TABLE`. */
  readonly id: string;
  readonly stage: string;
  readonly schema: Schema;
  readonly numRows: number;
  readonly #version: OpenVersion;
  readonly #resource: Resource;

  constructor(version: OpenVersion, resource: Resource, schema: Schema) {
    this.id = resource.path.replace(/\.json$/, '');
    this.stage = this.id.replace(/\/.*/, '');
    this.schema = schema;
    this.numRows = resource.rows ?? 0;
    this.#version = version;
    this.#resource = resource;
  }

  has(...columns: readonly string[]): boolean {
    return columns.every((name) => Object.hasOwn(this.schema.columns, name));
  }

  /** All rows, or those of some places, which are found without parsing the others. */
  rows(places?: readonly string[]): Row[] {
    return [...this.#parse(places)];
  }

  table(places?: readonly string[]): Table {
    return tableOf(this.schema, this.#parse(places));
  }

  /** Where a place's rows lie together, only the first is parsed. */
  *firstRowOfEachPlace(): Generator<Row> {
    const bytes = this.#bytes();
    let lastPlace = '';
    for (let at = bytes.indexOf(PLACE_KEY); at >= 0; at = bytes.indexOf(PLACE_KEY, at + 1)) {
      if (lastPlace && bytes.toString('utf8', at, at + Buffer.byteLength(lastPlace)) === lastPlace)
        continue;
      const row = rowAround(bytes, at);
      lastPlace = `${markOf(row.place)},`;
      yield row;
    }
  }

  *#parse(places: readonly string[] | undefined): Generator<Row> {
    const bytes = this.#bytes();
    const isText = this.schema.columns.place?.type === 'text';
    const marks = places?.map((place) => markOf(isText ? place : Number(place)));
    for (const mark of new Set(marks ?? ['{'])) {
      let at = bytes.indexOf(mark);
      while (at >= 0) {
        const row = rowAround(bytes, at);
        if (!places || mark === markOf(row.place)) yield row;
        at = bytes.indexOf(mark, bytes.indexOf(NEWLINE, at));
      }
    }
  }

  #bytes(): Buffer {
    const { folder, label } = this.#version;
    const { path, hash } = this.#resource;
    const bytes = ifExists(() => readFileSync(join(folder, path)));
    if (bytes && `sha256:${hashOf(bytes)}` === hash) return bytes;
    throw new PopflowError(
      `${path} of ${label} is ${bytes ? 'not as it was published' : 'missing'}. ` +
        '"popflow verify" shows what else is wrong, and how to fix it.',
    );
  }
}

/** The main tables first, and then the others in the pipeline's order. */
export function tablesOf(version: OpenVersion): PublishedTable[] {
  const { resources, popflow } = version.dataPackage;
  const tables = resources.flatMap((resource) => {
    const schema = schemaOfResource(resource);
    const isReadable = schema && resource.format === 'json' && staysBelow(resource.path);
    return isReadable ? new PublishedTable(version, resource, schema) : [];
  });
  const main = (popflow.main ?? []).flatMap(({ table }) => tables.filter(({ id }) => id === table));
  return [...new Set([...main, ...tables])];
}

/** The names that are wanted, each by `STAGE/TABLE`, a stage, or a table's name. Default: all. */
export function selectNames(names: readonly string[], wanted: readonly string[] = []): string[] {
  const matches = (name: string, asked: string): boolean =>
    [name, name.replace('/', '.'), ...name.split('/')].includes(asked.replace(/\.csv$/, '')) ||
    name === asked;
  const unknown = wanted.find((asked) => !names.some((name) => matches(name, asked)));
  if (unknown !== undefined) {
    const parts = unknown.includes('/') ? [] : names.flatMap((name) => name.split('/'));
    throw new UsageError(
      `There is no table "${unknown}". ${didYouMean(unknown, [...names, ...parts])}`,
    );
  }
  return names.filter((name) => wanted.length === 0 || wanted.some((each) => matches(name, each)));
}

export function selectTables(
  tables: readonly PublishedTable[],
  wanted?: readonly string[],
): PublishedTable[] {
  const ids = selectNames(
    tables.map(({ id }) => id),
    wanted,
  );
  return tables.filter(({ id }) => ids.includes(id));
}

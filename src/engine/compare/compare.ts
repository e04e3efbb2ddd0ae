import { join } from 'node:path';
import { PopflowError, UsageError } from '../../errors.ts';
import { readCsvTable } from '../../formats/csv-table.ts';
import { didYouMean } from '../../suggest.ts';
import { diffTables, ROUNDING_NOISE } from '../../tables/diff.ts';
import type { Table } from '../../tables/table.ts';
import { ifExists } from '../files.ts';
import { hashOfFile } from '../hash.ts';
import { staysBelow } from '../names.ts';
import type { Project } from '../project.ts';
import { type Resource, readDataPackage, schemaOfResource } from '../versions/data-package.ts';
import { Records } from '../versions/records.ts';
import { resolveReference, type Version, versionBefore } from '../versions/reference.ts';
import { type OpenVersion, upstreamCauses } from './causes.ts';
import type { ChangedTable } from './changes.ts';

export interface CompareOptions {
  /**
   * A number is revised only if it moves by more than `abs`, and by more than `rel` times its old
   * size.
   */
  readonly abs?: number;
  readonly rel?: number;
  /** Only these: each `STAGE/TABLE`, a stage, or a table's name. */
  readonly tables?: readonly string[];
  /** Only the rows of these places, by id or name. */
  readonly places?: readonly string[];
}

export interface Comparison {
  readonly old: string;
  readonly new: string;
  readonly tables: readonly ChangedTable[];
  readonly unchanged: number;
  readonly placeNames: ReadonlyMap<string, string>;
}

function open(version: Version): OpenVersion {
  return { ...version, dataPackage: readDataPackage(version.folder) };
}

/** Tables by `STAGE/TABLE`, and other files of stages by their path. */
function resourcesOf({ dataPackage }: OpenVersion): Map<string, Resource> {
  const compared = dataPackage.resources.filter(
    ({ path, schema, format }) =>
      staysBelow(path) && path.includes('/') && (!schema || format === 'csv'),
  );
  return new Map(
    compared.map((resource) => [
      resource.schema ? resource.path.replace(/\.csv$/, '') : resource.path,
      resource,
    ]),
  );
}

function hashOfResource({ folder, label }: Version, { path }: Resource): string {
  const hash = ifExists(() => hashOfFile(join(folder, path)));
  if (hash) return hash;
  throw new PopflowError(`${label} lacks ${path}. "popflow verify" shows what else is wrong.`);
}

/** By index, since a published table may have millions of rows, and the diff reads typed columns. */
function rowsOfPlaces(table: Table, places: readonly string[]): Table {
  const indices = Array.from({ length: table.numRows }, (_, row) => row);
  return table.take(indices.filter((row) => places.includes(String(table.get('place', row)))));
}

async function readTable({ folder }: Version, resource: Resource): Promise<Table | undefined> {
  const schema = schemaOfResource(resource);
  return (
    schema &&
    readCsvTable(join(folder, resource.path), join(folder, resource.path), schema, 'published')
  );
}

async function placeNamesOf(versions: readonly OpenVersion[]): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const version of versions) {
    for (const resource of resourcesOf(version).values()) {
      if (
        resource.kind !== 'places' ||
        !resource.schema?.fields.some(({ name }) => name === 'name')
      )
        continue;
      for (const { place, name } of (await readTable(version, resource))?.rows() ?? [])
        names.set(String(place), String(name));
    }
  }
  return names;
}

function selectTables(names: readonly string[], wanted: readonly string[] = []): readonly string[] {
  const matches = (name: string, asked: string): boolean =>
    [name, name.replace('/', '.'), ...name.split('/')].includes(asked.replace(/\.csv$/, '')) ||
    name === asked;
  const unknown = wanted.find((asked) => !names.some((name) => matches(name, asked)));
  if (unknown !== undefined)
    throw new UsageError(`Neither version has a table "${unknown}". ${didYouMean(unknown, names)}`);
  return wanted.length === 0
    ? names
    : names.filter((name) => wanted.some((asked) => matches(name, asked)));
}

/** With one reference, compares it with the version before it. */
export async function compareVersions(
  project: Project,
  first: string,
  second: string | undefined,
  options: CompareOptions,
): Promise<Comparison> {
  const records = new Records(project);
  const named = await resolveReference(project, records, first);
  const old = open(second === undefined ? versionBefore(project, records, named) : named);
  const now = open(second === undefined ? named : await resolveReference(project, records, second));
  const tolerance = {
    abs: options.abs ?? ROUNDING_NOISE.abs,
    rel: options.rel ?? ROUNDING_NOISE.rel,
  };
  const placeNames = await placeNamesOf([old, now]);
  const places = options.places?.flatMap((asked) => [
    asked,
    ...[...placeNames].flatMap(([id, name]) =>
      [id, name].some((each) => each.toLowerCase() === asked.toLowerCase()) ? id : [],
    ),
  ]);
  const unknown =
    placeNames.size > 0
      ? options.places?.find(
          (asked) =>
            ![...placeNames].flat().some((each) => each.toLowerCase() === asked.toLowerCase()),
        )
      : undefined;
  if (unknown !== undefined)
    throw new UsageError(
      `Neither version has a place "${unknown}". ${didYouMean(unknown, [...placeNames].flat())}`,
    );

  const before = resourcesOf(old);
  const after = resourcesOf(now);
  const hasPlace = (name: string): boolean =>
    [before, after].every(
      (each) =>
        !each.has(name) || each.get(name)?.schema?.fields.some((field) => field.name === 'place'),
    );
  const names = selectTables(
    [...new Set([...after.keys(), ...before.keys()])].sort(),
    options.tables,
  ).filter((name) => !places?.length || hasPlace(name));
  const tables: ChangedTable[] = [];
  for (const table of names) {
    const a = before.get(table);
    const b = after.get(table);
    if (!a || !b) {
      tables.push({ table, change: a ? 'removed' : 'added', causes: [] });
      continue;
    }
    if (hashOfResource(old, a) === hashOfResource(now, b)) continue;
    const changed = {
      table,
      change: 'changed',
      causes: upstreamCauses(old, now, table.replace(/\/.*/, ''), records),
    } as const;
    const read = await Promise.all([readTable(old, a), readTable(now, b)]);
    const [oldTable, newTable] = read.map((each) =>
      each && places?.length ? rowsOfPlaces(each, places) : each,
    );
    if (!oldTable || !newTable) {
      tables.push(changed);
      continue;
    }
    const diff = diffTables(oldTable, newTable, tolerance);
    const lists = [
      diff.addedColumns,
      diff.removedColumns,
      diff.addedRows,
      diff.removedRows,
      diff.revised.columns,
    ];
    if (lists.some(({ length }) => length > 0))
      tables.push({ ...changed, compared: { old: oldTable, now: newTable, diff } });
  }
  return {
    old: old.label,
    new: now.label,
    tables,
    unchanged: names.length - tables.length,
    placeNames,
  };
}

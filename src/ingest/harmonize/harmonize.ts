import { basename } from 'node:path';
import { toArquero } from '../../tables/arquero.ts';
import { tableOf } from '../../tables/builder.ts';
import * as schemas from '../../tables/harmonized.ts';
import type { Row } from '../../tables/schema.ts';
import { firstOfEachKey } from '../../tables/sort.ts';
import type { Table } from '../../tables/table.ts';
import type { FileReading, ReadContext, Reading } from '../figures/layout.ts';
import { MEASURE_NAMES } from '../figures/measures.ts';
import { type Block, parseLabels } from './blocks.ts';
import { measureTables } from './measure-tables.ts';
import { type Identity, identify, japaneseIdsOfOutline } from './place-ids.ts';
import { HARMONIZED, type Harmonized } from './tables.ts';
import { warnOfMixedUnits } from './unit-check.ts';

const MOST_NAMED = 5;

/** For each fact of a place, the first file that gives it wins. */
function mergePlaces(identities: readonly Identity[]): Table<typeof schemas.PLACES> {
  const merged = new Map<string, Identity>();
  for (const next of identities) {
    const first = merged.get(next.place) ?? next;
    const {
      name = next.name,
      name_local = next.name_local,
      kind = next.kind,
      parent = next.parent,
    } = first;
    merged.set(next.place, {
      ...first,
      name,
      name_local,
      kind,
      parent,
      groups: first.groups ?? next.groups,
    });
  }
  const rows = [...merged.values()].map(
    ({
      place,
      name,
      name_local = null,
      kind,
      parent = null,
      groups = null,
      fallbackName,
      fallbackKind,
    }) => ({
      place,
      name: name ?? name_local ?? fallbackName,
      kind: kind ?? fallbackKind,
      parent,
      name_local,
      groups,
    }),
  );
  return firstOfEachKey(tableOf(schemas.PLACES, rows));
}

/** Turns what the readers found into the harmonized tables: place ids, persons, ages, and one row for each key. */
export async function harmonize(
  files: readonly FileReading[],
  { settings, warn }: ReadContext,
): Promise<Harmonized> {
  const ownFiles = files.filter(
    ({ file, readings }) => !file.source && readings.some(({ source }) => source === 'own'),
  );
  const sourceOf = ({ file }: FileReading, { source }: Reading): string =>
    file.source ??
    (source === 'own' && ownFiles.length > 1 ? basename(file.name).replace(/\..*/, '') : source);
  const identities: Identity[] = [];
  const unmatched: Row<typeof schemas.UNMATCHED>[] = [];
  const blocks: Block[] = [];
  for (const file of files) {
    for (const reading of file.readings) {
      const source = settings.source ?? sourceOf(file, reading);
      const places = identify(reading.areas, settings['place-codes'] === 'own');
      for (const [label, identity] of places) {
        identities.push(identity);
        if (identity.isUnmatched) unmatched.push({ source, label, place: identity.place });
      }
      for (const figures of reading.figures) {
        blocks.push(
          parseLabels(
            figures,
            settings.source ?? figures.source ?? source,
            (label) => places.get(label)?.place,
            settings,
          ),
        );
      }
    }
  }

  const tables: Record<string, Table> = Object.fromEntries(
    Object.entries(HARMONIZED).map(([name, schema]) => [name, tableOf(schema, [])]),
  );
  for (const measure of MEASURE_NAMES) {
    const ofMeasure = blocks.filter(({ figures }) => figures.measure === measure);
    if (ofMeasure.length > 0)
      for (const table of measureTables(measure, ofMeasure, warn))
        tables[table.schema.name] = table;
  }
  const outlines = files.flatMap(({ boundaries = [] }) =>
    [...boundaries].flatMap(([code, geometry]) =>
      japaneseIdsOfOutline(code).map((place) => ({ place, geometry })),
    ),
  );
  const harmonized = {
    ...(tables as Harmonized),
    places: mergePlaces(identities),
    boundaries: firstOfEachKey(tableOf(schemas.BOUNDARIES, outlines)),
    unmatched: firstOfEachKey(tableOf(schemas.UNMATCHED, unmatched)),
  };
  const labels = harmonized.unmatched.distinct('label');
  if (labels.length > 0) {
    const named =
      labels.slice(0, MOST_NAMED).join(', ') +
      (labels.length > MOST_NAMED ? ` and ${labels.length - MOST_NAMED} more` : '');
    warn(
      `No known country is called ${named}. Their rows are kept, and the table "unmatched" lists them. For labels of your own, set place-codes to own.`,
    );
  }
  if (
    settings.years &&
    MEASURE_NAMES.every((measure) => harmonized[measure].numRows === 0) &&
    harmonized['population-by-age'].numRows === 0
  ) {
    warn('No figure of these files lies in the years that the setting "years" keeps.');
  }
  if (harmonized.population.text('source').levels.length > 1)
    warnOfMixedUnits(toArquero(harmonized.population), warn);
  return withDerivedRates(harmonized);
}

async function withDerivedRates(tables: Harmonized): Promise<Harmonized> {
  const {
    fertility,
    'fertility-pattern': pattern,
    'total-fertility': totals,
    mortality,
    deaths,
    exposure,
  } = tables;
  const [hasPattern, hasCounts] = [
    pattern.numRows > 0 && totals.numRows > 0,
    deaths.numRows > 0 && exposure.numRows > 0,
  ];
  if (!hasPattern && !hasCounts) return tables;
  const { withCountedMortality, withPatternFertility } = await import('./derived-rates.ts');
  return {
    ...tables,
    fertility: hasPattern ? withPatternFertility(fertility, pattern, totals) : fertility,
    mortality: hasCounts ? withCountedMortality(mortality, deaths, exposure) : mortality,
  };
}

import { op } from 'arquero';
import { z } from 'zod';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { warnOfUnitSlips } from '../../src/ingest/harmonize/unit-check.ts';
import { didYouMean } from '../../src/suggest.ts';
import { fromArquero, lookUp, toArquero } from '../../src/tables/arquero.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { POPULATION, POPULATION_BY_AGE } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, type Schema, text } from '../../src/tables/schema.ts';
import type { Table } from '../../src/tables/table.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const RANKS = defineSchema({
  name: 'ranks',
  description: '',
  key: ['source'],
  columns: { source: text(''), rank: integer('') },
});

function spliced<S extends Schema>(
  schema: S,
  table: Table | undefined,
  sources: readonly string[],
  places?: readonly string[],
): Table<S> {
  if (!table) return tableOf(schema, []);
  const chosen = table.where({ place: places });
  const unranked = chosen.distinct('source').find((source) => !sources.includes(String(source)));
  if (unranked !== undefined) {
    throw new PopflowError(
      `The source "${unranked}" is not under "sources". Add it where it ranks. ${didYouMean(String(unranked), sources)}`,
    );
  }
  const ranks = tableOf(
    RANKS,
    [...new Set(sources)].map((source, rank) => ({ source, rank })),
  );
  const best = lookUp(toArquero(chosen), toArquero(ranks), ['source'])
    .groupby('place', 'variant', 'year')
    .filter((row: { rank: number }) => row.rank === op.min(row.rank));
  return fromArquero(schema, best.ungroup());
}

export default defineStage({
  summary:
    'Leaves one source for each place, variant and year: the first in the list that has a figure. Rows keep their source.',
  params: z.strictObject({
    sources: z.array(z.string()).min(1).describe('The ids of the sources, the most trusted first.'),
    places: z.array(z.string()).optional().describe('The places to keep. Default: all.'),
  }),
  inputs: {
    population: { optional: POPULATION },
    'population-by-age': { optional: POPULATION_BY_AGE },
  },
  outputs: { population: POPULATION, 'population-by-age': POPULATION_BY_AGE },
  sparse: true,
  run({ params: { sources, places }, inputs, warn }) {
    if (inputs.population) warnOfUnitSlips(inputs.population.where({ place: places }), warn);
    const held = Object.values(inputs).flatMap(
      (table) => table?.text('place').levels.map(String) ?? [],
    );
    warnOfUnmet('places', places, held, 'no input has figures for that id', warn);
    return {
      population: spliced(POPULATION, inputs.population, sources, places),
      'population-by-age': spliced(POPULATION_BY_AGE, inputs['population-by-age'], sources, places),
    };
  },
});

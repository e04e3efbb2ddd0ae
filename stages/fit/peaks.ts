import { z } from 'zod';
import { PLACES_INPUT, PlaceDirectory, placesParam } from '../../src/analysis/common/places.ts';
import { variantParam } from '../../src/analysis/common/rows-by-year.ts';
import { type Observations, observationsByPlace } from '../../src/analysis/fits/observations.ts';
import { indexOfLargest } from '../../src/demography/curves/direct-methods.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { listed } from '../../src/suggest.ts';
import { tableOf } from '../../src/tables/builder.ts';
import { PLACE, POPULATION } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, optional, persons, text } from '../../src/tables/schema.ts';

const PEAKS = defineSchema({
  name: 'peaks',
  description: 'When each population is largest, in its estimates and one projection.',
  key: ['place'],
  columns: {
    place: PLACE,
    status: text(
      '`peak` within the projection, `already-falling` if largest before it, or `still-growing` if largest at its end',
    ),
    peak_year: optional(integer('Empty for a place that is still growing')),
    peak_population: optional(persons('Empty for a place that is still growing')),
    last_year: integer('The end of the projection'),
    last_population: persons('Population then'),
    base_year: optional(integer('The last year with an estimate')),
  },
});

export default defineStage({
  summary: 'Reads the year and size of each peak from a projection.',
  params: z.strictObject({ places: placesParam, variant: variantParam }),
  inputs: { population: POPULATION, places: PLACES_INPUT },
  outputs: { peaks: PEAKS },
  run({ params, inputs, warn, headline }) {
    const projected = observationsByPlace(inputs.population, [params.variant]);
    const observations = observationsByPlace(inputs.population, ['estimate', params.variant]);
    // Rows are sorted by year, so the last of a place stays.
    const lastEstimates = new Map(
      inputs.population
        .where({ variant: 'estimate' })
        .rows()
        .map(({ place, year }) => [place, year]),
    );
    const directory = new PlaceDirectory(inputs.places);
    const unprojected = params.places
      ? []
      : directory.select(observations.keys()).filter((id) => !projected.has(id));
    if (unprojected.length > 0)
      warn(`Left out ${listed(unprojected)}: no figures in the variant ${params.variant}.`);
    const rows = directory.select(projected.keys(), params.places).map((place) => {
      const { years, values } = observations.get(place) as Observations;
      const top = indexOfLargest(values);
      const last = {
        place,
        base_year: lastEstimates.get(place) ?? null,
        last_year: years.at(-1) as number,
        last_population: values.at(-1) as number,
      };
      if (top === years.length - 1)
        return { ...last, status: 'still-growing', peak_year: null, peak_population: null };
      const isPast =
        (years[top] as number) <= (lastEstimates.get(place) ?? Number.NEGATIVE_INFINITY);
      return {
        ...last,
        status: isPast ? 'already-falling' : 'peak',
        peak_year: years[top] as number,
        peak_population: values[top] as number,
      };
    });
    const count = (status: string): number => rows.filter((row) => row.status === status).length;
    headline(
      `Peaks of ${rows.length} places, in the ${params.variant} variant${rows[0]?.base_year ? ` from the base year ${rows[0].base_year}` : ''}: ${count('already-falling')} past, ${count('peak')} to come by ${rows[0]?.last_year}, ${count('still-growing')} not in sight.`,
    );
    return { peaks: tableOf(PEAKS, rows) };
  },
});

import { z } from 'zod';
import { finite, yearlyGrowth } from '../../src/analysis/common/figures.ts';
import { PLACES_INPUT, PlaceDirectory } from '../../src/analysis/common/places.ts';
import { type Observations, observationsByPlace } from '../../src/analysis/fits/observations.ts';
import { stageSettings } from '../../src/analysis/fits/params.ts';
import { simpleGrowthRate } from '../../src/demography/curves/direct-methods.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { PLACE, POPULATION } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, optional, percent, persons } from '../../src/tables/schema.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const GROWTH_RATES = defineSchema({
  name: 'growth-rates',
  description: 'Growth between break years. Empty where a year has no figure.',
  key: ['place', 'from', 'to'],
  columns: {
    place: PLACE,
    from: integer('First year'),
    to: integer('Last year'),
    start: optional(persons('Population in the first year')),
    end: optional(persons('Population in the last year')),
    growth_pct: optional(
      percent('Growth per year over the starting population, without compounding'),
    ),
    compound_growth_pct: optional(percent('Growth per year, compounded continuously')),
  },
});

export default defineStage({
  summary: 'Growth rates between break years.',
  params: z.strictObject({
    breaks: z.array(z.int()).min(2).describe('The years between which to measure.'),
    places: stageSettings.places,
    variant: stageSettings.variant,
  }),
  inputs: { population: POPULATION, places: PLACES_INPUT },
  outputs: { 'growth-rates': GROWTH_RATES },
  run({ params, inputs, warn }) {
    const builder = new TableBuilder(GROWTH_RATES);
    const observations = observationsByPlace(inputs.population, [params.variant]);
    const breaks = [...new Set(params.breaks)].sort((a, b) => a - b);
    const places = new PlaceDirectory(inputs.places).select(observations.keys(), params.places);
    const observedYears = places.flatMap((place) => [...(observations.get(place)?.years ?? [])]);
    warnOfUnmet('breaks', breaks, observedYears, 'no place has a figure for that year', warn);
    for (const place of places) {
      const { years, values } = observations.get(place) as Observations;
      for (const [index, to] of breaks.slice(1).entries()) {
        const from = breaks[index] as number;
        const [start = Number.NaN, end = Number.NaN] = [
          values[years.indexOf(from)],
          values[years.indexOf(to)],
        ];
        const growth = {
          growth_pct: finite(simpleGrowthRate(start, end, to - from)),
          compound_growth_pct: yearlyGrowth(start, end, to - from),
        };
        builder.add({ place, from, to, start: finite(start), end: finite(end), ...growth });
      }
    }
    return { 'growth-rates': builder.build() };
  },
});

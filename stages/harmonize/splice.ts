import { defineStage, POPULATION, POPULATION_BY_AGE, spliceSources, z } from '../../src/index.ts';

export default defineStage({
  summary:
    'Leaves one source for each place, variant and year: the first in the list that has a ' +
    'figure. Rows keep their source.',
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
  run: ({ params, inputs, warn }) => spliceSources(inputs, params, warn),
});

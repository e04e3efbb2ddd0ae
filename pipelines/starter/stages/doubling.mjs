import { defineStage } from 'popflow';

export default defineStage({
  inputs: ['population'],
  params: { factor: 2 },
  outputs: {
    doubling: {
      description: 'The first year in which each place has grown by the factor.',
      key: ['place'],
      columns: { place: 'text', year: 'integer' },
    },
  },
  run({ inputs, params }) {
    const estimates = inputs.population.filter((row) => row.variant === 'estimate');
    const places = [...new Set(estimates.map((row) => row.place))];
    return {
      doubling: places.map((place) => {
        const rows = estimates.filter((row) => row.place === place);
        return {
          place,
          year:
            rows.find((row) => row.population >= params.factor * rows[0].population)?.year ?? null,
        };
      }),
    };
  },
});

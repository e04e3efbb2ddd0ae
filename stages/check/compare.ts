import { op, escape as outside } from 'arquero';
import { z } from 'zod';
import { percentChange } from '../../src/analysis/common/figures.ts';
import { PlaceDirectory } from '../../src/analysis/common/places.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { didYouMean, listed } from '../../src/suggest.ts';
import { fromArquero, lookUp, toArquero } from '../../src/tables/arquero.ts';
import { PLACE, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, number, optional, percent, text } from '../../src/tables/schema.ts';
import type { Table } from '../../src/tables/table.ts';
import { warnOfUnmet } from '../../src/tables/unmet-requests.ts';

const ERRORS = defineSchema({
  name: 'errors',
  description:
    "Computed figures beside their publisher's, place by place. Aggregates are left out.",
  key: ['place', 'series', 'year'],
  columns: {
    place: PLACE,
    series: text('The scenario, or the sex'),
    year: YEAR,
    computed: number('Ours'),
    published: number("The publisher's"),
    difference: number('Computed less published'),
    error_pct: optional(percent('The difference over the published figure')),
  },
});

interface Pair {
  computed: number;
  published: number | undefined;
  counterpart: string;
  series: string;
}

export default defineStage({
  summary:
    'Sets the input `computed` beside the input `published`, by place, year, and scenario or sex.',
  params: z.strictObject({
    column: z.string().default('population').describe('The figure, in both tables.'),
    variants: z
      .record(z.string(), z.string())
      .default({})
      .describe('For a scenario, the published variant if it has another name.'),
    'estimates-as': z
      .string()
      .default('estimate')
      .describe('The variant that published estimates count as.'),
    years: z.array(z.int()).optional().describe('Default: all that both have.'),
  }),
  inputs: 'any',
  outputs: { errors: ERRORS },
  run({ params: { column, variants, years, 'estimates-as': estimatesAs }, inputs, warn }) {
    const [ours, theirs] =
      'scenario' in (inputs.computed?.columns ?? {}) ? ['scenario', 'variant'] : ['sex', 'sex'];
    const side = (name: string, series: string): Table => {
      const table = inputs[name];
      if (!table) throw new PopflowError(`This stage needs the input "${name}".`);
      const lacking = ['place', 'year', series, column].find((each) => !(each in table.columns));
      if (lacking)
        throw new PopflowError(
          `The input "${name}" has no column "${lacking}". ${didYouMean(lacking, Object.keys(table.columns))}`,
        );
      return table.where({ year: years });
    };
    const all = side('computed', ours);
    const places = new PlaceDirectory().select(all.distinct('place').map(String));
    const computed = toArquero(all.where({ place: places }))
      .select('place', 'year', { [ours]: 'series', [column]: 'computed' })
      .derive({ counterpart: outside(({ series }: Pair) => variants[series] ?? series) });
    const published = toArquero(side('published', theirs))
      .select('place', 'year', {
        [theirs]: 'counterpart',
        [column]: 'published',
      })
      .derive({
        counterpart: outside(({ counterpart }: Pair) =>
          counterpart === 'estimate' ? estimatesAs : counterpart,
        ),
      });
    const pairs = lookUp(computed, published, ['place', 'year', 'counterpart'])
      .filter((row: Pair) => op.is_finite(row.published))
      .derive({
        difference: (row: Pair) => row.computed - (row.published as number),
        error_pct: outside((row: Pair) => percentChange(row.published as number, row.computed)),
      });
    const errors = fromArquero(ERRORS, pairs);
    const compared = new Set(errors.distinct('place'));
    const unmatched = places.filter((place) => !compared.has(place));
    if (unmatched.length > 0)
      warn(`Nothing published matches ${listed(unmatched)}, so they are not compared.`);
    warnOfUnmet(
      'years',
      years,
      errors.numbers('year'),
      'the two inputs do not both have that year',
      warn,
    );
    const renamed = Object.keys(variants);
    warnOfUnmet(
      'variants',
      renamed,
      errors.distinct('series'),
      'the scenario or its variant is not there',
      warn,
    );
    return { errors };
  },
});

import { op } from 'arquero';
import { z } from 'zod';
import { CURVES, FIT } from '../../src/analysis/fits/tables.ts';
import { defineStage } from '../../src/engine/contract/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { fromArquero, lookUp, toArquero } from '../../src/tables/arquero.ts';
import { PLACE, POPULATION, VARIANT, YEAR } from '../../src/tables/harmonized.ts';
import { defineSchema, integer, number, persons } from '../../src/tables/schema.ts';

const BY_YEAR = defineSchema({
  name: 'nearest-by-year',
  description: 'For each year, the variant that lies nearest to the curve.',
  key: ['place', 'fit', 'year'],
  columns: {
    place: PLACE,
    fit: FIT,
    year: YEAR,
    variant: VARIANT,
    population: persons('Under that variant'),
    fitted: number('On the curve', { unit: 'persons' }),
  },
});

const OVERALL = defineSchema({
  name: 'nearest-overall',
  description: 'The variants, ranked by their distance from the curve over all years.',
  key: ['place', 'fit', 'variant'],
  columns: {
    place: PLACE,
    fit: FIT,
    variant: VARIANT,
    rmse: persons('Root mean square distance'),
    rank: integer('1 for the nearest'),
  },
});

interface Gap {
  population: number;
  fitted: number | null;
  gap: number;
}

export default defineStage({
  summary:
    "Finds which of a projection's variants lies nearest to each fitted curve, year by year and overall.",
  params: z.strictObject({
    from: z.int().optional().describe('The first year compared. Default: all that both have.'),
  }),
  inputs: { curves: CURVES, variants: POPULATION },
  outputs: { 'by-year': BY_YEAR, overall: OVERALL },
  run({ params: { from = Number.NEGATIVE_INFINITY }, inputs: { curves, variants } }) {
    const projected = variants.filter(
      (row) => variants.get('variant', row) !== 'estimate' && variants.get('year', row) >= from,
    );
    const [first, ...others] = [...curves.groupBy('fit').values()].map((curve) =>
      lookUp(toArquero(projected), toArquero(curve).select('place', 'year', 'fit', 'fitted'), [
        'place',
        'year',
      ])
        .filter((row: Gap) => op.is_finite(row.fitted))
        .derive({ gap: (row: Gap) => op.abs(row.population - (row.fitted as number)) }),
    );
    const gaps = first?.concat(others);
    if (!gaps?.numRows())
      throw new PopflowError(
        'The curves and the variants have no place and year in common. Extend the fit with "curve".',
      );
    const overall = gaps
      .groupby('place', 'fit', 'variant')
      .rollup({ rmse: (row: Gap) => op.sqrt(op.mean(row.gap * row.gap)) })
      .groupby('place', 'fit')
      .orderby('rmse', 'variant')
      .derive({ rank: op.row_number() });
    const byYear = gaps.orderby('gap', 'variant').dedupe('place', 'fit', 'year');
    return {
      'by-year': fromArquero(BY_YEAR, byYear.reify()),
      overall: fromArquero(OVERALL, overall.ungroup().reify()),
    };
  },
});

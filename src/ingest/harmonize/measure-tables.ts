import { PopflowError } from '../../errors.ts';
import { position } from '../../formats/sheet.ts';
import { POPULATION } from '../../tables/harmonized.ts';
import type { Table } from '../../tables/table.ts';
import { type AgeGroup, SEXES } from '../figures/labels.ts';
import { ABSENT } from '../figures/layout.ts';
import { MEASURES, type Measure, type MeasureRules, valueColumn } from '../figures/measures.ts';
import { AgeCheck } from './age-check.ts';
import type { Block } from './blocks.ts';
import { BOTH, FEMALE, Grid, MALE } from './grid.ts';
import { seriesOf } from './group-into-series.ts';
import { SeriesWriter } from './series-writer.ts';
import { checkedAgeSum, checkSexes } from './total-check.ts';

function refuseWrongShape(measure: Measure, blocks: readonly Block[]): void {
  const { schema, isCount }: MeasureRules = MEASURES[measure];
  for (const { figures, age, values } of blocks) {
    const hasAges = age.meanings.some(Boolean);
    const fault =
      (hasAges && !('age' in schema.columns) && 'has no ages') ||
      (!hasAges && 'age' in schema.columns && !isCount && 'needs a column of ages') ||
      ((values[MALE] || (values[FEMALE] && values[BOTH])) &&
        !('sex' in schema.columns) &&
        'is not by sex');
    if (fault && figures.lines.length > 0)
      throw new PopflowError(
        `${position(figures.sheet)}: a table of ${measure} ${fault}. Check "measure" and "columns".`,
      );
  }
}

/** Checks and writes all that the blocks say of one measure. Population gives two tables: by age, and in total. */
export function measureTables(
  measure: Measure,
  blocks: readonly Block[],
  warn: (message: string) => void,
): Table[] {
  const { schema, isCount, allAges, largest }: MeasureRules = MEASURES[measure];
  refuseWrongShape(measure, blocks);
  const grid = new Grid(blocks, schema.columns[valueColumn(measure)]?.min ?? ABSENT, largest);
  const ages = new AgeCheck(grid, allAges === true);
  const { groups, values, width, totalSlot } = grid;
  const rows = blocks.reduce((sum, { figures }) => sum + figures.lines.length, 0);
  const writer = new SeriesWriter(schema, rows * 2);
  const totalWriter = measure === 'population' ? new SeriesWriter(POPULATION, rows) : undefined;
  const totals = new Float64Array(SEXES.length);
  const byAge = 'age' in schema.columns;
  let partial: { count: number; first: string } | undefined;

  for (const series of seriesOf(blocks)) {
    grid.fill(series);
    // The bounds of a prediction interval are quantiles, and those do not add up.
    const addsUp = isCount && !series.variant.endsWith('-pi');
    if (addsUp) checkSexes(grid);
    // "both" is written only where the sexes are not.
    const hasBothSexes = hasFigures(grid, FEMALE, byAge) && hasFigures(grid, MALE, byAge);
    for (let sex = 0; sex < SEXES.length; sex++) {
      const stated = values[sex * width + totalSlot] as number;
      const isWritten = sex !== BOTH || !hasBothSexes;
      const extent = totalSlot === 0 ? 'none' : ages.check(sex);
      const sum = addsUp && extent === 'whole' ? checkedAgeSum(grid, sex) : Number.NaN;
      totals[sex] = stated > ABSENT ? stated : sum;
      if (!byAge && isWritten && stated > ABSENT) writer.add(sex, stated);
      if (extent === 'none' || !isWritten) continue;
      if (extent === 'part' && totalWriter)
        partial = { count: (partial?.count ?? 0) + 1, first: partial?.first ?? grid.describe(sex) };
      for (let slot = 0; slot < totalSlot; slot++) {
        const value = values[sex * width + slot] as number;
        if (value > ABSENT)
          writer.addAge(sex, (groups[slot] as AgeGroup).age, ages.spans[slot] as number, value);
      }
    }
    writer.finish(series);
    // Without a stated total, it is the sum of the rows that were written.
    const ofSexes = (totals[FEMALE] as number) + (totals[MALE] as number);
    const total =
      (values[BOTH * width + totalSlot] as number) > ABSENT || Number.isNaN(ofSexes)
        ? (totals[BOTH] as number)
        : ofSexes;
    if (totalWriter && !Number.isNaN(total)) {
      totalWriter.add(BOTH, total);
      totalWriter.finish(series);
    } else if (
      totalWriter &&
      SEXES.every((_, sex) => !hasFigures(grid, sex, true)) &&
      totals.some((each) => each >= 0)
    ) {
      warn(
        `${position(grid.blocks[series.runs[0]?.block ?? 0]?.figures.sheet ?? { file: '' })} has totals of one sex without the other. They make no population, and are left out.`,
      );
    }
  }
  if (partial) {
    warn(
      `${partial.count} populations by age lack a figure, the first ages or an open last group, so no total is made from them. The first is ${partial.first}.`,
    );
  }
  return [writer.build(), ...(totalWriter ? [totalWriter.build()] : [])];
}

function hasFigures({ values, width, totalSlot }: Grid, sex: number, byAge: boolean): boolean {
  if (!byAge) return (values[sex * width + totalSlot] as number) > ABSENT;
  for (let slot = 0; slot < totalSlot; slot++)
    if ((values[sex * width + slot] as number) > ABSENT) return true;
  return false;
}

import { NumberColumnBuilder, TextColumnBuilder } from '../../tables/builder.ts';
import { integer, text } from '../../tables/schema.ts';
import { keyOrder } from '../../tables/sort.ts';
import { Table } from '../../tables/table.ts';
import { type Block, meaningAt } from './blocks.ts';

/** Neighbouring rows of one block that have the same place, variant and year. */
export interface Run {
  readonly block: number;
  readonly start: number;
  readonly end: number;
}

/** What one source says of one place in one year under one variant: the unit that is checked as a whole. */
export interface Series {
  readonly source: string;
  readonly place: string;
  readonly variant: string;
  readonly year: number;
  readonly span: number;
  readonly runs: readonly Run[];
}

const RUNS = {
  name: 'runs',
  description: '',
  key: ['source', 'place', 'variant', 'year'],
  columns: { source: text(''), place: text(''), variant: text(''), year: integer('') },
};

/** The series of all blocks in the order of their key. Sorting runs, not rows, is what keeps large files quick. */
export function* seriesOf(blocks: readonly Block[]): Generator<Series> {
  const [sources, places, variants] = [
    new TextColumnBuilder(),
    new TextColumnBuilder(),
    new TextColumnBuilder(),
  ];
  const [years, spans, bounds] = [
    new NumberColumnBuilder(),
    new NumberColumnBuilder(),
    new NumberColumnBuilder(),
  ];
  for (const [index, block] of blocks.entries()) {
    const rows = block.figures.lines.length;
    const same = new Uint32Array(rows);
    const [a, b, c] = [
      block.place.codes ?? same,
      block.variant.codes ?? same,
      block.period.codes ?? same,
    ];
    for (let start = 0, end = 1; start < rows; start = end++) {
      while (end < rows && a[end] === a[start] && b[end] === b[start] && c[end] === c[start]) end++;
      const { year, span, isKept, isPast } = meaningAt(block.period, start);
      if (!isKept) continue;
      const variant = meaningAt(block.variant, start);
      sources.add(block.source);
      places.add(meaningAt(block.place, start));
      variants.add(isPast && variant === 'medium' ? 'estimate' : variant);
      years.add(year);
      spans.add(span);
      bounds.add(index);
      bounds.add(start);
      bounds.add(end);
    }
  }
  const [source, place, variant, year] = [
    sources.build(),
    places.build(),
    variants.build(),
    years.build(),
  ];
  const [span, bound] = [spans.build(), bounds.build()];
  const { order, repeats } = keyOrder(new Table(RUNS, { source, place, variant, year }));
  const runAt = (position: number): Run => {
    const at = (order[position] as number) * 3;
    return {
      block: bound[at] as number,
      start: bound[at + 1] as number,
      end: bound[at + 2] as number,
    };
  };
  for (let position = 0, repeat = 0; position < order.length; ) {
    const first = order[position] as number;
    const runs = [runAt(position++)];
    for (; repeats[repeat] === position; repeat++) runs.push(runAt(position++));
    yield {
      source: source.levels[source.codes[first] as number] as string,
      place: place.levels[place.codes[first] as number] as string,
      variant: variant.levels[variant.codes[first] as number] as string,
      year: year[first] as number,
      span: span[first] as number,
      runs,
    };
  }
}

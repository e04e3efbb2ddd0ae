import { COLOURS, type Series } from './chart.ts';
import type { Data } from './data.ts';

/** The source's estimates up to the base year of a stage's projection. */
export function historyPoints(data: Data, stage: string, place: string): Series['points'] {
  return data
    .rowsOfPlace('history', stage, place)
    .map(({ year, population }) => [year, population]);
}

/** One series, or none where the source has no earlier years. */
export function historySeries(data: Data, stage: string | undefined, place: string): Series[] {
  const points = historyPoints(data, stage ?? '', place);
  if (points.length === 0) return [];
  const isSparse = points.length < 5;
  return [
    {
      name: 'estimates',
      colour: COLOURS.grey,
      bold: true,
      points,
      ...(isSparse && { shape: 'dots' }),
    },
  ];
}

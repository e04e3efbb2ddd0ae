import { expect, test } from 'vitest';
import { ingest } from '../support/ingest.ts';

test('labels become place ids, thousands persons, and sexes and ages a total', async () => {
  const { rows, warnings } = await ingest(
    `country,year,age,female (thousands),male (thousands)
Côte d'Ivoire,2020,0-49,1.5,2
Côte d'Ivoire,2020,50+,0.25,0.125
Atlantis,2020,0-49,1,2
Atlantis,2020,50+,3,4
`,
  );
  expect(rows('population')).toEqual([
    ['Atlantis', 'estimate', 2020, 10_000],
    ['CIV', 'estimate', 2020, 3875],
  ]);
  expect(rows('population-by-age').slice(4)).toEqual([
    ['CIV', 'estimate', 2020, 'female', 0, 50, 1500],
    ['CIV', 'estimate', 2020, 'female', 50, null, 250],
    ['CIV', 'estimate', 2020, 'male', 0, 50, 2000],
    ['CIV', 'estimate', 2020, 'male', 50, null, 125],
  ]);
  expect(rows('unmatched')).toEqual([['Atlantis', 'Atlantis']]);
  expect(warnings).toEqual([expect.stringContaining('No known country is called Atlantis.')]);
});

test('a place takes its name from the first file that gives one', async () => {
  const { outputs } = await ingest({
    'a.csv': 'place,year,population\nJPN,2000,1\nFRA,2000,1\n',
    'b.csv': 'place,name,year,population\nJPN,Nippon,2001,1\n',
    'c.csv': 'place,name,year,population\nJPN,Nihon,2002,1\n',
  });
  expect(outputs.places.rows()).toMatchObject([
    { place: 'FRA', name: 'France', kind: 'country', parent: null },
    { place: 'JPN', name: 'Nippon', kind: 'country', parent: null },
  ]);
});

test.each([
  ['ages', 'source,place,year,0-49,50+\na,JPN,2000,1,2\nb,FRA,2000,10,20\n'],
  ['years', 'source,place,2000\na,JPN,3\nb,FRA,30\n'],
])('with %s as headers, each row keeps its own source', async (_, file) => {
  const { outputs } = await ingest(file, { columns: { place: 'place' } });
  expect(outputs.population.rows()).toMatchObject([
    { source: 'a', place: 'JPN', population: 3 },
    { source: 'b', place: 'FRA', population: 30 },
  ]);
});

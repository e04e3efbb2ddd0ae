import { expect, test } from 'vitest';
import { ingest } from '../support/ingest.ts';

// Synthetic figures throughout.
const titled = (title) => `${title}\ncountry,2000\nPeru,2\n`;
const total = async (file, params) => (await ingest(file, params)).rows()[0]?.at(-1);

test.each([
  ['Population (billions)', 2e9],
  ['Population in crores', 2e7],
  ['Population (mio.)', 2e6],
  ['Bevölkerung in Tausend', 2000],
  ['Population en milliers', 2000],
  ['Population in hundreds', 200],
  ["Population ('00)", 200],
  ['Population of a world of six billion', 2],
  ['Population of Mill Hill', 2],
  ['Einwohner, weiblich', undefined],
])('the title "%s" makes 2 into %s', async (title, persons) => {
  expect(await total(titled(title))).toBe(persons);
});

test.each([
  ['population (mn)', 2e6],
  ['pop_k', 2000],
])('the column "%s" keeps its unit when it is named as advised', async (value, persons) => {
  expect(await total(`country,year,${value}\nPeru,2000,2\n`, { columns: { value } })).toBe(persons);
});

test.each([
  [titled('Population (m)'), /Set unit/],
  ['country,year,status,population\nPeru,2000,married,2\n', /parts of a population/],
  ['country,year,age_from,age_to,population\nPeru,2000,65,69,2\n', /some ages only/],
  ['country of birth,sex,2000\nPeru,male,2\n', /Set place to/],
])('%j is refused', (file, message) => expect(ingest(file)).rejects.toThrow(message));

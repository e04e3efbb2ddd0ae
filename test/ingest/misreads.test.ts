import { describe, expect, test } from 'vitest';
import { ingest, workbook } from '../support/ingest.ts';

// Synthetic figures throughout.
const lines = (...list) => `${list.join('\n')}\n`;
const plain = (...rows) => lines('place,year,population', ...rows);
const byAge = (...rows) => lines('place,year,age,population', ...rows);
const totals = async (file, params) =>
  (await ingest(file, params)).rows().map(([place, , year, value]) => [place, year, value]);
const places = async (file, params) => (await totals(file, params)).map(([place]) => place);
const ages = (rows) => rows('population-by-age').map((row) => row.slice(3));

describe('the measure', () => {
  test.each([
    ['a title', lines('GDP (current US$)', 'place,2000,2010', 'ITA,5,6')],
    ['a title above a column "population"', `Share of population (%)\n${plain('ITA,2000,5')}`],
    ['a subtitle', lines('Population', '(% of total)', 'place,2000', 'ITA,5')],
    ['a title about some people', `Urban population\n${plain('ITA,2000,5')}`],
    ['a title about growth', lines('Population growth', 'place,2000,2010', 'ITA,5,6')],
    [
      "a sheet's name",
      workbook({
        Density: [
          ['place', 2000],
          ['ITA', 5],
        ],
      }),
    ],
    ['an indicator', lines('country,indicator,year,value', 'ITA,Refugee population,2000,5')],
    ['an indicator under any header', lines('country,what,2000', 'ITA,GDP per capita,5')],
    ['a second indicator', lines('place,indicator,measure,2000', 'ITA,Population,Share,5')],
    ['births of girls', lines('Female births', 'place,2000', 'ITA,5')],
    ['a unit', lines('country,year,unit,population', 'ITA,2000,PC,5')],
    ['a header in percent', lines('country,year,population (%)', 'ITA,2000,5')],
    ['sexes in percent', lines('country,year,Male (%),Female (%)', 'ITA,2000,49,51')],
    ['a header', lines('country,year,population density', 'ITA,2000,5')],
    ["the file's name, if nothing else speaks", { 'gdp.csv': lines('place,2000', 'ITA,5') }],
  ])('another subject in %s is refused', (_, file) =>
    expect(ingest(file)).rejects.toThrow(/not a whole population/),
  );

  test('naming the column of figures does not lift that, but naming the measure does', async () => {
    const file = lines('country,indicator,year,value', 'ITA,GDP,2000,5');
    await expect(ingest(file, { columns: { value: 'value' } })).rejects.toThrow(/"GDP"/);
    expect(await totals(file, { measure: 'population' })).toEqual([['ITA', 2000, 5]]);
  });

  test('a title about several subjects leaves a column "population" alone', async () => {
    const file = lines('Population and GDP', 'place,year,population,GDP', 'ITA,2000,5,9');
    expect(await totals(file)).toEqual([['ITA', 2000, 5]]);
  });

  test.each([
    [`People over 65\n${plain('ITA,2000,5')}`, ['both', 65, null, 5]],
    [lines('place,year,Population aged 0-14', 'ITA,2000,5'), ['both', 0, 15, 5]],
    [lines('Women under 18', 'place,2000', 'ITA,5'), ['female', 0, 18, 5]],
    [lines('Men by age', 'place,year,0-9,10+', 'ITA,2000,5,6'), ['male', 0, 10, 5]],
    [
      workbook({
        'Women 2000': [
          ['place', '0-9', '10+'],
          ['ITA', 5, 6],
        ],
      }),
      ['female', 0, 10, 5],
    ],
    [lines('place,year,who,0-9,10+', 'ITA,2000,Women,5,6'), ['female', 0, 10, 5]],
  ])('some ages or one sex give no total: %#', async (file, first) => {
    const { rows, warnings } = await ingest(file);
    expect([rows(), ages(rows)[0]]).toEqual([[], first]);
    expect(warnings).toEqual([expect.stringMatching(/ITA, 2000/)]);
  });

  test.each([
    ['Population of Muslims', 'muslims'],
    ['Table 3. Catholic population by country, 2000', 'catholic'],
    ['Population with diabetes in Italy', 'diabetes italy'],
    ['Population (Roma)', 'roma'],
    ['Population: Welsh speakers', 'welsh speakers'],
    ['Population by religion: Muslim', 'muslim'],
    ['Population, 2000, Muslim', 'muslim'],
    ['Deaths from cancer', 'cancer'],
  ])('unknown words beside the measure get a warning: %s', async (title, words) => {
    const file = lines(title, 'place,2000', 'ITA,5');
    expect((await ingest(file)).warnings).toEqual([
      expect.stringContaining(`"${words}" may mean some of the people only`),
    ]);
    const measure = title.startsWith('Deaths') ? 'deaths' : 'population';
    expect((await ingest(file, { measure })).warnings).toEqual([]);
  });

  test.each([
    'Table 1: Estimated resident population at 30 June, selected years',
    'Population of Bosnia and Herzegovina by town',
    "Oak Hill's population (thousands)",
    'World Population Prospects',
    'Population pyramid, by age and sex',
    'Bevölkerung am 31.12.',
  ])('a place, a date or a unit beside it gets none: %s', async (title) => {
    expect(
      (await ingest(lines(title, 'place,2000', 'Oak Hill,5'), { 'place-codes': 'own' })).warnings,
    ).toEqual([]);
  });

  test('births and deaths go to their own tables', async () => {
    const { rows } = await ingest(
      lines('place,series,2000', 'ITA,Live births,7', 'ITA,Deaths,8', 'ITA,Population,900'),
    );
    const figures = ['births', 'deaths', 'population'].map((name) => rows(name)[0].at(-1));
    expect(figures).toEqual([7, 8, 900]);
    expect((await ingest(`Births\n${plain('ITA,2000,5')}`)).rows()).toEqual([]);
  });

  test('where nothing names it, whole numbers get a warning, and others an error', async () => {
    const { warnings } = await ingest(lines('place,2000,2010', 'ITA,57,59'));
    expect(warnings).toEqual([expect.stringContaining('does not say what it counts')]);
    await expect(ingest(lines('place,2000', 'ITA,79.8'))).rejects.toThrow(/not whole persons/);
    await expect(ingest(lines('place,year,value', 'ITA,2000,5'))).rejects.toThrow(/columns.value/);
  });

  test('the title of a rate is no other subject', async () => {
    const file = lines('Births per 1,000 women', 'place,year,age,asfr', 'ITA,2000,25-29,90');
    expect((await ingest(file, { per: 1000 })).rows('fertility')[0].at(-1)).toBe(0.09);
  });

  test('a remark counts in a column, and is refused among the rows', async () => {
    expect(await totals(lines('place,year,population,note', 'ITA,2000,5,women only'))).toEqual([]);
    await expect(ingest(plain('ITA,2000,5', 'Females only'))).rejects.toThrow(/names a sex/);
    const file = lines('place,year,unit,population', 'Oak,2000,village,5');
    expect(await totals(file)).toEqual([['Oak', 2000, 5]]);
  });

  test('a projection is labelled as one', async () => {
    const { rows } = await ingest(`Population projections\n${plain('ITA,2050,5')}`);
    expect(rows()).toEqual([['ITA', 'projection', 2050, 5]]);
  });
});

describe('the unit', () => {
  test.each([
    [lines('place,year,unit,population', 'ITA,2000,THS,57'), 57_000],
    [lines('place,year,Units,population', 'ITA,2000,millions,57'), 57e6],
    [lines('REF_AREA,TIME_PERIOD,OBS_VALUE,UNIT_MULT', 'ITA,2000,57,6'), 57e6],
    [`Population (in thousands)\n${plain('ITA,2000,57')}`, 57_000],
    [`単位：万人\n${plain('ITA,2000,57')}`, 570_000],
    [lines('place,year,population', ',,thousands', 'ITA,2000,57'), 57_000],
    [lines('place,year,population', '(name),(year),(millions)', 'ITA,2000,57'), 57e6],
    [plain('ITA,2000,56.9M'), 56_900_000],
  ])('counts wherever it stands: %#', async (file, persons) => {
    expect(await totals(file)).toEqual([['ITA', 2000, persons]]);
  });

  test('each row has its own, and a setting beats them', async () => {
    const file = lines('place,year,unit,population', 'ITA,2000,THS,57', 'ITA,2001,NR,58');
    expect((await totals(file)).map((row) => row[2])).toEqual([57_000, 58]);
    expect((await totals(file, { unit: 'persons' })).map((row) => row[2])).toEqual([57, 58]);
  });

  test('a footnote counts however far down it is', async () => {
    const rows = Array.from({ length: 99 }, (_, at) => `ITA,${1900 + at},5`);
    await expect(ingest(plain(...rows, 'Note: in millions'))).rejects.toThrow(/mentions a unit/);
  });
});

describe('ages', () => {
  const bare = (step, last) =>
    Array.from({ length: last / step + 1 }, (_, at) => `ITA,2000,${at * step},10`);

  test.each([
    ['a low age', bare(1, 17), 1, []],
    ['a high age that is not round', bare(1, 84), 1, []],
    ['a total that the ages miss', [...bare(5, 15), 'ITA,2000,total,500'], 5, [500]],
    ['a total that they give', [...bare(5, 15), 'ITA,2000,total,40'], null, [40]],
    ['a high round age', bare(1, 90), null, [910]],
  ])('the highest bare age, with %s', async (_, file, span, total) => {
    const { rows } = await ingest(byAge(...file));
    expect([ages(rows).at(-1)[2], rows().map((row) => row[3])]).toEqual([span, total]);
  });

  test.each([
    [byAge('ITA,2000,15-39,300', 'ITA,2000,40-64,400', 'ITA,2000,total,700')],
    [byAge('ITA,2000,0-4,300', 'ITA,2000,5-9,400', 'ITA,2000,total,700')],
    [`Population aged 65 and over\n${byAge('ITA,2000,total,700')}`],
    [lines('place,year,group,population', 'ITA,2000,65+,700')],
    [lines('place,year,group,population', 'ITA,2000,Under 18,700')],
  ])('the total of some ages is no population: %#', async (file) => {
    const { rows } = await ingest(file);
    expect([rows(), ages(rows).reduce((sum, row) => sum + row[3], 0)]).toEqual([[], 700]);
  });

  test('a bare age ends where the next starts, if that is sooner than usual', async () => {
    const starts = [0, 5, 10, 15, 18, 20, 25, '30+'];
    const { rows, warnings } = await ingest(byAge(...starts.map((age) => `ITA,2000,${age},10`)));
    expect(ages(rows).map((row) => row[2])).toEqual([5, 5, 5, 3, 2, 5, 5, null]);
    expect([rows()[0][3], warnings]).toEqual([80, []]);
  });

  test('bare ages with no usual distance are refused', async () => {
    const file = byAge(...[0, 15, 65].map((age) => `ITA,2000,${age},10`));
    await expect(ingest(file)).rejects.toThrow(/unevenly spaced.*like 15-64 and 65\+/);
  });

  test('some ages may not exceed their total', () =>
    expect(ingest(byAge(...bare(5, 15), 'ITA,2000,total,20'))).rejects.toThrow(/add up to 40/));

  test('unknown ages count in the total alone', async () => {
    const { rows, warnings } = await ingest(
      byAge('ITA,2000,0-9,30', 'ITA,2000,10+,50', 'ITA,2000,Not stated,4'),
    );
    expect([rows()[0][3], ages(rows).length]).toEqual([84, 2]);
    expect(warnings).toEqual([expect.stringContaining('4 are of unknown age')]);
  });

  test('sums of other groups are checked and left out', async () => {
    const file = (sum) =>
      byAge(
        ...['0-4,11', '5-9,22', '10+,33', `0-9,${sum}`, '7+,40'].map((row) => `ITA,2000,${row}`),
      );
    const { rows } = await ingest(file(33));
    expect([rows()[0][3], ages(rows).map((row) => row[1])]).toEqual([66, [0, 5, 10]]);
    await expect(ingest(file(45))).rejects.toThrow(/age 0-9, is 45, but its ages add up to 33/);
  });
});

describe('the place', () => {
  test.each([
    [['Town,Year,Population,Area', 'Oak,2000,5,380'], ['Oak']],
    [
      ['Country,City,Year,Population', 'Italy,Turin,2000,5', 'Peru,Lima,2000,6'],
      ['Lima', 'Turin'],
    ],
    [
      ['Country,Region,Year,Population', 'Italy,North,2000,5', 'Italy,South,2000,6'],
      ['North', 'South'],
    ],
    [
      ['Region,Country,Year,Population', 'Europe,Italy,2000,5', 'Asia,Laos,2000,6'],
      ['ITA', 'LAO'],
    ],
    [
      ['Town,State,Year,Population', 'Oak,Ohio,2000,5', 'Oak,Utah,2000,6', 'Elm,Utah,2000,7'],
      ['Elm', 'Oak, Ohio', 'Oak, Utah'],
    ],
    [
      ['Town,State,Year,Population', 'Oak,Ohio,2000,5', 'Oak,Utah,2000,6'],
      ['Oak, Ohio', 'Oak, Utah'],
    ],
    [['State,Year,Population', 'Georgia,2000,5'], ['Georgia']],
    [['Country,Area,Year,Population', 'Italy,Total,2000,5', 'Italy,Urban,2000,3'], ['ITA']],
    [
      ['Year,Austria,Belgium,Denmark,Northern Europe', '2000,8,10,5,90'],
      ['AUT', 'BEL', 'DNK', 'Northern Europe'],
    ],
  ])('%j', async (file, wanted) => expect(await places(lines(...file))).toEqual(wanted));

  test.each([
    [['Area,Year,Population', '380,2000,5'], /no column "place"/],
    [['Country,Region,Year,Population', 'Italy,Umbria,2000,5'], /Country or in Region/],
    [['Country,Area,Year,Population', 'Italy,Urban,2000,5'], /"Urban" and no total/],
    [
      ['place,year,population', 'Oak,2000,5', ',2001,6'],
      /line 3, column place: the place is empty/,
    ],
    [['place,year,population', ',2000,5', ',2001,6'], /column place: the place is empty/],
  ])('%j is refused', (file, message) => expect(ingest(lines(...file))).rejects.toThrow(message));

  test.each([
    [
      ['IT', 'ES', 'QQ'],
      ['ESP', 'ITA', 'QQ'],
    ],
    [
      ['380', '724', '777'],
      ['777', 'ESP', 'ITA'],
    ],
    [
      ['CA', 'CO', 'NY'],
      ['CA', 'CO', 'NY'],
    ],
    [
      ['4', '8', '13'],
      ['04', '08', '13'],
    ],
  ])('one unknown code among %j', async (codes, wanted) => {
    expect(await places(plain(...codes.map((code) => `${code},2000,5`)))).toEqual(wanted);
  });

  test('labels that differ in case or spaces are one place', async () => {
    const { rows, warnings } = await ingest(plain('Oak Hill,2000,5', 'OAKHILL,2001,6'));
    expect(rows().map(([place]) => place)).toEqual(['Oak Hill', 'Oak Hill']);
    expect(warnings[0]).toMatch(/"Oak Hill" and "OAKHILL" differ only in case or spaces/);
  });

  test.each(['Total,2000,11', 'TOTAL,,11'])('the row %s is no place', async (row) => {
    const { rows, warnings } = await ingest(plain('ITA,2000,5', 'ESP,2000,6', row));
    expect([rows().length, rows('places').length]).toEqual([2, 2]);
    expect(warnings).toEqual([expect.stringContaining('a sum of other rows')]);
  });

  test.each([
    ['Country Code,Country,2000', '380,Italy,57000000'],
    ['country_code,name,2000', 'ITA,Italy,57000000'],
  ])("%s is not the UN's R package", async (...file) => {
    expect(await totals(lines(...file))).toEqual([['ITA', 2000, 57e6]]);
  });

  test.each(['births', 'deaths', 'migration'])("the R package's %s are no people", async (name) => {
    const file = lines('country_code,name,2030,2031', '380,Italy,400,410');
    const { rows } = await ingest({ [`${name}projMed.txt`]: file });
    expect([rows(), rows(name).map((row) => row.at(-1))]).toEqual([[], [400_000, 410_000]]);
  });

  test("Maddison's layout needs his sum of twelve countries, and is not for GDP", async () => {
    const file = (value) => lines(',Austria,Belgium,Denmark,12 W. Europe', `2000,${value},1,1,9`);
    expect((await totals(file(8000)))[0]).toEqual(['AUT', 2000, 8e6]);
    expect((await totals(file(8000), { unit: 'persons' }))[0]).toEqual(['AUT', 2000, 8000]);
    await expect(ingest(file(21_000))).rejects.toThrow(/tables of GDP/);
  });
});

describe('years and headers', () => {
  test.each([
    ['-500', -500],
    ['500 BCE', -500],
    ['令和元年', 2019],
    ['平成27年10月1日現在', 2015],
    ['Mid-2019', 2019],
    ['2020-07-01', 2020],
    ['1 January 2021', 2021],
    ['31.12.2018', 2018],
    ['2022-Q3', 2022],
  ])('%s', async (label, year) => {
    expect(await totals(plain(`ITA,${label},5`))).toEqual([['ITA', year, 5]]);
  });

  test('of several dates, the middle of the year is read, but not for births', async () => {
    const rows = ['ITA,2020Q1,1', 'ITA,2020Q3,3', 'ITA,2020Q4,4', 'ESP,2020Q1,9'];
    expect(await totals(plain(...rows))).toEqual([
      ['ESP', 2020, 9],
      ['ITA', 2020, 3],
    ]);
    await expect(ingest(lines('place,year,births', ...rows))).rejects.toThrow(/parts of a year/);
  });

  test.each([
    [['place,year,population,', ',,Male,Female', 'ITA,2000,2,3', 'ITA,2010,4,5']],
    [[',Males,,Females,', 'place,2000,2010,2000,2010', 'ITA,2,4,3,5']],
    [['place,2000,,2010,', ',Men,Women,Men,Women', 'ITA,2,3,4,5']],
    [['Country,Italy', 'Year,M,F', '2000,2,3', '2010,4,5']],
    [['Population', ',2000,2010', 'Italy,5,9']],
  ])('%j', async (file) => {
    expect(await totals(lines(...file))).toEqual([
      ['ITA', 2000, 5],
      ['ITA', 2010, 9],
    ]);
  });

  test('a title that a comma has split is no header', async () => {
    const file = lines('Population of Italy, 2000', 'Age,Males,Females', '0-9,1,2', '10+,1,2');
    expect(await totals(file, { place: 'ITA' })).toEqual([['ITA', 2000, 6]]);
  });

  test('the year of an export is not that of its figures', () =>
    expect(ingest(lines('Exported 2024', 'place,population', 'ITA,5'))).rejects.toThrow(
      /no column "year"/,
    ));
});

test.each([
  ['a long table', plain('Town 1,2000,1500', 'Town 2,2000,9000'), 'Town 1'],
  ['a wide table', lines('place,2000', 'Region 1,1500', 'Region 2,9000'), 'Region 1'],
  ['a table with names', lines('name,year,population', 'City,2000,1500', 'Fen,2000,9000'), 'City'],
])('a first row of %s is no header, though its count could be a year', async (_, file, place) => {
  const rows = await totals(file);
  expect(rows).toHaveLength(2);
  expect(rows).toContainEqual([place, 2000, 1500]);
});

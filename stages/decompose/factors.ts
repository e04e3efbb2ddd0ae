import { z } from 'zod';
import { STEP } from '../../src/demography/age-groups.ts';
import { decomposeInOrder, decomposeShapley, REMOVALS, totalsWithout } from '../../src/demography/decomposition.ts';
import { applyScenario } from '../../src/demography/scenario.ts';
import { sum } from '../../src/demography/statistics.ts';
import { defineStageType } from '../../src/engine/stage.ts';
import { PopflowError } from '../../src/errors.ts';
import { TableBuilder } from '../../src/tables/builder.ts';
import { finite, signed } from '../lib/figures.ts';
import { Gazetteer, listed, PLACES_INPUT, placesParam, RegionSums } from '../lib/places.ts';
import { checkYears, scenariosParam } from '../lib/scenarios.ts';
import { coversAll, SCHEDULE, schedulesOf } from '../lib/schedule.ts';
import { CONTRIBUTIONS } from './lib/contributions.ts';

const ORDERED = ['bongaarts-bulatao', 'kamata', 'kamata-2010'] as const;

export default defineStageType({
  summary:
    'Splits growth into age structure, fertility, mortality and migration, by projecting with one factor after another taken away.',
  params: z.strictObject({
    scenarios: scenariosParam,
    methods: z
      .array(z.enum([...ORDERED, 'shapley']))
      .min(1)
      .default(['bongaarts-bulatao'])
      .describe('See [methods](methods.md#decomposition).'),
    'shapley-as': z
      .enum(ORDERED)
      .default('bongaarts-bulatao')
      .describe('The method whose way of taking a factor away `shapley` follows.'),
    years: z.array(z.int()).default([]).describe('Years before the horizon to report too.'),
    places: placesParam,
  }),
  inputs: { schedule: SCHEDULE, places: PLACES_INPUT },
  outputs: { contributions: CONTRIBUTIONS },
  run({ params, inputs, warn, headline }) {
    const schedules = schedulesOf(inputs.schedule, params.places);
    checkYears(params.scenarios, schedules);
    const gazetteer = new Gazetteer(inputs.places);
    const whole = coversAll(inputs.schedule, params.places) ? gazetteer : undefined;
    const regions = new RegionSums(whole);
    const builder = new TableBuilder(CONTRIBUTIONS);
    const { baseYear = 0, steps = [] } = schedules[0] ?? {};
    const horizon = baseYear + steps.length * STEP;
    const years = [...new Set([...params.years.filter((year) => year > baseYear && year < horizon), horizon])];
    const between = years.find((year) => (year - baseYear) % STEP !== 0);
    if (between !== undefined)
      throw new PopflowError(`${between} is not a whole number of five-year steps after ${baseYear}. Correct "years".`);

    /** `figures` is the base population, and then the totals without each set of factors. */
    const add = (
      place: string,
      label: string,
      [base = 0, ...totals]: readonly number[],
      rates: string | null,
    ): void => {
      const [scenario = '', method = '', year] = label.split(' ');
      const { contributions, multipliers } = (method === 'shapley' ? decomposeShapley : decomposeInOrder)(base, totals);
      builder.add({
        place,
        scenario,
        method,
        year: Number(year),
        growth_pct: 100 * ((totals[0] as number) / base - 1),
        age_structure_pct: 100 * contributions.ageStructure,
        fertility_pct: 100 * contributions.fertility,
        mortality_pct: 100 * contributions.mortality,
        migration_pct: 100 * contributions.migration,
        age_structure_multiplier: finite(multipliers.ageStructure),
        fertility_multiplier: finite(multipliers.fertility),
        mortality_multiplier: finite(multipliers.mortality),
        migration_multiplier: finite(multipliers.migration),
        base_year: baseYear,
        base_population: base,
        rates,
        name: gazetteer.get(place)?.name ?? null,
        name_local: gazetteer.get(place)?.name_local ?? null,
      });
    };

    const empty: string[] = [];
    for (const schedule of schedules) {
      const { place } = schedule;
      const base = sum(schedule.base);
      if (base === 0) {
        empty.push(place);
        continue;
      }
      for (const [scenario, changes] of Object.entries(params.scenarios)) {
        const changed = applyScenario(schedule, changes);
        const projected = new Map<string, number[][]>();
        for (const method of new Set(params.methods)) {
          const removal = method === 'shapley' ? params['shapley-as'] : method;
          const sets = params.methods.includes('shapley') && removal === params['shapley-as'] ? 'all' : 'ordered';
          const paths = projected.get(removal) ?? totalsWithout(schedule, changed, REMOVALS[removal], sets);
          projected.set(removal, paths);
          for (const year of years) {
            const [label, figures] = [
              `${scenario} ${method} ${year}`,
              [base, ...paths.map((path) => path[(year - baseYear) / STEP] ?? 0)],
            ];
            add(place, label, figures, schedule.rates);
            regions.add(place, label, figures);
          }
        }
      }
    }
    for (const [region, sums] of regions.sums) for (const [label, figures] of sums) add(region, label, figures, null);
    if (empty.length > 0) warn(`Left out ${listed(empty)}: growth from no people has no percentage.`);

    const contributions = builder.build();
    const [world] = contributions.where({ place: 'UN-900', year: horizon }).rows();
    if (world) {
      headline(
        `${world.name}, growth to ${horizon} ${signed(world.growth_pct)}%: age structure ${signed(world.age_structure_pct)}, fertility ${signed(world.fertility_pct)}, ` +
          `mortality ${signed(world.mortality_pct)}, migration ${signed(world.migration_pct)}.`,
      );
    }
    return { contributions };
  },
});

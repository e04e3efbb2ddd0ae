import { sum } from '../../demography/statistics.ts';
import type { InputsOf, Notes, OutputsOf } from '../../engine/contract/stage.ts';
import { PopflowError } from '../../errors.ts';
import { listed } from '../../suggest.ts';
import { tableOf } from '../../tables/builder.ts';
import type { PLACES } from '../../tables/harmonized.ts';
import type { Table } from '../../tables/table.ts';
import { warnOfAbsentVariant } from '../../tables/unmet-requests.ts';
import { PlaceDirectory, reportSkipped } from '../common/places.ts';
import { type PackedRow, packedRows, packedTable } from '../schedules/packed-schedule.ts';
import { coverageOfRegions, type MissingLimit, REGIONS } from '../schedules/region-coverage.ts';
import { PACKED_SCHEDULE } from '../schedules/schedule-schemas.ts';
import {
  buildSchedule,
  type NoteRow,
  SCHEDULE_NOTES,
  summaryOf,
  type YearlySpan,
} from './build-schedule.ts';
import { forSexes, RateSources, type YEARLY_INPUTS } from './rate-sources.ts';
import { Lack } from './timeline.ts';
import type { PlaceRates } from './year-rates.ts';

export const YEARLY_SCHEDULE_TABLES = {
  schedule: PACKED_SCHEDULE,
  regions: REGIONS,
  notes: SCHEDULE_NOTES,
};

interface Settings extends YearlySpan {
  readonly 'through-horizon': boolean;
  readonly places?: readonly string[];
  readonly variant: string;
  readonly 'max-missing-pct': MissingLimit;
}

type Inputs = InputsOf<typeof YEARLY_INPUTS> & { readonly places?: Table<typeof PLACES> };

function ratesOf(place: string, sources: RateSources): PlaceRates {
  const mortality = sources.mortality(place);
  const fertility = sources.fertility(place);
  const sexRatio = sources.level('sex-ratio', place);
  if (!mortality) throw new Lack('has no mortality');
  if (!fertility) throw new Lack('has no fertility: neither rates, nor a pattern and a total');
  if (!sexRatio) throw new Lack('has no sex-ratio');
  return {
    mortality,
    lifeExpectancy: forSexes((sex) => sources.level('life-expectancy', place, sex)),
    fertility,
    totalFertility: sources.level('total-fertility', place),
    sexRatio,
    migrants: sources.migrants(place),
    netMigration: sources.netMigration(place),
  };
}

/** The result, or else what the place lacks for it. */
function orLack<T>(make: () => T): T | Lack {
  try {
    return make();
  } catch (error) {
    if (error instanceof Lack) return error;
    throw error;
  }
}

/** The work of the stage type `project/yearly-rates`. */
export function makeYearlySchedules(
  inputs: Inputs,
  settings: Settings,
  { warn, headline }: Notes,
): OutputsOf<typeof YEARLY_SCHEDULE_TABLES> {
  const { 'base-year': baseYear, step = 1 } = settings;
  const span = {
    ...settings,
    horizon: settings.horizon + (settings['through-horizon'] ? step : 0),
  };
  const sources = new RateSources(inputs, settings.variant);
  const directory = new PlaceDirectory(inputs.places);
  const peopled = sources.placesWith('population');
  if (peopled.length === 0)
    throw new PopflowError(
      'No input holds a population by age. Give "population" or "single-ages".',
    );
  const rows: PackedRow[] = [];
  const notes: NoteRow[] = [];
  const skipped = new Map<string, string>();
  const withoutMigration: string[] = [];
  for (const place of directory.select(peopled, settings.places)) {
    const lack = orLack(() => {
      const population = sources.population(place, baseYear);
      const rates = ratesOf(place, sources);
      const name = directory.nameOf(place);
      const { schedule, note } = buildSchedule({ place, name }, population, rates, span);
      if (!rates.migrants && !rates.netMigration) withoutMigration.push(place);
      rows.push(...packedRows(schedule));
      notes.push(note);
    });
    if (lack) skipped.set(place, lack.message);
  }
  reportSkipped(skipped, notes.length, settings.places !== undefined, warn);
  warnOfAbsentVariant(settings.variant, inputs, warn);
  if (withoutMigration.length > 0 && withoutMigration.length < notes.length)
    warn(`No input gives migration for ${listed(withoutMigration)}, so none is assumed there.`);
  for (const sentence of summaryOf(notes)) headline(sentence);

  const sizes = new Map<string, number>();
  const populationOf = (place: string): number => {
    if (!sizes.has(place)) {
      const people = orLack(() => sources.population(place, baseYear));
      sizes.set(
        place,
        people instanceof Lack ? Number.NaN : sum(people.female.values) + sum(people.male.values),
      );
    }
    return sizes.get(place) as number;
  };
  const projected = new Set(notes.map(({ place }) => place));
  const { regions, coverage } = coverageOfRegions(
    { places: inputs.places, projected, isComplete: skipped.size === 0, populationOf },
    settings,
    warn,
  );
  return { schedule: packedTable(rows, coverage), regions, notes: tableOf(SCHEDULE_NOTES, notes) };
}

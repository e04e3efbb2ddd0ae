// What peers/kernels.py does, with popflow's functions.
import { readFileSync } from 'node:fs';
import { type SCHEDULE, schedulesOf } from '../src/analysis/schedules/schedule-table.ts';
import { fitByLeastSquares } from '../src/demography/curves/fit.ts';
import { HUBBERT, LOGISTIC_WITH_OFFSET } from '../src/demography/curves/models.ts';
import { projectTotals } from '../src/demography/projection.ts';
import { applyScenario, type Scenario } from '../src/demography/scenario.ts';
import { decodeTable } from '../src/tables/binary.ts';
import type { Table } from '../src/tables/table.ts';

const answers: Record<string, number | undefined> = {};
const variants: Record<string, Scenario> = JSON.parse(readFileSync('variants.json', 'utf8'));

for (const schedule of schedulesOf(
  decodeTable(readFileSync('schedule.table')) as Table<typeof SCHEDULE>,
)) {
  for (const [name, scenario] of Object.entries(variants)) {
    answers[`${schedule.place} ${name}`] = projectTotals(
      schedule.base,
      applyScenario(schedule, scenario),
    ).at(-1);
  }
}

for (const [place, rows] of decodeTable(readFileSync('population.table')).groupBy('place')) {
  if (String(place).startsWith('MAD-')) continue;
  for (const [name, model] of Object.entries({
    hubbert: HUBBERT,
    logistic: LOGISTIC_WITH_OFFSET,
  })) {
    const fit = fitByLeastSquares(model, {
      years: rows.numbers('year'),
      values: rows.numbers('population'),
    });
    answers[`${place} ${name}`] = fit && Math.sqrt(fit.squares / rows.numRows);
  }
}

process.stdout.write(JSON.stringify(answers));

import { columnName, inputError, quoted } from '../../formats/sheet.ts';
import { areasOf, readFrame, textAt } from '../figures/frames.ts';
import { findHeader } from '../figures/header.ts';
import { parseUnit } from '../figures/labels.ts';
import type { Layout } from '../figures/layout.ts';
import { longFigures } from '../figures/long-figures.ts';

export const japanCensus: Layout = {
  id: 'japan-census',
  title: "Japan's census totals, as e-Stat exports them",
  evidence: '1920 to 2020',
  async read(sheet, { settings }) {
    const header = findHeader(
      sheet,
      // Exports with more columns, such as ages, are left to the layout `e-stat`.
      (each) =>
        each.has(/^時間軸/) &&
        each.has('value') &&
        each.has(/^地域/) &&
        !each.has(/^年齢|^国籍|^配偶|^全域|^人口$|^cat0[2-9]/),
    );
    if (!header) return undefined;
    const area = header.require('地域_時系列', /^地域/);
    const period = header.require('時間軸', /^時間軸.*年$/);
    const value = header.require('value');
    const sex = header.find(/^男女/);
    const unit = header.find('unit');
    const subject = header.find('表章項目');
    const frame = await readFrame(
      header,
      settings,
      { texts: [area, sex, unit, subject], period, numbers: [value] },
      { wholePersons: true },
    );
    for (const [index, expected] of [
      [subject, '人口'],
      [unit, textAt(frame, unit, 0)],
    ] as const) {
      const row = frame.lines.findIndex(
        (_, each) => index !== undefined && textAt(frame, index, each) !== expected,
      );
      if (row < 0 || index === undefined) continue;
      throw inputError(
        sheet,
        frame.lines[row],
        columnName(header.line, index),
        `${quoted(textAt(frame, index, row))} is not ${quoted(expected)}. ` +
          'Export the population alone, in one unit.',
      );
    }
    const areas = areasOf(frame.text(area), (label) =>
      label === '全国' ? { scheme: 'country', code: 'JPN' } : { scheme: 'own', code: label },
    );
    const scale = parseUnit(textAt(frame, unit, 0) ?? '') ?? 1;
    return {
      source: 'japan-census',
      areas,
      figures: [
        longFigures(
          frame,
          { measure: 'population', scale, area, period, sex, variant: 'estimate' },
          value,
        ),
      ],
    };
  },
};

import { wholeNumber } from '../../../src/tables/input/labels.ts';
import { readFrame, textAt } from '../lib/frames.ts';
import { findHeader } from '../lib/header.ts';
import type { Layout } from '../lib/layout.ts';
import { UN_CODE, unAreaColumns, unAreas } from './un-areas.ts';

const WORLD = '900';

export const unLocations: Layout = {
  id: 'un-locations',
  title: "The UN's list of locations, as a workbook or as the R packages' `UNlocations.txt`",
  evidence: '2019 and 2024',
  async read(sheet, { settings }) {
    const header = findHeader(
      sheet,
      (each) =>
        each.has(...UN_CODE) && each.has('reg_code', 'SubRegID', 'Parent Location code') && !each.has('Variant'),
    );
    if (!header) return undefined;
    const columns = unAreaColumns(header);
    const [subregion, region] = [header.find('reg_code', 'SubRegID'), header.find('area_code', 'GeoRegID')];
    // The workbook's first sheet repeats its second, under headers that do not say which code is which.
    if (subregion === undefined && sheet.name !== undefined) return undefined;
    const frame = await readFrame(header, settings, {
      texts: [...Object.values(columns), subregion, region],
      numbers: [],
    });
    // The UN sorts its areas in several ways. The geographic one holds each country exactly once.
    const parents = new Map<string, string>();
    for (let row = 0; row < frame.lines.length; row++) {
      const chain = [columns.code, subregion, region]
        .flatMap((index) => wholeNumber(textAt(frame, index, row)) || [])
        .map(String);
      const ancestors = [...new Set([...chain, WORLD])];
      if (ancestors.length > 2)
        for (const [at, code] of ancestors.slice(0, -1).entries()) parents.set(code, ancestors[at + 1] as string);
    }
    const areas = [...unAreas(frame, columns)].map(
      ([label, area]) => [label, { ...area, parent: parents.get(area.code) ?? area.parent }] as const,
    );
    return { source: 'un-wpp', areas: new Map(areas), figures: [] };
  },
};

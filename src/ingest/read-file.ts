import type { RawFile } from '../engine/contract/stage.ts';
import { PopflowError } from '../errors.ts';
import { fileMember, firstBytes } from '../formats/container.ts';
import { openSheets } from '../formats/open.ts';
import { position, quoted, type Sheet } from '../formats/sheet.ts';
import { textOf } from './figures/header.ts';
import type { Area, FileReading, Layout, ReadContext, Reading } from './figures/layout.ts';
import { LAYOUTS } from './layouts/index.ts';
import { ownTable } from './layouts/own-table.ts';

export const BOUNDARY_LAYOUT = {
  id: 'japan-boundaries',
  title: 'Japanese municipal outlines (MLIT N03), as TopoJSON or GeoJSON',
  evidence: 'TopoJSON, 2021',
};

async function readSheets(
  sheets: readonly Sheet[],
  layouts: readonly Layout[],
  context: ReadContext,
): Promise<[Layout, Reading][]> {
  const found: [Layout, Reading][] = [];
  const unread: Sheet[] = [];
  for (const sheet of sheets) {
    unread.push(sheet);
    for (const layout of layouts) {
      const reading = await layout.read(sheet, context);
      if (!reading) continue;
      found.push([layout, reading]);
      unread.pop();
      break;
    }
  }
  // Publishers add sheets of notes and other measures. In a user's file, a sheet left out would be a surprise.
  if (found.some(([layout]) => layout === ownTable)) {
    for (const sheet of unread)
      if (sheet.head.length > 1)
        context.warn(`${position(sheet)} holds no table that popflow knows, and is left out.`);
  }
  return found;
}

function unknownLayout(
  shownAs: string,
  sheets: readonly Sheet[],
  isDescribed: boolean,
): PopflowError {
  const sheet = sheets.find(({ head }) => head.length > 0);
  if (!sheet) return new PopflowError(`${shownAs} holds no rows. Download or copy it again.`);
  const line =
    sheet.head.find(({ cells }) => cells.filter((cell) => cell !== null).length > 1) ??
    sheet.head[0];
  const seen = `${position(sheet, line?.number)} has ${line?.cells
    .filter((cell) => cell !== null)
    .slice(0, 8)
    .map(quoted)
    .join(', ')}`;
  if (sheets.some(({ head }) => /\bgdp\b/.test(textOf(head.slice(0, 3))))) {
    return new PopflowError(
      `${shownAs} holds GDP, and no population. Maddison's population is in the sheets "Population" and "Full data" of other releases.`,
    );
  }
  if (isDescribed)
    return new PopflowError(
      `${seen}, but no line has the columns that the settings name. Correct "columns".`,
    );
  return new PopflowError(
    `${seen}: popflow finds no population in this layout. A table of your own needs the columns place, year and population, or their headers under "columns".`,
  );
}

/** Knows a file's layout by its content, and reads it without judgement: labels and units stay the file's. */
export async function readFile(
  file: RawFile,
  shownAs: string,
  context: ReadContext,
): Promise<FileReading> {
  const { settings } = context;
  const member = fileMember(file.path, shownAs);
  if (/^\s*\{\s*"/.test(new TextDecoder().decode((await firstBytes(member, 64)).subarray(0, 64)))) {
    const boundaries = await (await import('./layouts/boundaries.ts')).readBoundaries(member);
    const areas = new Map(
      [...boundaries.keys()].map((code): [string, Area] => [code, { scheme: 'japan', code }]),
    );
    return {
      file,
      layouts: [BOUNDARY_LAYOUT],
      readings: [{ source: 'mlit', areas, figures: [] }],
      boundaries,
    };
  }
  const sheets = await openSheets(
    file.path,
    shownAs,
    settings,
    settings.sheet === undefined ? undefined : [settings.sheet].flat(),
  );
  if (settings.sheet !== undefined && sheets.every(({ name }) => name === undefined)) {
    context.warn(`${shownAs} is not a workbook, so the setting "sheet" is not used for it.`);
  }
  const rounds = settings.columns
    ? [[ownTable]]
    : [
        LAYOUTS.filter(({ lastResort }) => !lastResort),
        LAYOUTS.filter(({ lastResort }) => lastResort),
      ];
  for (const layouts of rounds) {
    const found = await readSheets(sheets, layouts, context);
    if (found.length === 0) continue;
    const readings = found.map(([, reading]) => reading);
    if (
      !settings.years &&
      readings.every(
        ({ areas, figures }) =>
          areas.size === 0 ||
          (figures.length > 0 && figures.every(({ lines }) => lines.length === 0)),
      )
    ) {
      throw new PopflowError(
        `${shownAs} has a header but no rows below it. It may be cut off: get it again.`,
      );
    }
    return { file, layouts: [...new Set(found.map(([layout]) => layout))], readings };
  }
  throw unknownLayout(shownAs, sheets, settings.columns !== undefined);
}

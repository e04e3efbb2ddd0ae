import type { CellObject, WorkBook } from '@e965/xlsx';
import { messageOf, PopflowError } from '../errors.ts';
import { didYouMean } from '../suggest.ts';
import type { Cell } from '../tables/schema.ts';
import { allBytes, type Member, overLimit, zipEntries } from './container.ts';
import { LIMITS } from './limits.ts';
import { HEAD_LINES, type Line, type Sheet, type TextSettings, tidy } from './sheet.ts';

/** The parser holds a workbook whole and trusts it, so its size and checksums are looked at first. */
async function refuseUnsound(bytes: Buffer, name: string): Promise<void> {
  const entries = await zipEntries(bytes, name);
  if (entries.reduce((sum, { size }) => sum + size, 0) > LIMITS.workbookBytes) {
    throw overLimit(name, LIMITS.workbookBytes, 'bytes unpacked for a workbook');
  }
  let cells = 0;
  for (const entry of entries) {
    // No cell takes less than four bytes, so small parts cannot add up to the limit.
    const mayBeOver = entry.size > (LIMITS.cells * 4) / entries.length;
    for await (const chunk of entry.bytes()) {
      if (mayBeOver)
        for (let at = chunk.indexOf('<c'); at >= 0; at = chunk.indexOf('<c', at + 2)) cells++;
      if (cells > LIMITS.cells) throw overLimit(name, LIMITS.cells, 'cells');
    }
  }
}

function cellOf(cell: CellObject | undefined): Cell {
  // A formula that was never worked out is no missing figure.
  if (cell?.v === undefined || cell.t === 'z') return cell?.f ? `=${cell.f}` : null;
  if (cell.t === 'n') return cell.v as number;
  if (cell.t === 'e') return cell.v === 0x2a ? '#N/A' : '#ERROR';
  if (cell.v instanceof Date)
    return Number.isNaN(cell.v.getTime()) ? '#ERROR' : cell.v.toISOString().slice(0, 10);
  return tidy(String(cell.v));
}

function linesOf(rows: readonly (readonly CellObject[] | undefined)[], name: string): Line[] {
  const lines: Line[] = [];
  let cells = 0;
  rows.forEach((row = [], index) => {
    cells += row.length;
    if (cells > LIMITS.cells) throw overLimit(name, LIMITS.cells, 'cells');
    const line = { number: index + 1, cells: Array.from(row, cellOf) };
    if (line.cells.some((cell) => cell !== null)) lines.push(line);
  });
  return lines;
}

/** The sheets of an xls or xlsx workbook: those named, or all. */
export async function openWorkbook(
  member: Member,
  settings: TextSettings,
  wanted?: readonly string[],
): Promise<Sheet[]> {
  const bytes = await allBytes(member);
  const [{ read }] = await Promise.all([
    import('@e965/xlsx'),
    bytes.toString('latin1', 0, 2) === 'PK' && refuseUnsound(bytes, member.name),
  ]);
  let workbook: WorkBook;
  try {
    const plain = { sheetStubs: true, cellHTML: false, cellText: false };
    workbook = read(bytes, {
      ...plain,
      dense: true,
      cellDates: true,
      sheets: wanted && [...wanted],
    });
  } catch (error) {
    throw new PopflowError(
      `${member.name} is cut off, damaged or has a password (${messageOf(error)}). Get or save it again.`,
    );
  }
  return (wanted ?? workbook.SheetNames).map((name) => {
    const found = workbook.SheetNames.find((each) => each.toLowerCase() === name.toLowerCase());
    if (!found)
      throw new PopflowError(
        `${member.name} has no sheet "${name}". ${didYouMean(name, workbook.SheetNames)}`,
      );
    const worksheet = workbook.Sheets[found];
    if (!worksheet)
      throw new PopflowError(
        `${member.name}, sheet "${found}" is damaged. Get or save the file again.`,
      );
    const lines = linesOf(worksheet['!data'] ?? [], member.name);
    return {
      file: member.name,
      name: found,
      head: lines.slice(0, HEAD_LINES),
      settings,
      batches: () => [lines],
    };
  });
}

import { utils, write } from '@e965/xlsx';
import auto from '../../stages/ingest/auto.ts';
import { Folder } from './folder.ts';
import { runStage } from './run-stage.ts';

const folder = new Folder();

/** `ingest/auto` in this process, on one file or on several by name. */
export async function ingest(content, params = {}) {
  const named =
    typeof content === 'string' || content instanceof Uint8Array ? { file: content } : content;
  folder.write(named);
  const files = Object.keys(named).map((name) => ({ name, path: folder.path(name) }));
  const { outputs, warnings } = await runStage(auto, { params, files });
  /** A table's rows as lists, without the source. */
  const rows = (table = 'population') =>
    outputs[table].rows().map(({ source: _, ...row }) => Object.values(row));
  return { outputs, warnings, rows };
}

export function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  return write(book, { type: 'buffer', bookType, compression: true });
}

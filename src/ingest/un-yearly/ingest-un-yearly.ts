import type { OutputsOf, RawFile } from '../../engine/contract/stage.ts';
import { tableOf } from '../../tables/builder.ts';
import { PUBLISHED_PEAKS } from '../../tables/harmonized.ts';
import type { UN_YEARLY_TABLES } from './tables.ts';

/** The work of the stage type `ingest/un-yearly`. */
export async function ingestUnYearly(
  files: readonly RawFile[],
  settings: { readonly 'base-year'?: number },
): Promise<OutputsOf<typeof UN_YEARLY_TABLES>> {
  // Loaded here, so that importing the library does not load the readers and country names.
  const { publishedPeaks, yearlyTables } = await import('./yearly-tables.ts');
  const isWorkbook = ({ name }: RawFile): boolean => /\.xlsx$/i.test(name);
  const peaks = await Promise.all(files.filter(isWorkbook).map(publishedPeaks));
  const tables = await yearlyTables(
    files.filter((file) => !isWorkbook(file)),
    settings['base-year'],
  );
  return { ...tables, peaks: tableOf(PUBLISHED_PEAKS, peaks.flat()) };
}

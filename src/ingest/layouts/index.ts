import type { Sheet } from '../../formats/sheet.ts';
import type { Layout } from '../figures/layout.ts';
import { DOWNLOADS } from './downloads.ts';
import { hfdTotalFertility } from './hfd-total-fertility.ts';
import { hmd } from './hmd.ts';
import { ipssAges } from './ipss-ages.ts';
import { ipssRegional } from './ipss-regional.ts';
import { ipssVariants } from './ipss-variants.ts';
import { japanCensus } from './japan-census.ts';
import { japanNames } from './japan-names.ts';
import { maddisonDatabase } from './maddison-database.ts';
import { maddisonWide } from './maddison-wide.ts';
import { ownTable } from './own-table.ts';
import { rosstat } from './rosstat.ts';
import { unBulk } from './un-bulk.ts';
import { unLocations } from './un-locations.ts';
import { unPackage } from './un-package.ts';
import { unWorkbook } from './un-workbook.ts';
import { yearsByAge } from './years-by-age.ts';

/** A user's `Country Code, Country, 2000` is not the R package's `country_code` of UN numbers. */
function hasPackageCodes({ head }: Sheet): boolean {
  return head.some(({ cells }, at) => {
    const index = cells.findIndex((cell) => /^country_code$/i.test(String(cell)));
    return index >= 0 && !/^[a-z]{2,3}$/i.test(String(head[at + 1]?.cells[index]));
  });
}

/** In the order in which they are tried. */
export const LAYOUTS: readonly Layout[] = [
  unWorkbook,
  unBulk,
  unLocations,
  {
    ...unPackage,
    read: async (sheet, context) =>
      hasPackageCodes(sheet) ? unPackage.read(sheet, context) : undefined,
  },
  japanCensus,
  ...DOWNLOADS,
  ipssVariants,
  ipssRegional,
  ipssAges,
  yearsByAge,
  japanNames,
  rosstat,
  hmd,
  hfdTotalFertility,
  maddisonDatabase,
  maddisonWide,
  ownTable,
];

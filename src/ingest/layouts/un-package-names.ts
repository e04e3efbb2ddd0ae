import { basename } from 'node:path';
import type { Sheet } from '../../formats/sheet.ts';
import type { Layout } from '../figures/layout.ts';
import type { ReadSettings } from '../figures/settings.ts';
import { unPackage } from './un-package.ts';

/** A user's `Country Code, Country, 2000` is not the R package's `country_code` of UN numbers. */
function hasPackageCodes({ head }: Sheet): boolean {
  return head.some(({ cells }, at) => {
    const index = cells.findIndex((cell) => /^country_code$/i.test(String(cell)));
    return index >= 0 && !/^[a-z]{2,3}$/i.test(String(head[at + 1]?.cells[index]));
  });
}

/** By their sizes, yearly totals of these look like a population. Only the name tells them. */
function measureInName({ file, head }: Sheet): ReadSettings['measure'] {
  const name = basename(file).replace(/^.*member /, '');
  if (head[0]?.cells.includes('age')) return undefined;
  return (['births', 'deaths', 'migration'] as const).find((each) => name.startsWith(each));
}

/** The R package's layout, for its own files only, and with the measure that their names give. */
export const unPackageByName: Layout = {
  ...unPackage,
  async read(sheet, context) {
    if (!hasPackageCodes(sheet)) return undefined;
    const measure = context.settings.measure ?? measureInName(sheet);
    // A copy would read every setting, and so hide the unused ones from their warning.
    const settings: ReadSettings = Object.create(context.settings, { measure: { value: measure } });
    const reading = await unPackage.read(sheet, { ...context, settings });
    if (!reading || (measure !== 'births' && measure !== 'deaths')) return reading;
    // Like all its counts, these are in thousands.
    return { ...reading, figures: reading.figures.map((each) => ({ ...each, scale: 1000 })) };
  },
};

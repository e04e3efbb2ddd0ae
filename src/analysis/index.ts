export { variantParam } from './common/rows-by-year.ts';

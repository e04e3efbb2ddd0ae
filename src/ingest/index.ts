export { readSettings } from './figures/settings.ts';
export { mergePlaceTables } from './harmonize/merge-places.ts';
export { toFiveYearPeriods } from './harmonize/periods.ts';
export { spliceSources } from './harmonize/splice.ts';
export { HARMONIZED } from './harmonize/tables.ts';
export { ingestFiles } from './ingest-files.ts';
export { ingestOwnPlaces, OWN_PLACE_TABLES } from './ingest-own-places.ts';
export { ingestUnYearly } from './un-yearly/ingest-un-yearly.ts';
export { UN_YEARLY_TABLES } from './un-yearly/tables.ts';

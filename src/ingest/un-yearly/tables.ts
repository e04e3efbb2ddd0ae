import {
  POPULATION,
  PUBLISHED_PEAKS,
  SINGLE_AGES_PACKED,
  YEARLY_TOTALS,
} from '../../tables/harmonized.ts';

export const UN_YEARLY_TABLES = {
  'single-ages': SINGLE_AGES_PACKED,
  population: POPULATION,
  totals: YEARLY_TOTALS,
  peaks: PUBLISHED_PEAKS,
};

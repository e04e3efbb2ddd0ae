export { readSettings } from './figures/settings.ts';

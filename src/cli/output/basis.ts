import type { MainTable } from '../../engine/pipeline/plan.ts';
import { sourcesOf } from '../../engine/published/open-version.ts';
import type { PublishedPlaces } from '../../engine/published/places.ts';
import type { DataPackage } from '../../engine/versions/data-package.ts';

export const WORLD = 'UN-900';

/** Regions overlap, and would crowd the countries out of a list of the largest changes. */
export function isRegion(places: PublishedPlaces, id: string): boolean {
  return id !== WORLD && places.get(id)?.kind === 'aggregate';
}

export const SYNTHETIC_NOTICE =
  'This rests on synthetic data. Figures of invented places describe no real population.';

export function usesSyntheticData(dataPackage: DataPackage, stage: string): boolean {
  return sourcesOf(dataPackage, stage).some(({ synthetic }) => synthetic);
}

export function paramsOf(
  { popflow }: DataPackage,
  stage: string | undefined,
): Record<string, unknown> {
  return Object(popflow.stages.find(({ id }) => id === stage)?.with);
}

/** What results rest on, such as `UN 2024 revision; base year 2020`. The main stage is first. */
export function basisOf(
  dataPackage: DataPackage,
  stages: readonly string[],
  baseYear?: number,
): string {
  const sources = stages.flatMap((stage) => sourcesOf(dataPackage, stage));
  const labels = sources.map(({ label, title, note }) => {
    const name = label ?? title;
    return name && note ? `${name} (not the catalogue's file)` : name;
  });
  const params = paramsOf(dataPackage, stages[0]);
  const parts = [
    [...new Set(labels)].filter(Boolean).join(', '),
    baseYear !== undefined && `base year ${baseYear}`,
    params['mid-year'] === true && 'totals for 1 July',
    typeof params.caveat === 'string' && params.caveat,
  ];
  return parts.filter(Boolean).join('; ');
}

/** The scenario of a table's main rows, or else the one that is named as a standard one is. */
export function standardScenario(scenarios: readonly string[], main: MainTable['rows']): string {
  const preferred = [String(main?.scenario), 'medium', 'published'];
  return preferred.find((name) => scenarios.includes(name)) ?? scenarios[0] ?? '';
}

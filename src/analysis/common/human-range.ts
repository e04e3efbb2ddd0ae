import { z } from 'zod';

const NO_SUCH_FERTILITY = 'no population has so many births per woman.';
const NO_SUCH_LIFE = 'no population has such a life expectancy. Give years, from 15 to 110.';

export const totalFertilityType = z.number().min(0).max(12, NO_SUCH_FERTILITY);
export const lifeExpectancyType = z.number().min(15, NO_SUCH_LIFE).max(110, NO_SUCH_LIFE);

/** Outside these ranges, a level is possible but more likely a mistake. */
export const USUAL_FERTILITY = [0.5, 9] as const;
export const USUAL_LIFE_EXPECTANCY = [25, 100] as const;

export function isOutside(value: number, [least, most]: readonly [number, number]): boolean {
  return value < least || value > most;
}

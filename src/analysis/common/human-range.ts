import { z } from 'zod';

const NO_SUCH_FERTILITY = 'no population has so many births per woman.';
const NO_SUCH_LIFE = 'no population has such a life expectancy. Give years, from 15 to 110.';

export const totalFertilityType = z.number().min(0).max(12, NO_SUCH_FERTILITY);
export const lifeExpectancyType = z.number().min(15, NO_SUCH_LIFE).max(110, NO_SUCH_LIFE);

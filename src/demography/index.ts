// The demography that the library exports.
export { type FittedCurve, fitCurve } from './curves/fit-curve.ts';
export { type DeathRates, type LifeTable, lifeTable } from './life-table.ts';
export { femaleMomentum } from './momentum.ts';
export { type BySex, demographicPotential, type Potential } from './potential.ts';
export { type ProjectionStep, project, survivalRatios } from './projection.ts';
export { intrinsicGrowthRate, netReproductionRate, type Reproduction, reproductiveValue } from './stable.ts';

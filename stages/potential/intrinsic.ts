import {
  compareWithIntrinsicGrowth,
  defineStage,
  INTRINSIC_TABLES,
  POTENTIAL,
  STABLE,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    "Compares Lotka's r with three growth rates: of potential, of the population under " +
    "30, and of the whole population (Ediev's figure 18).",
  params: z.strictObject({
    years: z.tuple([z.int(), z.int()]).describe('The first and the last year.'),
  }),
  inputs: { potential: POTENTIAL, stable: STABLE },
  outputs: INTRINSIC_TABLES,
  run: ({ inputs, params }) => compareWithIntrinsicGrowth(inputs, params),
});

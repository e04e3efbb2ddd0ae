import {
  assumptionParams,
  BOUND_TABLES,
  defineStage,
  makeOwnBounds,
  OWN_BOUND_INPUTS,
  ownBoundsParam,
  z,
} from '../../src/index.ts';

export default defineStage({
  summary:
    'Turns the `bounds` that you give into quantiles of the assumptions, for places of ' +
    'your own. If you give no bounds for fertility or life expectancy, it borrows a ' +
    "country's.",
  params: z.strictObject({
    'patterns-of': assumptionParams['patterns-of'],
    bounds: ownBoundsParam,
  }),
  inputs: OWN_BOUND_INPUTS,
  outputs: BOUND_TABLES,
  describeBasis: ({ bounds }) =>
    Object.keys(bounds).length > 0
      ? "assumed bounds; any borrowed ones calibrated to the UN's quantiles, not the UN's model"
      : "calibrated to the UN's quantiles, not the UN's model",
  run: ({ inputs, params, ...notes }) => makeOwnBounds(inputs, params, notes),
});

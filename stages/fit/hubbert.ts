import { singleFit } from '../../src/analysis/fits/single-fit.ts';

export default singleFit('hubbert', "Fits Hubbert's curve, which rises to a peak and falls again.");

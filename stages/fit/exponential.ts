import { singleFit } from '../../src/analysis/fits/single-fit.ts';

export default singleFit('exponential', 'Fits exponential growth.');

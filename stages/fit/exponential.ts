import { singleFit } from './lib/single-fit.ts';

export default singleFit('exponential', 'Fits exponential growth.');
